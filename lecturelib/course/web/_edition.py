"""Give Sphinx each page as it stands in this edition, and give readers the students' version."""

import re
from pathlib import Path
from typing import Any

from markupsafe import escape
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util import logging

from lecturelib.course.building._model import book_of, docname_of, page_of
from lecturelib.course.building._stopping import once_written, stops_the_build
from lecturelib.course.model._markdown import INLINE, map_prose
from lecturelib.course.model._page import source_of
from lecturelib.course.model._text import as_text, edition_notebook, requests_of, set_source
from lecturelib.course.notebooks._citations import Bibliography, is_citation
from lecturelib.course.notebooks._making import Maker


def edition_text(app: Sphinx, docname: str, text: str) -> str:
    page = page_of(app, docname)
    if page is None or page.path != Path(app.env.doc2path(docname)).resolve():
        return text
    book = book_of(app)
    notebook = edition_notebook(book, page)
    if book.is_edition and not any(each.has_bibliography for each in book.built_pages):
        _cite_in_words(notebook, Bibliography(book))
    return text if notebook == page.notebook else as_text(page, notebook)


def _cite_in_words(notebook: dict[str, Any], bibliography: Bibliography) -> None:
    """With no bibliography to link to, each page lists its own references."""

    def spelled_out(mark: re.Match[str]) -> str:
        return bibliography.cite(mark, linked=False) if is_citation(mark) else mark[0]

    references = bibliography.section(notebook)
    for cell in (cell for cell in notebook["cells"] if cell["cell_type"] == "markdown"):
        set_source(cell, map_prose(source_of(cell), lambda text: INLINE.sub(spelled_out, text)))
    notebook["cells"] += references


def _configure(app: Sphinx, config: Config) -> None:
    config.lecturelib_contents = book_of(app).key  # Any change has Sphinx read all pages again.


def _read(app: Sphinx, docname: str, source: list[str]) -> None:
    source[0] = edition_text(app, docname, source[0])
    page = page_of(app, docname)
    if page and (requests_of(page) or "{all-demos}" in page.prose):
        for other in book_of(app).pages.values():
            app.env.note_dependency(str(other.path))


def _check_numbers(app: Sphinx, env: Any) -> list[str]:
    """Our figures and links have the model's numbers, and the boxes have those of Sphinx."""
    book = book_of(app)
    for page in book.pages.values() if book.is_edition else ():
        docname = docname_of(app, page.name)
        number = next(iter(env.toc_secnumbers.get(docname, {}).get("", ())), None)
        if docname in env.found_docs and number != page.number:
            logging.getLogger(__name__).warning(
                f"its heading has the number {number}, but by _toc.yml it is {page.number}. Give "
                "every chapter before it exactly one title, which starts with a single #",
                location=docname,
            )
            break
    return []


def _keep_as_text(app: Sphinx, page: str, template: str, context: dict, tree: Any) -> None:
    """The theme writes the title and the author into its HTML just as they are."""
    for key in ("docstitle", "root_title", "author") if book_of(app).is_edition else ():
        if context.get(key):
            context[key] = escape(context[key])


def _write_downloads(app: Sphinx) -> None:
    book, sources = book_of(app), app.outdir / "_sources"
    maker = Maker(book)
    for page in book.built_pages:
        if (download := sources / (docname_of(app, page.name) + page.path.suffix)).is_file():
            download.write_bytes(maker.page(page))


def _remove_what_is_left_out(app: Sphinx) -> None:
    """Sphinx keeps whatever an earlier build wrote."""
    for docname in (docname_of(app, name) for name in book_of(app).left_out):
        built = [f"{docname}.html", f"slides/{docname}.html", f"{docname}.py"]
        for name in [*built, f"_sources/{docname}.ipynb", f"_sources/{docname}.md"]:
            (app.outdir / name).unlink(missing_ok=True)


def setup(app: Sphinx) -> None:
    app.add_config_value("lecturelib_contents", "", "env")
    app.connect("config-inited", stops_the_build(_configure), priority=940)
    app.connect("source-read", stops_the_build(_read), priority=100)
    app.connect("env-get-updated", _check_numbers, priority=900)
    app.connect("html-page-context", _keep_as_text, priority=900)
    once_written(app, _write_downloads)
    once_written(app, _remove_what_is_left_out)
