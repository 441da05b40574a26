"""Reading, matching and saving: everything about grading that needs no kernel."""

import gc
import json
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade import _sets
from lecturelib.course.grade.intake._merging import merge
from lecturelib.course.grade.intake._reading import Unreadable, read_cells
from tests.course.grade.tiny_set import DOUBLE, SQUARE, cell, code, save, submission, write_set
from tests.homework.sets import copy_path, source_path

AS_SET = ["setup", DOUBLE, "q1", SQUARE, "q2"]
UNEVEN = "@hw.check\ndef q3():\n    with hw.part('a', 2):\n        pass"
STUB = "def double(x):\n    # YOUR CODE HERE\n    raise NotImplementedError()"


@pytest.fixture
def tiny(tmp_path):
    return write_set(tmp_path / "sets")


@pytest.fixture
def plan(tiny, tmp_path):
    """What would be run: our cells by name, and the student's by their text."""

    def plan(notebook):
        steps, _ = merge(
            tiny, read_cells((save(tmp_path / "student_a.ipynb", notebook)).read_bytes())
        )
        return [step.name or step.source for step in steps if not step.repeated]

    return plan


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, tmp_path):
    text = json.dumps({"cells": [code(["é = 1\r\n", "é"])]}, indent=1, ensure_ascii=False)
    (tmp_path / "a.ipynb").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert [c.source for c in read_cells((tmp_path / "a.ipynb").read_bytes())] == ["é = 1\né"]


@pytest.mark.parametrize(
    "content, status",
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b'{"cells": []}', "empty"),
        (b'{"cells": [{"source": ', "not JSON: the file is damaged"),
        (b"%PDF-1.7 \xff\x81", "not JSON: it looks like a PDF"),
        (b"[" * 100_000, "not JSON"),
        (b"[1, 2]", "not a notebook"),
        (b'{"cells": 3}', "not a notebook"),
    ],
    ids=range(8),
)
def test_a_bad_file_names_its_cause(content, status, tmp_path):
    (tmp_path / "a.ipynb").write_bytes(content)
    with pytest.raises(Unreadable, match=f"^{status}"):
        read_cells((tmp_path / "a.ipynb").read_bytes())


@pytest.mark.parametrize("edits", [{}, {"q1": "pass", "q2": ""}, {"q1": None, "q2": None}])
@pytest.mark.parametrize("setup", ["import math", None])
def test_tests_come_from_the_source(edits, setup, tiny, plan):
    assert plan(submission(tiny, setup=setup, **edits)) == AS_SET


def test_lost_metadata_and_format_3(tiny, plan):
    cells = [c for c in submission(tiny)["cells"] if c["cell_type"] == "code"]
    assert plan({"cells": [code(c["source"]) for c in cells]}) == AS_SET
    old = [{"cell_type": "code", "input": c["source"].splitlines(True)} for c in cells]
    assert plan({"nbformat": 3, "worksheets": [{"cells": old}]}) == AS_SET
    assert plan({"cells": [code(DOUBLE + "\n" + SQUARE)]})[-2:] == ["q1", "q2"]


def test_an_import_added_to_a_locked_cell_is_kept(tiny, plan):
    assert plan(submission(tiny, setup="import os")) == ["import os", *AS_SET]


def test_duplicated_cells(tiny, plan):
    notebook = submission(tiny)
    _, _, answer, test, *_ = notebook["cells"]
    notebook["cells"][3:3] = [answer | {"source": STUB}, answer | {"source": "k = 2"}, test]
    assert plan(notebook) == ["setup", STUB, DOUBLE, "k = 2", "q1", SQUARE, "q2"]


def test_an_answer_below_its_test_counts(tiny, plan):
    notebook = submission(tiny, a1=STUB)
    notebook["cells"].insert(4, code(DOUBLE))
    assert plan(notebook) == ["setup", STUB, DOUBLE, "q1", SQUARE, "q2"]


def test_an_answer_turned_into_markdown_counts(tiny, plan):
    notebook = submission(tiny)
    notebook["cells"][2]["cell_type"] = "markdown"
    assert plan(notebook) == AS_SET


def test_answers_that_cannot_be_matched_are_no_silent_zero(tiny, plan, tmp_path):
    with pytest.raises(Unreadable, match="^answers not matched"):
        plan({"cells": [code("def twice(x):\n    return 2 * x")]})
    one = read_cells((save(tmp_path / "a.ipynb", {"cells": [code(DOUBLE)]})).read_bytes())
    assert merge(tiny, one)[1] == ["a2"]


@pytest.mark.parametrize("keep_metadata", [True, False])
def test_the_wrong_set(keep_metadata, tmp_path):
    notebook = json.loads(copy_path("hw2").read_text("utf-8"))
    for each in [] if keep_metadata else notebook["cells"]:
        del each["id"], each["metadata"]
    cells = read_cells((save(tmp_path / "a.ipynb", notebook)).read_bytes())
    with pytest.raises(Unreadable, match="^wrong set: this is “Homework 2"):
        merge(_sets.load("hw1", source_path("hw1")), cells)


def test_source_is_the_folder_of_all_sets_or_the_sets_own(tiny):
    for source in (tiny.path.parents[1], tiny.path.parent, tiny.path):
        assert _sets.find("tiny", source) == [tiny.path.resolve()]
    with pytest.raises(CommandError, match="the sets are tiny"):
        _sets.find("hw9", tiny.path.parents[1])
    with pytest.raises(CommandError, match="--source"):
        _sets.find("tiny", tiny.path.parent / "nowhere")


def test_sources_that_would_give_empty_marks_are_refused(tmp_path):
    with pytest.raises(CommandError, match="is a student copy"):
        _sets.load("hw1", copy_path("hw1"))
    for k, (extra, message) in enumerate(
        [
            (cell("q3", "### AUTOTEST double(1)", grade=True, points=1), "AUTOTEST"),
            (cell("score", "pass", grade=True, points=1), "column of grades.csv"),
            (cell("a3", "### BEGIN SOLUTION", solution=True), "no end solution"),
            (cell("q3", UNEVEN, grade=True, points=1), "parts of q3 add up to 2"),
        ]
    ):
        with pytest.raises(CommandError, match=message):
            write_set(tmp_path / str(k), [extra])


def test_one_stray_byte_garbles_nothing_else():
    data = json.dumps({"cells": [code("é # x ü")]}, ensure_ascii=False).encode()
    assert read_cells(data.replace(b"x", b"\x92"))[0].source == "é # ’ ü"


def test_notebooks_can_be_matched_in_many_threads():
    homework, cells = (
        _sets.load("hw1", source_path("hw1")),
        read_cells(copy_path("hw1").read_bytes()),
    )
    alone = merge(homework, cells)

    def switch(*_):  # to another thread, in the middle of parsing
        time.sleep(1e-4)

    gc.callbacks.append(switch)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert all(each == alone for each in pool.map(merge, [homework] * 24, [cells] * 24))
    finally:
        gc.callbacks.remove(switch)
