"""Fill jupyter-cache before MyST-NB reads from it, and record the demos.

MyST-NB would run the notebooks one at a time, and its cache would miss a change in the library or
in a data file. All else, from the settings to the pages, is left to it.
"""

import json
import os
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, cast

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import create_nb_reader
from nbformat import NotebookNode, ValidationError
from sphinx.application import Sphinx
from sphinx.config import Config

from lecturelib.course.building._model import book_of
from lecturelib.course.building._stopping import stops_the_build
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._execute import code_cells, execute
from lecturelib.course.model._demos import offered
from lecturelib.course.web._demos import GALLERY, MARK, shown
from lecturelib.course.web._edition import edition_text
from lecturelib.course.web._frames import Frames
from lecturelib.course.web._keys import Keys
from lecturelib.course.web._pool import run_all

PYTHON = {"name": "python", "pygments_lexer": "ipython3"}


class Runner:
    """The handlers of one build."""

    def configure(self, app: Sphinx, config: Config) -> None:
        self.keys = Keys(Path(app.srcdir))
        config.lecturelib_key = self.keys.everything  # Any change has Sphinx read all pages again.

    def start(self, app: Sphinx) -> None:
        self.env = cast(Any, app.env)
        folder = Path(self.env.mystnb_config.execution_cache_path).resolve()
        self.cache = get_cache(folder)
        self.frames = Frames(folder / "demos", self.keys, app.config.lecturelib_reuse)
        self.frames.folder.mkdir(parents=True, exist_ok=True)
        app.config.lecturelib_frames = os.environ["LECTURELIB_RECORDED"] = str(self.frames.folder)

    def run(self, app: Sphinx, env: Any, pages: list[str]) -> None:
        jobs: dict[str, Any] = {}
        demos: set[str] = set()
        for page in pages:
            path = Path(env.doc2path(page))
            text = edition_text(app, page, path.read_text("utf-8-sig", "replace"))
            if f"{{{GALLERY}}}" in text:
                demos.update(demo.name for demo in offered(book_of(app)))
            notebook = self._read(path, text)
            options = self._options(notebook, path) if notebook else None
            if notebook and options and not self._is_fresh(notebook):
                name = path.relative_to(app.srcdir).as_posix()
                jobs[name] = partial(execute, notebook, path, **options)
        self._work(jobs, demos)  # The gallery's demos are known now, and share the pool.

    def record(self, app: Sphinx, env: Any) -> None:
        self._work({}, shown(env) & set(self.keys.demos))
        self.frames.keep_only(shown(env) | set(self.keys.demos))

    def _read(self, path: Path, text: str) -> NotebookNode | None:
        reader = create_nb_reader(str(path), self.env.myst_config, self.env.mystnb_config, text)
        try:
            return reader.read(text) if reader else None
        except (ValueError, AttributeError, ValidationError) as error:
            raise CommandError(f"{path.name} is not a valid notebook: {error}") from None

    def _options(self, notebook: NotebookNode, path: Path) -> dict[str, Any] | None:
        """How MyST-NB's settings say to run the notebook; None if that is left to MyST-NB."""
        config = self.env.mystnb_config
        with suppress(TypeError, ValueError):  # It will warn of these itself.
            config = config.copy(**notebook.metadata.get(config.metadata_key, {}))
        own = notebook.metadata.get("execution", {})
        if (
            config.execution_mode != "cache"
            or any(map(PurePosixPath(path.as_posix()).match, config.execution_excludepatterns))
            or notebook.metadata.get("kernelspec", {}).get("language", "python") != "python"
        ):
            return None
        return {
            "timeout": own.get("timeout", config.execution_timeout),
            "allow_errors": own.get("allow_errors", config.execution_allow_errors),
            "in_temp": config.execution_in_temp,
        }

    def _key(self, notebook: NotebookNode) -> str:
        return self.keys.notebook("\n".join(cell.source for cell in code_cells(notebook)))

    def _is_fresh(self, notebook: NotebookNode) -> bool:
        try:
            data = self.cache.match_cache_notebook(notebook).data
        except KeyError:
            return False
        own = set(data.get("demos", ())) - set(self.keys.demos)
        same = self.frames.reuse or data.get("key") == self._key(notebook)
        return same and all(map(self.frames.is_fresh, own))

    def _keep(self, name: str, notebook: NotebookNode | None) -> None:
        if notebook is None:
            return
        for record in self.cache.list_cache_records():
            if record.uri == name:
                self.cache.remove_cache(record.pk)
        outputs = (output for cell in code_cells(notebook) for output in cell.outputs)
        html = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
        data = {"key": self._key(notebook), "demos": MARK.findall(html)}
        bundle = CacheBundleIn(notebook, name, data=data)
        self.cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)

    def _work(self, jobs: dict[str, Any], demos: set[str]) -> None:
        stale = [name for name in sorted(demos) if not self.frames.is_fresh(name)]
        title = f"Notebooks to run: {len(jobs)}. Demos to record: {len(stale)}."
        if jobs := jobs | {name: partial(self.frames.record, name) for name in stale}:
            # Build the font cache now, or a first notebook would announce it in its outputs.
            import matplotlib.font_manager  # noqa: F401
        run_all(jobs, title, self._keep)


def _name_the_language(app: Sphinx, page: str, source: list[str]) -> None:
    """A notebook that was never run names none, and its code would not be highlighted."""
    if str(app.env.doc2path(page)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        notebook.setdefault("metadata", {}).setdefault("language_info", PYTHON)
        source[0] = json.dumps(notebook)


def setup(app: Sphinx) -> None:
    runner = Runner()
    app.add_config_value("lecturelib_key", "", "env")
    app.add_config_value("lecturelib_reuse", False, "")  # keep results, whatever the library is now
    app.connect("config-inited", runner.configure, priority=950)
    app.connect("builder-inited", runner.start, priority=900)
    app.connect("env-before-read-docs", stops_the_build(runner.run))
    app.connect("source-read", _name_the_language)
    app.connect("env-updated", stops_the_build(runner.record))
