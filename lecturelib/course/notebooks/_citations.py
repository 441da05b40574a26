"""Citations as a reader writes them, and the list of the works that they name."""

from collections.abc import Iterable

from pybtex.backends.plaintext import Backend
from pybtex.database import Entry, Person
from pybtex.database.input.bibtex import Parser
from pybtex.exceptions import PybtexError
from pybtex.richtext import Text
from pybtex.style.formatting.unsrt import Style

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._book import Book
from lecturelib.course.model._markdown import escaped, in_words

HEADING = "References"


class Bibliography:
    def __init__(self, book: Book) -> None:
        self.entries: dict[str, Entry] = {}
        for path in book.named_files("bibtex_bibfiles"):
            try:
                self.entries.update(Parser(encoding="utf-8-sig").parse_file(path).entries)
            except PybtexError as error:
                raise CommandError(f"{path.name} is not valid BibTeX: {error}") from None

    def cite(self, keys: list[str], *, in_brackets: bool) -> str:
        """Markdown for "(Walker, 1977)", or for "Walker (1977)"."""
        links = []
        for key in keys:
            if key not in self.entries:  # The site's build reports it.
                links.append(escaped(key))
                continue
            who, year = _authors(self.entries[key]), self.entries[key].fields.get("year", "no date")
            text = f"{who}, {year}" if in_brackets else f"{who} ({year})"
            links.append(f"[{escaped(text)}](#{HEADING})")
        return f"({'; '.join(links)})" if in_brackets else in_words(links)

    def listed(self, keys: Iterable[str]) -> str:
        """A Markdown list of those works, in alphabetical order."""
        entries = [self.entries[key] for key in sorted(set(keys)) if key in self.entries]
        entries.sort(key=lambda entry: (_authors(entry).lower(), entry.fields.get("year", "")))
        return "\n".join(f"- {_in_full(entry)}" for entry in entries)


def _plain(latex: str) -> str:
    return Text.from_latex(latex).render(Backend())


def _surname(person: Person) -> str:
    return _plain(" ".join(person.prelast_names + person.last_names))


def _authors(entry: Entry) -> str:
    names = [_surname(p) for p in entry.persons.get("author") or entry.persons.get("editor", [])]
    if len(names) > 2:
        return f"{names[0]} et al."
    return " and ".join(names) or _plain(entry.fields.get("title", entry.key))


def _in_full(entry: Entry) -> str:
    try:
        text = Style().format_entry("", entry).text.render(Backend())
    except (PybtexError, AttributeError):  # A field is missing, or the kind of entry is unknown.
        fields = (_plain(entry.fields[key]) for key in ("title", "year") if key in entry.fields)
        text = ". ".join([_authors(entry), *fields])
    return escaped(text)
