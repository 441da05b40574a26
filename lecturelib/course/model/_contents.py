"""Read ``_toc.yml``: which files are pages, in what order, and with what chapter numbers."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import files_in, read_yaml

SUFFIXES = (".ipynb", ".md", ".rst")
GROUPS = ("parts", "subtrees")  # the keys of Jupyter Book's three formats
LISTS = ("chapters", "sections", "entries")


@dataclass(frozen=True)
class Entry:
    """A page. Its ``name`` is its path from the book's folder, without the suffix."""

    name: str
    part: str = ""
    number: int | None = None
    is_section: bool = False  # of a chapter, whose number it shares


def page_files(root: Path) -> dict[str, Path]:
    """Every file in the folder that could be a page, by name."""
    paths = (path for path in files_in(root) if path.suffix in SUFFIXES)
    return {path.relative_to(root).with_suffix("").as_posix(): path for path in paths}


def without_suffix(name: str) -> str:
    return re.sub(r"\.(ipynb|md|rst)$", "", name)


def read_contents(path: Path, names: list[str], *, continuous: bool = True) -> list[Entry]:
    """The entries in reading order. ``names`` are the files that a pattern can match.

    Chapters are numbered straight through the parts, unless ``continuous`` is false.
    """
    contents = read_yaml(path)
    numbers = itertools.count(1)

    def entries_under(item: dict[str, Any], parent: Entry, depth: int) -> Iterator[Entry]:
        for group in _groups(item):
            options = {**contents.get("defaults", {}), **group}
            counter = numbers if continuous else itertools.count(1)
            starts_numbers = parent.number is None and options.get("numbered")
            for child in next((group[key] for key in LISTS if key in group), []):
                for name in _names(child, names):
                    number = next(counter) if starts_numbers else parent.number
                    part = parent.part or str(options.get("caption") or "")
                    entry = Entry(name, part, number, depth > 0 and not starts_numbers)
                    yield entry
                    yield from entries_under(child, entry, depth + 1)

    try:
        root = Entry(without_suffix(contents["root"]))
        return [root, *entries_under(contents, root, 0)]
    except (KeyError, TypeError, AttributeError):
        raise CommandError(
            f"{path} is not a table of contents. It needs a line such as 'root: book/index', and "
            "under 'chapters:' a line such as '- file: book/06-rejection' for each page"
        ) from None


def _groups(item: dict[str, Any]) -> list[dict[str, Any]]:
    """The lists of pages under an item, each with its options."""
    for key in GROUPS:
        if key in item:
            return list(item[key])
    return [{**item.get("options", {}), key: item[key]} for key in LISTS if key in item]


def _names(item: dict[str, Any], names: list[str]) -> list[str]:
    if "glob" in item:
        return sorted(name for name in names if matches(name, item["glob"]))
    return [] if item.get("url") else [without_suffix(item["file"])]


def matches(name: str, pattern: str) -> bool:
    """As in Sphinx, ``*`` stays within one folder, and ``**`` does not."""
    same_depth = name.count("/") == pattern.count("/")
    return fnmatchcase(name, pattern) and (same_depth or "**" in pattern)
