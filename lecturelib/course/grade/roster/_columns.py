"""Find the roster's column for the marks, and any column that the teacher names."""

import re
from collections.abc import Callable

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake.platforms._known import PLATFORMS
from lecturelib.course.grade.intake.platforms._platform import Platform
from lecturelib.course.grade.tables._names import plain
from lecturelib.course.grade.tables._table import Table


def named_column(table: Table, name: str, option: str) -> int:
    """By its whole heading, or by as much of it as tells it from the others."""
    wanted = re.escape(plain(name))
    found = (
        _where(table, lambda heading: heading == name)
        or table.headed(plain(name))
        or _where(table, lambda heading: re.match(rf"{wanted}\s*[(\[|<]", plain(heading)))
        or _where(table, lambda heading: re.search(rf"(?<!\w){wanted}(?!\d)", plain(heading)))
    )
    fault = f"several columns match {name!r}" if found else f"no column is {name!r}"
    return _single(table, found, fault, option)


def guess_marks_column(table: Table, writer: Platform, homework: str) -> int:
    """The column that is named after the set, or the only one that could be for its marks."""
    found = _named_after(table, homework) or _called_marks(table)
    if not found and (column := writer.marks_column(table)) is not None:
        found = [column]
    found = found or _only_unused(table)
    return _single(table, found, "the column for the marks cannot be told", "--column")


def _named_after(table: Table, homework: str) -> list[int]:
    """For hw1, "Homework 01 (501)" is one, but neither "hw10" nor Canvas's totals are."""
    word = homework.rstrip("0123456789")
    number, word = homework[len(word) :].lstrip("0"), word.rstrip(" _-")
    start = "(hw|homework)" if word.lower() == "hw" else re.escape(word)
    pattern = re.compile(rf"(?<![a-z]){start}[ _#-]*0*{number}(?![\d.]?\d)", re.I)
    if uploadable := _uploadable(table):
        return [column for column in uploadable if pattern.search(table.headings[column])]
    return _where(table, pattern.fullmatch) or _where(table, pattern.search)


def _called_marks(table: Table) -> list[int]:
    return _where(table, re.compile("(grade|mark|score|points)s?", re.I).fullmatch)


def _only_unused(table: Table) -> list[int]:
    """The one column that takes marks, if it has none, and no number as another set would."""
    if len(columns := _uploadable(table)) != 1:
        return []
    name = re.split(r"[(\[|<]", table.headings[columns[0]])[0]
    filled = sum(map(bool, table.column(columns[0])))  # Canvas has two rows that are no students.
    return columns if filled <= 2 and not re.search(r"\d", name) else []


def _uploadable(table: Table) -> list[int]:
    platforms = PLATFORMS.values()
    return _where(table, lambda heading: any(each.is_marks_heading(heading) for each in platforms))


def _where(table: Table, test: Callable[[str], object]) -> list[int]:
    return [column for column, heading in enumerate(table.headings) if test(heading)]


def _single(table: Table, found: list[int], fault: str, option: str) -> int:
    if len(found) != 1:
        headings = ", ".join(repr(heading) for heading in table.headings if heading)
        raise CommandError(f"in {table.path}, {fault}; give {option} one of {headings}")
    return found[0]
