"""Blackboard: ``<assignment>_<user name>_attempt_<time>_<file>``, and the Grade Center's export.

The word "attempt" is translated. Each attempt has a receipt, ``..._<time>.txt``, whose first
line gives the student's name and user name.
"""

import os
import re
from contextlib import suppress

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.intake._reading import Unreadable, read_text
from lecturelib.course.grade.intake.platforms._platform import IdColumn, Owner, Platform
from lecturelib.course.grade.tables._table import Table, as_number

FILE_NAME = re.compile(
    r"(?P<who>.+_.+?)_(?P<word>[^\d_]+)_(?P<time>\d{4}(-\d\d){5})(_(?P<file>.*)|\.txt)"
)
RECEIPT = re.compile(r"[:：] *(?P<name>.*) \((?P<user>\S+)\)")


class Blackboard(Platform):
    name = "Blackboard"

    def owners(self, files: list[File]) -> dict[str, list[Owner]]:
        matches = [(file, found) for file in files if (found := FILE_NAME.fullmatch(file.parts[0]))]
        receipts = {
            found["who"]: said for file, found in matches if (said := _receipt(file, found))
        }
        people = sorted({found["who"] for _, found in matches})
        # Both the assignment and a user name may hold an underscore. A receipt tells them apart.
        assignment = os.path.commonprefix(people).rpartition("_")[0]
        for who, receipt in receipts.items():
            assignment = who.removesuffix(f"_{receipt['user']}")
        used_words = {found["word"] for _, found in matches}
        if "attempt" not in used_words and not (assignment and len(used_words) == 1):
            return {}
        return {found[0]: [self._owner(found, assignment, receipts)] for _, found in matches}

    def _owner(
        self, found: re.Match[str], assignment: str, receipts: dict[str, re.Match[str]]
    ) -> Owner:
        who = found["who"]
        user = who.removeprefix(f"{assignment}_") if assignment else who.rpartition("_")[2]
        # With no receipt, the end of the supposed assignment may belong to the user name.
        endings = (who[place + 1 :] for place, letter in enumerate(who) if letter == "_")
        longer = [] if receipts else [ending for ending in endings if len(ending) > len(user)]
        when = "{}-{}-{} {}:{}:{}".format(*found["time"].split("-"))
        return Owner(
            self.name,
            user,
            receipts[who]["name"] if who in receipts else "",
            label=user,
            codes=(user, *longer),
            file=found["file"] or "",
            attempt=when,
            when=when,
        )

    def wrote(self, table: Table) -> bool:
        return any(map(self.is_marks_heading, table.headings))

    def id_column(self, table: Table) -> IdColumn | None:
        translated = ("gebruikersnaam", "benutzername", "nom d'utilisateur", "nombre de usuario")
        columns = table.headed("username", "user name", *translated)
        return IdColumn.of(table, columns[0]) if columns else None

    def ids(self, owner: Owner) -> tuple[str, ...]:
        return owner.codes

    def require_usable_ids(self, table: Table, owners: list[Owner]) -> None:
        if self.wrote(table) and not self.id_column(table) and not all(o.name for o in owners):
            raise CommandError(
                f"the download has only user names, and no heading in {table.path} is known to "
                "mean that. Give their column with --key COLUMN"
            )

    def is_marks_heading(self, heading: str) -> bool:
        return bool(re.search(r"\|\s*\d+$", heading))

    def maximum(self, table: Table, column: int) -> float | None:
        stated = re.search(r"\[[^\]:]*: *([\d.,]+)", table.headings[column])  # [Total Pts: 20 ...]
        return as_number(stated[1]) if stated else None


def _receipt(file: File, found: re.Match[str]) -> re.Match[str] | None:
    with suppress(Unreadable):
        said = None if found["file"] else RECEIPT.search(read_text(file.read())[:300])
        if said and found["who"].endswith(f"_{said['user']}"):
            return said
    return None
