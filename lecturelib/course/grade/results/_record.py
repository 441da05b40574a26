"""The results as data, so that ``--update`` can add to them without grading everyone again."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.results._row import Result, Row

RECORD = ".record/results.json"
FORMAT = 1


@dataclass(frozen=True)
class Record:
    homework: str
    version: str  # of the set's tests
    sheet: str  # a digest of the grades.csv that went with it
    rows: list[Row]

    def content(self) -> bytes:
        rows = [
            {"student": r.student, "owner": asdict(r.owner), "results": [*map(asdict, r.results)]}
            for r in self.rows
        ]
        fields = {"homework": self.homework, "version": self.version, "sheet": self.sheet}
        return json.dumps({"format": FORMAT, **fields, "rows": rows}).encode()


def read(folder: Path) -> Record | None:
    """None if there is no record, or none that can be trusted."""
    try:
        stored = json.loads((folder / RECORD).read_bytes())
        rows = [
            Row(
                row["student"],
                Owner(**row["owner"] | {"codes": tuple(row["owner"]["codes"])}),
                [Result(**result) for result in row["results"]],
            )
            for row in stored["rows"]
        ]
        record = Record(stored["homework"], stored["version"], stored["sheet"], rows)
        details = [result.details for row in rows for result in row.results if result.details]
        is_whole = all((folder / name).is_file() for name in details)
        return record if stored["format"] == FORMAT and is_whole else None
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return None
