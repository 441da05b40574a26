"""One page of a book, and what can be read from its source."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._contents import Entry
from lecturelib.course.model._markdown import Directive, walk

Cell = dict[str, Any]
CAPTION = re.compile(r"(?m)^[*_]{0,2}Figure (\d+\.\d+)\.(?:[*_]{2}|(?<=\d\.)(?= ))")
DEMO = re.compile(r"\bdemos\.(\w+)\(\)")
EQUATION_OR_SECTION = re.compile(
    r"\$\$ *\((?P<equation>[^()\s]+)\)|^\((?P<section>[^()\s]+)\)=\s*(?:#+ (?P<title>.*))?", re.M
)
KINDS = {"exercise": "exercise", "exercise-start": "exercise", "figure": "figure"}


@dataclass(frozen=True)
class Box:
    """Something that a reference can name: a theorem, an exercise, an equation or a section."""

    kind: str
    title: str
    label: str
    is_numbered: bool = True


@dataclass(frozen=True)
class Outline:
    """All that is needed of a page that is left out, to say what a reference to it means."""

    title: str
    boxes: list[Box]


def source_of(cell: Cell) -> str:
    return "".join(cell["source"])


def box_of(directive: Directive) -> Box | None:
    name = directive.name
    kind = name.removeprefix("prf:") if name.startswith("prf:") else KINDS.get(name)
    if name == "math" and directive.label:
        return Box("equation", "", directive.label)
    if kind == "figure":
        return Box(kind, "", directive.label, bool(directive.label and directive.body))
    if kind in (None, "proof"):
        return None
    return Box(str(kind), directive.argument, directive.label, "nonumber" not in directive.options)


class Page:
    def __init__(self, entry: Entry, path: Path) -> None:
        self.name, self.part, self.number = entry.name, entry.part, entry.number
        self.is_section, self.path = entry.is_section, path

    @property
    def is_notebook(self) -> bool:
        return self.path.suffix == ".ipynb"

    @property
    def is_homework(self) -> bool:
        return self.path.parent.name == "homework"

    @cached_property
    def text(self) -> str:
        return self.path.read_text("utf-8-sig", "replace")

    @cached_property
    def notebook(self) -> dict[str, Any]:
        """A page of Markdown is treated as a notebook with one cell."""
        if not self.is_notebook:
            kind = "markdown" if self.path.suffix == ".md" else "raw"
            return {"cells": [{"cell_type": kind, "metadata": {}, "source": self.text}]}
        try:
            notebook = json.loads(self.text)
            for cell in notebook["cells"]:
                source_of(cell), cell["cell_type"], cell["metadata"].keys()
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise CommandError(f"{self.path.name} is not a valid notebook: {error}") from None
        return notebook

    def sources(self, kind: str) -> list[str]:
        return [source_of(cell) for cell in self.notebook["cells"] if cell["cell_type"] == kind]

    @cached_property
    def prose(self) -> str:
        return "\n\n".join(self.sources("markdown"))

    @property
    def about(self) -> dict[str, Any]:
        """What the notebook's metadata says of it: a ``summary``, and the chapters it ``needs``."""
        return self.notebook.get("metadata", {}).get("lecturelib", {})

    @property
    def has_bibliography(self) -> bool:
        return "{bibliography}" in self.prose

    @cached_property
    def _plain_prose(self) -> str:
        return "\n".join(part for part in walk(self.prose) if isinstance(part, str))

    @cached_property
    def title(self) -> str:
        heading = re.search(r"(?m)^#+ +(.*\S)", self._plain_prose)
        return heading[1] if heading else self.path.stem

    @cached_property
    def captions(self) -> list[str]:
        """The numbers that are typed in its figures' captions, such as "6.1", in order."""
        paragraphs = re.split(r"\n\s*\n", self._plain_prose)
        found = (CAPTION.match(paragraph.lstrip("\n")) for paragraph in paragraphs)
        return list(dict.fromkeys(caption[1] for caption in found if caption))

    @cached_property
    def demos(self) -> list[str]:
        """The names of the library's demos that it shows with no arguments."""
        cells = [part for part in walk(self.prose) if isinstance(part, Directive)]
        code = self.sources("code") + [cell.body for cell in cells if cell.name == "code-cell"]
        return list(dict.fromkeys(DEMO.findall(re.sub(r"#.*", "", "\n".join(code)))))

    @cached_property
    def boxes(self) -> list[Box]:
        return list(_boxes_in(self.prose))

    @property
    def outline(self) -> Outline:
        return Outline(self.title, [box for box in self.boxes if box.label])


def _boxes_in(prose: str) -> Iterator[Box]:
    for part in walk(prose):
        if isinstance(part, Directive):
            yield from filter(None, [box_of(part)])
            continue
        for found in EQUATION_OR_SECTION.finditer(part):
            if found["equation"]:
                yield Box("equation", "", found["equation"])
            else:
                yield Box("section", found["title"] or "", found["section"], is_numbered=False)
