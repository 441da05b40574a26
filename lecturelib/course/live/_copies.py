"""Copy the book's pages into a student's folder, never over a file that is there.

A student's edits change a file too, so its content cannot tell whether the book has moved on.
`RECORD` therefore maps each copied page to the SHA-256 of the original at the time.
"""

import hashlib
import json
import os
from dataclasses import dataclass, field
from pathlib import Path

RECORD = ".lecturelib-copies.json"


@dataclass
class Outcome:
    copied: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)  # differs from the book, and has no record


def copy_pages(pages: dict[str, bytes], folder: Path) -> Outcome:
    folder.mkdir(parents=True, exist_ok=True)
    before = _read_record(folder / RECORD)
    record, outcome = dict(before), Outcome()
    try:
        for name, original in pages.items():
            target = folder / name
            version = hashlib.sha256(original).hexdigest()
            if not os.path.lexists(target):
                _create(target, original)
                outcome.copied.append(name)
            if target.is_file() and target.read_bytes() == original:
                record[name] = version
            elif name not in record:
                outcome.unknown.append(name)
            elif record[name] != version:
                outcome.outdated.append(name)
    finally:
        if record != before:
            (folder / RECORD).write_text(json.dumps(record, indent=1), encoding="utf-8")
    return outcome


def _create(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    file = target.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:  # half a notebook would be taken for the student's work next time
        target.unlink()
        raise


def _read_record(path: Path) -> dict[str, str]:
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}
