"""The whole book as the tests know it, and editions of it that need no build."""

from pathlib import Path

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from lecturelib.course.edition._files import edition_files, read_choice
from lecturelib.course.model._book import Book
from lecturelib.course.model._page import source_of
from lecturelib.course.model._text import edition_notebook

ROOT = Path(__file__).parents[2]
WHOLE = Book(ROOT)


def write_edition(folder, chapters):
    for name, content in edition_files(ROOT, read_choice(chapters, ROOT), None).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def add_chapter(folder, *cells, before):
    """A lecturer's own chapter, book/mine, in front of one of ours."""
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    nbformat.write(new_notebook(cells=cells), folder / "book" / "mine.ipynb")
    line = f"      - file: book/{before}"
    edit(folder / "_toc.yml", line, f"      - file: book/mine\n{line}")


def text_of(book, name):
    cells = edition_notebook(book, book.pages[f"book/{name}"])["cells"]
    return "\n\n".join(map(source_of, cells))
