"""Put the library's wheel on the site, and link to it wherever a page says how to install it."""

import re
import shutil
import tempfile
import zipfile
from importlib import metadata
from pathlib import Path

from docutils import nodes
from hatchling.builders.wheel import WheelBuilder
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from lecturelib.course._sources import PACKAGE, shipped
from lecturelib.course.site._secrets import check
from lecturelib.course.site._stopping import once_written

WHEEL = f"lecturelib-{metadata.version('lecturelib')}-py3-none-any.whl"
INSTALL = re.compile(r"(%?pip install )lecturelib-[\w.]+-py3-none-any\.whl")


def _link_install_lines(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Without ``html.baseurl`` only the browser knows the site's address: see ``book.js``."""
    for code in list(doctree.findall(nodes.literal)):
        if app.builder.format == "html" and (line := INSTALL.fullmatch(code.astext())):
            base = app.config.html_baseurl
            address = relative_uri(app.builder.get_target_uri(page), WHEEL)
            text = f"{base.rstrip('/')}/{WHEEL}" if base else WHEEL
            link = nodes.reference("", text, refuri=address, classes=["ll-wheel"])
            code.parent["classes"].append("ll-install")
            code.parent.replace(code, nodes.inline("", line[1], link, classes=["ll-command"]))


def _add_wheel(app: Sphinx) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        project = shipped()
        if project.is_relative_to(PACKAGE):  # Installed from a wheel: lay the project out again.
            project = Path(shutil.copytree(project, Path(scratch, "project")))
            unwanted = shutil.ignore_patterns("_course", "__pycache__")
            shutil.copytree(PACKAGE, project / PACKAGE.name, ignore=unwanted)
        (wheel,) = WheelBuilder(str(project)).build(directory=scratch, versions=["standard"])
        with zipfile.ZipFile(wheel) as archive:
            for name in archive.namelist():
                check(f"the wheel's {name}", archive.read(name))
        shutil.copyfile(wheel, app.outdir / WHEEL)


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _link_install_lines)
    once_written(app, _add_wheel)
