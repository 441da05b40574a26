"""Find in a built chapter what a slide refers to, so that a correction reaches both."""

import copy
import json
import posixpath
import re
from pathlib import Path
from urllib.parse import urlsplit

from bs4 import NavigableString, Tag

from lecturelib.course.building._article import article
from lecturelib.course.lecture._questions import anchor

GOALS = "After this chapter you can"
IN_A_CELL = {"figure": ".cell_output img", "code": ".cell_input pre", "output": ".cell_output pre"}
SENTENCE_END = re.compile(r"(?<=[.?!])(?<!\b[A-Z]\.)(?<!\.\w\.)\s+(?=[A-Z]|$)")
FULL_STOP = re.compile(r"\.(\s|\\end\{\w+\})*\\\]\s*$")  # at the end of a displayed formula


class Chapter:
    """A built page. ``address`` leads to it from the deck."""

    def __init__(self, path: Path, address: str) -> None:
        self.page, self.address = article(path), address
        self.title = (self.page.find("h1") or self.page).decode_contents()
        self.ids: dict[str, Tag] = {}
        self.classes: dict[str, Tag] = {}
        for tag in reversed(self.page.find_all(True)):  # so that the first of each is kept
            self.ids.update(dict.fromkeys(tag.get_attribute_list("id"), tag))
            self.classes.update(dict.fromkeys(tag.get_attribute_list("class"), tag))

    def find(self, reference: str) -> str:
        """The HTML that a reference brings. A ``LookupError`` says what the chapter lacks."""
        kind, _, name = reference.partition(" ")
        name = name.strip()
        if kind in IN_A_CELL and name:
            cell = self.classes.get(f"tag_id-{name}")
            found = cell.select(IN_A_CELL[kind]) if cell else []
            return self._wrap(kind, found, f"{kind} in a cell tagged id-{name}")
        if kind == "demo" and name:
            demos = self.page.find_all("figure", attrs={"data-demo": name}, limit=1)
            return self._wrap(kind, demos, f"demo {name}")
        if kind == "question" and name:
            return self._wrap(kind, self._labelled(anchor(name)), f"question titled '{name}'")
        if kind == "table" and name:
            tables = [t for part in self._labelled(name) for t in part.find_all("table", limit=1)]
            return self._wrap(kind, tables, f"table in the section {name}")
        if kind == "proof" and name:
            return self._wrap(kind, self._proof(name), f"proof that follows a box labelled {name}")
        if reference == "goals":
            leads = [p for p in self.page.find_all("p") if p.get_text() == GOALS]
            lists = [ul for lead in leads for ul in lead.find_next_siblings("ul", limit=1)]
            return self._wrap(kind, lists, f"list after the words '{GOALS}'")
        return self._wrap("box", self._labelled(reference), f"box labelled {reference}")

    def _labelled(self, label: str) -> list[Tag]:
        return [self.ids[label]] if label in self.ids else []

    def _proof(self, label: str) -> list[Tag]:
        for box in self._labelled(label):
            following = box.find_next("div", class_="proof")  # sphinx-proof's class for any box
            if following and following.get("id") == "proof":
                return _steps(copy.copy(following))
        return []

    def _wrap(self, kind: str, found: list[Tag], wanted: str) -> str:
        if not found:
            raise LookupError(f"the chapter has no {wanted}")
        wrapper = Tag(name="div", attrs={"class": f"ll-from-{kind} highlight"})
        wrapper.extend(map(copy.copy, found))
        for tag in wrapper.find_all(True):
            del tag["id"]
            if tag.name == "section":  # reveal.js would take it for a slide
                tag.name = "div"
            for key in {"href", "src"} & set(tag.attrs):
                tag[key] = self._moved(str(tag[key]))
        for script in wrapper.select(".ll-demo script"):
            demo = json.loads(script.get_text())
            demo["url"] = self._moved(demo["url"])
            script.string = json.dumps(demo).replace("</", r"<\/")
        return str(wrapper)

    def _moved(self, url: str) -> str:
        if url.startswith("#"):
            return self.address + url
        return url if urlsplit(url).scheme else posixpath.join(posixpath.dirname(self.address), url)


def _steps(proof: Tag) -> list[Tag]:
    """A proof cut into its sentences, each with the formulas that it displays."""
    steps: list[list[Tag | NavigableString]] = [[]]
    for block in proof.find_all(True, recursive=False):
        if block.name != "p":
            steps[-1].append(block)
            if block.name != "div" or FULL_STOP.search(block.get_text()):
                steps.append([])
            continue
        for piece in list(block.children):
            if isinstance(piece, Tag):
                steps[-1].append(piece)
                continue
            ending = " " * (piece.next_sibling is None)
            first, *others = SENTENCE_END.split(str(piece).removeprefix("Proof. ") + ending)
            steps[-1].append(NavigableString(first))
            steps += [[NavigableString(sentence)] for sentence in others]
    tags: list[Tag] = []
    for step in steps:
        if any(map(str, step)):
            tags.append(Tag(name="div", attrs={"class": "ll-step fragment" if tags else "ll-step"}))
            tags[-1].extend(step)
    return tags
