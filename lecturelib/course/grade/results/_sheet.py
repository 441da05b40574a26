"""The grade sheet, as a CSV file that a spreadsheet opens rightly."""

import csv
import io

from lecturelib.course.grade._sets import RESERVED, Problem
from lecturelib.course.grade.intake.platforms._known import FOLDER
from lecturelib.course.grade.results._row import Row, number

# New columns go at the end. No problem's id can hold a space, so each of these has one.
MORE = ("student id", "handed in", "file counted", "adjusted by", "adjusted because")


def sheet(problems: list[Problem], rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*RESERVED, *(_as_text(problem.column) for problem in problems), *MORE])
    for row in rows:
        totals = [number(row.score), number(sum(problem.points for problem in problems))]
        marks = [number(row.marks[problem.column]) for problem in problems]
        writer.writerow([_as_text(row.student), *totals, _as_text(row.status), *marks, *_more(row)])
    # Without the byte-order mark, Excel reads accents in a legacy code page.
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _more(row: Row) -> list[str]:
    own_id = "" if row.owner.platform == FOLDER.name else row.owner.id
    when = max(result.when for result in row.results)
    files = ", ".join(result.file for result in row.results if result.file)
    change = number(row.change) if row.adjustments else ""
    reasons = "; ".join(each.reason for each in row.adjustments if each.reason)
    return [*map(_as_text, [own_id, when, files]), change, _as_text(reasons)]


def _as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from reading a formula."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text
