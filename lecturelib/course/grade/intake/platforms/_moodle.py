"""Moodle: ``<name>_<id>_assignsubmission_file/<file>``, and the offline grading worksheet.

For team work the name and the id are the group's, so the id can equal that of an unrelated
student. The names carry no date, and since Moodle 4.1 every file has the time of the download.
The worksheet's headings are translated, so its columns are found by their places.
"""

import re
from collections import Counter

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.intake.platforms._platform import IdColumn, Owner, Platform, top_names
from lecturelib.course.grade.tables._headings import Holds
from lecturelib.course.grade.tables._names import agree, plain, plain_name, spellings, words
from lecturelib.course.grade.tables._table import Table, as_number

# The group of students who are in no group has no id.
FILE_NAME = re.compile(
    r"(?P<who>(?P<name>.*?)(_(?P<id>\d+))?)_assignsubmission_[a-z]+(?P<end>_?)(?P<file>.*)"
)
IDENTIFIER = re.compile(r"(?P<word>\D+?) ?(?P<id>\d+)")
ANONYMOUS = re.compile("parti[ce]+ipante?|teilnehmer ?(in)?|deelnemer|deltagare|deltaker|deltager")
NO = {"no", "nein", "non", "nee", "não", "nej", "nei", "ei", "nie", "ne", "nem", "нет", "否"}
DRAFT = {"draft", "entwurf", "brouillon", "concept", "borrador", "bozza", "rascunho", "utkast"}


class Moodle(Platform):
    name = "Moodle"
    upload_advice = (
        "Upload the marks to Moodle before feedback.zip. On any later upload, tick the option to "
        "update records that were modified more recently, or Moodle skips those rows."
    )

    def owners(self, files: list[File]) -> dict[str, list[Owner]]:
        return self.owners_of(top_names(files))

    def owners_of(self, file_names: list[str]) -> dict[str, list[Owner]]:
        matches = [found for name in file_names if (found := FILE_NAME.fullmatch(name))]
        names, ids = {found["name"] for found in matches}, {found["id"] for found in matches}
        all_alike = len(names) == 1 and len(ids) > 1 and " " not in min(names)
        return {found[0]: [self._owner(found, all_alike)] for found in matches}

    def _owner(self, found: re.Match[str], all_alike: bool) -> Owner:
        name, number = found["name"], found["id"] or ""
        anonymous = all_alike or bool(ANONYMOUS.fullmatch(" ".join(words(name))))
        folder = f"{found['who']}_assignsubmission_file{found['end']}"
        return Owner(
            self.name,
            number,
            "" if anonymous else name,
            label=f"{name} ({number})" if number else name,
            anonymous=anonymous,
            file=found["file"],
            feedback=folder + ("" if found["file"] else "/") + "feedback.html",
        )

    def wrote(self, table: Table) -> bool:
        """Its first column is "Participant 123", which a student number such as S1002 is not."""
        found = [IDENTIFIER.fullmatch(cell) for cell in table.column(0)]
        leading = Counter(match["word"] for match in found if match)
        if not leading or 2 * max(leading.values()) < len(found):
            return False
        word = leading.most_common(1)[0][0]
        is_a_word = len(word) > 3 or not word.isascii()
        is_known = ANONYMOUS.fullmatch(" ".join(words(word)))
        return bool(is_known or (is_a_word and _before_the_maximum(table) is not None))

    def id_column(self, table: Table) -> IdColumn | None:
        if not self.wrote(table):
            return None
        found = map(IDENTIFIER.fullmatch, table.column(0))
        return IdColumn(0, [match["id"] if match else "" for match in found])

    def name_columns(self, table: Table) -> list[int]:
        others = [self.marks_column(table), *table.headed("status"), *table.holding(Holds.TEAM)]
        has_known_names = table.holding(Holds.NAME) or table.holding(Holds.LAST_NAME)
        return [] if 1 in others or has_known_names else [1]

    def is_same_name(self, given: str, listed: str) -> bool:
        """One word in common is too little: the id may be that of a group called "Wren"."""
        has_whole_names = min(len(words(given)), len(words(listed))) > 1
        return agree(given, listed) if has_whole_names else plain_name(given) in spellings(listed)

    def is_team_column(self, table: Table, column: int) -> bool:
        return column > 1

    def fits_team(self, rows_with_id: set[int], members: set[int]) -> bool:
        return True  # The id is the group's, so where it leads means nothing.

    def require_usable_ids(self, table: Table, owners: list[Owner]) -> None:
        groups = {name for at in table.holding(Holds.TEAM) for name in table.column(at) if name}
        if all(owner.anonymous for owner in owners) and len(owners) <= len(groups):
            raise CommandError(
                f"the download is anonymous and {table.path} lists groups, so its ids may be the "
                "groups' and not the students'. If each student handed in alone, give "
                f"--key {table.headings[0]!r}. If not, reveal the identities and download again"
            )

    def marks_column(self, table: Table) -> int | None:
        return _before_the_maximum(table)

    def maximum(self, table: Table, column: int) -> float | None:
        is_stated = column == _before_the_maximum(table)
        return as_number(_commonest(table, column + 1)) if is_stated else None

    def is_locked(self, table: Table, row: int) -> bool:
        """ "Grade can be changed" follows the maximum, or the workflow's state after that."""
        columns = table.headed("grade can be changed")
        if not columns and (marks := _before_the_maximum(table)) is not None:
            columns = [marks + 2, marks + 3]
        return any(plain(table.get(row, column)) in NO for column in columns)

    def caution(self, table: Table, row: int) -> str:
        """The status, if it is that of a draft or of late work. It stands before the marks."""
        columns = table.headed("status") or range(2, _before_the_maximum(table) or 0)
        for cell in (table.get(row, column) for column in columns):
            if DRAFT & set(words(cell)[:1]):
                return f"Moodle says that the work is a draft: “{cell}”"
            if "late" in words(cell):
                return f"Moodle says that the work is late: “{cell}”"
        return ""


def _commonest(table: Table, column: int) -> str:
    return Counter(table.column(column)).most_common(1)[0][0]


def _before_the_maximum(table: Table) -> int | None:
    """The marks stand just before the last column that has one and the same number in each row."""
    if stated := table.headed("maximum grade"):
        return stated[0] - 1
    for column in reversed(range(1, len(table.headings) - 1)):
        following = set(table.column(column + 1)) - {""}
        marks = [cell for cell in table.column(column) if cell not in ("", "-")]
        texts = [cell for cell in marks if as_number(cell) is None]
        if len(following) == 1 and as_number(min(following)) and 2 * len(texts) <= len(table.body):
            return column
    return None
