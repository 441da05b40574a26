"""A book: the pages that ``_toc.yml`` lists, their numbers, and the pages that it leaves out."""

import json
import posixpath
import re
from collections import Counter
from dataclasses import asdict
from functools import cached_property
from glob import escape, glob
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import digest, read_yaml, shipped
from lecturelib.course.model._contents import (
    Entry,
    matches,
    page_files,
    read_contents,
    without_suffix,
)
from lecturelib.course.model._page import Box, Outline, Page

CHAPTERS = "book/[0-9][0-9]-*"  # the names of the chapters that come with the package
LEFT_OUT = "left-out.json"  # in an edition's wheel: the outlines of the pages that it lacks


class Book:
    def __init__(self, root: Path, contents: Path | None = None) -> None:
        self.root = root
        settings = root / "_config.yml"
        self.settings = read_yaml(settings, may_be_empty=True) if settings.is_file() else {}
        self._files = page_files(root)
        continuous = self.setting("html", "use_multitoc_numbering") is not False
        contents = contents or root / "_toc.yml"
        entries = read_contents(contents, list(self._files), continuous=continuous)
        self.missing = [entry.name for entry in entries if not _has_a_file(root, entry.name)]
        self.pages: dict[str, Page] = {}
        for entry in entries:
            if entry.name in self._files:
                self.pages.setdefault(entry.name, Page(entry, self._files[entry.name]))
        self.unlisted = {
            name: Page(Entry(name), path)
            for name, path in self._files.items()
            if name.startswith("book/") and name not in self.pages
        }
        # Without this setting, Jupyter Book builds every file. Then nothing is left out.
        self.orphans = {} if self.setting("only_build_toc_files") else self.unlisted

    def setting(self, *keys: str) -> Any:
        value: Any = self.settings
        for key in keys:
            value = value.get(key) if isinstance(value, dict) else None
        return value

    def named_files(self, setting: str) -> list[Path]:
        """The files that a setting names. They lie beside ``_config.yml``, or in ``book/``."""
        names = self.setting(setting) or []
        found = []
        for name in [names] if isinstance(names, str) else names:
            places = (glob(str(name), root_dir=self.root), glob(f"book/{name}", root_dir=self.root))
            found += [self.root / path for path in sorted(places[0] or places[1])]
        return found

    @property
    def address(self) -> str:
        """Where the site is published, if the settings say."""
        return str(self.setting("html", "baseurl") or "").rstrip("/")

    @cached_property
    def is_edition(self) -> bool:
        """Whether it has any of our chapters. In any other book, numbers stay as they are typed."""
        ours = {*page_files(shipped()), *recorded_outlines(shipped())}
        return any(name in ours for name in self._files if matches(name, CHAPTERS))

    @cached_property
    def chapters(self) -> list[Page]:
        """The numbered pages. If there are none, those whose files are named as ours are."""
        pages = [page for page in self.pages.values() if not page.is_section]
        numbered = [page for page in pages if page.number]
        return numbered or [page for page in pages if matches(page.name, CHAPTERS)]

    @property
    def built_pages(self) -> list[Page]:
        """The listed pages, and then any that are built although they are not listed."""
        return [*self.pages.values(), *self.orphans.values()]

    def find(self, name: str) -> Page | None:
        return self.pages.get(name) or self.orphans.get(name)

    def after(self, page: Page) -> Page | None:
        """The next chapter."""
        following = dict(zip(self.chapters, self.chapters[1:], strict=False))
        return following.get(page)

    @cached_property
    def left_out(self) -> dict[str, Outline]:
        """The pages of this folder, and of the whole book, that are not in this edition."""
        outlines = {}
        if self.is_edition:
            outlines = recorded_outlines(shipped())
            for name, path in page_files(shipped()).items():
                if name.startswith("book/") and name not in self._files:
                    outlines[name] = Page(Entry(name), path).outline
            outlines |= {name: _outline(page) for name, page in self.unlisted.items()}
        return {name: outline for name, outline in outlines.items() if not self.find(name)}

    @cached_property
    def labels(self) -> dict[str, tuple[str, Box]]:
        """For each label, the name of its page and its box. The page may be left out."""
        boxes = [(name, outline.boxes) for name, outline in self.left_out.items()]
        boxes += [(name, page.boxes) for name, page in self.pages.items()]
        return {box.label: (name, box) for name, own in boxes for box in own if box.label}

    @cached_property
    def box_numbers(self) -> dict[str, list[str]]:
        """For each page, the numbers that Sphinx gives its boxes. Some boxes have none."""
        shared = self.setting("sphinx", "config", "prf_realtyp_to_countertyp") or {}
        counts: Counter[tuple[int | None, str]] = Counter()
        numbers: dict[str, list[str]] = {name: [] for name in self.pages}
        for page in self.pages.values():
            for box in page.boxes:
                counter = page.number, shared.get(box.kind, box.kind)
                counts[counter] += box.is_numbered
                number = f"{page.number}.{counts[counter]}" if page.number else f"{counts[counter]}"
                numbers[page.name].append(number if box.is_numbered else "")
        return numbers

    @cached_property
    def figure_numbers(self) -> dict[str, dict[str, str]]:
        """For each page of a chapter, the number that each typed number stands for."""
        counts: Counter[int | str] = Counter()
        numbers: dict[str, dict[str, str]] = {}
        for page in self.pages.values() if self.is_edition else ():
            if page.number or matches(page.name, CHAPTERS):
                prefix, numbers[page.name] = f"{page.number}." if page.number else "", {}
                for typed in page.captions:
                    counts[page.number or page.name] += 1
                    numbers[page.name][typed] = f"{prefix}{counts[page.number or page.name]}"
        return numbers

    @cached_property
    def demos(self) -> dict[str, Page]:
        """The demos in the order of the book, each with the first page that shows it."""
        first: dict[str, Page] = {}
        for page in list(self.pages.values())[1:]:  # The front page only borrows a demo.
            for name in page.demos:
                first.setdefault(name, page)
        return first

    @cached_property
    def key(self) -> str:
        """A digest of all that one page can say about the others."""
        pages = self.pages.values()
        facts = [(p.name, p.part, p.number, p.title, p.captions, p.demos, p.about) for p in pages]
        return digest([ascii([self.setting("title"), facts, self.left_out])])

    def record_of_left_out(self) -> str:
        return json.dumps({name: asdict(outline) for name, outline in self.left_out.items()})


def names_a_chapter(name: str) -> bool:
    """A chapter's file name starts with a number, and an appendix's does not."""
    return re.match(r"book/\d", name) is not None


def target_of(page: Page, link: str) -> str | None:
    """The name of the page that a link on ``page`` leads to, if it is a link to a source file."""
    url = urlsplit(link) if "[" not in link else None
    if url is None or url.scheme or url.netloc or not url.path:
        return None
    folder = "book" if url.path.startswith("/") else PurePosixPath(page.name).parent
    return without_suffix(posixpath.normpath(f"{folder}/{unquote(url.path)}"))


def link_to(target: Page, page: Page) -> str:
    path = posixpath.relpath(target.name + target.path.suffix, posixpath.dirname(page.name) or ".")
    return path.replace(" ", "%20").replace("(", "%28").replace(")", "%29")


def _has_a_file(root: Path, name: str) -> bool:
    """Sphinx can be set up to read more kinds of file than we do."""
    return (root / name).is_file() or bool(glob(f"{escape(name)}.*", root_dir=root))


def _outline(page: Page) -> Outline:
    """A page that is left out may be a draft, which must not stop the build."""
    try:
        return page.outline
    except CommandError:
        return Outline(page.path.stem, [])


def recorded_outlines(root: Path) -> dict[str, Outline]:
    if not (root / LEFT_OUT).is_file():
        return {}
    record = json.loads((root / LEFT_OUT).read_bytes())
    return {
        name: Outline(outline["title"], [Box(**box) for box in outline["boxes"]])
        for name, outline in record.items()
    }
