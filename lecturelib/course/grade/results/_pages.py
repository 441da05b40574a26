"""A student's feedback and the teacher's report: no script, and all students' text escaped."""

import math
import re
import statistics
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2

from lecturelib import _palette
from lecturelib.course.common._kernels import uncoloured
from lecturelib.course.grade._sets import Problem
from lecturelib.course.grade.results._row import Row, number
from lecturelib.course.grade.running._output import Outcome
from lecturelib.course.grade.running._scoring import Marked

CHECK_THE_FILE = "Check that the file opens in Jupyter, and ask whether you may hand it in again."
# What a student can do about a note, by how the note starts.
ADVICE = {
    "wrong set": "Find your notebook for {set}, and ask whether you may hand that in.",
    "no notebook": "Ask whether you may hand in the notebook itself, which ends in .ipynb.",
    "answers not matched": "Keep the function names that the problems give.",
    "untouched": "Did you save the notebook, and hand in the copy that you worked in?",
    "cells out of order": "Restart the kernel and run all cells before you hand in.",
    "passed in the saved": "Restart the kernel and run all cells to see what the grader saw.",
    **dict.fromkeys(("empty", "not JSON", "not a notebook", "unreadable"), CHECK_THE_FILE),
}

_environment = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)
_environment.filters["number"] = number
_environment.globals["palette"] = _palette
_environment.filters["signed"] = lambda change: f"{change:+.10g}"
_environment.filters["plain"] = lambda text: uncoloured(text).strip("\n")


@dataclass
class _Section:
    """A test, with the student's cells since the test before. The last has only cells."""

    work: list[tuple[str, Outcome]]
    problem: Problem | None = None
    mark: float | None = None
    test: Outcome | None = None


def details(marked: Marked, problems: dict[str, Problem]) -> bytes:
    """One notebook's part of a feedback page: the code, and what the tests said."""
    sections = []
    work: list[tuple[str, Outcome]] = []
    for name, source, outcome in marked.cells:
        if name:
            sections.append(_Section(work, problems[name], marked.marks[name], outcome))
            work = []
        else:
            work.append((source, outcome))
    return _render("details.html", sections=[*sections, _Section(work)] if work else sections)


def feedback(name: str, problems: list[Problem], row: Row, parts: list[bytes]) -> bytes:
    """``parts`` come from `details`."""
    return _render(
        "feedback.html",
        set=name,
        row=row,
        problems=problems,
        total=sum(problem.points for problem in problems),
        notes=[(note, _advice(note).format(set=name)) for note in row.notes],
        details=b"".join(parts).decode(),
    )


def _advice(note: str) -> str:
    return next((advice for start, advice in ADVICE.items() if note.startswith(start)), "")


def report(name: str, problems: list[Problem], rows: list[Row], remarks: list[str]) -> bytes:
    graded, total = [row for row in rows if row.graded], sum(p.points for p in problems)
    scores, width = [row.score for row in graded], max(1, math.ceil(total / 20))
    counts = Counter(int(min(score, total) // width) for score in scores)
    return _render(
        "report.html",
        set=name,
        rows=rows,
        remarks=remarks,
        total=total,
        scores=scores,
        median=statistics.median(scores or [0]),
        bars=[(k * width, counts[k]) for k in range(int(total // width) + 1)],
        tallest=max(counts.values(), default=1),
        problems={problem.column: problem for problem in problems},
        summaries=[_summary(problem, graded) for problem in problems],
    )


def _summary(problem: Problem, rows: list[Row]) -> dict[str, Any]:
    marks = [mark for row in rows if (mark := row.marks[problem.column]) is not None]
    alike: dict[str, list[str]] = {}  # Reasons that differ only in their numbers are one.
    for reason in (reason for row in rows for reason in row.reasons.get(problem.column, [])):
        alike.setdefault(re.sub(r"\d[\d.,e+-]*", "", reason), []).append(reason)
    return {
        "problem": problem,
        "marks": marks,
        "solved": marks.count(problem.points),
        "commonest": max(alike.values(), key=len, default=[]),
    }


def _render(template: str, **values: Any) -> bytes:
    return _environment.get_template(template).render(values).encode(errors="replace")
