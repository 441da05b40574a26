"""Grade the students of a class, several at once."""

from concurrent.futures import ThreadPoolExecutor, as_completed

from tqdm import tqdm

from lecturelib.course.grade._sets import HomeworkSet, Problem, problems
from lecturelib.course.grade._trial import require_sound_set
from lecturelib.course.grade.intake._choosing import Attempt, Choice, choose
from lecturelib.course.grade.intake._merging import progress
from lecturelib.course.grade.intake._students import Student
from lecturelib.course.grade.results import _similarity
from lecturelib.course.grade.results._pages import details
from lecturelib.course.grade.results._row import Result, Row
from lecturelib.course.grade.results._saving import OutputFolder
from lecturelib.course.grade.running._cache import MarkCache
from lecturelib.course.grade.running._output import TIMED_OUT, Outcome
from lecturelib.course.grade.running._scoring import Marked


class Grading:
    """``done`` has the results of each student who is finished, even after an interruption."""

    def __init__(
        self, notebooks: list[HomeworkSet], cache: MarkCache, output: OutputFolder
    ) -> None:
        self.notebooks, self.cache, self.output = notebooks, cache, output
        self.problems = problems(notebooks)
        self.done: dict[str, list[Result]] = {}
        self.uneven: set[str] = set()  # columns whose parts did not add up for somebody

    def grade(self, students: list[Student], jobs: int) -> None:
        title = f"Grading {self.notebooks[0].name}"
        with ThreadPoolExecutor(jobs) as pool:
            try:
                work = as_completed([pool.submit(self._grade, student) for student in students])
                for job in tqdm(work, title, total=len(students), unit="student"):
                    job.result()
            except BaseException:
                pool.shutdown(wait=False, cancel_futures=True)
                self.cache.marker.stop()
                raise

    def require_sound_set(self, rows: list[Row]) -> None:
        """If nobody solved some problem, see whether the set or this machine is at fault."""
        for notebook in self.notebooks:
            suspects = [
                name
                for name, problem in self._problems_of(notebook).items()
                if problem.column in self.uneven
                or all(row.marks[problem.column] not in (None, problem.points) for row in rows)
            ]
            if suspects:
                require_sound_set(self.cache.marker, notebook, suspects)

    def _problems_of(self, notebook: HomeworkSet) -> dict[str, Problem]:
        return {name: self.problems[notebook.path.name, name] for name in notebook.points}

    def _grade(self, student: Student) -> None:
        choices = zip(self.notebooks, choose(student, self.notebooks), strict=True)
        results = [self._best(notebook, choice) for notebook, choice in choices]
        results[0].notes[:0] = student.notes
        self.done[student.label] = results

    def _best(self, notebook: HomeworkSet, choice: Choice) -> Result:
        tries = [(attempt, self.cache.mark(notebook, attempt)) for attempt in choice.candidates]
        attempt, marked = max(tries, key=lambda pair: (pair[1].graded, pair[1].total))
        own = self._problems_of(notebook)
        self.uneven.update(own[name].column for name in marked.uneven)
        result = Result(
            {own[name].column: mark for name, mark in marked.marks.items()},
            [*choice.notes(attempt), *marked.notes],
            marked.graded,
            reasons={
                own[name].column: _reasons(outcome)
                for name, _, outcome in marked.cells
                if name and marked.marks[name] != own[name].points
            },
            when=attempt.owner.when or ("late" if attempt.owner.late else ""),
        )
        if not attempt.fault:
            self._describe_work(result, notebook, attempt, marked)
        return result

    def _describe_work(
        self, result: Result, notebook: HomeworkSet, attempt: Attempt, marked: Marked
    ) -> None:
        result.file = attempt.name
        result.code = _similarity.pieces(notebook, attempt.cells)
        result.is_from_source = _similarity.has_source_markers(notebook, attempt.cells)
        proportion_found, answered = progress(notebook, attempt.cells)
        if proportion_found and not answered and not marked.total:
            result.notes.append("untouched: no answer differs from the handout")
        # On disk, so that a large class need not fit in memory.
        result.details = self.output.write_to_record(details(marked, self._problems_of(notebook)))


def _reasons(outcome: Outcome) -> list[str]:
    parts = [f"({part['name']}) {part['reason']}" for part in outcome.parts if part["error"]]
    otherwise = TIMED_OUT if outcome.timed_out else "The kernel died." if outcome.fatal else ""
    return parts or [outcome.reason or otherwise or "The test gave less than its full points."]
