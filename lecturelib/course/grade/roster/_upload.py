"""Fill in the teacher's own roster, and say whatever they must know before they upload it."""

import re
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake.platforms._known import writer_of
from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.results._row import Row, number
from lecturelib.course.grade.roster._columns import guess_marks_column, named_column
from lecturelib.course.grade.roster._matching import match_all
from lecturelib.course.grade.tables._headings import Holds, holds
from lecturelib.course.grade.tables._names import SCIENTIFIC, plain
from lecturelib.course.grade.tables._table import Table, as_number

# What a platform writes where there is no mark yet. Blackboard adds any earlier mark in brackets.
PLACEHOLDER = re.compile(r"(|[-–—]|needs (grading|marking)|in progress) ?(\([\d.,]+\))?", re.I)


class Roster:
    """The column and the matches are settled at once, before the long part of grading."""

    def __init__(
        self,
        path: Path,
        homework: str,
        owners: dict[str, Owner],
        *,
        column: str | None = None,
        key: str | None = None,
    ) -> None:
        self.table = table = Table(path)
        if len(table.headings) < 2 or not table.body:
            raise CommandError(f"{path} is not a table with a row of headings and a row a student")
        self.writer = writer_of(table)
        if column:
            self.column = named_column(table, column, "--column")
        else:
            self.column = guess_marks_column(table, self.writer, homework)
        self.heading = table.headings[self.column]
        self.matches = match_all(table, self.writer, self.column, owners, key)
        used = {at for match in self.matches.values() for by in match.keys for at in by.columns}
        if self.column in used or holds(self.heading):
            raise CommandError(
                f"in {path}, “{self.heading}” cannot both say who is who and take the marks; "
                "check --column and --key"
            )

    @property
    def summary(self) -> str:
        """Which columns are used."""
        keys = (key for match in self.matches.values() if not match.doubt for key in match.keys)
        used = " and ".join(dict.fromkeys(f"“{key.heading}”" for key in keys)) or "no column"
        return f"Students are matched by {used}, and the marks go under “{self.heading}”."

    def filled(self, rows: list[Row], total: float) -> tuple[bytes, list[str]]:
        """The file with the marks in it, and the remarks for the teacher."""
        remarks = []
        for row in rows:
            match = self.matches[row.student]
            if match.doubt:
                remarks.append(f"No mark in the upload: {row.student} {match.doubt}")
            elif not row.is_final:
                remarks.append(f"{row.student} has no mark in the upload: {row.status}")
            else:
                remarks += [f"{row.student} {match.remark}"] if match.remark else []
                is_team = len(match.rows) > 1
                for place in sorted(match.rows):
                    who = f"{row.student}, for {self._name(place)}," if is_team else row.student
                    remarks += self._enter(place, who, row.score)
        return self.table.content(), [*remarks, *self._general_remarks(total)]

    def _enter(self, place: int, who: str, score: float) -> list[str]:
        old, mark = self.table.get(place, self.column), number(score)
        caution = self.writer.caution(self.table, place)
        remarks = [f"{who}: {caution}"] if caution else []
        if self.writer.is_locked(self.table, place):
            return [
                *remarks,
                f"{who} earned {mark}, but the grade cannot be changed, so it is kept",
            ]
        if as_number(old) is None and not PLACEHOLDER.fullmatch(old):
            return [*remarks, f"{who} earned {mark}, but the roster says “{old}”, which is kept"]
        if as_number(old) not in (None, score):
            remarks.append(f"{who} had {old} in the roster, and now has {mark}")
        self.table.put_number(place, self.column, mark)
        return remarks

    def _general_remarks(self, total: float) -> list[str]:
        table, remarks = self.table, []
        matched = {place for match in self.matches.values() for place in match.rows}
        absent = [self._name(place) for place in table.body if place not in matched]
        if absent := [name for name in absent if plain(name) not in ("", "points possible")]:
            remarks.append(
                f"No work was matched to these rows, which are kept: {'; '.join(absent)}"
            )
        for column in table.holding(Holds.ID):
            if damaged := next(filter(SCIENTIFIC.fullmatch, table.column(column)), None):
                remarks.append(
                    f"A spreadsheet has turned ids under “{table.headings[column]}” into numbers "
                    f"such as {damaged}, so the upload may fail: export the roster again"
                )
        if (most := self.writer.maximum(table, self.column)) not in (None, total):
            remarks.append(
                f"The marks are out of {number(total)} and not scaled, but “{self.heading}” is out "
                f"of {number(most)}: set its maximum to {number(total)} before you upload"
            )
        return remarks

    def _name(self, place: int) -> str:
        """What the roster calls the student in a row."""
        table = self.table
        halves = table.holding(Holds.FIRST_NAME) + table.holding(Holds.LAST_NAME)
        columns = halves or table.holding(Holds.NAME)[:1] or self.writer.name_columns(table) or [0]
        return " ".join(table.get(place, column) for column in columns).strip()
