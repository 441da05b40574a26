"""Read the results of a release that kept no record, so that ``--update`` can add to them too.

The marks come from its grades.csv, and each student's code and test output from their page.
"""

import math
import re
import zipfile
from html import escape
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade import _sets
from lecturelib.course.grade._sets import RESERVED, HomeworkSet, Problem
from lecturelib.course.grade.intake.platforms._known import FOLDER, UNRECORDED
from lecturelib.course.grade.intake.platforms._moodle import Moodle
from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.results._row import Result, Row
from lecturelib.course.grade.results._saving import OutputFolder
from lecturelib.course.grade.tables._table import Table, as_number

GRADE_ALL = "Grade the whole download once without --update; no earlier file is lost"
REMARK = (
    "An earlier release graded the other students. Their marks are taken from its grades.csv, "
    "and their code is not compared with anyone's"
)
NOT_GRADED = (
    *("wrong set", "no notebook", "empty", "not JSON", "not a notebook", "unreadable"),
    *("too large", "not graded", "the given cell", "answers not matched: no cell"),
)
DETAILS = re.compile(rb"<h2>.*(?=</main>)", re.S)


def read(output: OutputFolder, notebooks: list[HomeworkSet]) -> list[Row]:
    table = Table(output.folder / "grades.csv")
    problems = list(_sets.problems(notebooks).values())
    if "adjusted by" in table.headings:  # Only a release that keeps a record writes this column.
        raise CommandError(f"{output.folder / '.record'} is missing or damaged. {GRADE_ALL}")
    if len(notebooks) > 1:
        raise CommandError(
            f"an earlier release wrote {table.path}, and it does not keep the set's notebooks "
            f"apart. {GRADE_ALL}"
        )
    expected = [*RESERVED, *(problem.column for problem in problems)]
    if table.headings[: len(expected)] != expected:
        raise CommandError(f"{table.path} does not have the columns of this set. {GRADE_ALL}")

    in_moodle, rows = _moodle_owners(output.folder / "feedback.zip"), []
    for place in table.body:
        cells = {
            heading: _unescaped(table.get(place, column))
            for column, heading in enumerate(table.headings)
        }
        try:
            result = _result(cells, problems)
        except ValueError as error:
            raise CommandError(f"{table.path}, line {table.line(place)}: {error}") from None
        label = cells["student"]
        owner = in_moodle.get(label) or _owner(label, cells.get("student id", ""))
        rows.append(row := Row(label, owner, [result]))
        result.details = _keep_details(output, row, notebooks[0].name)
    return rows


def _keep_details(output: OutputFolder, row: Row, homework: str) -> str:
    """The page's title is also all that tells one set's results from another's."""
    path = output.folder / "feedback" / row.page
    page = path.read_bytes() if path.is_file() else b""
    if page and f"<title>{escape(homework)}: ".encode() not in page:
        raise CommandError(f"{output.folder} holds the results of another set; check --out")
    found = DETAILS.search(page)
    return output.write_to_record(found[0]) if found else ""


def _unescaped(cell: str) -> str:
    return re.sub("^'(?=[-=+@])", "", cell)


def _result(cells: dict[str, str], problems: list[Problem]) -> Result:
    marks = {problem.column: as_number(cells[problem.column]) for problem in problems}
    score, most = as_number(cells["score"]), as_number(cells["max_score"])
    if most is None or not math.isclose(most, sum(problem.points for problem in problems)):
        raise ValueError(f"max_score is not this set's. {GRADE_ALL}")
    if score is None or not math.isclose(score, sum(mark or 0 for mark in marks.values())):
        raise ValueError(
            "the score is not the sum of the problems' marks. If you changed it, put it back and "
            "write the change in adjustments.csv"
        )
    notes = [] if cells["status"] in ("ok", "") else cells["status"].split("; ")
    return Result(
        marks,
        [note for note in notes if not note.startswith("mark by hand")],  # worked out anew
        graded=not any(note.startswith(NOT_GRADED) for note in notes),
        file=cells.get("file counted", ""),
        when=cells.get("handed in", ""),
    )


def _owner(label: str, own_id: str) -> Owner:
    """The sheet does not say which platform an id is from, so only a user name is matched by."""
    if not own_id:
        return FOLDER.owner(label, label, "")
    if label == own_id:
        return Owner(UNRECORDED.name, own_id, "", label, codes=(own_id,))
    return Owner(UNRECORDED.name, own_id, label.removesuffix(f" ({own_id})"), label)


def _moodle_owners(archive: Path) -> dict[str, Owner]:
    """By label. For Moodle, the feedback was packed under the names of the download."""
    try:
        with zipfile.ZipFile(archive) as opened:
            names = [name.partition("/")[0] for name in opened.namelist()]
    except (FileNotFoundError, zipfile.BadZipFile):
        return {}
    return {owner.label: owner for (owner,) in Moodle().owners_of(names).values()}
