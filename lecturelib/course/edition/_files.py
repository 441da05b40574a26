"""The files of a new edition. It gets every chapter, so that editing ``_toc.yml`` can add one."""

import json
import re
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import files_in
from lecturelib.course.model._book import CHAPTERS, Book
from lecturelib.course.model._contents import Entry, matches, page_files
from lecturelib.course.model._needs import problem_needs
from lecturelib.course.model._page import Page

PRIVATE = {"grades", "submissions"}  # folders that a teacher may keep in a clone
CONTENTS = """\
# This list alone decides what is in the book, and in what order.
# Move a line, or add or remove the # before it, and build again.
format: jb-book
root: book/index
parts:
  - caption: Chapters
    numbered: 1
    chapters:
{chapters}
  - caption: Appendices
    chapters:
{appendices}
"""


def _our_chapters(sources: Path) -> list[Page]:
    files = page_files(sources).items()
    return [Page(Entry(name), path) for name, path in files if matches(name, CHAPTERS)]


def read_choice(text: str, sources: Path) -> list[str]:
    """The names of the chapters in a list such as "3,12,6-7", numbered as in the whole book."""
    ours = {int(page.path.name[:2]): page for page in _our_chapters(sources)}
    numbers: list[int] = []
    for word in re.split(r"[,\s]+", re.sub(r"\s*[-–]\s*", "-", text).strip(", ")):
        span = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", word)
        if span is None or int(span[2] or span[1]) < int(span[1]):
            raise CommandError(
                f"--chapters has {word!r}; give numbers with commas between them, such as 3,12,6-7"
            )
        for number in range(int(span[1]), int(span[2] or span[1]) + 1):
            if number not in ours:
                known = "".join(f"\n{k:4}  {page.title}" for k, page in ours.items())
                raise CommandError(f"there is no chapter {number}. The chapters are:{known}")
            if number in numbers:
                raise CommandError(f"--chapters has chapter {number} twice")
            numbers.append(number)
    return [ours[number].name for number in numbers]


def edition_files(sources: Path, chapters: list[str] | None, title: str | None) -> dict[str, bytes]:
    paths = (p.relative_to(sources) for top in ("book", "slides") for p in files_in(sources / top))
    kept = (path for path in paths if not PRIVATE.intersection(path.parts))
    files = {path.as_posix(): (sources / path).read_bytes() for path in kept}
    settings = (sources / "_config.yml").read_text("utf-8")
    if title is not None:
        line = f"title: {json.dumps(title, ensure_ascii=False)}"  # JSON's strings are YAML's too.
        settings = re.sub(r"(?m)^title:.*", lambda _: line, settings, count=1)
    contents = (
        _contents(sources, chapters) if chapters else (sources / "_toc.yml").read_text("utf-8")
    )
    return files | {"_config.yml": settings.encode(), "_toc.yml": contents.encode()}


def _contents(sources: Path, chapters: list[str]) -> str:
    def line(name: str, is_in: bool) -> str:
        return f"      {'' if is_in else '# '}- file: {name}"

    def is_useful(page: Page) -> bool:
        """A homework set is left out if none of its problems can be done."""
        problems = problem_needs(page).values() if page.is_homework else []
        return not problems or any(needs <= set(chapters) for needs in problems)

    others = [page.name for page in _our_chapters(sources)]
    back = [page for page in list(Book(sources).pages.values())[1:] if not page.number]
    return CONTENTS.format(
        chapters="\n".join(line(n, n in chapters) for n in dict.fromkeys([*chapters, *others])),
        appendices="\n".join(line(page.name, is_useful(page)) for page in back),
    )
