"""Adjustments, updates, attempts, and an output folder that holds one run's results or none."""

import errno
import io
import json
import shutil
import zipfile
from pathlib import Path

import pytest
from nbformat import v4

from lecturelib.course.grade import _grading
from lecturelib.course.grade.results._saving import output_folder
from tests.course.grade.classes import MOODLE, Course
from tests.course.grade.tiny_set import cell

CLASS = {"ada.ipynb": 1, "bo.ipynb": 3}
ROSTER = "Name,tiny\nada,\nbo,\n"
IN_MOODLE = {MOODLE("Ada Vole", 1): 1, MOODLE("Bo Wren", 2): 3}
WORKSHEET = "Identifier,Full name,Grade,Maximum Grade\n" + "".join(
    f"Participant {k},{name},,3\n" for k, name in enumerate(["Ada Vole", "Bo Wren", "Cy Newt"], 1)
)


def uploaded(course):
    return [line.split(",")[-2] for line in course.read("upload.csv").splitlines()[1:]]


def test_the_command_says_what_it_recognised_and_warns_of_the_upload(course):
    assert course.grade(IN_MOODLE, roster=WORKSHEET) == 0
    assert "2 from Moodle. Students are matched by “Identifier” and “Full name”" in course.said
    assert "marks to Moodle before feedback.zip" in course.said
    assert "which are kept: Cy Newt" in course.read("report.html")
    course.grade({"ada_1_900_a.ipynb": 3}, roster="Student,ID,tiny (5)\nAda,1,\n")
    assert "1 from Canvas" in course.said and "Export just before" in course.said


def test_an_adjustment_lasts_and_shows_everywhere(course):
    course.grade(CLASS)
    course.adjust("ADA,+1.5,=appeal <b>\nada,−0.25,late, by a day\nbo,-9,")
    theirs = course.read("adjustments.csv")
    for options in ([], ["--update"]):
        assert course.grade(CLASS, *options, roster=ROSTER) == 0
        assert course.read("upload.csv") == "Name,tiny\nada,2.25\nbo,0\n"
    assert course.column("adjusted by") == {"ada": "1.25", "bo": "-9"}
    assert course.column("adjusted because")["ada"] == "'=appeal <b>; late, by a day"
    assert course.column("status") == {"ada": "ok", "bo": "adjusted below 0, so the score is 0"}
    for page in ("report.html", "feedback/ada.html"):
        assert "=appeal &lt;b&gt;" in course.read(page) and "+1.5" in course.read(page)
    assert "appeal" not in course.read("feedback/bo.html")
    assert course.read("adjustments.csv") == theirs


@pytest.mark.parametrize(
    "content",
    [
        "Student;Change;Reason\r\nAda Vole (1);1,5;é\r\n;;\r\n".encode("cp1252"),
        'reason\tstudent\tchange\r\né\t"Vole, Ada"\t1.50\r\n'.encode("utf-16"),
        'My changes,,\n\nstudent,change,reason,,\n001,"1,5",é,,not for Ada\n'.encode(),
    ],
)
def test_adjustments_as_a_spreadsheet_saves_them(course, content):
    course.out.mkdir()
    (course.out / "adjustments.csv").write_bytes(content)
    course.grade(IN_MOODLE)
    assert course.column("score")["Ada Vole (1)"] == "2.5"
    assert course.column("adjusted because")["Ada Vole (1)"] == "é"
    assert ("adjusted by the id 1 alone" in course.said) == (b"001" in content)


def test_an_apostrophe_that_a_spreadsheet_has_curled_finds_the_student(course):
    course.out.mkdir()
    course.adjust("Cy O’Newt (3),1,appeal")
    course.grade({MOODLE("Cy O'Newt", 3): 1})
    assert course.column("score") == {"Cy O'Newt (3)": "2"}


@pytest.mark.parametrize(
    "line, words",
    [
        ("Cy Newt,1,x", "no student is called “Cy Newt”"),
        (",1,x", "no student is called “”"),
        ("Ada Vole,1,x", "could be Ada Vole (1) or Ada Vole (3)"),
        ("1.23E+07,1,x", "a spreadsheet has turned an id"),
        ("Bo Wren,1,5,appeal", "“1,5” could be one number"),
        ('Bo Wren,"1,500",x', "thousands or decimals"),
        *(
            (f"Bo Wren,{text},x", "is not a number")
            for text in ("", "-10%", "nan", "01-May", "+-1")
        ),
    ],
)
def test_a_bad_adjustment_names_its_line_and_nothing_is_written(course, line, words):
    course.out.mkdir()
    course.adjust(f'Bo Wren,1,"two\nlines"\n\n{line}')
    assert course.grade(IN_MOODLE | {MOODLE("Ada Vole", 3): 0}) == 1
    assert "adjustments.csv, line 5: " in course.said and words in course.said
    assert list(course.published()) == [Path("adjustments.csv")]


def test_a_part_marked_by_hand_is_uploaded_once_it_has_an_adjustment(tmp_path, capsys, no_kernels):
    essay = v4.new_markdown_cell("Why?", id="id-essay")
    essay.metadata = cell("essay", "", grade=True, solution=True, points=5).metadata
    course = Course(tmp_path, capsys, [essay])
    course.out.mkdir()
    course.adjust("ada,4,Essay: clear\nbo,-1,late\ncy,1,appeal")
    course.grade(CLASS | {"cy.ipynb": 3}, roster=ROSTER + "cy,\n")
    assert course.read("upload.csv") == "Name,tiny\nada,5\nbo,\ncy,4\n"
    assert course.column("status") == {
        **{"ada": "ok", "bo": "mark by hand: essay"},
        "cy": "the adjustment is taken to cover essay",
    }


@pytest.mark.parametrize("again", [MOODLE("Ada Vole", 1), "Ada Vole (1).ipynb", "vole_ada.ipynb"])
def test_an_update_changes_only_the_given_work(course, again):
    course.grade(IN_MOODLE)
    page = course.read("feedback/Bo Wren (2).html")
    shutil.rmtree(course.out / ".marks")
    assert course.grade({again: 2}, "--update") == 0
    assert "Ada Vole (1) had 1, and now earns 2" in course.said
    assert course.grade({"Cy Newt.ipynb": 0}, "--update", roster=WORKSHEET) == 0
    assert course.column("score") == {"Ada Vole (1)": "2", "Bo Wren (2)": "3", "Cy Newt": "0"}
    assert uploaded(course) == ["2", "3", "0"]
    assert course.read("feedback/Bo Wren (2).html") == page
    with zipfile.ZipFile(course.out / "feedback.zip") as archive:
        assert "Ada Vole_1_assignsubmission_file/feedback.html" in archive.namelist()

    course.grade(IN_MOODLE)
    assert "In the last results, but not in these: Cy Newt" in course.said
    assert "Ada Vole (1) had 2 from work given with --update, and now has 1" in course.said
    assert (
        len(list(course.out.glob("feedback/*"))) == 2 and not (course.out / "upload.csv").exists()
    )
    assert len(list(course.out.glob("earlier/*/upload.csv"))) == 1


def test_an_update_that_cannot_be_graded_keeps_the_earlier_mark(course):
    course.grade(CLASS)
    course.grade({"bo.ipynb": "%PDF"}, "--update")
    assert course.column("score")["bo"] == "3"
    assert course.column("status")["bo"].startswith("the earlier marks stand")


def test_an_update_that_could_go_wrong_is_refused(course):
    assert course.grade(CLASS, "--update") == 1 and "no results to update" in course.said
    course.grade(IN_MOODLE | {MOODLE("Ada Vole", 3): 0})
    before = course.published()
    for work, words in [
        ({"Ada Vole.ipynb": 3}, "could be Ada Vole (1) or Ada Vole (3)"),
        ({"tiny.ipynb": 3}, "nothing says whose"),
        ({"Bo Wren.ipynb": 0, "wren_bo.ipynb": 1}, "two of the given files"),
        ({"2.ipynb": 1}, "could be a student number"),
    ]:
        assert course.grade(work, "--update") == 1 and words in course.said
    course.set.path.write_text(course.set.path.read_text().replace("7.38", "7.3"))
    assert course.grade(CLASS, "--update") == 1 and "have changed" in course.said
    shutil.rmtree(course.out / ".record")
    assert course.grade(CLASS, "--update") == 1 and "missing or damaged" in course.said
    assert course.published() == before


def test_an_update_with_an_older_attempt_is_pointed_out(course):
    name = "1-2 - Ada - {} October 2026 0900/tiny.ipynb".format
    course.grade({name(13): 3})
    course.grade({name(9): 1}, "--update")
    assert "not the later attempt of 2026-10-13" in course.column("status")["Ada (1)"]


def write_old_results(course, sheet):
    """The files of a release that kept no record, cut down to what is read."""
    (course.out / "feedback").mkdir(parents=True)
    (course.out / "grades.csv").write_text(sheet, "utf-8-sig")
    page = "<title>tiny: feedback</title><main><table></table><h2>q1</h2>Bo's code</main>"
    (course.out / "feedback/Bo Wren (2).html").write_text(page)


OLD_SHEET = (
    "student,score,max_score,status,q1,q2,student id,handed in,file counted\n"
    "Ada Vole (1),1,3,ok,1,0,1,,a.ipynb\nBo Wren (2),2,3,late,0,2,2,late,b.ipynb\n"
    "Cy Newt (3),0,3,empty: the file holds nothing,0,0,3,,\n"
)


@pytest.mark.parametrize("from_moodle", [True, False])
def test_the_results_of_an_earlier_release_can_be_updated(course, from_moodle):
    write_old_results(course, OLD_SHEET)
    if from_moodle:
        with zipfile.ZipFile(course.out / "feedback.zip", "w") as archive:
            archive.writestr(MOODLE("Bo Wren", 2), "")
    course.adjust("Bo Wren,0.5,appeal")
    assert course.grade({MOODLE("Ada Vole", 1): 3}, "--update", roster=WORKSHEET) == 0
    assert uploaded(course) == ["3", "2.5", ""] and "An earlier release" in course.said
    assert list(course.column("student id").values()) == ["1", "2", "3"]
    assert course.column("status")["Bo Wren (2)"] == "late"
    assert all(text in course.read("feedback/Bo Wren (2).html") for text in ("Bo's code", "appeal"))
    with zipfile.ZipFile(course.out / "feedback.zip") as archive:
        assert any(name.startswith("Bo Wren_2_") for name in archive.namelist()) == from_moodle
    assert course.read("earlier/1/grades.csv").endswith(OLD_SHEET)


def test_the_first_form_of_the_sheet_can_be_updated(course):
    write_old_results(course, "student,score,max_score,status,q1,q2\nada,0,3,ok,0,0\nbo,1,3,ok,1,0")
    assert course.grade({"ada.ipynb": 3}, "--update") == 0
    assert course.column("score") == {"ada": "3", "bo": "1"}


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("(2),2,3", "(2),3,3", "line 3: the score is not the sum"),
        ("(2),2,3", "(2),2,20", "line 3: max_score"),
        ("q2", "q9", "columns of this set"),
    ],
)
def test_an_old_sheet_that_does_not_fit_is_refused(course, old, new, words):
    write_old_results(course, OLD_SHEET.replace(old, new))
    assert course.grade({"ada.ipynb": 3}, "--update") == 1 and words in course.said


def test_the_date_of_a_download_is_not_compared_with_one_in_a_students_zip(course):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("tiny.ipynb", (2026, 10, 1, 9, 0, 0)), course.notebook(3))
    folder = "Ada_1_assignsubmission_file/"
    course.grade({folder + "tiny.ipynb": 1, folder + "final.zip": packed.getvalue()})
    assert course.column("score") == {"Ada (1)": "3"}


def test_edits_to_the_sheet_are_kept_and_pointed_out(course):
    for _ in range(2):
        course.grade(CLASS)
    assert not (course.out / "earlier").exists()
    (course.out / "grades.csv").write_text("edited by hand")
    course.grade(CLASS)
    assert "grades.csv was edited" in course.said
    assert course.read("earlier/1/grades.csv") == "edited by hand"


@pytest.mark.parametrize("best", ["tiny.ipynb", "tiny (2).ipynb"])
@pytest.mark.parametrize(
    "places",
    [
        ["Ada_1_assignsubmission_file/"] * 2,
        [f"1-2 - Ada - {date} 0900/" for date in ("03-04-2026", "04-03-2026")],
        [f"1-2 - Ada - {day} lokakuuta 2026 0900 - " for day in (9, 13)],
    ],
)
def test_the_best_attempt_counts_when_the_order_is_unknown(course, places, best):
    names = zip(places, ["tiny.ipynb", "tiny (2).ipynb"], strict=True)
    course.grade({place + name: 3 if name == best else 1 for place, name in names})
    assert course.column("score") == {"Ada (1)": "3"}
    assert course.column("status")["Ada (1)"].startswith("order of attempts unknown")


def test_an_untouched_handout_and_a_wrong_set_are_explained(course):
    other = {"cells": [cell("other", "def cube(x): pass", solution=True)]}
    course.grade({"ada.ipynb": json.dumps(course.set.released), "bo.ipynb": json.dumps(other)})
    assert course.column("status")["ada"].startswith("untouched")
    page = course.read("feedback/bo.html")
    assert "Find your notebook for tiny" in page and "0 of 3" not in page


def test_two_runs_cannot_share_a_folder(course):
    with output_folder(course.out):
        assert course.grade(CLASS) == 1 and "another run is grading" in course.said
    assert course.grade(CLASS) == 0


def fails_once(function, error, when):
    failed = []

    def failing(*arguments):
        if when(*arguments) and not failed:
            failed.append(True)
            raise error
        return function(*arguments)

    return failing


@pytest.mark.parametrize("fault", ["full disk", "open file", "unsound set", "Ctrl-C"])
def test_a_run_that_fails_leaves_the_last_results_whole(course, monkeypatch, fault):
    course.grade(CLASS, roster=ROSTER)
    before = course.published()
    if fault == "full disk":
        full = OSError(errno.ENOSPC, "No space left on device")
        write = fails_once(Path.write_bytes, full, lambda path, _: path.name == "report.html")
        monkeypatch.setattr(Path, "write_bytes", write)
    elif fault == "open file":
        denied = PermissionError(errno.EACCES, "Permission denied")
        replace = fails_once(Path.replace, denied, lambda _, to: to == course.out / "grades.csv")
        monkeypatch.setattr(Path, "replace", replace)
    elif fault == "unsound set":
        course.set.path.write_text(course.set.path.read_text().replace("7.38", "9"))
    else:
        stop = fails_once(None, KeyboardInterrupt(), lambda *_: True)
        monkeypatch.setattr(_grading, "require_sound_set", stop)
    assert course.grade({"ada.ipynb": 0, "bo.ipynb": 1}, roster=ROSTER) != 0
    words = {"full disk": "disk is full", "open file": "close it", "unsound set": "themselves fail"}
    assert words.get(fault, "grades-unfinished.csv") in course.said
    after = course.published()
    after.pop(Path("grades-unfinished.csv"), None)
    assert after == before
