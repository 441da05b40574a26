"""Right work earns its points, wrong work does not, and the teacher can see why."""

import json
import sys
import zipfile
from pathlib import Path

import nbgrader
import pytest

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade._command import run
from lecturelib.course.grade.running._kernel import Kernel
from lecturelib.course.grade.running._output import Outcome
from tests.course.grade.tiny_set import (
    DOUBLE,
    SQUARE,
    cell,
    code,
    rows,
    save,
    submission,
    write_set,
)
from tests.homework.sets import solution

ONLY_ON_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="no limit on memory elsewhere")
NEEDS_OPERATOR = "def double(x):\n    return operator.mul(2, x)"
WRONG = "def double(x):\n    return 3 * x"
COLAB = "import absent, os\nfrom google.colab import drive\ndrive.mount('/x')\n%matplotlib widget\n"
PARTS = """from lecturelib import homework as hw
@hw.check
def q3():
    with hw.part("a", 1):
        assert square(3) == 9
        ### BEGIN HIDDEN TESTS
        assert square(7) == 49, "seven"
        ### END HIDDEN TESTS
    with hw.part("b", 3):
        assert double(3) == 6, "three"
"""
RUNAWAY = """import numpy as np
draws = []
while True:
    draws.append(np.zeros(10**6))
ROOM = 2 * 10**6
def double(x):
    return (x + x + np.zeros(ROOM))[0]
"""
CREDIT = "import numpy as np\nnp.float64(1 if double(1) == 2 else 0.25)"


def folder(who):
    return f"{who}_{len(who)}{ord(who[0])}_assignsubmission_file"


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("class")
    extra = [cell("q3", PARTS, grade=True, points=4), cell("q4", CREDIT, grade=True, points=1)]
    tiny = write_set(root / "sets", extra)
    pasted = submission(tiny, a1=WRONG)
    pasted["cells"] += [
        code(DOUBLE),
        *(code(c.source) for c in tiny.released.cells[3:] if c.id[3] == "q"),
    ]
    late_import = submission(
        tiny, a1="TWO = operator.add(1, 1)\ndef double(x):\n    return TWO * x"
    )
    late_import["cells"].append(code("import operator"))
    stale = submission(tiny, a2="def square(x):\n    return x * x + (x == 3)")
    stale["cells"][6]["outputs"] = [{"output_type": "stream", "text": ["Q3: passed.\n"]}]
    notebooks = {
        "below": late_import,
        "formerly": stale,
        "runaway": submission(tiny, a1=RUNAWAY if sys.platform == "linux" else DOUBLE),
        "aborted": submission(tiny, a1=f"import os\nos._exit(1)\n{DOUBLE}"),
        "colab": submission(tiny, a1=f"{COLAB}import operator\n{NEEDS_OPERATOR}"),
        "inner": submission(tiny, a1="def double(x):\n    import absent\n    return 2 * x"),
        "pasted": pasted,
        "typed": submission(tiny, a1=NEEDS_OPERATOR, q1="import operator\nassert double(2) == 4"),
        "rebound": submission(
            tiny,
            setup="import math\nimport random",
            a1="from numpy import random\ndef double(x):\n    return 2 * x + 0 * random.rand()",
        ),
        "module": submission(tiny, a1="from my_tools import double"),
        "semicolon": submission(tiny, a1=WRONG, a2=SQUARE + "\nsquare(1);"),
        "hidden": submission(tiny, a2="def square(x):\n    return x * x if x < 5 else 0"),
        "endless": submission(tiny, a2="def square(x):\n    while x == 3: pass\n    return x * x"),
    }
    with zipfile.ZipFile(root / "download.zip", "w") as archive:
        for who, notebook in notebooks.items():
            archive.writestr(f"{folder(who)}/tiny.ipynb", json.dumps(notebook))
        archive.writestr(f"{folder('module')}/my_tools.py", DOUBLE)
    ids = [folder(who).split("_")[1] for who in ("colab", "hidden", "nobody")]
    lines = [f"Participant {id},,8.00\n" for id in ids]
    (root / "roster.csv").write_text("".join(["Identifier,Grade,Maximum Grade\n", *lines]))

    def grade():
        options = {"source": root / "sets", "roster": root / "roster.csv", "timeout": 8, "jobs": 2}
        run("tiny", root / "download.zip", out=root / "out", **options)

    grade()
    sheet = {name.split()[0]: row for name, row in rows(root / "out/grades.csv").items()}
    return root / "out", sheet, grade


@pytest.mark.parametrize("who", ["colab", "inner", "pasted", "typed", "rebound", "module"])
def test_what_passes_on_the_students_machine_earns_its_points(graded, who):
    assert graded[1][who]["score"] == "8"


def test_the_status_names_the_lines_that_failed_here(graded):
    for line in ("import absent", "from google.colab import drive", "%matplotlib widget"):
        assert f"skipped: {line}" in graded[1]["colab"]["status"]


@pytest.mark.parametrize(
    "who, score, status",
    [
        ("below", "8", "cells out of order: q1 needs a cell below it"),
        ("formerly", "7", "passed in the saved notebook, but not here: q3"),
        ("hidden", "7", "only hidden tests failed in q3"),
        ("aborted", "8", "dead kernel in q1"),
        pytest.param("runaway", "8", "out of memory in q1", marks=ONLY_ON_LINUX),
    ],
)
def test_points_that_were_at_risk_are_kept_if_they_can_be_and_listed(graded, who, score, status):
    assert graded[1][who]["score"] == score and graded[1][who]["status"].startswith(status)
    assert status in (graded[0] / "report.html").read_text("utf-8")


def test_parts_and_partial_credit(graded):
    marks = {who: (row["q3"], row["q4"]) for who, row in graded[1].items()}
    assert marks["semicolon"] == ("1", "0.25")
    assert marks["hidden"] == marks["endless"] == ("3", "1")


def test_only_the_teacher_is_told_what_a_hidden_test_said(graded):
    out = graded[0]
    assert "(a) Hidden test. seven" in (out / "report.html").read_text("utf-8")
    with zipfile.ZipFile(out / "feedback.zip") as archive:
        assert len(archive.namelist()) == len(graded[1])
        page = archive.read(f"{folder('hidden')}/feedback.html").decode()
    assert "(a) A hidden test failed" in page and "(b) Passed" in page and "seven" not in page


def test_the_upload_has_the_marks_and_a_blank_for_the_absent(graded):
    lines = (graded[0] / "upload.csv").read_text().splitlines()
    assert [line.split(",")[1] for line in lines] == ["Grade", "8", "7", ""]


def test_grading_again_runs_only_what_ran_out_of_time_or_crashed(graded, monkeypatch):
    out, _, grade = graded
    before, start, started = (out / "grades.csv").read_bytes(), Kernel.start, []
    monkeypatch.setattr(Kernel, "start", lambda *args: (started.append(1), start(*args)))
    grade()
    assert len(started) == 1 + 2 and (out / "grades.csv").read_bytes() == before


def test_grading_stops_if_a_failure_would_go_unheard(tmp_path, monkeypatch):
    tiny = write_set(tmp_path)
    monkeypatch.setattr(Outcome, "_hear", lambda self, news: setattr(self, "finished", True))
    with pytest.raises(CommandError, match="`assert False` did not fail"):
        run(
            "tiny",
            save(tmp_path / "a.ipynb", tiny.released),
            source=tmp_path,
            out=tmp_path / "out",
            timeout=None,
        )
    assert not (tmp_path / "out/grades.csv").exists()


def test_nbgraders_own_example_of_two_notebooks(tmp_path):
    guide = Path(nbgrader.__file__).parent / "docs" / "source" / "user_guide"
    run("ps1", guide / "submitted", source=guide / "source", out=tmp_path, timeout=None)
    found = [
        (r["score"], r["max_score"], r["handed in"][:10])
        for r in rows(tmp_path / "grades.csv").values()
    ]
    assert found == [("1.5", "13", "2015-02-02"), ("3", "13", "2015-02-01")]


def test_a_notebook_from_the_first_release_earns_its_points(tmp_path):
    notebook = json.loads(Path(__file__).with_name("hw1-first-release.json").read_bytes())
    for each in notebook["cells"]:
        name = each["metadata"].get("nbgrader", {}).get("grade_id", "")
        each["source"] = solution("hw1", name[-1]) if name[:6] == "answer" else each["source"]
    run(
        "hw1", save(tmp_path / "a.ipynb", notebook), source=None, out=tmp_path / "out", timeout=None
    )
    status = "worth a look: code that is the same as the published solution"
    assert list(rows(tmp_path / "out/grades.csv")["a"].values())[:4] == ["a", "20", "20", status]
    assert "Problem 1. A lifetime: 2 of 2" in (tmp_path / "out/feedback/a.html").read_text("utf-8")
