"""Which files are pages, and their addresses: ``book/notation.md`` is ``notation.html``.

If all the contents lie in ``book/``, that becomes Sphinx's source folder, so nothing beside it can
reach the site. Settings still name their files from the folder of ``_config.yml``.
"""

import os
from glob import glob
from pathlib import Path
from typing import Any

from pybtex.backends import plaintext
from pybtex.plugin import register_plugin
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx_external_toc.parsing import parse_toc_data

from lecturelib.course.common._sources import read_yaml

BOOK = "book/"


def _enter_the_book(app: Sphinx, config: Config) -> None:
    root, contents = Path(app.srcdir), config.external_site_map
    if not all(name.startswith(BOOK) for name in [*contents, *contents.globs()]):
        return
    app.srcdir = type(app.srcdir)(root / BOOK)
    config.external_site_map = parse_toc_data(_inside(read_yaml(root / config.external_toc_path)))
    config.root_doc = config.master_doc = config.master_doc.removeprefix(BOOK)
    config.exclude_patterns = [
        pattern.removeprefix(BOOK)
        for pattern in config.exclude_patterns
        if pattern.startswith(BOOK) or not os.path.exists(root / pattern.partition("/")[0])
    ]


def _inside(entry: Any) -> Any:
    if isinstance(entry, dict):
        return {key: _inside(value) for key, value in entry.items()}
    if isinstance(entry, list):
        return [_inside(value) for value in entry]
    return entry.removeprefix(BOOK) if isinstance(entry, str) else entry


def _find_files(app: Sphinx, config: Config) -> None:
    """A file that a setting names lies beside ``_config.yml``, or failing that in ``book/``."""

    def found(name: str) -> str:
        places = (Path(app.confdir, folder, name) for folder in ("", BOOK))
        return next((str(place) for place in places if name and os.path.exists(place)), name)

    def matching(name: str) -> list[str]:
        if "*" not in name:
            return [found(name)]
        return sorted(os.path.join(app.confdir, path) for path in glob(name, root_dir=app.confdir))

    for setting in ("html_logo", "html_favicon"):
        config[setting] = config[setting] and found(config[setting])
    for setting in ("html_static_path", "html_extra_path", "templates_path", "bibtex_bibfiles"):
        if setting in config:
            config[setting] = [path for name in config[setting] or [] for path in matching(name)]
    if (static := Path(app.confdir, BOOK, "_static")).is_dir():  # as Jupyter Book does for its own
        config.html_static_path.append(str(static))
        for path in sorted(static.rglob("*")):
            if path.suffix in (".css", ".js"):
                add = app.add_css_file if path.suffix == ".css" else app.add_js_file
                add(path.relative_to(static).as_posix(), priority=800)


def _set_buttons(app: Sphinx, config: Config) -> None:
    """Buttons that need a repository come with its address, and Thebe only if it is asked for."""
    path, theme = Path(app.confdir, "_config.yml"), config.html_theme_options
    settings = read_yaml(path) if path.is_file() else {}
    if (settings.get("repository") or {}).get("url"):
        asked = (settings.get("html") or {}).get("use_repository_button", True)
        theme.update({"use_source_button": asked, **theme, "use_repository_button": asked})
    elif settings:
        theme.update(repository_url="", launch_buttons={})
    if not (theme.get("launch_buttons") or {}).get("thebe"):  # Its script throws on every page.
        for event in ("env-before-read-docs", "doctree-resolved"):
            for listener in list(app.events.listeners[event]):
                if listener.handler.__module__ == "sphinx_thebe":
                    app.disconnect(listener.id)


def _list_citations(app: Sphinx, page: str, template: str, context: dict, tree: Any) -> None:
    """With docutils' own role for its entries, a screen reader finds no items in the list."""
    if "body" in context:
        context["body"] = context["body"].replace('role="doc-biblioentry"', 'role="listitem"')


def setup(app: Sphinx) -> None:
    # Or every citation searches all installed packages for it.
    register_plugin("pybtex.backends", "plaintext", plaintext.Backend, force=True)
    app.connect("html-page-context", _list_citations)
    app.connect("config-inited", _find_files, priority=100)
    app.connect("config-inited", _set_buttons, priority=100)
    app.connect("config-inited", _enter_the_book, priority=901)  # once the contents are read
