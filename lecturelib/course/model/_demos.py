"""The demos that a book offers in its gallery and at the projector."""

from dataclasses import dataclass

from lecturelib.course.common._sources import shipped
from lecturelib.course.model._book import Book
from lecturelib.course.model._page import Page
from lecturelib.demos import _catalog


@dataclass(frozen=True)
class Offer:
    name: str
    page: Page | None  # that shows it

    @property
    def number(self) -> int | None:
        return self.page.number if self.page else None


def offered(book: Book) -> list[Offer]:
    """An edition offers the demos that its pages show. Any other book offers all of ours."""
    ours = _catalog.available()
    if not book.is_edition:
        order = [name for name in Book(shipped()).demos if name in ours]
        return [Offer(name, None) for name in dict.fromkeys([*order, *ours])]
    shown = [Offer(name, page) for name, page in book.demos.items() if name in ours]
    # A demo that was added to the package can also ask to be offered, by naming a chapter.
    others = [name for name in ours if name not in book.demos and _catalog.load(name).chapter]
    return shown + [Offer(name, None) for name in others]
