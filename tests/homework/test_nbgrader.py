"""The sets under nbgrader's own tools: the code behind the Validate button, and `autograde`."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbgrader.api import Gradebook
from nbgrader.validator import Validator
from traitlets.config import Config

from tests.homework.sets import NAMES, copy_path, solution, source_path

# hw2 has problems with parts and without, and a practice part.
SETS = [pytest.param(name, marks=[] if name == "hw2" else pytest.mark.slow) for name in NAMES]


@pytest.fixture(autouse=True)
def own_settings(tmp_path, monkeypatch):
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    # nbgrader calls the program alembic, and its kernel is "python".
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)


def hand_in(handout, name, path):
    """All but problem 1 is answered, and no practice part."""
    notebook = nbformat.read(handout, 4)
    answers = {f"answer_{k}": solution(name, k) for k in range(2, 7)}
    for cell in notebook.cells:
        cell.source = answers.get(cell.metadata.get("nbgrader", {}).get("grade_id"), cell.source)
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)
    return path


@pytest.mark.parametrize("name", SETS)
def test_validate_names_the_one_problem_that_fails(name, tmp_path):
    path = hand_in(copy_path(name), name, tmp_path / f"{name}.ipynb")
    validator = Validator(config=Config({"Execute": {"timeout": 300}}))
    found = validator.validate(str(path))
    assert list(found) == ["failed"] and "NBGRADER_EXECUTION" not in os.environ
    assert ["def problem_1" in cell["source"] for cell in found["failed"]] == [True]


@pytest.mark.parametrize("name", SETS)
def test_autograde_gives_the_points(name, tmp_path):
    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments, name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    (tmp_path / "nbgrader_config.py").write_text("c.Execute.timeout = 300")
    shutil.copytree(source_path(name).parent, tmp_path / "source" / name)
    nbgrader("generate_assignment")
    hand_in(copy_path(name), name, tmp_path / "submitted" / "ada" / name / f"{name}.ipynb")
    nbgrader("autograde")
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as gradebook:
        grades = gradebook.find_submission_notebook(name, name, "ada").grades
        lost = [grade.name for grade in grades if grade.score != grade.max_score]
        assert len(grades) == 6 and lost == ["problem_1"]
