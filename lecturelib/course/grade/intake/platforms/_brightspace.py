"""Brightspace: ``<id>-<id> - <name> - <date> - <file>``, or a folder so named, and its export.

The date follows the site's language. Neither id is in the export, so students are found by name,
or by the student number that some sites write in front of the surname.
"""

import re

from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.intake.platforms._dates import read_dates
from lecturelib.course.grade.intake.platforms._platform import Owner, Platform, top_names
from lecturelib.course.grade.tables._table import Table, as_number

DATE = r"((?! - ).)*?\b(19|20)\d\d(?!\d).*?"  # whatever holds a year, up to the next " - "
FILE_NAME = re.compile(rf"(?P<id>\d+)-\d+ - (?P<who>.+?) - (?P<date>{DATE})( - (?P<file>.*))?")
NUMBER_AND_NAME = re.compile(r"(?P<number>[A-Za-z]{0,3}\d{4,}\w*)( -)? (?P<name>.+)")
ANONYMOUS = re.compile(r"Anonymous User \d+")


class Brightspace(Platform):
    name = "Brightspace"

    def owners(self, files: list[File]) -> dict[str, list[Owner]]:
        matches = [found for name in top_names(files) if (found := FILE_NAME.fullmatch(name))]
        times = read_dates({found["date"] for found in matches})
        return {found[0]: [self._owner(found, times.get(found["date"], ""))] for found in matches}

    def _owner(self, found: re.Match[str], time: str) -> Owner:
        who, anonymous = found["who"], bool(ANONYMOUS.fullmatch(found["who"]))
        numbered = NUMBER_AND_NAME.fullmatch(who)
        if not numbered:  # A group's name may be followed by that of the member who handed in.
            who = who.partition(" - ")[0]
        return Owner(
            self.name,
            found["id"],
            "" if anonymous else numbered["name"] if numbered else who,
            label=f"{who} ({found['id']})",
            codes=(numbered["number"],) if numbered else (),
            anonymous=anonymous,
            file=found["file"] or "",
            attempt=time,
            when=time or found["date"],
        )

    def wrote(self, table: Table) -> bool:
        return any(map(self.is_marks_heading, table.headings))

    def is_marks_heading(self, heading: str) -> bool:
        return "Points Grade" in heading

    def maximum(self, table: Table, column: int) -> float | None:
        stated = re.search(r"MaxPoints: *([\d.,]+)", table.headings[column])
        return as_number(stated[1]) if stated else None
