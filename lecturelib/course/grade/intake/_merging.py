"""Merge a submission with the source: the student's code, and the instructor's tests.

No test is ever taken from a submission, so editing or deleting one changes nothing.
"""

import ast
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from nbformat import NotebookNode
from nbgrader import utils

from lecturelib.course.grade._sets import CHECK, HomeworkSet, grade_id, is_test, is_unmarked
from lecturelib.course.grade._syntax import statements
from lecturelib.course.grade.intake._reading import Cell, Unreadable

DEFINITION = re.compile(r"^(?:(?:def|class)[ \t]+(\w+)|(\w+)[ \t]*(?::[^=\n]+)?=(?!=))", re.M)
FUNCTION = re.compile(r"^(?:def|class)[ \t]+(\w+)", re.M)
TITLE = re.compile(r"^# +(.+)", re.M)


@dataclass(frozen=True)
class Step:
    """One cell to run or show."""

    role: Literal["student", "text", "given", "test"]
    source: str
    cell: NotebookNode | None = None  # the instructor's cell, if it is one
    # A second try: below a later copy of the answer or the check, or after the last cell.
    repeated: Literal["", "below", "at the end"] = ""
    saved_passes: tuple[str, ...] = ()  # as in `Cell`, for the student's copy of a test
    is_handed_out: bool = False  # an ordinary cell of the handout, which the student left alone

    @property
    def name(self) -> str:
        return "" if self.cell is None else grade_id(self.cell)

    @property
    def worth(self) -> float:
        assert self.cell is not None
        return float(self.cell.metadata.nbgrader.points)

    def is_like(self, other: "Step") -> bool:
        """Whether the two are tries of one cell."""
        return self.cell is other.cell and self.source == other.source


def merge(homework: HomeworkSet, cells: list[Cell]) -> tuple[list[Step], list[str]]:
    """The steps in order, and the ids of the answers that are nowhere in the submission."""
    released = homework.released.cells
    answers = {grade_id(c): _answering(c, cells) for c in _answer_cells(homework)}
    _require_this_set(homework, cells, answers)
    answering = {i for found in answers.values() for i in found}

    # Every step has a position: the student's cell i is at i, and ours go in between.
    position: dict[int, float] = {
        i: i for i, cell in enumerate(cells) if cell.kind == "code" or i in answering
    }
    sources = [cell.source for cell in cells]
    prose: set[int] = set()
    last: list[int] = []  # the cells that hold the latest answer
    ours: list[tuple[float, Step]] = []
    needed = -1.0  # the position of the last cell that a test from here on could need
    for k, (cell, handed) in enumerate(zip(homework.source.cells, released, strict=True)):
        copies = [i for i, c in enumerate(cells) if _is_copy(c, handed) and i not in answering]
        if is_unmarked(cell):
            if not utils.is_solution(cell):
                for i in _copies_of_test(handed, cells):
                    sources[i] = _own_part(sources[i], handed.source)
        elif utils.is_solution(cell):
            found = answers[grade_id(cell)]
            stubs = [i for i in found if _same(cells[i].source, handed.source)]
            first = min(set(found) - set(stubs) or found, default=-1)
            # A stub left below the answer must not undo it.
            position.update({i: first - 0.25 for i in stubs if i > first})
            prose.update(found if cell.cell_type == "markdown" else [])
            needed, last = max(needed, first), sorted(set(found) - set(stubs))
        elif is_test(cell):
            copies = _copies_of_test(handed, cells)
            for i in copies:
                sources[i] = _own_part(sources[i], handed.source)
            later = [i for c in released[k:] for i in answers.get(grade_id(c), [])]
            # A lost test goes just above the next problem's answer, or else at the end.
            lost = min((i for i in later if i > needed), default=len(cells)) - 1
            needed = min((i for i in copies if i >= needed), default=max(lost, needed))
            passes = tuple(name for i in copies for name in cells[i].saved_passes)
            test = Step("test", cell.source, cell, saved_passes=passes)
            ours.append((needed + 0.5, test))
            # The answer may have been fixed lower down, with a copy of its check or without.
            again = {i for i in [*copies[-3:], *last[-1:]] if i > needed}
            ours += [(i + 0.5, replace(test, repeated="below")) for i in again]
        elif cell.cell_type == "code" and utils.is_locked(cell):
            for i in copies:  # An edited copy runs first, for any import that was added to it.
                if _same(cells[i].source, handed.source):
                    position.pop(i, None)
            needed = max([needed, *copies[:1]])
            ours.append((needed + 0.5, Step("given", cell.source, cell)))

    ordinary = {cell.source for cell in released if not utils.is_solution(cell)}
    theirs = [
        (
            at,
            Step(
                "text" if i in prose else "student",
                sources[i],
                is_handed_out=sources[i] in ordinary,
            ),
        )
        for i, at in position.items()
        if sources[i].strip()
    ]
    steps = [step for _, step in sorted(theirs + ours, key=lambda pair: pair[0])]
    for role in ("student", "test"):
        first_tries = [step for step in steps if step.role == role and not step.repeated]
        steps += [replace(step, repeated="at the end") for step in first_tries]
    return steps, [name for name, found in answers.items() if not found]


def progress(homework: HomeworkSet, cells: list[Cell]) -> tuple[float, int]:
    """The proportion of the answers that are there at all, and how many are more than a stub."""
    found = [(handed, _answering(handed, cells)) for handed in _answer_cells(homework)]
    worked = [any(not _same(cells[i].source, c.source) for i in at) for c, at in found]
    return sum(bool(at) for _, at in found) / max(len(found), 1), sum(worked)


def own_code(homework: HomeworkSet, cells: list[Cell]) -> list[str]:
    """The code that the student wrote or changed."""
    handed = {" ".join(cell.source.split()) for cell in homework.released.cells}
    steps, _ = merge(homework, cells)
    written = (step.source for step in steps if step.role == "student" and not step.repeated)
    return [source for source in written if " ".join(source.split()) not in handed]


def _answer_cells(homework: HomeworkSet) -> list[NotebookNode]:
    return [c for c in homework.released.cells if utils.is_solution(c) and not is_unmarked(c)]


def _copies_of_test(handed: NotebookNode, cells: list[Cell]) -> list[int]:
    checks = set(CHECK.findall(handed.source))
    return [
        i
        for i, cell in enumerate(cells)
        if cell.kind == "code"
        and (_is_copy(cell, handed) or checks & set(CHECK.findall(cell.source)))
    ]


@lru_cache(maxsize=200)  # Most students leave the tests as they are.
def _own_part(source: str, test: str) -> str:
    """What a student typed into a copy of a test that could matter: imports and definitions."""
    (code, theirs), (_, ours) = statements(source), statements(test)
    given, checks = set(map(ast.dump, ours)), CHECK.findall(test)
    own = [
        node
        for node in theirs
        if ast.dump(node) not in given
        and getattr(node, "name", None) not in checks
        and not isinstance(node, ast.Assert | ast.Pass)
    ]
    return "\n".join(_text(node, code) for node in own) if theirs or _same(source, test) else source


def _text(node: ast.stmt, lines: list[str]) -> str:
    first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
    return "\n".join(lines[first - 1 : node.end_lineno])


def _same(a: str, b: str) -> bool:
    return a.split() == b.split()


def _is_tagged(cell: Cell, handed: NotebookNode) -> bool:
    if cell.grade_id:
        return cell.grade_id == grade_id(handed)
    return cell.id == handed.get("id")


def _is_copy(cell: Cell, handed: NotebookNode) -> bool:
    return _is_tagged(cell, handed) or _same(cell.source, handed.source)


def _asked(handed: NotebookNode) -> set[str]:
    """The names that an answer cell is meant to define."""
    return set(FUNCTION.findall(handed.source)) if handed.cell_type == "code" else set()


def _defined(source: str) -> set[str]:
    return {function or variable for function, variable in DEFINITION.findall(source)}


def _answering(handed: NotebookNode, cells: list[Cell]) -> list[int]:
    """The cells that hold an answer: by the functions they define, or else by their metadata."""
    asked = _asked(handed)
    code = [i for i, cell in enumerate(cells) if cell.kind == "code"]
    return (
        [i for i in code if asked & _defined(cells[i].source)]
        or [i for i in code if _is_tagged(cells[i], handed)]
        or [i for i, cell in enumerate(cells) if _is_tagged(cell, handed)]
    )


def _title(sources: list[str]) -> str:
    match = TITLE.search("\n".join(sources))
    return match[1].strip()[:80] if match else ""


def _require_this_set(
    homework: HomeworkSet, cells: list[Cell], answers: dict[str, list[int]]
) -> None:
    released = homework.released.cells
    stubs = [_asked(c) for c in _answer_cells(homework) if c.cell_type == "code"]
    asked = set().union(*stubs)
    dedented = (re.sub(r"(?m)^[ \t]+(?=def )", "", cell.source) for cell in cells)
    if any(asked & _defined(source) for source in dedented):
        return
    ours = _title([handed.source for handed in released if handed.cell_type == "markdown"])
    theirs = _title([cell.source for cell in cells if cell.kind == "markdown"])
    tags = {cell.grade_id for cell in cells} - {""}
    is_a_set = bool(tags) or any("@hw.check" in cell.source for cell in cells)
    if is_a_set and theirs and theirs != ours and (asked or not any(answers.values())):
        raise Unreadable(f"wrong set: this is “{theirs}”, not {homework.name}")
    if tags and not tags & set(map(grade_id, released)):
        raise Unreadable(f"wrong set: none of its cells belongs to {homework.name}")
    if stubs and all(stubs):
        raise Unreadable(
            f"answers not matched: no cell defines a function that {homework.name} asks for; "
            "mark it by hand"
        )
