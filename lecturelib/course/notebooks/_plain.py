"""Turn a page's MyST into the plain Markdown that JupyterLab, Colab and VS Code all show."""

import re
import textwrap

from lecturelib.course.model._book import Book, link_to, target_of
from lecturelib.course.model._markdown import (
    INLINE,
    Directive,
    as_directive,
    pieces,
    split_role,
)
from lecturelib.course.model._page import EQUATION_OR_SECTION, Box, Page, box_of
from lecturelib.course.model._text import edition_notebook
from lecturelib.course.notebooks import _library
from lecturelib.course.notebooks._citations import Bibliography, cited_in, is_citation

DEFINITION = re.compile(r"(?m)^(\S.*)\n: ")


class PlainMarkdown:
    """Converts the cells of one page. Give it them in order, since it counts their boxes."""

    def __init__(self, book: Book, page: Page, bibliography: Bibliography) -> None:
        self.book, self.page, self.bibliography = book, page, bibliography
        self._numbers = iter(book.box_numbers.get(page.name, []))

    def __call__(self, text: str) -> str:
        parts = []
        for piece in pieces(text):
            if isinstance(piece, str):
                parts.append(self._prose(piece))
            elif (plain := self._directive(as_directive(piece))) is None:
                parts.append(piece[0])
            else:
                parts.append(textwrap.indent(plain, piece["indent"]))
        return "".join(parts)

    def _prose(self, text: str) -> str:
        def without_label(found: re.Match[str]) -> str:
            number = next(self._numbers, "")
            if found["equation"]:
                return rf"\tag{{{number}}} $$" if number else "$$"
            return found[0].partition(")=")[2].lstrip()

        text = EQUATION_OR_SECTION.sub(without_label, text)
        return self._inline(DEFINITION.sub(r"\1  \n", text))

    def _inline(self, text: str) -> str:
        return INLINE.sub(self._mark, text)

    def _directive(self, directive: Directive) -> str | None:
        """None for a block that stays as it is."""
        name, argument, body = directive.name, directive.argument, directive.body
        box = box_of(directive)
        number = next(self._numbers, "") if box else ""
        if name in ("", "code-cell"):
            return None
        if name == "math":
            return "\n".join(["$$", body or argument, *[rf"\tag{{{number}}}"] * bool(number), "$$"])
        if name == "eval-rst":
            return _library.reference_entries(body)
        if name == "all-demos":
            return _library.gallery(self.book)
        if name == "bibliography":
            pages = (edition_notebook(self.book, page) for page in self.book.pages.values())
            return self.bibliography.listed(key for page in pages for key in cited_in(page))
        if directive.holds_code:
            return f"````{argument}\n{body}\n````"
        body = self(body)
        if name in ("figure", "image"):
            return f"![{directive.options.get('alt', '')}]({argument})\n\n{body}".strip()
        if name == "prf:proof":
            return f"*Proof.* {body}" + ("\n\n∎" if body.rstrip().endswith("$$") else " ∎")
        if name in ("solution", "solution-start"):
            return f"**Solution to {self._named(argument) or argument}.**\n\n{body}"
        title = self._inline(argument)
        if box:
            return f"**{_name(box, number)}{f' ({title})' if title else ''}.**\n\n{body}"
        if name.endswith("-end"):
            return ""
        return f"**{title or name.capitalize()}**\n\n{body}"

    def _mark(self, mark: re.Match[str]) -> str:
        if mark["target"]:
            target = self.book.find(target_of(self.page, mark["target"]) or "")
            return f"[{target.title}]({mark['target']})" if target and not mark["text"] else mark[0]
        role, content = mark["role"], mark["content"]
        if not role:
            return mark[0]
        if is_citation(mark):
            return self.bibliography.cite(mark)
        if role == "math":
            return f"${content}$"
        text, label = split_role(content)
        if role == "doc" and (target := self.book.find(target_of(self.page, label) or "")):
            return f"[{text or target.title}]({link_to(target, self.page)})"
        if role == "download":
            return f"[{text or label}]({label})"
        named = self._named(label)
        if not named:
            return text or label
        words = named if "%s" in text else text or named
        target = self.book.pages[self.book.labels[label][0]]
        return words if target is self.page else f"[{words}]({link_to(target, self.page)})"

    def _named(self, label: str) -> str:
        """Words such as "Theorem 6.1" for a label of this edition."""
        name, box = self.book.labels.get(label, ("", None))
        if box is None or name not in self.book.pages:
            return ""
        number = self.book.box_numbers[name][self.book.pages[name].boxes.index(box)]
        return _name(box, number)


def _name(box: Box, number: str) -> str:
    if box.kind == "equation":
        return f"({number})"
    return box.title if box.kind == "section" else f"{box.kind.capitalize()} {number}".strip()
