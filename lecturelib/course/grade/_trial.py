"""Run a set's own solutions, to tell a fault in the set or the machine from the students' own."""

import json

from nbformat import NotebookNode

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade._sets import HomeworkSet, require_even_parts
from lecturelib.course.grade.intake._reading import Cell, read_cells
from lecturelib.course.grade.running._marking import Marker
from lecturelib.course.grade.running._scoring import Marked

TIMEOUT = 60  # seconds a cell


def cells_of(notebook: NotebookNode) -> list[Cell]:
    """As if a student had handed it in."""
    return read_cells(json.dumps(notebook).encode())


def try_solutions(marker: Marker, homework: HomeworkSet) -> Marked:
    result = marker.mark(homework, cells_of(homework.source), {})
    for name, in_parts in result.uneven.items():
        if result.marks[name] in (in_parts, homework.points[name]):  # so no part was cut short
            require_even_parts(homework, name, in_parts)
    return result


def failures(homework: HomeworkSet, result: Marked, names: list[str]) -> str:
    """Which of these problems lost points and why, or "" if none did."""
    failed = [name for name in names if result.marks[name] not in (None, homework.points[name])]
    reasons = [
        why for name, _, each in result.cells if name in ["", *failed] for why in each.reasons
    ]
    causes = "; ".join([*reasons, *result.notes][:2]) or "a test gives less than its points"
    return f"{', '.join(failed)} ({causes})" if failed else ""


def require_sound_set(marker: Marker, homework: HomeworkSet, suspects: list[str]) -> None:
    """``suspects`` are the problems that nobody solved, or whose parts seemed not to add up."""
    print(
        f"To be sure of {', '.join(suspects)}, the set's own solutions are checked...", flush=True
    )
    if failed := failures(homework, try_solutions(marker, homework), suspects):
        raise CommandError(
            f"no marks are written: the solutions in {homework.path} themselves fail {failed}. "
            "Fix the set, raise --timeout, or give --unconfined if it needs other files, and "
            "grade again"
        )
    print("They pass, so the marks stand.")
