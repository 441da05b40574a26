"""Canvas: ``<lastfirst>_[LATE_]<user id>_<file id>_<file>``, and the gradebook's export.

File ids rise with time, and so order a student's attempts. A group's work has the group's name
with one member's id. An anonymous download has ids that are in no gradebook.
"""

import re

from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.intake.platforms._platform import IdColumn, Owner, Platform, top_names
from lecturelib.course.grade.tables._headings import Holds
from lecturelib.course.grade.tables._names import plain
from lecturelib.course.grade.tables._table import Table, as_number

ENDING = r"((?P<file_id>\d+)_(?P<file>.+)|(text|link)\.html)"
FROM_A_QUIZ = re.compile(rf"(?P<name>.*?\D)(?P<id>\d+)_(?P<late>LATE_)?question_\d+_{ENDING}")
ANONYMOUS = re.compile(rf"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[^_]+)_{ENDING}")
USUAL = re.compile(rf"(?P<name>.*?)_(?P<late>LATE_)?(?P<id>\d+)_{ENDING}")


class Canvas(Platform):
    name = "Canvas"
    upload_advice = (
        "Canvas takes every cell that differs from its gradebook as a change, so an old export "
        "undoes newer marks in other columns. Export just before you grade."
    )

    def owners(self, files: list[File]) -> dict[str, list[Owner]]:
        """The form is so bare that hw1_2026_03_name has it too, so the whole must be plausible."""
        names = top_names(files)
        found = {name: owner for name in names if (owner := self._owner(name))}
        file_ids = [owner.attempt.lstrip("0") for owner in found.values() if owner.file]
        has_several_users = len({owner.id for owner in found.values()}) > 1
        is_plausible = (
            2 * len(found) >= len(names)
            and len(set(file_ids)) == len(file_ids)
            and (has_several_users or all(len(number) > 2 for number in file_ids))
        )
        return {name: [owner] for name, owner in found.items()} if is_plausible else {}

    def _owner(self, file_name: str) -> Owner | None:
        for form in (FROM_A_QUIZ, ANONYMOUS, USUAL):
            if found := form.fullmatch(file_name):
                return Owner(
                    self.name,
                    found["id"],
                    "" if form is ANONYMOUS else found["name"].replace("_", ""),
                    label=f"{found['name'].rstrip('_')} ({found['id']})",
                    anonymous=form is ANONYMOUS,
                    file=found["file"] or "",
                    attempt=(found["file_id"] or "").zfill(20),
                    late=bool(found["late"]),
                )
        return None

    def wrote(self, table: Table) -> bool:
        starts_rightly = table.holding(Holds.NAME)[:1] == [0] and table.headed("id") == [1]
        has_its_columns = table.headed("section") or any(map(self.is_marks_heading, table.headings))
        return starts_rightly and bool(has_its_columns)

    def id_column(self, table: Table) -> IdColumn | None:
        return next((IdColumn.of(table, column) for column in table.headed("id")), None)

    def ids(self, owner: Owner) -> tuple[str, ...]:
        return () if owner.anonymous else (owner.id,)

    def fits_team(self, rows_with_id: set[int], members: set[int]) -> bool:
        return rows_with_id <= members

    def is_marks_heading(self, heading: str) -> bool:
        return bool(re.search(r"\(\d+\)$", heading))

    def maximum(self, table: Table, column: int) -> float | None:
        stating = (row for row in table.body if plain(table.get(row, 0)) == "points possible")
        return next((as_number(table.get(row, column)) for row in stating), None)
