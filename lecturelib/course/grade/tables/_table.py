"""A CSV file that can be changed in one cell and written back, with every other byte as it was."""

import codecs
import re
import statistics
from collections import Counter
from functools import cached_property
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.tables._headings import Holds, holds
from lecturelib.course.grade.tables._names import plain

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
NUMBER = re.compile(r"-?(\d+([.,]\d*)?|[.,]\d+)")


class Table:
    """Rows and columns are numbered from 0, and ``body`` lists the rows below the headings.

    A title may stand above the table, and notes beside it or below it.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        data = path.read_bytes()
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise CommandError(f"{path} is a workbook; save it as CSV, or export it as CSV")
        self.encoding = _encoding(data)
        text = data.decode(self.encoding, "surrogateescape")
        self.start = text[: len(text) - len(text.lstrip("\ufeff"))]
        splits = {sign: _rows(text[len(self.start) :], sign) for sign in ",;\t|"}
        self.separator = max(splits, key=lambda sign: _regularity(splits[sign]))
        self.rows = splits[self.separator]
        in_use = [row for row in range(len(self.rows)) if any(self.cells(row))]
        top = self._heading_row(in_use) if in_use else 0
        self.headings = self.cells(top) if in_use else []
        self.body = [row for row in in_use if row > top]

    def _heading_row(self, in_use: list[int]) -> int:
        """The first full row that names a column of students, or else the first of the fullest."""
        filled = {row: sum(map(bool, self.cells(row))) for row in in_use}
        usual = max(2, 0.7 * statistics.median(filled.values()))
        naming = [
            row for row in in_use if filled[row] >= usual and any(map(holds, self.cells(row)))
        ]
        fullest = [row for row in in_use if filled[row] > 0.7 * max(filled.values())]
        return (naming or fullest)[0]

    def cells(self, row: int) -> list[str]:
        return [_value(raw) for raw in self.rows[row][:-1]]

    def get(self, row: int, column: int) -> str:
        return _value(self.rows[row][column]) if column < len(self.rows[row]) - 1 else ""

    def column(self, column: int) -> list[str]:
        return [self.get(row, column) for row in self.body]

    def headed(self, *headings: str) -> list[int]:
        """The columns that have one of these headings, which are given in lower case."""
        return [place for place, text in enumerate(self.headings) if plain(text) in headings]

    def holding(self, kind: Holds) -> list[int]:
        return [place for place, text in enumerate(self.headings) if holds(text) is kind]

    def line(self, row: int) -> int:
        """The row's line in a text editor. A quoted cell can take several."""
        above = "".join(raw for earlier in self.rows[:row] for raw in earlier)
        return 1 + len(re.findall(r"\r*\n|\r", above))

    def put_number(self, row: int, column: int, number: str) -> None:
        raw, text = self.rows[row], number.replace(".", self.decimal_sign)
        raw[-1:-1] = [""] * (column + 2 - len(raw))
        raw[column] = f'"{text}"' if raw[column].startswith('"') or self.separator in text else text

    @cached_property
    def decimal_sign(self) -> str:
        cells = (cell for row in self.body for cell in self.cells(row))
        signs = Counter(m[1] for cell in cells if (m := re.fullmatch(r"\d+([.,])\d+", cell)))
        return signs.most_common(1)[0][0] if signs else "," if self.separator == ";" else "."

    def content(self) -> bytes:
        text = "".join(self.separator.join(row[:-1]) + row[-1] for row in self.rows)
        return (self.start + text).encode(self.encoding, "surrogateescape")


def as_number(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if NUMBER.fullmatch(cell) else None


def _encoding(data: bytes) -> str:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    # In another code page a name may go unmatched, but every byte is written back as it was.
    text = data.decode(errors="ignore")
    return "cp1252" if text.isascii() and not data.isascii() else "utf-8"


def _rows(text: str, separator: str) -> list[list[str]]:
    """Each row's cells as they are written, and last its line ending."""
    sign = re.escape(separator)
    cell = rf'( *"(?:[^"]|"")*" *(?={sign}|[\r\n]|\Z)|[^{sign}\r\n]*)({sign}|\r*\n|\r|\Z)'
    rows: list[list[str]] = [[]]
    for found in re.finditer(cell, text):
        rows[-1].append(found[1])
        if found[2] != separator:
            rows[-1].append(found[2])
            rows.append([])
    return rows[:-1]


def _regularity(rows: list[list[str]]) -> tuple[int, int]:
    """How many rows have the commonest length, and that length."""
    lengths = Counter(len(row) for row in rows if len(row) > 2)
    return max(((count, length) for length, count in lengths.items()), default=(0, 0))


def _value(raw: str) -> str:
    raw = raw.strip()
    return (
        raw[1:-1].replace('""', '"').strip() if len(raw) > 1 and raw[0] == '"' == raw[-1] else raw
    )
