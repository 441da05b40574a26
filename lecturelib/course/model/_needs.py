"""Which chapters a chapter builds on, and which a homework problem needs."""

import re

from lecturelib.course.model._book import Book, names_a_chapter, target_of
from lecturelib.course.model._markdown import Directive, marks_in, split_role, walk
from lecturelib.course.model._page import Page

PROBLEM = re.compile(r"(?ms)^## Problem (\d+)\b.*?(?=^## |\Z)")


def needs_of(book: Book, page: Page) -> set[str]:
    """Those that its metadata names, those whose results it cites, and those that a proof uses."""
    needs = {f"book/{name}" for name in page.about.get("needs", [])}
    for mark in marks_in(page.prose):
        if mark["role"] == "prf:ref" and (label := split_role(mark["content"])[1]) in book.labels:
            needs.add(book.labels[label][0])
    for part in walk(page.prose):
        if isinstance(part, Directive) and part.name == "prf:proof":
            needs |= _linked_chapters(page, part.body)
    return needs - {page.name}


def problem_needs(page: Page) -> dict[int, set[str]]:
    """For each problem of a homework set, the chapters that its statement links to."""
    return {
        int(found[1]): _linked_chapters(page, found[0]) for found in PROBLEM.finditer(page.prose)
    }


def _linked_chapters(page: Page, text: str) -> set[str]:
    names = (target_of(page, mark["target"]) for mark in marks_in(text) if mark["target"])
    return {name for name in names if name and names_a_chapter(name)}
