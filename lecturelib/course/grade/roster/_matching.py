"""Find the row of each student. A match stands only if nothing in the roster contradicts it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake.platforms._known import PLATFORMS
from lecturelib.course.grade.intake.platforms._platform import Owner, Platform
from lecturelib.course.grade.roster._keys import (
    Key,
    Keys,
    chosen_keys,
    keys_in,
    own_keys,
    platform_key,
)
from lecturelib.course.grade.tables._names import SCIENTIFIC, agree, overlap, plain, plain_id
from lecturelib.course.grade.tables._table import Table

Finds = dict[Key, set[int]]  # the rows that each key leads to, for one student
WHOLE_NAME = re.compile(r"[^\d@]+ [^\d@]+")  # and so no user name or address
AMBIGUOUS = "is ambiguous: several students or rows have that name or id"
ANONYMOUS = (
    "is anonymous, and no column has the id that the download gives. Show the names on the "
    "platform, or for Moodle use the offline grading worksheet"
)


@dataclass(frozen=True)
class Match:
    """The rows of a student, or of a team's members. With a ``doubt`` they get no mark."""

    rows: set[int] = field(default_factory=set)
    doubt: str = ""
    remark: str = ""
    keys: tuple[Key, ...] = ()


def match_all(
    table: Table, writer: Platform, marks: int, owners: dict[str, Owner], key: str | None
) -> dict[str, Match]:
    """A match for each student's label. ``marks`` is the column that is to be filled in."""
    matches: dict[str, Match] = {}
    for name in dict.fromkeys(owner.platform for owner in owners.values()):
        own = {label: owner for label, owner in owners.items() if owner.platform == name}
        matcher = Matcher(table, PLATFORMS[name], writer, marks, list(own.values()), key)
        matches |= {label: matcher.match(label, owner) for label, owner in own.items()}
    if all(match.doubt not in ("", AMBIGUOUS) for match in matches.values()):
        raise CommandError(_why_nobody(table, marks, owners, matches))
    claims = Counter(row for match in matches.values() if not match.doubt for row in match.rows)
    return {
        label: match
        if match.doubt or all(claims[row] == 1 for row in match.rows)
        else replace(match, doubt=AMBIGUOUS)
        for label, match in matches.items()
    }


class Matcher:
    """Matches the students of one platform. ``keys`` find rows, and ``own`` can veto them."""

    def __init__(
        self,
        table: Table,
        platform: Platform,
        writer: Platform,
        marks: int,
        owners: list[Owner],
        key: str | None,
    ) -> None:
        self.table, self.platform, self.is_chosen = table, platform, bool(key)
        self.own = own_keys(table, platform, writer)
        if key:
            self.keys = chosen_keys(table, key, platform, writer)
            self.binding: list[Key] = []
        else:
            platform.require_usable_ids(table, owners)
            self.keys, self.binding = self._usual_keys(writer, marks, owners)
        for id_key in self.keys.ids:
            if any(any(id_key.values_of(owner)) for owner in owners):
                self._require_whole_ids(id_key, owners)

    def _usual_keys(
        self, writer: Platform, marks: int, owners: list[Owner]
    ) -> tuple[Keys, list[Key]]:
        """The keys, and those in which a student's id must be if their row has one at all."""
        own_id = platform_key(self.table, self.platform)
        if own_id and (writer is self.platform or self._follows_the_names(own_id, owners)):
            return replace(self.own, ids=[own_id]), [own_id]
        if not list(self.own) and _columns_that_find(self.table, marks, owners) == [0]:
            return keys_in(self.table, (0,)), []  # The headings are in an unknown language.
        return self.own, [key for key in self.own.ids if self._is_confirmed(key, owners)]

    def _follows_the_names(self, key: Key, owners: list[Owner]) -> bool:
        """Whether a class list's "ID" is the platform's, and not the university's own number."""
        if not (self.own.names and any(owner.name for owner in owners)):
            return all(key.rows(owner) for owner in owners)
        votes = []
        for owner in owners:
            by_name = {row for name in self.own.names for row in name.rows(owner)}
            votes += [key.rows(owner) == by_name] if len(by_name) == 1 else []
        return 2 * sum(votes) > len(votes)

    def _is_confirmed(self, key: Key, owners: list[Owner]) -> bool:
        """Whether the column holds this kind of id: for somebody, the name beside it agrees."""
        return any(self._agrees(owner, row) for owner in owners for row in key.rows(owner))

    def _require_whole_ids(self, key: Key, owners: list[Owner]) -> None:
        damaged = next(filter(SCIENTIFIC.fullmatch, key.cells.values()), None)
        if damaged and (
            key in self.binding or not all(_finds(list(self.keys), owner) for owner in owners)
        ):
            raise CommandError(
                f"in {self.table.path}, a spreadsheet has turned ids under “{key.heading}” into "
                f"numbers such as {damaged}, and their digits are lost. Export the roster again, "
                "and do not save it from a spreadsheet"
            )

    def match(self, label: str, owner: Owner) -> Match:
        by_id, by_name = _finds(self.keys.ids, owner), _finds(self.keys.names, owner)
        if by_team := _finds(self.keys.teams, owner):
            return self._team(label, by_team, by_id, by_name)
        if not (by_id or by_name):
            return Match(doubt=ANONYMOUS if owner.anonymous else "is not in the roster")
        finds = by_id | by_name
        rows = set.intersection(*finds.values())
        if not rows:
            raise self._conflict(label, finds)
        if len(rows) > 1:
            return Match(doubt=AMBIGUOUS)
        found = Match(rows, keys=tuple(finds))
        if by_name and not self.is_chosen and (doubt := self._second_person(owner, min(rows))):
            return Match(doubt=doubt)
        if by_id:
            return self._confirmed_by_name(owner, found)
        if doubt := self._another_id(owner, found):
            return Match(doubt=doubt)
        return found

    def _team(self, label: str, by_team: Finds, by_id: Finds, by_name: Finds) -> Match:
        key, members = next(iter(by_team.items()))
        if len({plain(key.cells[row]) for row in members}) > 1:  # as "A+" and "A-" would be
            return Match(doubt=AMBIGUOUS)
        ids_fit = all(self.platform.fits_team(rows, members) for rows in by_id.values())
        if not ids_fit or any(rows != members for rows in (by_team | by_name).values()):
            raise self._conflict(label, by_team | by_name | ({} if ids_fit else by_id))
        return Match(members, keys=tuple(by_team))

    def _confirmed_by_name(self, owner: Owner, found: Match) -> Match:
        (row,) = found.rows
        if self._agrees(owner, row):
            return found
        listed = self._names(owner, row)[0]
        is_someone_else = bool(_finds([*self.own.names, *self.own.teams], owner))
        if self.is_chosen and overlap(owner.name, listed) and not is_someone_else:
            return replace(found, remark=f"is taken to be “{listed}”, who has that id")
        return Match(
            doubt=f"has the id of “{listed}”, but another name. If it is a team, add a column "
            f"Group with its name to the roster. If it is the same person, give --key "
            f"{found.keys[0].heading!r}"
        )

    def _another_id(self, owner: Owner, found: Match) -> str:
        """The doubt, if the row that a name leads to has an id that is not the student's."""
        (row,) = found.rows
        for key in self.binding if self.platform.knows_names else []:
            if key.cells[row] and any(key.values_of(owner)):
                return (
                    f"is in the roster by name, but with another id under “{key.heading}”. "
                    "Is the roster from another course or assignment? To go by the name, give "
                    f"--key {found.keys[0].heading!r}"
                )
        return ""

    def _second_person(self, owner: Owner, row: int) -> str:
        """The doubt, if the row has two whole names and only one of them is the student's."""
        halves = {at for key in self.own.names if len(key.columns) > 1 for at in key.columns}
        whole = [
            key for key in self.own.names if len(key.columns) > 1 or key.columns[0] not in halves
        ]
        names = [key.cells[row] for key in whole if WHOLE_NAME.fullmatch(key.cells[row])]
        others = [name for name in names if not agree(owner.name, name)]
        if not others or others == names:
            return ""
        return (
            f"is in a row that also names “{others[0]}”. Give the column of the students' own "
            "names with --key COLUMN"
        )

    def _names(self, owner: Owner, row: int) -> list[str]:
        codes = set(map(plain_id, owner.codes))
        cells = (key.cells[row] for key in self.own.names)
        return [cell for cell in cells if cell and plain_id(cell) not in codes]

    def _agrees(self, owner: Owner, row: int) -> bool:
        """True too if the download or the roster has no name to compare."""
        names = self._names(owner, row) if owner.name and self.platform.knows_names else []
        return not names or any(self.platform.is_same_name(owner.name, each) for each in names)

    def _conflict(self, label: str, finds: Finds) -> CommandError:
        lines = {key.heading: sorted(map(self.table.line, rows)) for key, rows in finds.items()}
        places = (
            f"“{heading}” points to line {', '.join(map(str, numbers))}"
            for heading, numbers in lines.items()
        )
        return CommandError(
            f"in {self.table.path}, the columns disagree about {label}: "
            f"{' and '.join(places)}. Give the column that decides with --key COLUMN"
        )


def _finds(keys: list[Key], owner: Owner) -> Finds:
    return {key: rows for key in keys if (rows := key.rows(owner))}


def _columns_that_find(table: Table, marks: int, owners: list[Owner]) -> list[int]:
    """Every column in which some student appears, whatever its heading."""
    return [
        column
        for column in range(len(table.headings))
        if column != marks
        and any(key.rows(owner) for key in keys_in(table, (column,)) for owner in owners)
    ]


def _why_nobody(
    table: Table, marks: int, owners: dict[str, Owner], matches: dict[str, Match]
) -> str:
    label, match = next(iter(matches.items()))
    start = f"nobody in the download can be matched in {table.path}. {label} {match.doubt}"
    if owners[label].anonymous:
        return start
    if columns := _columns_that_find(table, marks, list(owners.values())):
        headings = " and ".join(repr(table.headings[column]) for column in columns)
        return (
            f"{start}. Students appear under {headings}: if such a column says whose row it is, "
            "or names the teams, give it with --key COLUMN"
        )
    return (
        f"{start}. Is it this class's roster, and does it have the names or ids that the download "
        "has? If a name is split over two columns, give --key FIRST+LAST with their headings"
    )
