"""What ``lecturelib new`` wrote in a folder, to tell later what the lecturer changed."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from lecturelib.course.common._disk import write_whole
from lecturelib.course.common._errors import CommandError

RECORD = ".lecturelib-edition.json"
FORMAT = 1


@dataclass
class Record:
    chapters: list[str] | None = None  # None stands for the whole book
    title: str | None = None
    files: dict[str, str] = field(default_factory=dict)  # the fingerprint of each, as we wrote it


def fingerprint(content: bytes) -> str:
    """Git and some editors change the ends of lines, which is no change by the lecturer."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def read_record(folder: Path) -> Record | None:
    path = folder / RECORD
    if not path.exists():
        return None
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] > FORMAT:
            raise CommandError(f"{folder} was made by a later lecturelib; upgrade this one")
        return Record(stored["chapters"], stored["title"], dict(stored["files"]))
    except (ValueError, KeyError, TypeError):
        raise CommandError(
            f"{path} is damaged, so your changes cannot be told from ours, and nothing was "
            "replaced. Restore it from a backup, or make a new folder and copy your files there"
        ) from None


def save_record(folder: Path, record: Record) -> None:
    write_whole(
        folder / RECORD, json.dumps({"format": FORMAT, **asdict(record)}, indent=1).encode()
    )
