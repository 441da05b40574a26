"""Run one notebook, so that no cell's failure costs another its points."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from lecturelib.course.common._disk import is_disk_full
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._kernels import ATTEMPTS, scratch_folder
from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade._syntax import parse
from lecturelib.course.grade.intake._merging import Step, merge
from lecturelib.course.grade.intake._reading import Cell
from lecturelib.course.grade.running._kernel import PATIENCE, Kernel
from lecturelib.course.grade.running._output import Outcome
from lecturelib.course.grade.running._sandbox import NoSandbox, Sandbox
from lecturelib.course.grade.running._scoring import (
    Marked,
    contradicts_saved_output,
    is_solved,
    score,
)

BEGIN_HIDDEN = re.compile(r"^.*BEGIN HIDDEN TESTS.*\n(?:\s*(?:#.*)?\n)*([ \t]*)", re.M)
HIDE = "__import__('_grader').tell(hidden=True)"
MOST_SKIPPED = 3  # statements of one cell; after that the whole cell is left out


class Stopped(Exception):
    """Grading was interrupted."""


@dataclass
class _Task:
    """A step, with what became of it in the kernels so far."""

    step: Step
    outcome: Outcome | None = None
    repeats: bool = True  # A new kernel runs it again, to get back to the same state.
    skipped: list[int] = field(default_factory=list)  # statements that ruined a kernel


class Marker:
    """Marks notebooks, from any number of threads. Nothing in ``private`` reaches a kernel."""

    def __init__(self, timeout: int, sandbox: Sandbox | NoSandbox, private: list[Path]) -> None:
        self.timeout, self.sandbox = timeout, sandbox
        self.private = [path.resolve() for path in private]
        self.kernels: set[Kernel] = set()
        self.stopped = False

    def supporting_files(self, homework: HomeworkSet) -> list[Path]:
        paths = homework.supporting_files
        return sorted(
            p for p in paths if not any(s.is_relative_to(p.resolve()) for s in self.private)
        )

    def mark(self, homework: HomeworkSet, cells: list[Cell], modules: dict[str, bytes]) -> Marked:
        steps, missing = merge(homework, cells)
        for _ in range(ATTEMPTS):
            try:
                return score(homework, self._run(homework, steps, modules), missing, self.timeout)
            except (Stopped, CommandError):
                raise
            except Exception as error:  # One submission never stops the rest, but a full disk does.
                if is_disk_full(error):
                    raise
                note = f"not graded: {type(error).__name__}: {error}"
        return Marked(dict.fromkeys(homework.points, 0.0), [note])

    def stop(self) -> None:
        self.stopped = True
        for kernel in list(self.kernels):
            kernel.kill()

    def _run(
        self, homework: HomeworkSet, steps: list[Step], modules: dict[str, bytes]
    ) -> list[tuple[Step, Outcome]]:
        """Each step that ran, with its outcome. If one ruins the kernel, a new kernel goes on."""
        tasks = [_Task(step) for step in steps]
        while any(task.outcome is None and _is_needed(task.step, tasks) for task in tasks):
            with self._kernel(homework, modules) as kernel:
                self._continue(kernel, tasks)
        return [(task.step, task.outcome) for task in tasks if task.outcome]

    @contextmanager
    def _kernel(self, homework: HomeworkSet, modules: dict[str, bytes]) -> Iterator[Kernel]:
        with scratch_folder() as scratch:
            (folder := scratch / "work").mkdir()
            for name, content in modules.items():
                (folder / name).write_bytes(content)
            for path in self.supporting_files(homework):
                (shutil.copytree if path.is_dir() else shutil.copyfile)(path, folder / path.name)
            kernel = Kernel(scratch, self.sandbox)
            self.kernels.add(kernel)
            try:
                kernel.start(folder)
                yield kernel
            finally:
                self.kernels.discard(kernel)
                kernel.close()
                if self.stopped:
                    raise Stopped

    def _continue(self, kernel: Kernel, tasks: list[_Task]) -> None:
        """Run the tasks from the first, until the last or until the kernel is of no more use."""
        for task in tasks:
            step = task.step
            if self.stopped:
                return
            if not (task.repeats if task.outcome else _is_needed(step, tasks)):
                continue
            outcome = self._run_task(kernel, task)
            task.outcome = task.outcome or outcome
            task.outcome.fatal |= outcome.fatal
            if step.role == "student" and (outcome.fatal or outcome.out_of_memory):
                is_new = outcome.statement not in task.skipped
                task.repeats = is_new and len(task.skipped) < MOST_SKIPPED
                task.skipped.append(outcome.statement)
                return
            if outcome.fatal or step.repeated or (step.role == "test" and outcome.timed_out):
                task.repeats = False
            if outcome.fatal:
                return

    def _run_task(self, kernel: Kernel, task: _Task) -> Outcome:
        step = task.step
        # A test's seed depends on its name alone, so that added cells cannot change its verdict.
        seed = step.name or step.source
        if step.role == "text":
            return Outcome()
        if step.role == "test":
            return kernel.run("test", _announce_hidden_tests(step.source), seed, self.timeout)
        if step.role == "given":
            return kernel.run("given", step.source, seed, max(self.timeout, PATIENCE))
        return kernel.run("student", step.source, seed, self.timeout, skipped=task.skipped)


def _is_needed(step: Step, tasks: list[_Task]) -> bool:
    """Every step runs once. A repeat runs only where it could win back points."""
    if not step.repeated:
        return True
    earlier = [task.outcome for task in tasks if task.outcome and task.step.is_like(step)]
    if step.role == "test" and any(is_solved(step, outcome) for outcome in earlier):
        return False
    if step.repeated == "below":
        return True
    # Students run their cells in any order, so an import can stand below the code that needs it.
    lacked_a_name = any("NameError" in reason for each in earlier for reason in each.reasons)
    return lacked_a_name or any(contradicts_saved_output(step, outcome) for outcome in earlier)


def _announce_hidden_tests(source: str) -> str:
    """Put a call where hidden tests begin, after which the feedback shows nothing of the cell."""
    if "BEGIN HIDDEN TESTS" not in source:
        return source
    announced = BEGIN_HIDDEN.sub(rf"\1{HIDE}\n\1", source)
    try:
        parse(announced)
    except SyntaxError:  # No statement fits there, so hide it all.
        return f"{HIDE}\n{source}"
    return announced
