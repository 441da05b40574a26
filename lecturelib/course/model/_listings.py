"""The lists that a page asks for with a comment, such as ``<!-- lecturelib: chapters -->``."""

from collections.abc import Callable
from itertools import groupby
from pathlib import PurePosixPath

from lecturelib.course.model._book import Book, link_to
from lecturelib.course.model._markdown import escaped, in_words
from lecturelib.course.model._needs import problem_needs
from lecturelib.course.model._page import Page
from lecturelib.course.model._plain_versions import import_lines, read_chapters


def _chapters(book: Book, page: Page) -> str:
    parts = []
    for caption, chapters in groupby(book.chapters, key=lambda chapter: chapter.part):
        lines = []
        for chapter in chapters:
            bullet = f"{chapter.number}." if chapter.number else "-"
            summary = f": {chapter.about['summary']}" if "summary" in chapter.about else ""
            lines.append(f"{bullet} [{chapter.title}]({link_to(chapter, page)}){summary}")
        parts += [f"**{escaped(caption)}**" if caption else "", "\n".join(lines)]
    return "\n\n".join(filter(None, parts))


def _mention(chapter: Page, page: Page) -> str:
    text = f"Chapter {chapter.number}" if chapter.number else chapter.title
    return f"[{text}]({link_to(chapter, page)})"


def _homework(book: Book, page: Page) -> str:
    rows = ["| Set | Do it after | Problems |", "|---|---|---|"]
    for homework in (each for each in book.pages.values() if each.is_homework):
        problems = problem_needs(homework)
        possible = {k: needs for k, needs in problems.items() if all(map(book.find, needs))}
        needed = [c for c in book.chapters if any(c.name in each for each in possible.values())]
        after = _mention(needed[-1], page) if needed else ""
        which = "all" if possible == problems else in_words(list(map(str, possible))) or "none"
        rows.append(f"| [{homework.title}]({link_to(homework, page)}) | {after} | {which} |")
    return "\n".join(rows) if rows[2:] else "This edition has no homework sets."


def algorithms_file(page: Page) -> str:
    return f"{PurePosixPath(page.name).name}.py"


def _plain_versions(book: Book, page: Page) -> str:
    def code(text: str) -> str:
        return f"````python\n{text}\n````"

    chapters, file = read_chapters(book.pages.values()), algorithms_file(page)
    parts = [f'<p><a href="{file}" download>Download them all as {file}</a></p>']
    parts += ["The file starts with these imports.", code(import_lines(chapters))]
    for chapter in chapters:
        parts += [f"## {chapter.page.title}"]
        parts += [f"[The chapter]({link_to(chapter.page, page)}) explains each step."]
        for version in chapter.versions:
            labels = "".join(f"(plain-{name})=\n" for name in version.names)
            parts += [f"{labels}### {' and '.join(f'`{name}`' for name in version.names)}"]
            parts += [version.summary, code(version.code)]
    return "\n\n".join(parts)


PLAIN_VERSIONS = "plain versions"
LISTINGS: dict[str, Callable[[Book, Page], str]] = {
    "chapters": _chapters,
    "homework": _homework,
    PLAIN_VERSIONS: _plain_versions,
}
