"""A page as it stands in this edition. The site and the students' notebooks both start from it."""

import copy
import json
import re
from typing import Any

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._book import Book
from lecturelib.course.model._entries import only_this_edition
from lecturelib.course.model._listings import LISTINGS
from lecturelib.course.model._markdown import escaped, map_prose
from lecturelib.course.model._mentions import follow_the_edition
from lecturelib.course.model._page import Cell, Page, source_of

REQUEST = re.compile(r"(?m)^<!-- lecturelib: (.*?) -->$")
TITLE, ONLY_THIS_EDITION = "title", "only this edition"
ONLY_WITH = "with-"  # A cell with the tag with-06-rejection goes when that chapter does.


def requests_of(page: Page) -> list[str]:
    return REQUEST.findall(page.prose)


def edition_notebook(book: Book, page: Page) -> dict[str, Any]:
    notebook = copy.deepcopy(page.notebook)
    notebook["cells"] = [cell for cell in notebook["cells"] if _belongs(book, cell)]
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            set_source(cell, _markdown(book, page, source_of(cell)))
    return notebook


def set_source(cell: Cell, text: str) -> None:
    if text != source_of(cell):
        cell["source"] = text.splitlines(keepends=True)


def as_text(page: Page, notebook: dict[str, Any]) -> str:
    """The content of the page's file, if it held this notebook."""
    if notebook == page.notebook:
        return page.text
    if page.is_notebook:
        return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
    return "\n\n".join(map(source_of, notebook["cells"]))


def _belongs(book: Book, cell: Cell) -> bool:
    tags = [tag for tag in cell["metadata"].get("tags", []) if str(tag).startswith(ONLY_WITH)]
    return not any(f"book/{tag.removeprefix(ONLY_WITH)}" in book.left_out for tag in tags)


def _markdown(book: Book, page: Page, text: str) -> str:
    requests = []

    def answer(request: re.Match[str]) -> str:
        requests.append(request[1])
        if request[1] in LISTINGS:
            return LISTINGS[request[1]](book, page)
        if request[1] not in (TITLE, ONLY_THIS_EDITION):
            known = ", ".join([*LISTINGS, TITLE, ONLY_THIS_EDITION])
            raise CommandError(f"{page.path.name} has {request[0]}, which is not one of: {known}")
        return ""

    text = map_prose(text, lambda prose: REQUEST.sub(answer, prose))
    if TITLE in requests and (title := book.setting("title")):
        text = re.sub(r"(?m)^# .*", lambda _: f"# {escaped(str(title))}", text, count=1)
    if ONLY_THIS_EDITION in requests:
        text = only_this_edition(book, page, text)
    return follow_the_edition(book, page, text)
