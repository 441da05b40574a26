"""The model of the book that Sphinx is building."""

from pathlib import Path
from weakref import WeakKeyDictionary

from sphinx.application import Sphinx

from lecturelib.course.model._book import Book
from lecturelib.course.model._page import Page

_BOOKS: WeakKeyDictionary[Sphinx, Book] = WeakKeyDictionary()


def book_of(app: Sphinx) -> Book:
    if app not in _BOOKS:
        root = Path(app.confdir).resolve()
        _BOOKS[app] = Book(root, root / app.config.external_toc_path)
    return _BOOKS[app]


def _prefix(app: Sphinx) -> str:
    """Sphinx names pages from its source folder, which may be ``book/``."""
    return "book/" if Path(app.srcdir).resolve() == book_of(app).root / "book" else ""


def name_of(app: Sphinx, docname: str) -> str:
    return _prefix(app) + docname


def docname_of(app: Sphinx, name: str) -> str:
    return name.removeprefix(_prefix(app))


def page_of(app: Sphinx, docname: str) -> Page | None:
    return book_of(app).find(name_of(app, docname))
