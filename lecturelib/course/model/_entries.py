"""Keep only those entries of a page that are about this edition's chapters.

An entry is a row of a table, an item of a list, a term with its definition, or a section whose
heading is a link. It goes if it links to chapters and all of them are left out.
"""

import re

from lecturelib.course.model._book import Book, names_a_chapter, target_of
from lecturelib.course.model._markdown import LINK, in_words
from lecturelib.course.model._page import Page

SECTION = r"^### \[.*\n(?:(?!#{1,3} ).*\n)*"
ENTRY = re.compile(rf"{SECTION}|^\|.*\n|^- .*\n(?:  .*\n)*|^.+\n: .*\n(?:  .*\n)*\n?", re.MULTILINE)
ONE_LINK = r"\[(?:Chapter )?\d+\]\([^()\s]+\)"
SEVERAL_LINKS = re.compile(rf"{ONE_LINK}(?:(?:, | and ){ONE_LINK})+")
BOLD_ROW = r"\| \*\*[^|]*\*\* \|[ |]*\n"  # It heads a group of rows.
EMPTY_GROUP = re.compile(rf"^{BOLD_ROW}(?={BOLD_ROW}|[^|]|\Z)", re.MULTILINE)
EMPTY_TABLE = re.compile(r"^\|.*\n\|[-|: ]+\n(?!\|)", re.MULTILINE)
EMPTY_SECTION = re.compile(r"^## .*\n\s*(?=^## |\Z)", re.MULTILINE)


def only_this_edition(book: Book, page: Page, text: str) -> str:
    def targets(text: str) -> list[str]:
        return [target_of(page, link["target"]) or "" for link in re.finditer(LINK, text)]

    def is_gone(text: str) -> bool:
        chapters = [name for name in targets(text) if names_a_chapter(name)]
        return bool(chapters) and all(name in book.left_out for name in chapters)

    def place(text: str) -> int:
        order, name = list(book.pages), targets(text)[0]
        return order.index(name) if name in order else len(order)

    def entry(found: re.Match[str]) -> str:
        heading_or_all = found[0].partition("\n")[0] if found[0].startswith("#") else found[0]
        return "" if is_gone(heading_or_all) else found[0]

    def links(found: re.Match[str]) -> str:
        kept = [link for link in re.findall(ONE_LINK, found[0]) if not is_gone(link)]
        return in_words(sorted(kept, key=place)) or found[0]

    def sections(found: re.Match[str]) -> str:
        return "".join(sorted(re.findall(SECTION, found[0], re.MULTILINE), key=place))

    text = SEVERAL_LINKS.sub(links, ENTRY.sub(entry, text + "\n"))
    text = re.sub(f"(?:{SECTION})+", sections, text, flags=re.MULTILINE)
    for empty in (EMPTY_GROUP, EMPTY_TABLE, EMPTY_SECTION):
        text = empty.sub("", text)
    return text.rstrip("\n") + "\n"
