"""The results as data, so that ``--update`` can add to them without grading everyone again."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from lecturelib.course._errors import CommandError
from lecturelib.course.grade.intake._students import Student
from lecturelib.course.grade.intake.platforms._known import FOLDER
from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.results._naming import students_called
from lecturelib.course.grade.results._row import Result, Row

RECORD = ".record/results.json"
FORMAT = 1
GRADE_ALL = "Grade the whole download once without --update; no earlier file is lost"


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


def rows_to_update(record: Record | None, folder: Path, homework: str, version: str) -> list[Row]:
    if record is None and not (folder / "grades.csv").exists():
        raise CommandError(f"{folder} has no results to update; check --out, or leave out --update")
    if record is None:
        raise CommandError(
            f"the results in {folder} cannot be updated: an older lecturelib wrote them, or their "
            f"folder .record is missing or damaged. {GRADE_ALL}"
        )
    if record.homework != homework:
        raise CommandError(f"{folder} holds the results of {record.homework}; check --out")
    if record.version != version:
        raise CommandError(
            f"the tests of {homework} have changed since the results in {folder} were made, so "
            f"old and new marks would not compare. {GRADE_ALL}"
        )
    return record.rows


def take_earlier_labels(students: list[Student], earlier: list[Row], homework: str) -> None:
    """Give each student the label of their earlier row. A new one gets a label that is free."""
    taken, updated = {row.student.casefold() for row in earlier}, set()
    for student in students:
        if label := _earlier_label(student, earlier):
            if label in updated:
                raise CommandError(f"two of the given files are those of {label}; give only one")
            student.label = label
            updated.add(label)
            continue
        if student.label.casefold() == homework.casefold():
            raise CommandError(
                f"nothing says whose {student.files[0][1].name} is; name the file after the "
                "student, as in the first column of grades.csv"
            )
        while student.label.casefold() in taken:
            student.label += " (new)"
        taken.add(student.label.casefold())


def _earlier_label(student: Student, earlier: list[Row]) -> str:
    """By the platform's id, or by name for work that came another way, such as by e-mail."""
    owner = student.owner
    same_platform = [row for row in earlier if row.owner.platform == owner.platform]
    labels = [row.student for row in same_platform if row.owner.identity == owner.identity]
    if not labels and owner.platform == FOLDER.name:
        labels = students_called(owner.name, {row.student: row.owner for row in earlier})
    elif not labels:
        by_hand = {row.student: row.owner for row in earlier if row.owner.platform == FOLDER.name}
        labels = [
            *(row.student for row in same_platform if set(row.owner.codes) & set(owner.codes)),
            *students_called(owner.name or owner.label, by_hand),
        ]
    if len(labels) > 1:
        raise CommandError(
            f"{student.label} could be {' or '.join(labels)}; name the file as in the first "
            "column of grades.csv"
        )
    return labels[0] if labels else ""


def merged_owner(new: Owner, earlier: Row | None) -> Owner:
    """A file from outside the platform keeps the ids that lead to the student's row."""
    return earlier.owner if earlier and new.platform == FOLDER.name else new


def merged_results(new: list[Result], earlier: Row | None) -> list[Result]:
    """A file that cannot be graded does not take the place of one that was."""
    if earlier is None:
        return new
    merged = []
    for later, before in zip(new, earlier.results, strict=True):
        if before.graded and not later.graded:
            note = f"the earlier marks stand, since the update was not graded ({later.notes[-1]})"
            later = replace(before, notes=[*before.notes, note])
        merged.append(later)
    return merged
