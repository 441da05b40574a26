"""Make the files that students get from a book's pages."""

import re

from lecturelib.course.common._sources import WHEEL, files_in
from lecturelib.course.model._book import Book
from lecturelib.course.model._contents import SUFFIXES
from lecturelib.course.model._listings import PLAIN_VERSIONS, algorithms_file
from lecturelib.course.model._page import Cell, Page, source_of
from lecturelib.course.model._plain_versions import as_module, read_chapters
from lecturelib.course.model._text import as_text, edition_notebook, requests_of, set_source
from lecturelib.course.notebooks._citations import Bibliography
from lecturelib.course.notebooks._folding import split_off_answers
from lecturelib.course.notebooks._plain import PlainMarkdown

INSTALL = re.compile(r"`%pip install lecturelib-[\w.]+-py3-none-any\.whl`")
# book.js looks for these words, and replaces them when the browser knows the site's address.
FIRST_DOWNLOAD = (
    "(First download that file from the book's front page, and put it beside this notebook. "
    "In Colab, upload it.)"
)


class Maker:
    """``library`` is an address from which pip can install lecturelib, if one is known."""

    def __init__(self, book: Book, library: str = "") -> None:
        self.book, self.bibliography = book, Bibliography(book)
        library = f"{book.address}/{WHEEL}" if book.address else library
        self.install = f"`%pip install {library or WHEEL}`" + f" {FIRST_DOWNLOAD}" * (not library)

    def folder(self) -> dict[str, bytes]:
        """A student's whole copy: the pages, and the files in ``book/`` that they may read."""
        top = self.book.root / "book"
        files = {path: path.read_bytes() for path in files_in(top) if path.suffix not in SUFFIXES}
        for page in self.book.built_pages:
            if page.path.is_relative_to(top):
                files[page.path] = self.page(page)
            if PLAIN_VERSIONS in requests_of(page):
                module = as_module(read_chapters(self.book.pages.values()))
                files[page.path.with_name(algorithms_file(page))] = module.encode()
        inside = (path for path in sorted(files) if path.is_relative_to(top))
        return {path.relative_to(top).as_posix(): files[path] for path in inside}

    def page(self, page: Page) -> bytes:
        notebook = edition_notebook(self.book, page)
        plain = PlainMarkdown(self.book, page, self.bibliography)
        references = [] if page.has_bibliography else self.bibliography.section(notebook)
        cells = [new for cell in notebook["cells"] for new in self._cells(page, cell, plain)]
        cells += references
        if page.number and not page.is_section:
            _number_the_title(cells, page)
        made = as_text(page, notebook | {"cells": cells})
        return page.path.read_bytes() if made == page.text else made.encode()

    def _cells(self, page: Page, cell: Cell, plain: PlainMarkdown) -> list[Cell]:
        if cell["cell_type"] != "markdown" or "nbgrader" in cell["metadata"]:  # It has a checksum.
            return [cell]
        text = INSTALL.sub(lambda _: self.install, source_of(cell))
        parts = list(split_off_answers(text, plain)) if page.is_notebook else [(plain(text), False)]
        if len(parts) == 1:
            set_source(cell, parts[0][0])
            return [cell]
        cells = []
        for k, (text, is_folded) in enumerate(part for part in parts if part[0].strip()):
            cells.append(cell | {"source": text.strip().splitlines(keepends=True)})
            if k and "id" in cell:
                cells[-1]["id"] = f"{cell['id'][:55]}-part{k}"
            if is_folded:
                cells[-1]["metadata"] = cell["metadata"] | {"jupyter": {"source_hidden": True}}
        return cells


def _number_the_title(cells: list[Cell], page: Page) -> None:
    heading = re.compile(rf"(?m)^# (?={re.escape(page.title)})")
    for cell in cells:
        if cell["cell_type"] == "markdown" and heading.search(source_of(cell)):
            set_source(cell, heading.sub(f"# {page.number}. ", source_of(cell), count=1))
            return
