"""Choose the file that counts: the latest attempt at this set, or all that could be."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.util import find_spec

from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade.intake._files import File, inside
from lecturelib.course.grade.intake._merging import merge, progress
from lecturelib.course.grade.intake._reading import Cell, Unreadable, read_cells, read_script
from lecturelib.course.grade.intake._students import Student
from lecturelib.course.grade.intake.platforms._platform import Owner

MAY_BE_A_NOTEBOOK = re.compile(r"\.ipynb|\.(json|txt)$|^[^.]*$", re.I)
MODULE = re.compile(r"([a-zA-Z]\w*)\.py")
MOST_ATTEMPTS = 10  # to grade for one student, when their order is unknown
SAME_TIME = 60  # seconds; the files of one download or clone differ by less, and by accident


@dataclass
class Attempt:
    """A file, read. If it cannot be graded, ``fault`` says why."""

    owner: Owner
    file: File
    cells: list[Cell] = field(default_factory=list)
    fault: str = ""
    modules: dict[str, bytes] = field(default_factory=dict)  # the student's own, which it imports

    @property
    def name(self) -> str:
        top = [self.owner.file] if self.owner.file else []
        return "/".join([*top, *self.file.parts[1:]]) or self.file.name


@dataclass
class Choice:
    """For one notebook of the set: the attempts that could be the latest, and the other files."""

    candidates: list[Attempt]
    passed_over: list[Attempt]

    def notes(self, counted: Attempt) -> list[str]:
        """What the teacher should know, once the best of the candidates is known."""
        rivals = [attempt for attempt in self.candidates if attempt is not counted]
        notes = []
        if rivals:
            notes.append(
                f"order of attempts unknown: graded each and counted the best, {_dated(counted)}, "
                f"and not {', '.join(map(_dated, rivals))}"
            )
        if self.passed_over:
            others = ", ".join(map(_dated, self.passed_over[:5]))
            notes.append(f"counted {_dated(counted)}, and not {others}")
        return [*notes, "late"] if counted.owner.late else notes


def choose(student: Student, notebooks: list[HomeworkSet]) -> list[Choice]:
    """A choice for each notebook of the set."""
    files = [found for owner, file in student.files for found in _opened(Attempt(owner, file))]
    files = files or [Attempt(*student.files[0])]  # an empty zip or clone
    attempts = [_read(a) for a in files if a.fault or MAY_BE_A_NOTEBOOK.search(_last(a))]
    choices = []
    for notebook in notebooks:
        others = {other.path.name for other in notebooks} - {notebook.path.name}
        free = [a for a in attempts if _last(a) not in others]
        fitting = _fitting(free, notebook) or _fitting(_scripts(files), notebook)
        if not fitting:
            choices.append(Choice([_excuse(free, files, notebook, len(notebooks) > 1)], []))
            continue
        candidates = _distinct(_latest(_likeliest(fitting, notebook)))[:MOST_ATTEMPTS]
        for attempt in candidates:
            attempt.modules = _modules(attempt, files)
        rivals = [
            a for a in free if ".ipynb" in a.name.lower() or a.cells or a.file.name[-4:] == ".zip"
        ]
        if len(rivals) >= 5:  # A clone holds the whole course, and the rest is not worth a word.
            rivals = [a for a in fitting if progress(notebook, a.cells)[1]]
        rest = [a for a in rivals if not any(a is candidate for candidate in candidates)]
        choices.append(Choice(candidates, rest))
    return choices


def _last(attempt: Attempt) -> str:
    return attempt.name.rpartition("/")[2]


def _dated(attempt: Attempt) -> str:
    return f"{attempt.name} of {attempt.owner.when}" if attempt.owner.when else attempt.name


def _opened(attempt: Attempt, depth: int = 2) -> Iterator[Attempt]:
    """The file, or what is in it if it is a zip."""
    if attempt.file.parts[-1] == ".git":
        return
    if not (depth and attempt.file.name.lower().endswith(".zip")):
        yield attempt
        return
    try:
        files = inside(attempt.file)
    except Unreadable as error:
        attempt.fault, files = str(error), []
        yield attempt
    archives = 0
    for file in files:  # Only the first few are opened, or zips in zips could multiply.
        archives += file.name.lower().endswith(".zip")
        yield from _opened(Attempt(attempt.owner, file), (depth - 1) * (archives < 4))


def _read(attempt: Attempt) -> Attempt:
    try:
        attempt.cells = [] if attempt.fault else read_cells(attempt.file.read())
    except Unreadable as error:
        attempt.fault = str(error)
    return attempt


def _scripts(files: list[Attempt]) -> list[Attempt]:
    scripts = [a for a in files if _last(a).lower().endswith(".py")]
    for attempt in scripts:
        try:
            attempt.cells, attempt.fault = read_script(attempt.file.read()), ""
        except Unreadable as error:
            attempt.fault = str(error)
    return scripts


def _refusal(attempt: Attempt, notebook: HomeworkSet) -> str:
    try:
        if not attempt.fault:
            merge(notebook, attempt.cells)
    except Unreadable as error:
        return str(error)
    return attempt.fault


def _fitting(attempts: list[Attempt], notebook: HomeworkSet) -> list[Attempt]:
    return [attempt for attempt in attempts if not _refusal(attempt, notebook)]


def _likeliest(attempts: list[Attempt], notebook: HomeworkSet) -> list[Attempt]:
    """Those that look most like the student's own work on this notebook."""

    def likeness(attempt: Attempt) -> tuple[bool, bool, bool]:
        proportion, answered = progress(notebook, attempt.cells)
        # A clone may hold the teacher's source, beside the student's own copy.
        is_source = any("BEGIN HIDDEN TESTS" in cell.source for cell in attempt.cells)
        return not is_source, proportion >= 0.5, answered > 0

    likenesses = [likeness(attempt) for attempt in attempts]
    return [a for a, each in zip(attempts, likenesses, strict=True) if each == max(likenesses)]


def _latest(attempts: list[Attempt]) -> list[Attempt]:
    """Those that no other is known to follow."""
    return [first for first in attempts if not any(_follows(other, first) for other in attempts)]


def _follows(second: Attempt, first: Attempt) -> bool:
    """By the platform's word if it tells the two apart, and otherwise by the files' own dates."""
    later, earlier = second.owner, first.owner
    if (later.attempt, later.when) != (earlier.attempt, earlier.when):
        return bool(earlier.attempt) and later.attempt > earlier.attempt
    # A date inside the student's own zip says when they saved it, and one outside may be only
    # the time of the download.
    is_one_clock = _archives_round(second.file) == _archives_round(first.file)
    return is_one_clock and second.file.changed > first.file.changed + SAME_TIME


def _archives_round(file: File) -> list[str]:
    return [part for part in file.parts[:-1] if part.lower().endswith(".zip")]


def _distinct(attempts: list[Attempt]) -> list[Attempt]:
    """One of each, where the same cells were handed in twice."""
    return list({tuple(cell.source for cell in each.cells): each for each in attempts}.values())


def _excuse(
    read: list[Attempt], files: list[Attempt], notebook: HomeworkSet, several: bool
) -> Attempt:
    """Why nothing counts, in terms of the likeliest file."""
    likely = [a for a in read if a.cells or re.search(r"\.ipynb|\.zip$", a.name, re.I)]
    for attempt in sorted(likely, key=lambda a: notebook.path.stem not in _last(a))[:1]:
        return Attempt(attempt.owner, attempt.file, fault=_refusal(attempt, notebook))
    names = ", ".join(a.name for a in files[:5])
    fault = (
        f"no notebook: {notebook.path.name} is missing" if several else f"no notebook: only {names}"
    )
    return Attempt(files[0].owner, files[0].file, fault=fault)


def _modules(attempt: Attempt, files: list[Attempt]) -> dict[str, bytes]:
    """Those beside the notebook that it names, unless they would hide an installed one."""
    code, found = "\n".join(cell.source for cell in attempt.cells), {}
    for other in sorted(files, key=lambda a: a.owner.attempt):
        m = MODULE.fullmatch(_last(other))
        beside = other.name.rpartition("/")[0] == attempt.name.rpartition("/")[0]
        if m and beside and re.search(rf"(import|from) +{m[1]}\b", code) and not find_spec(m[1]):
            with suppress(Unreadable):
                found[m[0]] = other.file.read()
    return found
