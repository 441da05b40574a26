"""What a page loads: our styles and scripts, and a lean MathJax."""

import shutil
from importlib import resources
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.ext.mathjax import MATHJAX_URL

from lecturelib._palette import style_sheet
from lecturelib.course.building._stopping import once_written
from lecturelib.course.common._sources import PACKAGE, STAMP

STATIC = [Path(__file__).parent / "static", PACKAGE / "widgets" / "static"]
# Of the 25 MB in the MathJax distribution, these typeset TeX as HTML.
MATHJAX = ["tex-chtml.js", "input/tex/extensions", "output/chtml/fonts/woff-v2"]


def _configure(app: Sphinx, config: Config) -> None:
    config.html_static_path = [*config.html_static_path, *map(str, STATIC)]
    if config.mathjax_path == MATHJAX_URL:
        config.mathjax_path = "mathjax/tex-chtml.js"


def _claim(app: Sphinx) -> None:
    """``lecturelib book`` may replace a site that is all ours, whichever command made it."""
    site = Path(app.outdir)
    if (site / STAMP).exists() or not any(path.is_file() for path in site.rglob("*")):
        site.mkdir(parents=True, exist_ok=True)
        (site / STAMP).write_text("")


def _finish(app: Sphinx) -> None:
    static = app.outdir / "_static"
    (static / "palette.css").write_text(style_sheet())
    mathjax = Path(str(resources.files("sphinx-mathjax-offline")), "static", "mathjax")
    for part in MATHJAX:
        target = static / "mathjax" / part
        target.parent.mkdir(parents=True, exist_ok=True)
        if (mathjax / part).is_dir():
            shutil.copytree(mathjax / part, target, dirs_exist_ok=True)
        else:
            shutil.copyfile(mathjax / part, target)
    for path in [*static.rglob("*.map"), *static.rglob("fa-*.ttf"), *static.rglob("*.[mp]o")]:
        path.unlink()
    (app.outdir / ".nojekyll").touch()  # Or GitHub Pages drops folders that start with "_".


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx.ext.mathjax")
    app.connect("builder-inited", _claim)
    app.connect("config-inited", _configure)
    once_written(app, _finish, priority=900)
    for name in ("palette.css", "demo.css", "book.css", "gallery.css", "print.css"):
        app.add_css_file(name, priority=900)
    for name in ("demo.js", "book.js", "gallery.js"):
        app.add_js_file(name, loading_method="defer")
