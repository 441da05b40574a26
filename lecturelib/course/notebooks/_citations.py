"""Citations as a reader writes them, and the list of the works that they name."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from pybtex.backends.plaintext import Backend
from pybtex.database import Entry, Person
from pybtex.database.input.bibtex import Parser
from pybtex.exceptions import PybtexError
from pybtex.richtext import Text
from pybtex.style.formatting.unsrt import Style

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._book import Book
from lecturelib.course.model._markdown import escaped, in_words, marks_in
from lecturelib.course.model._page import Cell, source_of

HEADING = "References"


def is_citation(mark: re.Match[str]) -> bool:
    return (mark["role"] or "").startswith("cite")


def cited_in(notebook: dict[str, Any]) -> list[str]:
    prose = (source_of(cell) for cell in notebook["cells"] if cell["cell_type"] == "markdown")
    marks = (mark for text in prose for mark in marks_in(text) if is_citation(mark))
    return [key for mark in marks for key in _keys(mark)]


def _keys(role: re.Match[str]) -> list[str]:
    return [key.strip() for key in re.sub(r"\{[^}]*\}", "", role["content"]).split(",")]


class Bibliography:
    def __init__(self, book: Book) -> None:
        self.entries: dict[str, Entry] = {}
        for path in book.named_files("bibtex_bibfiles"):
            try:
                self.entries.update(Parser(encoding="utf-8-sig").parse_file(path).entries)
            except PybtexError as error:
                raise CommandError(f"{path.name} is not valid BibTeX: {error}") from None

    def cite(self, role: re.Match[str], *, linked: bool = True) -> str:
        """Markdown for "(Walker, 1977)", or for "Walker (1977)", in place of a citation's role."""
        links, in_brackets = [], not role["role"].startswith("cite:t")
        for key in _keys(role):
            if key not in self.entries:  # The site's build reports it.
                links.append(escaped(key))
                continue
            who, year = _authors(self.entries[key]), self.entries[key].fields.get("year", "no date")
            text = f"{who}, {year}" if in_brackets else f"{who} ({year})"
            links.append(f"[{escaped(text)}](#{HEADING})" if linked else escaped(text))
        return f"({'; '.join(links)})" if in_brackets else in_words(links)

    def listed(self, keys: Iterable[str]) -> str:
        """A Markdown list of those works, in alphabetical order."""
        entries = [self.entries[key] for key in sorted(set(keys)) if key in self.entries]
        entries.sort(key=lambda entry: (_authors(entry).lower(), entry.fields.get("year", "")))
        return "\n".join(f"- {_in_full(entry)}" for entry in entries)

    def section(self, notebook: dict[str, Any]) -> list[Cell]:
        """A last cell that lists the works which the notebook cites, if it cites any."""
        if not (works := self.listed(cited_in(notebook))):
            return []
        cell: Cell = {"cell_type": "markdown", "metadata": {}, "source": f"## {HEADING}\n\n{works}"}
        return [cell | {"id": "references"} if notebook.get("nbformat_minor", 0) >= 5 else cell]


def _plain(latex: str) -> str:
    return Text.from_latex(latex).render(Backend())


def _surname(person: Person) -> str:
    return _plain(" ".join(person.prelast_names + person.last_names))


def _authors(entry: Entry) -> str:
    names = [_surname(p) for p in entry.persons.get("author") or entry.persons.get("editor", [])]
    if len(names) > 2:
        return f"{names[0]} et al."
    return " and ".join(names) or _plain(entry.fields.get("title", entry.key))


@cache
def _style() -> Style:
    return Style()  # It searches all the installed packages for plug-ins, which is slow.


def _in_full(entry: Entry) -> str:
    try:
        text = _style().format_entry("", entry).text.render(Backend())
    except (PybtexError, AttributeError):  # A field is missing, or the kind of entry is unknown.
        fields = (_plain(entry.fields[key]) for key in ("title", "year") if key in entry.fields)
        text = ". ".join([_authors(entry), *fields])
    return escaped(text)
