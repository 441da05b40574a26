"""``--update``: find each given student among the earlier results, and merge the two."""

import re
from dataclasses import replace

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade import _sets
from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade.intake._students import Student
from lecturelib.course.grade.intake.platforms._known import FOLDER, UNRECORDED
from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.results import _old_sheet
from lecturelib.course.grade.results._naming import is_platform_id, students_called
from lecturelib.course.grade.results._old_sheet import GRADE_ALL
from lecturelib.course.grade.results._record import Record
from lecturelib.course.grade.results._row import Result, Row, number
from lecturelib.course.grade.results._saving import OutputFolder

TIME = re.compile(r"\d{4}-\d\d-\d\d \d\d:\d\d")  # Times that start so can be compared as text.


def earlier_rows(
    record: Record | None, output: OutputFolder, notebooks: list[HomeworkSet]
) -> list[Row]:
    folder, homework = output.folder, notebooks[0].name
    if record is None and not (folder / "grades.csv").exists():
        raise CommandError(f"{folder} has no results to update; check --out, or leave out --update")
    if record is None:
        return _old_sheet.read(output, notebooks)
    if record.homework != homework:
        raise CommandError(f"{folder} holds the results of {record.homework}; check --out")
    if record.version != _sets.version(notebooks):
        raise CommandError(
            f"the tests of {homework} have changed since the results in {folder} were made, so "
            f"old and new marks would not compare. {GRADE_ALL}"
        )
    return record.rows


def take_earlier_labels(students: list[Student], earlier: list[Row], homework: str) -> None:
    """Give each student the label of their earlier row. A new one gets a label that is free."""
    taken, updated = {row.student.casefold() for row in earlier}, set()
    for student in students:
        labels = _earlier_labels(student.owner, earlier)
        if len(labels) > 1:
            raise CommandError(
                f"{student.label} could be {' or '.join(labels)}; name the file as in the first "
                "column of grades.csv"
            )
        if labels:
            if labels[0] in updated:
                raise CommandError(f"two of the given files are those of {labels[0]}; give one")
            student.label = labels[0]
            updated.add(student.label)
            continue
        if student.label.casefold() == homework.casefold():
            raise CommandError(
                f"nothing says whose {student.files[0][1].name} is; name the file after the "
                "student, as in the first column of grades.csv"
            )
        while student.label.casefold() in taken:
            student.label += " (new)"
        taken.add(student.label.casefold())


def _earlier_labels(owner: Owner, earlier: list[Row]) -> list[str]:
    """By the platform's id, or by name for work that came another way, such as by e-mail."""
    if same := [row.student for row in earlier if _is_same(owner, row.owner)]:
        return same
    if owner.platform == FOLDER.name:
        return _by_file_name(owner.name, {row.student: row.owner for row in earlier})
    same_platform = [row for row in earlier if row.owner.platform == owner.platform]
    from_folders = {row.student: row.owner for row in earlier if row.owner.platform == FOLDER.name}
    by_code = [row.student for row in same_platform if set(row.owner.codes) & set(owner.codes)]
    return by_code + (
        students_called(owner.label, from_folders) or students_called(owner.name, from_folders)
    )


def _is_same(new: Owner, earlier: Owner) -> bool:
    if earlier.platform == UNRECORDED.name:
        return new.label == earlier.label
    return new.identity == earlier.identity


def _by_file_name(name: str, owners: dict[str, Owner]) -> list[str]:
    """A student who names a file with a number means their own, and not the platform's id."""
    labels = students_called(name, owners)
    for label in labels:
        if is_platform_id(name, owners[label]):
            raise CommandError(
                f"{name} could be a student number, or the platform's id for {label}; name the "
                "file as in the first column of grades.csv"
            )
    return labels


def merged_owner(new: Owner, earlier: Row | None) -> Owner:
    """A file from outside the platform keeps the ids that lead to the student's row."""
    return earlier.owner if earlier and new.platform == FOLDER.name else new


def merged_results(new: list[Result], earlier: Row | None) -> list[Result]:
    """For each notebook of the set, the result that counts."""
    if earlier is None:
        return new
    return [_merged(*pair) for pair in zip(new, earlier.results, strict=True)]


def _merged(new: Result, earlier: Result) -> Result:
    if earlier.graded and not new.graded:
        note = f"the earlier marks stand, since the update was not graded ({new.notes[-1]})"
        return replace(earlier, notes=[*earlier.notes, note])
    if TIME.match(new.when) and TIME.match(earlier.when) and new.when < earlier.when:
        note = f"counted the update, of {new.when}, and not the later attempt of {earlier.when}"
        new = replace(new, notes=[*new.notes, note])
    return replace(new, is_update=True)


def undone(earlier: list[Row], rows: list[Row]) -> list[str]:
    """Remarks on what a run without ``--update`` drops of the last results."""
    now = {row.student: row for row in rows}
    remarks = [
        f"{row.student} had {number(row.earned)} from work given with --update, and now has "
        f"{number(now[row.student].earned)}. If that work counts, give it with --update again"
        for row in earlier
        if any(result.is_update for result in row.results)
        and row.student in now
        and now[row.student].earned != row.earned
    ]
    if gone := [row.student for row in earlier if row.student not in now]:
        remarks.append(
            f"In the last results, but not in these: {', '.join(gone)}. To add work to the "
            "results and keep the rest, give --update"
        )
    return remarks
