"""Run a problem's tests, part by part, and say how they went."""

import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from lecturelib.homework._explanations import explain, in_plain_words

SLOW = 20  # seconds, a third of what the grader allows


@dataclass
class Run:
    """The problem being checked: each part's name, points and error."""

    tests: Callable[[], None]
    parts: list[tuple[str, float, BaseException | None]] = field(default_factory=list)
    has_picture: bool = False


running: list[Run] = []


def is_grading() -> bool:
    return bool(os.environ.get("NBGRADER_EXECUTION"))


def check(tests: Callable[[], None]) -> None:
    """Run a problem's tests, and say in a line or two how they went.

    While a notebook is graded, by ``lecturelib grade`` or by nbgrader, a failure is raised
    instead, and that is what loses the points.

    Parameters
    ----------
    tests : callable
        Takes no argument. It raises `NotImplementedError` if the problem has no answer yet, and
        anything else if the answer is wrong. Its name labels the verdict.
    """
    label, run, start = tests.__name__.replace("_", " ").capitalize(), Run(tests), time.monotonic()
    running.append(run)
    try:
        tests()
    except Exception as error:
        plain = in_plain_words(error, tests)
        if is_grading():
            raise plain from plain.__cause__
        print(f"{label}: {explain(plain, tests)}")
        return
    finally:
        running.pop()
    errors = [error for _, _, error in run.parts if error]
    if errors and is_grading():
        raise errors[0] if isinstance(errors[0], Exception) else TimeoutError("a part was stopped")
    if errors and sum(isinstance(e, NotImplementedError) for e in errors) == len(run.parts):
        print(f"{label}: not answered yet.")
    elif errors:
        earned = sum(points for _, points, error in run.parts if not error)
        print(
            f"{label}: not right yet. So far {earned:g} of {sum(p[1] for p in run.parts):g} points."
        )
        for name, _, fault in run.parts:
            print(f"({name}) {explain(fault, tests) if fault else 'passed.'}")
    elif (seconds := time.monotonic() - start) > SLOW and not is_grading():
        print(
            f"{label}: right, but it took {seconds:.0f} seconds, and a slower machine may run out "
            "of time in grading. Work on whole arrays."
        )
    else:
        print(f"{label}: passed.")


@contextmanager
def part(name: str, points: float) -> Iterator[None]:
    """Inside `check`, ``with part("a", 2):`` holds tests that earn 2 of the problem's points.

    A part is checked whatever became of those before it. Plain nbgrader gives all or nothing.
    """
    if not running:
        raise ValueError("hw.part belongs inside a function under @hw.check")
    fault: BaseException | None = None
    try:
        yield
    except BaseException as error:
        if not (isinstance(error, Exception) or is_grading()):  # the grader's time limit
            raise
        fault = in_plain_words(error, running[-1].tests)
        if isinstance(error, MemoryError):  # The next part needs what the answer's variables hold.
            traceback.clear_frames(error.__traceback__)
    running[-1].parts.append((name, points, fault))
    if grader := sys.modules.get("_grader"):  # Only `lecturelib grade` puts it there.
        line = traceback.extract_tb(fault.__traceback__)[-1].line if fault else ""
        said = [type(fault).__name__, str(fault), line or ""] if fault else ["", "", ""]
        grader.tell(name=name, points=points, error=said)
