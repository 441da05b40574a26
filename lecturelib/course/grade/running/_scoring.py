"""Turn what a notebook did into marks, and into notes on whatever a teacher would want to see."""

import math
from dataclasses import dataclass, field

from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade.intake._merging import Step
from lecturelib.course.grade.running._output import HIDDEN_REASON, NOT_ANSWERED, Outcome

Run = list[tuple[Step, Outcome]]


@dataclass
class Marked:
    """One notebook's marks, with each cell that ran: a test's id or "", the source, the outcome."""

    marks: dict[str, float | None]  # None: to be marked by hand
    notes: list[str]
    cells: list[tuple[str, str, Outcome]] = field(default_factory=list)
    graded: bool = False  # or else the zeros say nothing about the student's work
    settled: bool = False  # another run would give the same
    uneven: dict[str, float] = field(default_factory=dict)  # sums of parts that miss the points

    @property
    def total(self) -> float:
        return sum(mark or 0 for mark in self.marks.values())


def score(homework: HomeworkSet, run: Run, missing: list[str], timeout: int) -> Marked:
    """``missing`` holds the ids of the answers that were not found in the notebook."""
    result = Marked(dict.fromkeys(homework.points, 0.0), [], graded=True)
    first_pass = [(step, outcome) for step, outcome in run if not step.repeated]
    for place, (step, outcome) in enumerate(first_pass):
        result.notes += [f"failed here, and skipped: {line}" for line in outcome.lines]
        if accident := _accident(outcome, timeout):
            tests = [later.name for later, _ in first_pass[place:] if later.role == "test"]
            result.notes.append(f"{accident} in {tests[0] if tests else 'the last cells'}")
        elif step.role == "given" and outcome.error:
            result.notes.append(f"the given cell {step.name} failed: {outcome.error}")
            result.graded = False
        if step.role == "test":
            _enter_test(result, step, [pair for pair in run if pair[0].is_like(step)])
        elif step.role != "given" and (outcome.error or not step.is_handed_out):
            result.cells.append(("", step.source, outcome))
    result.settled = result.graded and not any(o.timed_out or o.fatal for _, o in run)

    # These cost nothing in themselves, so are worth a word only if points are lost.
    if any(result.marks[step.name] != step.worth for step, _ in run if step.role == "test"):
        if missing:
            result.notes.append(f"answers not matched: {', '.join(missing)}")
        if any(s.role == "student" and o.error.startswith("SyntaxError") for s, o in run):
            result.notes.append("syntax error: a cell could not be run")
    result.marks.update(dict.fromkeys(homework.marked_by_hand))
    return result


def _accident(outcome: Outcome, timeout: int) -> str:
    if outcome.timed_out:
        return f"timeout after {timeout} s"
    if outcome.out_of_memory:
        return "out of memory"
    return "dead kernel" if outcome.fatal else ""


def _enter_test(result: Marked, test: Step, tries: Run) -> None:
    """The best of a test's tries counts, and the earliest of equals."""
    step, outcome = max(tries, key=lambda pair: points(*pair))
    result.marks[test.name] = points(test, outcome)
    result.cells.append((test.name, "", outcome))
    in_parts = sum(float(part["points"]) for part in outcome.parts)
    if outcome.parts and not math.isclose(in_parts, test.worth):
        result.uneven[test.name] = in_parts
    if step.repeated == "at the end":
        result.notes.append(f"cells out of order: {test.name} needs a cell below it, and counts")
    if is_solved(test, outcome):
        return
    if contradicts_saved_output(test, outcome):
        result.notes.append(f"passed in the saved notebook, but not here: {test.name}")
    if any(map(_is_a_hidden_failure, outcome.reasons)):
        result.notes.append(f"only hidden tests failed in {test.name}")


def _is_a_hidden_failure(reason: str) -> bool:
    return reason.startswith(HIDDEN_REASON) and not reason.endswith(NOT_ANSWERED)


def contradicts_saved_output(test: Step, outcome: Outcome) -> bool:
    """Whether a visible test fails that the student's saved notebook shows as passing."""
    failed = [(part["name"], part["reason"]) for part in outcome.parts if part["error"]]
    return any(
        reason and not reason.startswith(HIDDEN_REASON) and {"", name} & set(test.saved_passes)
        for name, reason in failed or [("", outcome.reason)]
    )


def is_solved(test: Step, outcome: Outcome) -> bool:
    return points(test, outcome) == test.worth


def points(test: Step, outcome: Outcome) -> float:
    """Points need word that a test or a part passed. Silence earns none."""
    if not outcome.finished:
        passed = (float(part["points"]) for part in outcome.parts if not part["error"])
        return min(test.worth, sum(passed, 0.0))
    if outcome.score is None or isinstance(outcome.score, bool):
        return 0.0 if outcome.score is False else test.worth
    value = float(outcome.score)  # As in nbgrader, a test that ends on a number gives that many.
    return 0.0 if math.isnan(value) else min(max(value, 0.0), test.worth)
