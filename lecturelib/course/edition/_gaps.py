"""Tell a lecturer what their choice of chapters leaves their students without."""

from collections.abc import Iterator

from lecturelib.course.model._book import CHAPTERS, Book
from lecturelib.course.model._contents import matches
from lecturelib.course.model._markdown import in_words
from lecturelib.course.model._needs import needs_of, problem_needs


def gaps_in(book: Book) -> list[str]:
    chapters, homework = list(_chapter_gaps(book)), list(_homework_gaps(book))
    lines = []
    if chapters or homework:
        lines += ["", "Below, a chapter has its number in the whole book, as in --chapters."]
    if chapters:
        lines += ["", "Some chapters build on others. Add those, or explain what is needed:"]
        lines += chapters
    if homework:
        lines += ["", "Some homework problems need a chapter that is missing:", *homework]
    return lines


def _chapter_gaps(book: Book) -> Iterator[str]:
    order = list(book.pages)
    for page in book.chapters:
        for name in sorted(needs_of(book, page)):
            if name in book.left_out:
                yield f"  {_named(book, page.name)} needs {_named(book, name)}, which is missing"
            elif name in order and order.index(name) > order.index(page.name):
                yield f"  {_named(book, page.name)} needs {_named(book, name)}, which comes later"


def _homework_gaps(book: Book) -> Iterator[str]:
    for page in (page for page in book.pages.values() if page.is_homework):
        for number, needs in problem_needs(page).items():
            if missing := [_named(book, name) for name in sorted(needs) if name in book.left_out]:
                yield f"  {page.path.stem}, problem {number} needs {in_words(missing)}"
    for page in (page for page in book.unlisted.values() if page.is_homework):
        needs = set().union(*problem_needs(page).values())
        if missing := [_named(book, name) for name in sorted(needs) if name in book.left_out]:
            yield f"  {page.path.stem} is left out; its problems need {in_words(missing)}"


def _named(book: Book, name: str) -> str:
    title = book.pages[name].title if name in book.pages else book.left_out[name].title
    if not matches(name, CHAPTERS):
        return title
    return f"chapter {int(name.removeprefix('book/')[:2])} ({title})"
