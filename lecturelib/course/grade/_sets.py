"""A homework set: its nbgrader source, and the student copy that nbgrader makes from it."""

import ast
import copy
import json
import math
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils
from nbgrader.nbgraderformat import MetadataValidator, ValidationError

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import PACKAGE, digest
from lecturelib.course.grade._syntax import statements
from lecturelib.course.grade.intake._reading import Unreadable, read_json

RESERVED = ("student", "score", "max_score", "status")
HEADING = re.compile(r"^#{2,} +(.+?)(?: \(\S+ points?\))? *$", re.M)
CHECK = re.compile(r"^@(?:\w+\.)*check\s+def[ \t]+(\w+)", re.M)
BLANK = re.compile(r"""(["'])fingerprint\?\1""")  # for `lecturelib release` to fill in
RELEASE = (
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ComputeChecksums,
)


@dataclass(frozen=True)
class HomeworkSet:
    """One notebook of a set. Most sets have no other."""

    name: str
    path: Path
    source: NotebookNode
    released: NotebookNode  # cell for cell, what the students were given

    @property
    def titles(self) -> dict[str, str]:
        """Each problem's title: the last heading above it, if no other problem has that too."""
        titles, heading = {}, ""
        for cell in self.source.cells:
            if cell.cell_type == "markdown" and not utils.is_solution(cell):
                heading = [heading, *HEADING.findall(cell.source)][-1]
            if is_test(cell) or is_marked_by_hand(cell):
                titles[grade_id(cell)] = heading
        counts = Counter(titles.values())
        return {
            name: title if title and counts[title] == 1 else f"{title} ({name})" if title else name
            for name, title in titles.items()
        }

    @property
    def points(self) -> dict[str, float]:
        """What each problem is worth, in order."""
        return {
            grade_id(cell): float(cell.metadata.nbgrader.points)
            for cell in self.source.cells
            if is_test(cell) or is_marked_by_hand(cell)
        }

    @property
    def marked_by_hand(self) -> list[str]:
        return [grade_id(cell) for cell in self.source.cells if is_marked_by_hand(cell)]

    @property
    def supporting_files(self) -> list[Path]:
        """Data and modules that come with the set, if it has a folder to itself."""
        folder = self.path.parent
        if folder.name != self.name:
            return []
        return [p for p in folder.iterdir() if p.suffix != ".ipynb" and p.name[0] != "."]


def grade_id(cell: NotebookNode) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def is_marked_by_hand(cell: NotebookNode) -> bool:
    return utils.is_task(cell) or (utils.is_grade(cell) and utils.is_solution(cell))


def is_unmarked(cell: NotebookNode) -> bool:
    """A part for practice, which grading passes over."""
    return "unmarked" in cell.metadata.get("tags", [])


def is_test(cell: NotebookNode) -> bool:
    return utils.is_grade(cell) and not is_marked_by_hand(cell)


def find(name: str, source: Path | None) -> list[Path]:
    """The set's notebooks, given the folder of all sets, the set's own folder, or nothing."""
    checkout = PACKAGE.parent
    if source is not None:
        roots = [source.resolve()]
    elif (checkout / "pyproject.toml").is_file():
        roots = [Path.cwd() / "homework", checkout / "homework"]
    else:
        roots = [Path.cwd() / "homework"]
    for root in roots:
        if root.is_file():
            return [root]
        own = [root / name, root / "source" / name, *([root] if root.name == name else [])]
        for folder in [*own, root]:
            if (folder / f"{name}.ipynb").is_file():
                return [folder / f"{name}.ipynb"]
        for folder in own:
            if notebooks := sorted(folder.glob("[!.]*.ipynb")):
                return notebooks
    known = sorted({p.parent.name for root in roots for p in root.glob("[!.]*/*.ipynb")})
    if known:
        raise CommandError(f"there is no set called {name!r}; the sets are {', '.join(known)}")
    raise CommandError(
        f"the source of {name!r} is not in {roots[0]}. Solutions are not installed with "
        "lecturelib: give the folder that holds them with --source"
    )


def load(name: str, path: Path) -> HomeworkSet:
    try:
        source = nbformat.reads(json.dumps(read_json(path.read_bytes())), as_version=4)
        source = MetadataValidator().upgrade_notebook_metadata(source)
        MetadataValidator().validate_nb(source)
        homework = HomeworkSet(name, path, source, student_copy(source))
    except (Unreadable, ValidationError, nbformat.ValidationError, ValueError, RuntimeError) as e:
        cause = str(e).partition("\n")[0]
        raise CommandError(f"{path} is not a valid nbgrader source: {cause}") from e
    _check(homework)
    return homework


def load_all(name: str, source: Path | None) -> list[HomeworkSet]:
    """The notebooks of a set that carry points."""
    paths = find(name, source)
    notebooks = [notebook for path in paths if (notebook := load(name, path)).points]
    if not any(is_test(cell) for notebook in notebooks for cell in notebook.source.cells):
        raise CommandError(f"{paths[0]} has no nbgrader test cell, so there is nothing to grade")
    return notebooks


@dataclass(frozen=True)
class Problem:
    column: str
    title: str
    points: float


def problems(notebooks: list[HomeworkSet]) -> dict[tuple[str, str], Problem]:
    """By notebook and id. A column names its notebook only if another has the same id."""
    counts = Counter(name for notebook in notebooks for name in notebook.points)
    return {
        (notebook.path.name, name): Problem(
            f"{notebook.path.stem}/{name}" if counts[name] > 1 else name,
            f"{notebook.path.stem}: " * (len(notebooks) > 1) + notebook.titles[name],
            points,
        )
        for notebook in notebooks
        for name, points in notebook.points.items()
    }


def student_copy(source: NotebookNode) -> NotebookNode:
    notebook = copy.deepcopy(source)
    for step in RELEASE:
        notebook, _ = step().preprocess(notebook, {})
    for cell in notebook.cells:
        if CHECK.search(cell.source):  # Its hints are for those who make the mistakes.
            cell.metadata.setdefault("jupyter", {})["source_hidden"] = True
    return notebook


def _check(homework: HomeworkSet) -> None:
    """Refuse a source that would give marks which mean nothing."""
    path, cells = homework.path, homework.source.cells
    answers = [cell for cell in cells if utils.is_solution(cell)]
    if any("YOUR CODE HERE" in cell.source for cell in answers) and not any(
        "BEGIN SOLUTION" in cell.source for cell in answers
    ):
        raise CommandError(
            f"{path} is a student copy, with no solutions or hidden tests; "
            "point --source at the instructor's sources"
        )
    if any("AUTOTEST" in cell.source for cell in cells if is_test(cell)):
        raise CommandError(
            f"{path} has AUTOTEST lines; expand them first with "
            "`nbgrader generate_assignment --source_with_tests`"
        )
    for problem in homework.points:
        if problem in RESERVED:
            raise CommandError(f"{path}: {problem!r} is a column of grades.csv; rename that cell")
    for cell in filter(is_test, cells):
        if (total := _stated_sum_of_parts(cell.source)) is not None:
            require_even_parts(homework, grade_id(cell), total)


def require_no_blanks(notebooks: list[HomeworkSet]) -> None:
    for each in notebooks:
        if any(BLANK.search(cell.source) for cell in each.source.cells if is_test(cell)):
            raise CommandError(
                f'{each.path} still has "fingerprint?" in a test; `lecturelib release` fills it in'
            )


def require_even_parts(homework: HomeworkSet, problem: str, sum_of_parts: float) -> None:
    if not math.isclose(sum_of_parts, homework.points[problem]):
        raise CommandError(
            f"{homework.path}: the parts of {problem} add up to {sum_of_parts:g}, but the cell is "
            f"worth {homework.points[problem]:g} points; make them equal"
        )


def _stated_sum_of_parts(source: str) -> float | None:
    """The sum, if every part stands plainly in the check. Any other shows only when it runs."""
    functions = [node for node in statements(source)[1] if isinstance(node, ast.FunctionDef)]
    stated = []
    for node in (node for function in functions for node in function.body):
        match node:
            case ast.With([ast.withitem(ast.Call(ast.Attribute(attr="part"), [_, worth]))]):
                if isinstance(worth, ast.Constant) and isinstance(worth.value, int | float):
                    stated.append(worth.value)
    is_plain = len(functions) == 1 and len(stated) == source.count("part(")
    return sum(stated) if stated and is_plain else None


def version(notebooks: list[HomeworkSet]) -> str:
    """A digest of what decides the marks: the tests and their points."""
    tests = [cell.source for each in notebooks for cell in each.source.cells if is_test(cell)]
    return digest([*tests, *(repr(each.points) for each in notebooks)])
