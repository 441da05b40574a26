"""What students are given: in step with the sources, calm when untouched, and free of answers."""

import json
import re
import zipfile

import nbformat
import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

from lecturelib.course.grade import _sets
from tests.homework.sets import NAMES, ROOT, cells, copy_path, secrets, source_path


@pytest.mark.parametrize("name", NAMES)
def test_copy_is_in_step_with_its_source(name):
    homework = _sets.load(name, source_path(name))
    assert nbformat.read(copy_path(name), 4) == homework.released, "run make homework"
    stated = re.findall(r"## Problem \d.*?\((\d+) points\)", copy_path(name).read_text("utf-8"))
    assert list(homework.points.values()) == [float(points) for points in stated]
    assert sum(homework.points.values()) == 20
    for problem, points in homework.points.items():
        parts = re.findall(r'hw.part\("\w", (\d)\)', cells(copy_path(name))[problem])
        assert sum(map(int, parts)) in (0, points)


@pytest.mark.parametrize("name", NAMES)
def test_untouched_copy_says_not_answered_yet(name, capsys, monkeypatch):
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)
    namespace = {}
    for source in cells(copy_path(name)).values():
        exec(source, namespace)
    said = capsys.readouterr().out.splitlines()
    assert [line for line in said if line != "Going further: not answered yet."] == [
        f"Problem {k}: not answered yet." for k in range(1, 7)
    ]


@pytest.mark.parametrize("name", NAMES)
def test_every_problem_has_hidden_tests_and_every_answer_is_a_stub(name):
    for k in range(1, 7):
        assert "BEGIN HIDDEN TESTS" in cells(source_path(name))[f"problem_{k}"]
        assert "HIDDEN" not in cells(copy_path(name))[f"problem_{k}"]
        stub = r"(def .*:\n    # YOUR CODE HERE\n    raise NotImplementedError\(\)\n*)+"
        assert re.fullmatch(stub, cells(copy_path(name))[f"answer_{k}"])


@pytest.mark.parametrize("name", NAMES)
def test_a_check_is_folded_and_speaks_plainly_before_the_imports(name, capsys, monkeypatch):
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)
    checks = [c for c in nbformat.read(copy_path(name), 4).cells if "@hw.check" in c.source]
    for cell in checks:
        assert cell.metadata.jupyter.source_hidden
        exec(cell.source, {})
        assert "Have you run the cells above?" in capsys.readouterr().out
    assert len(checks) >= 6


def test_the_wheel_has_the_copies_and_no_solution(tmp_path):
    (path,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(path) as wheel:
        names = wheel.namelist()
        text = "\n".join(wheel.read(name).decode(errors="replace") for name in names)
    assert {f"lecturelib/_course/book/homework/{name}.ipynb" for name in NAMES} <= set(names)
    assert "lecturelib/course/grade/results/feedback.html" in names
    assert "lecturelib/course/live/student/labconfig/page_config.json" in names
    assert len(secrets()) > 50
    assert [line for line in secrets() if line in text or json.dumps(line)[1:-1] in text] == []
    assert "### BEGIN" not in text


def test_the_sdist_has_no_source():
    paths = [file.relative_path for file in SdistBuilder(str(ROOT)).recurse_included_files()]
    assert "pyproject.toml" in paths
    assert [path for path in paths if path.startswith(("homework", "tests"))] == []
