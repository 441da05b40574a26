"""Make a text's mentions of chapters and figures true in this edition.

The sources hold the whole book's numbers, so that they read well as they stand. A mention of a
chapter is a link, and its target says which chapter is meant. A mention of a figure means the
figure with that typed number on the same page, or on the page that it links to.
"""

import re

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._book import Book, names_a_chapter, target_of
from lecturelib.course.model._markdown import FIGURE, INLINE, map_prose, split_role
from lecturelib.course.model._page import Box, Page

BY_NUMBER = re.compile(r"([Cc]hapter\s)\d+|\d+")
NEXT = re.compile(r"[Tt]he\snext\schapter")
HEADING = re.compile(r"\d+\. (.*)")
REFERENCES = {"ref", "prf:ref", "eq", "numref"}
SENTENCE_START = re.compile(r"(?:\A|\n\n|[.?!]\**\s|^[-*#]+ |\| |Notes: )[\s*]*\Z", re.MULTILINE)


def follow_the_edition(book: Book, page: Page, text: str) -> str:
    """``text`` is Markdown from ``page``, or from its deck."""
    if not book.is_edition:
        return text

    def rewrite(mark: re.Match[str]) -> str:
        if mark["figure"]:
            number = book.figure_numbers.get(page.name, {}).get(mark["figure"], mark["figure"])
            return f"Figure{mark['space']}{number}"
        if mark["target"]:
            return _link(book, page, mark)
        if mark["role"] == "doc" or mark["role"] in REFERENCES:
            return _role(book, page, mark)
        return mark[0]

    return map_prose(text, lambda prose: INLINE.sub(rewrite, prose))


def _link(book: Book, page: Page, mark: re.Match[str]) -> str:
    text, name = mark["text"], target_of(page, mark["target"]) or ""
    if name in book.left_out:
        return _absent(book, name, mark, text)
    if target := book.find(name):
        return f"[{_text_of_link(book, page, target, mark)}]({mark['target']})"
    return _absent_box(book, mark["target"].removeprefix("#"), mark, text) or mark[0]


def _role(book: Book, page: Page, mark: re.Match[str]) -> str:
    text, target = split_role(mark["content"])
    if mark["role"] != "doc":
        return _absent_box(book, target, mark, "" if "%s" in text else text) or mark[0]
    name = target_of(page, target) or ""
    if name in book.left_out:
        return _absent(book, name, mark, text)
    if (found := book.find(name)) and found.number and BY_NUMBER.fullmatch(text):
        return f"{{doc}}`{_renumbered(text, found.number)} <{target}>`"
    return mark[0]


def _renumbered(text: str, number: int) -> str:
    return re.sub(r"\d+", str(number), text, count=1)


def _text_of_link(book: Book, page: Page, target: Page, mark: re.Match[str]) -> str:
    text = mark["text"]
    if figure := re.fullmatch(FIGURE, text):
        if figure["figure"] not in target.captions:
            raise CommandError(f"{page.path.name} links to {text}, which {target.path.name} lacks")
        typed = figure["figure"]
        return f"Figure {book.figure_numbers.get(target.name, {}).get(typed, typed)}"
    if heading := HEADING.fullmatch(text):
        return _renumbered(text, target.number) if target.number else heading[1]
    is_not_next = NEXT.fullmatch(text) and book.after(page) is not target
    if not (BY_NUMBER.fullmatch(text) or is_not_next):
        return text
    if not target.number:
        return _begun(f"the chapter “{target.title}”", mark)
    return f"Chapter {target.number}" if is_not_next else _renumbered(text, target.number)


def _absent(book: Book, name: str, mark: re.Match[str], text: str, thing: str = "") -> str:
    """Words in place of a link to a page that is left out, or to a ``thing`` on it."""
    kind = "chapter" if names_a_chapter(name) else "page"
    topic = f"the {kind} “{book.left_out[name].title}”"
    if re.fullmatch(FIGURE, text):
        text, thing = "", "a figure"
    if thing:
        topic = f"{thing} in {topic}"
    if text.casefold() == book.left_out[name].title.casefold() and not thing:
        return f"{text} (a {kind} that is not in this edition)"
    if text and not (BY_NUMBER.fullmatch(text) or NEXT.fullmatch(text)):
        return f"{text} (from {topic}, which is not in this edition)"
    if mark.string[mark.end() :].startswith(")"):  # It is in brackets already.
        return f"{topic}, which is not in this edition"
    return f"{_begun(topic, mark)} (not in this edition)"


def _absent_box(book: Book, label: str, mark: re.Match[str], text: str) -> str | None:
    name, box = book.labels.get(label, ("", Box("", "", "")))
    if name not in book.left_out:
        return None
    article = "an" if box.kind[0] in "aeiou" else "a"
    thing = f"the {box.kind} “{box.title}”" if box.title else f"{article} {box.kind}"
    return _absent(book, name, mark, text, thing)


def _begun(words: str, mark: re.Match[str]) -> str:
    """The words, with a capital if they start a sentence."""
    starts = SENTENCE_START.search(mark.string[: mark.start()])
    return words[0].upper() + words[1:] if starts else words
