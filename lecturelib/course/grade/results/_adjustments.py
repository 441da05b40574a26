"""``adjustments.csv``: the points that the teacher adds or takes away. It is only ever read."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.results._naming import is_platform_id, students_called
from lecturelib.course.grade.results._row import Adjustment, Row, number
from lecturelib.course.grade.tables._names import SCIENTIFIC
from lecturelib.course.grade.tables._table import Table, as_number

NAME = "adjustments.csv"
HEADINGS = ("student", "change", "reason")


def create(folder: Path) -> None:
    """Start the file for the teacher, unless there is one."""
    with suppress(OSError), (folder / NAME).open("xb") as file:
        file.write(f"{','.join(HEADINGS)}\r\n".encode("utf-8-sig"))


def read(folder: Path, owners: dict[str, Owner]) -> dict[str, list[Adjustment]]:
    """The adjustments of each student, by label."""
    found: dict[str, list[Adjustment]] = {}
    if not (folder / NAME).exists():
        return found
    table = Table(folder / NAME)
    if not table.headings:
        return found
    columns = [table.headed(heading) for heading in HEADINGS]
    if any(len(places) != 1 for places in columns):
        raise CommandError(
            f"{table.path} needs the headings {', '.join(HEADINGS)}, once each, above its rows"
        )
    for row in table.body:
        try:
            for label, adjustment in _read_row(table, row, [at for (at,) in columns], owners):
                found.setdefault(label, []).append(adjustment)
        except ValueError as error:
            raise CommandError(f"{table.path}, line {table.line(row)}: {error}") from None
    return found


def _read_row(
    table: Table, row: int, columns: list[int], owners: dict[str, Owner]
) -> Iterator[tuple[str, Adjustment]]:
    student, change, reason = (table.get(row, column) for column in columns)
    if not (student or change or reason):  # a note beside the table
        return
    label, points = _student(student, owners), _points(change)
    # In a file typed by hand, a comma without quotes moves the rest of the line along.
    overflow = table.cells(row)[len(table.headings) :]
    if (
        table.separator == ","
        and table.get(row, columns[1] + 1).isdecimal()
        and (overflow or columns[1] + 1 == columns[2])
    ):
        raise ValueError(
            f"“{change},{table.get(row, columns[1] + 1)}” could be one number. Write the change "
            "with a decimal point, and the reason in words"
        )
    if columns[2] == len(table.headings) - 1:
        reason = f"{table.separator} ".join(filter(None, [reason, *overflow]))
    reason = " ".join(reason.encode(errors="replace").decode().split())
    yield label, Adjustment(points, reason, is_platform_id(student, owners[label]))


def _student(text: str, owners: dict[str, Owner]) -> str:
    labels = students_called(text, owners)
    if len(labels) == 1:
        return labels[0]
    if labels:
        raise ValueError(f"“{text}” could be {' or '.join(labels)}; write it as in grades.csv")
    if SCIENTIFIC.fullmatch(text):
        raise ValueError(f"a spreadsheet has turned an id into {text}; type it again, as text")
    raise ValueError(
        f"no student is called “{text}”. Write the name as in the first column of grades.csv. "
        "If the work came late, grade it with --update"
    )


def _points(text: str) -> float:
    bare = re.sub(r"^'?(\+(?!-))?", "", re.sub("[−–]", "-", text))
    if re.fullmatch(r"-?[1-9]\d*,\d{3}", bare):
        raise ValueError(
            f"the comma in “{text}” could mean thousands or decimals; use fewer digits"
        )
    if (points := as_number(bare)) is None:
        raise ValueError(f"the change “{text}” is not a number; write points, such as 1.5 or -2")
    return points


def apply(adjustments: dict[str, list[Adjustment]], rows: list[Row], total: float) -> None:
    for row in rows:
        row.adjustments = adjustments.get(row.student, [])
        if row.earned + row.change < -1e-9:
            row.private_notes.append("adjusted below 0, so the score is 0")
        elif row.adjustments and row.score > round(total, 9):
            row.private_notes.append(f"adjusted above the maximum of {number(total)}")
        if any(each.is_by_id for each in row.adjustments):
            row.private_notes.append(
                f"adjusted by the id {row.owner.id} alone, which could be another's student number"
            )
        # An appeal and a part marked by hand look alike, unless the reason names the part.
        reasons = " ".join(each.reason for each in row.adjustments).casefold()
        unnamed = [column for column in row.by_hand if column.casefold() not in reasons]
        if unnamed and row.is_marked_by_teacher:
            row.private_notes.append(f"the adjustment is taken to cover {', '.join(unnamed)}")


def unread_workbooks(folder: Path) -> list[str]:
    """A spreadsheet program offers its own format first, and changes saved in it would be lost."""
    paths = (folder / f"adjustments.{ending}" for ending in ("xlsx", "xls", "ods", "numbers"))
    return [f"{path.name} is not read: save it as {NAME}" for path in paths if path.exists()]
