"""Read the cells of a notebook, however an editor or a mail program has saved it."""

import codecs
import json
import re
from dataclasses import dataclass
from typing import Any

PASSED = re.compile(r"^(?:\((\w+)\)|.+:) passed\.$", re.M)  # as `homework.check` prints it


class Unreadable(Exception):
    """A submission cannot be graded. The message is its status."""


@dataclass(frozen=True)
class Cell:
    source: str
    kind: str
    id: str = ""
    grade_id: str = ""
    saved_passes: tuple[str, ...] = ()  # parts that its saved output shows as passed; "" for all


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """Only the bytes at fault are read in a legacy code page. Code and JSON are ASCII in any."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as_cp1252", _as_cp1252)


def read_text(data: bytes) -> str:
    """This finds UTF-8, UTF-16 and UTF-32, with a byte-order mark or without."""
    return data.decode(json.detect_encoding(data), "as_cp1252")


def read_json(data: bytes) -> Any:
    text = read_text(data)
    text = text.strip("\ufeff\x00\x1a \t\r\n")
    if not text:
        raise Unreadable("empty: the file holds nothing")
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        raise Unreadable(f"not JSON: {_looks_like(text, error)}") from error
    except (RecursionError, ValueError) as error:
        raise Unreadable("not JSON: it cannot be parsed") from error


def read_cells(data: bytes) -> list[Cell]:
    """The cells alone. Neither their outputs nor the notebook's metadata need be valid."""
    match read_json(data):
        case {"cells": list(found)} | {"worksheets": [{"cells": list(found)}, *_]}:
            cells = [_cell(raw) for raw in found if isinstance(raw, dict)]
        case _:
            raise Unreadable("not a notebook: the file is JSON, but has no list of cells")
    if not any(cell.source.strip() for cell in cells):
        raise Unreadable("empty: the notebook's cells hold nothing")
    return cells


def read_script(data: bytes) -> list[Cell]:
    """A notebook that was saved as a ``.py`` file, cut where editors mark its cells."""
    pieces = re.split(r"(?m)^# ?(?:%%|In\[).*$", read_text(data))
    return [_cell({"cell_type": "code", "source": piece}) for piece in pieces]


def _cell(raw: dict[str, Any]) -> Cell:
    text = _joined(raw.get("source", raw.get("input")))  # "input" in format 3
    text = text.replace("\r\n", "\n").encode(errors="replace").decode()
    return Cell(
        text,
        _field(raw, "cell_type"),
        _field(raw, "id") or _field(raw, "metadata", "id"),  # the second is Colab's
        _field(raw, "metadata", "nbgrader", "grade_id"),
        _saved_passes(raw, text),
    )


def _saved_passes(raw: dict[str, Any], source: str) -> tuple[str, ...]:
    """What the student last saw, if this cell is a test. It never earns a point."""
    outputs = raw.get("outputs")
    outputs = outputs if isinstance(outputs, list) else []
    printed = "\n".join(_joined(out.get("text")) for out in outputs if isinstance(out, dict))
    if verdicts := PASSED.findall(printed):
        return tuple(verdicts)
    has_run = isinstance(raw.get("execution_count"), int)
    has_failed = any(_field(output, "output_type") == "error" for output in outputs)
    is_plain_test = "assert" in source and ".check" not in source and "@check" not in source
    return ("",) if is_plain_test and has_run and not has_failed else ()


def _joined(text: Any) -> str:
    return "".join(map(str, text)) if isinstance(text, list) else str(text or "")


def _field(value: Any, *keys: str) -> str:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value if isinstance(value, str) else ""


def _looks_like(text: str, error: json.JSONDecodeError) -> str:
    for start, kind in (("%PDF", "a PDF"), ("PK", "a zip archive"), ("<", "a web page")):
        if text.startswith(start):
            return f"it looks like {kind}"
    if text.startswith("{"):
        return f"the file is damaged or cut short at line {error.lineno}"
    return "it is not a notebook file"
