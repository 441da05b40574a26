"""``lecturelib grade``: mark a download, and write the sheet, the upload and the pages."""

from collections import Counter
from contextlib import suppress
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._kernels import cores
from lecturelib.course.common._sources import digest
from lecturelib.course.grade import _sets
from lecturelib.course.grade._grading import Grading
from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade._trial import TIMEOUT, cells_of
from lecturelib.course.grade.intake._files import listed
from lecturelib.course.grade.intake._students import Student, students
from lecturelib.course.grade.intake.platforms._known import FOLDER
from lecturelib.course.grade.intake.platforms._platform import Owner
from lecturelib.course.grade.results import (
    _adjustments,
    _old_sheet,
    _record,
    _similarity,
    _updating,
)
from lecturelib.course.grade.results._pages import feedback, report
from lecturelib.course.grade.results._record import RECORD, Record
from lecturelib.course.grade.results._row import Row, number
from lecturelib.course.grade.results._saving import RESULTS, OutputFolder, output_folder
from lecturelib.course.grade.results._sheet import sheet
from lecturelib.course.grade.roster._upload import Roster
from lecturelib.course.grade.running._cache import MarkCache
from lecturelib.course.grade.running._marking import Marker
from lecturelib.course.grade.running._sandbox import NoSandbox, Sandbox

MOST_JOBS = 4  # unless more are asked for


def run(
    name: str,
    path: Path,
    *,
    source: Path | None,
    out: Path | None,
    timeout: int | None,
    roster: Path | None = None,
    column: str | None = None,
    key: str | None = None,
    update: bool = False,
    jobs: int | None = None,
    confine: bool = True,
) -> None:
    if (column or key) and not roster:
        raise CommandError("--column and --key name columns of the roster; give that with --roster")
    notebooks, out = _sets.load_all(name, source), out or Path("grades", name)
    _sets.require_no_blanks(notebooks)
    problems = list(_sets.problems(notebooks).values())
    total = sum(problem.points for problem in problems)
    written = ("feedback", "earlier", _adjustments.NAME, *RESULTS)
    ours = [out, *(out / each for each in written), *([roster] if roster else [])]

    with listed(path, [*ours, notebooks[0].path.parent]) as files:
        everyone, ignored = students(files, name)
        if not everyone:
            raise CommandError(f"{path} holds no notebook; give the download, or a folder of them")
        with output_folder(out) as output:
            # Whatever can be refused is read first, before the long part.
            last_run = _record.read(out)
            earlier = {}
            if update:
                kept = _updating.earlier_rows(last_run, output, notebooks)
                _updating.take_earlier_labels(everyone, kept, name)
                earlier = {row.student: row for row in kept}
            owners = _owners(everyone, earlier)
            gradebook = Roster(roster, name, owners, column=column, key=key) if roster else None
            adjustments = _adjustments.read(out, owners)
            sandbox = _sandbox([path, *ours, source or notebooks[0].path.parent], confine)
            print(_recognised(everyone, gradebook), flush=True)

            cache = MarkCache(out / ".marks", Marker(timeout or TIMEOUT, sandbox, [path, *ours]))
            grading = Grading(notebooks, cache, output)
            try:
                grading.grade(everyone, jobs or min(cores(), MOST_JOBS))
                rows = _rows(owners, grading, earlier)
                grading.require_sound_set(rows)
            except KeyboardInterrupt:
                so_far = _rows(owners, grading, earlier)
                _adjustments.apply(adjustments, so_far, total)
                _save_unfinished(output, sheet(problems, so_far), len(so_far), len(owners))
                raise
            _adjustments.apply(adjustments, rows, total)
            _similarity.flag(rows, _solution_pieces(notebooks))

            remarks = _remarks(out, last_run, rows, ignored, update)
            had_upload = (out / "upload.csv").exists()
            if gradebook:
                content, about_upload = gradebook.filled(rows, total)
                output.write("upload.csv", content)
                remarks += about_upload
            _write_results(output, notebooks, rows, remarks)
            output.publish()
            _adjustments.create(out)

    for row in rows:
        if update and row.student in grading.done:
            print(_what_changed(row, earlier.get(row.student)))
        if row.needs_a_look:
            print(f"{row.student}: {row.status}")
    for remark in remarks:
        print(remark)
    unchanged = f" ({len(cache.recalled)} notebooks were unchanged)" if cache.recalled else ""
    names = ", ".join(each for each in RESULTS if (out / each).exists())
    print(f"Graded {len(everyone)}{unchanged}. In {out}: {names}")
    if output.earlier:
        print(f"The files that this run replaced are in {output.earlier}")
    if had_upload and not gradebook:
        print("So is upload.csv, which had the earlier marks. Give --roster to make a new one.")
    if gradebook and gradebook.writer.upload_advice:
        print(gradebook.writer.upload_advice)


def _owners(everyone: list[Student], earlier: dict[str, Row]) -> dict[str, Owner]:
    """Everyone who will be in the results, in the order of the sheet."""
    owners = {label: row.owner for label, row in earlier.items()}
    for student in everyone:
        owners[student.label] = _updating.merged_owner(student.owner, earlier.get(student.label))
    return dict(sorted(owners.items(), key=lambda item: (item[0].casefold(), item[0])))


def _rows(owners: dict[str, Owner], grading: Grading, earlier: dict[str, Row]) -> list[Row]:
    rows = []
    for label, owner in owners.items():
        if label in grading.done:
            results = _updating.merged_results(grading.done[label], earlier.get(label))
            rows.append(Row(label, owner, results))
        elif label in earlier:
            rows.append(earlier[label])
    return rows


def _what_changed(row: Row, earlier: Row | None) -> str:
    before = f"had {number(earlier.earned)}" if earlier else "is new"
    return f"{row.student} {before}, and now earns {number(row.earned)}"


def _recognised(everyone: list[Student], gradebook: Roster | None) -> str:
    counts = Counter(student.owner.platform for student in everyone)
    origins = " and ".join(
        f"{count} " + ("by file or folder name" if platform == FOLDER.name else f"from {platform}")
        for platform, count in counts.most_common()
    )
    return f"Submissions: {origins}." + (f" {gradebook.summary}" if gradebook else "")


def _sandbox(secrets: list[Path], confine: bool) -> Sandbox | NoSandbox:
    sandbox = Sandbox(secrets)
    if not (obstacle := sandbox.obstacle() if confine else "--unconfined was given"):
        return sandbox
    print(
        f"Students' code is NOT confined: {obstacle}. It can read and change your files and use "
        "the network, so grade in a container or a spare account. Ctrl-C stops.",
        flush=True,
    )
    return NoSandbox()


def _solution_pieces(notebooks: list[HomeworkSet]) -> _similarity.Pieces:
    each = (_similarity.pieces(notebook, cells_of(notebook.source)) for notebook in notebooks)
    return {code: size for pieces in each for code, size in pieces.items()}


def _remarks(
    out: Path, last_run: Record | None, rows: list[Row], ignored: list[str], update: bool
) -> list[str]:
    """What the teacher should know that is about no one row."""
    remarks = _adjustments.unread_workbooks(out)
    if ignored:
        remarks.append(f"Nobody's work, so not graded: {', '.join(ignored)}")
    if last_run is None:
        return [*remarks, _old_sheet.REMARK] if update else remarks
    if not update:
        remarks += _updating.undone(last_run.rows, rows)
    old_sheet = out / "grades.csv"
    if old_sheet.is_file() and digest([old_sheet.read_bytes()]) != last_run.sheet:
        remarks.append(
            "grades.csv was edited after the last run, and those edits are not in these marks. "
            f"That file is now under earlier/. Put lasting changes in {_adjustments.NAME}"
        )
    return remarks


def _write_results(
    output: OutputFolder, notebooks: list[HomeworkSet], rows: list[Row], remarks: list[str]
) -> None:
    name, problems = notebooks[0].name, list(_sets.problems(notebooks).values())
    for row in rows:
        parts = [output.read(result.details) for result in row.results if result.details]
        output.write(f"feedback/{row.page}", feedback(name, problems, row, parts))
    pages = {row.owner.feedback or row.page: f"feedback/{row.page}" for row in rows}
    output.write_archive("feedback.zip", pages)
    output.write("report.html", report(name, problems, rows, remarks))
    output.write("grades.csv", content := sheet(problems, rows))
    output.write(RECORD, Record(name, _sets.version(notebooks), digest([content]), rows).content())


def _save_unfinished(output: OutputFolder, content: bytes, finished: int, everyone: int) -> None:
    if not finished:
        return
    with suppress(OSError, CommandError):  # The terminal may be gone, or the disk full.
        output.publish_alone("grades-unfinished.csv", content)
        so_far = output.folder / "grades-unfinished.csv"
        print(f"The unchecked marks of {finished} of {everyone} students are in {so_far}")
