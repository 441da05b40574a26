"""The columns of a roster by which a student's row can be found."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from lecturelib.course.grade.intake.platforms._platform import Owner, Platform
from lecturelib.course.grade.roster._columns import named_column
from lecturelib.course.grade.tables._headings import Holds, holds
from lecturelib.course.grade.tables._names import plain, plain_id, plain_name, spellings, words
from lecturelib.course.grade.tables._table import Table


class Key:
    """A column, or a first and a last name together, with the rows that each value leads to."""

    def __init__(
        self,
        table: Table,
        columns: tuple[int, ...],
        values_in: Callable[[str], Iterable[str]],
        values_of: Callable[[Owner], Iterable[str]],
        cells: list[str] | None = None,
    ) -> None:
        self.columns, self.values_of = columns, values_of
        self.heading = "+".join(table.headings[column] for column in columns)
        if cells is None:
            cells = [" ".join(table.get(row, at) for at in columns).strip() for row in table.body]
        self.cells = dict(zip(table.body, cells, strict=True))
        self.index: dict[str, set[int]] = {}
        for row, cell in self.cells.items():
            for value in filter(None, values_in(cell)):
                self.index.setdefault(value, set()).add(row)

    def rows(self, owner: Owner) -> set[int]:
        return {row for value in self.values_of(owner) for row in self.index.get(value, ())}


@dataclass(frozen=True)
class Keys:
    ids: list[Key]
    names: list[Key]
    teams: list[Key]

    def __iter__(self) -> Iterator[Key]:
        return iter([*self.ids, *self.names, *self.teams])


def own_keys(table: Table, platform: Platform, writer: Platform) -> Keys:
    """The columns that are known to be about the row's own student. A partner's is not one."""
    names = table.holding(Holds.NAME) + writer.name_columns(table)
    first_names, last_names = table.holding(Holds.FIRST_NAME), table.holding(Holds.LAST_NAME)
    # Beside a first name, "Name" can be the last name.
    pairs = [(first, last) for first in first_names for last in last_names or names]
    if not (pairs and platform.knows_names):
        names += first_names + last_names
    codes = table.holding(Holds.ID) + table.holding(Holds.NAME)  # "Student" may hold user names.
    return Keys(
        ids=[_code_key(table, column) for column in codes],
        names=[_name_key(table, columns) for columns in [*pairs, *((at,) for at in names)]],
        teams=[_team_key(table, column) for column in table.holding(Holds.TEAM)],
    )


def platform_key(table: Table, platform: Platform) -> Key | None:
    """The column that would hold the platform's own ids."""
    if (found := platform.id_column(table)) is None:
        return None
    return Key(
        table,
        (found.column,),
        lambda cell: [plain_id(cell)],
        lambda owner: map(plain_id, platform.ids(owner)),
        found.ids,
    )


def keys_in(table: Table, columns: tuple[int, ...]) -> Keys:
    """A column of unknown meaning, read both as names and as user names or student numbers."""
    return Keys([_code_key(table, columns[0])], [_name_key(table, columns)], [])


def chosen_keys(table: Table, name: str, platform: Platform, writer: Platform) -> Keys:
    """What ``--key`` names. Two columns, as in ``Given+Family``, are the halves of a name."""
    halves = [name] if table.headed(plain(name)) else name.split("+")
    columns = tuple(named_column(table, half.strip(), "--key") for half in halves)
    kind, own_id = holds(table.headings[columns[0]]), platform_key(table, platform)
    if own_id and own_id.columns == columns:
        return Keys([own_id], [], [])
    if kind is Holds.TEAM or (kind is None and writer.is_team_column(table, columns[0])):
        return Keys([], [], [_team_key(table, columns[0], takes_numbers=True)])
    whole_names = own_keys(table, platform, writer).names
    names = [key for key in whole_names if set(columns) < set(key.columns)]
    any_id = Key(
        table,
        columns,
        _ids_in,
        lambda owner: map(plain_id, [*owner.codes, *([] if owner.anonymous else [owner.id])]),
    )
    return Keys([any_id], [*names, _name_key(table, columns)], [])


def _ids_in(cell: str) -> list[str]:
    """An address also stands for the user name in it."""
    return [plain_id(cell), plain_id(cell.partition("@")[0])]


def _code_key(table: Table, column: int) -> Key:
    return Key(table, (column,), _ids_in, lambda owner: map(plain_id, owner.codes))


def _name_key(table: Table, columns: tuple[int, ...]) -> Key:
    return Key(table, columns, spellings, lambda owner: [plain_name(owner.name)])


def _team_key(table: Table, column: int, takes_numbers: bool = False) -> Key:
    """The order of the words counts, since "Group 1-2" is not "Group 2-1"."""

    def team_names_in(cell: str) -> list[str]:
        return [" ".join(words(cell)), "".join(words(cell))]

    def team_name(owner: Owner) -> list[str]:
        # A bare number on a file is more often a student's than a team's.
        is_student_number = owner.name.isdecimal() and owner.codes and not takes_numbers
        return [] if is_student_number else [" ".join(words(owner.name))]

    return Key(table, (column,), team_names_in, team_name)
