"""Replace each "fingerprint?" in a set's tests with the fingerprint of the solution's value."""

import copy
import itertools
from collections.abc import Callable
from dataclasses import replace

from nbformat import NotebookNode

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade._sets import BLANK, HomeworkSet, is_test, student_copy
from lecturelib.course.grade._trial import cells_of, failures
from lecturelib.course.grade.running._marking import Marker


def filled_in(marker: Marker, homework: HomeworkSet) -> HomeworkSet:
    """The set itself, if it has no blank."""
    if not any(BLANK.search(cell.source) for cell in homework.source.cells if is_test(cell)):
        return homework
    listening = _replaced(homework.source, "__import__('_grader').Blank({})".format)
    result = marker.mark(replace(homework, source=listening), cells_of(homework.source), {})
    codes: dict[int, set[str]] = {}
    for number, code in (blank for _, _, outcome in result.cells for blank in outcome.blanks):
        codes.setdefault(number, set()).add(code)

    def literal(number: int) -> str:
        if len(found := codes.get(number, set())) == 1:
            return f'"{min(found)}"'
        if not found and (failed := failures(homework, result, list(homework.points))):
            raise CommandError(f"{homework.path} is not released: its own solution fails {failed}")
        raise CommandError(
            f'{homework.path}: "fingerprint?" number {number} is compared with {len(found)} '
            "different values. Each stands for one right answer, so it cannot be in a loop or "
            "among the mistakes"
        )

    source = _replaced(homework.source, literal)
    return replace(homework, source=source, released=student_copy(source))


def _replaced(notebook: NotebookNode, text_for: Callable[[int], str]) -> NotebookNode:
    """The blanks are numbered from 1, down the notebook."""
    notebook, numbers = copy.deepcopy(notebook), itertools.count(1)
    for cell in filter(is_test, notebook.cells):
        cell.source = BLANK.sub(lambda _: text_for(next(numbers)), cell.source)
    return notebook
