"""Invented classes, matched and graded without a kernel."""

import csv
import io
import json
import zipfile
from functools import partial

from lecturelib.course._cli import main
from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.intake._students import students
from lecturelib.course.grade.results._row import Result, Row
from lecturelib.course.grade.roster._upload import Roster
from tests.course.grade.tiny_set import rows, submission, write_set

MOODLE = "{}_{}_assignsubmission_file/hw1.ipynb".format


def upload(folder, roster, scores, *, total=20, **options):
    """The filled roster and the remarks. ``scores`` maps a file to its score, or to its bytes."""
    path = folder / "roster.csv"
    path.write_bytes(roster if isinstance(roster, bytes) else roster.encode())
    scores_of = {partial(io.BytesIO, each): each for each in scores.values()}
    openers = zip(scores, scores_of, strict=True)
    files = [File(tuple(name.split("/")), opener) for name, opener in openers]
    graded = []
    for student in students(files, "hw1")[0]:
        own = (scores_of[file.open] for _, file in student.files)
        score = next(each for each in own if not isinstance(each, bytes))
        result = Result({"q": score or 0}, ["empty"] * (score is None), score is not None)
        graded.append(Row(student.label, student.owner, [result]))
    owners = {row.student: row.owner for row in graded}
    return Roster(path, "hw1", owners, **options).filled(graded, total)


def marks(folder, roster, scores, heading="hw1", **options):
    """The column of marks in the upload, and the remarks as one text."""
    content, remarks = upload(folder, roster, scores, **options)
    table = csv.DictReader(io.StringIO(content.decode()))
    return [row[heading] for row in table], "\n".join(remarks)


class Course:
    """The tiny set, graded through the command line. A notebook is given by its score, 0 to 3."""

    def __init__(self, folder, capsys, extra=()):
        self.folder, self.out, self.capsys = folder, folder / "out", capsys
        self.set = write_set(folder / "sets", extra)

    def notebook(self, score):
        if isinstance(score, str | bytes):
            return score
        double = f"def double(x):\n    return {2 if score & 1 else 3} * x"
        square = f"def square(x):\n    return x**{2 if score & 2 else 3}"
        return json.dumps(submission(self.set, double, square))

    def grade(self, work, *options, roster=None):
        with zipfile.ZipFile(self.folder / "in.zip", "w") as archive:
            for name, score in work.items():
                archive.writestr(
                    zipfile.ZipInfo(name, (2026, 10, 20, 9, 0, 0)), self.notebook(score)
                )
        if roster:
            (self.folder / "roster.csv").write_text(roster, "utf-8")
            options += ("--roster", self.folder / "roster.csv")
        places = [self.folder / "in.zip", "--source", self.folder / "sets", "--out", self.out]
        status = main(["grade", "tiny", *map(str, [*places, "--unconfined", *options])])
        self.said = "".join(self.capsys.readouterr())
        return status

    def adjust(self, lines):
        (self.out / "adjustments.csv").write_text(f"student,change,reason\n{lines}\n", "utf-8")

    def column(self, heading):
        return {name: row[heading] for name, row in rows(self.out / "grades.csv").items()}

    def read(self, name):
        return (self.out / name).read_text("utf-8")

    def published(self):
        """Every file that a teacher sees."""
        paths = (path.relative_to(self.out) for path in self.out.rglob("*") if path.is_file())
        return {path: (self.out / path).read_bytes() for path in paths if str(path)[0] != "."}
