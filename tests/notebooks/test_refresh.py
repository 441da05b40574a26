"""What refreshing stores, and that nbval then notices a wrong result."""

import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from lecturelib.course.common._errors import CommandError
from scripts.refresh import TIMING, refresh

RICH = """display({"text/plain": "a picture", "text/html": "<b>rich</b>", "image/png": "AAAA"},
        raw=True, metadata={"image/png": {"width": 1}})"""


@pytest.fixture(scope="module")
def chapter(tmp_path_factory):
    path = tmp_path_factory.mktemp("book") / "chapter.ipynb"
    cells = [
        new_code_cell("print('mean', flush=True)\nprint(6 * 7)"),
        new_code_cell("5 * 111"),
        new_code_cell(RICH + '\n"silenced";'),
        new_code_cell("import time\ntime.perf_counter()", metadata={"tags": [TIMING]}),
    ]
    nbformat.write(new_notebook(cells=cells), path)
    assert refresh(path)
    return path


def test_only_text_is_stored(chapter):
    printed, value, rich, timing = (cell.outputs for cell in nbformat.read(chapter, 4).cells)
    assert [output.text for output in printed] == ["mean\n42\n"]
    assert value[0].data == {"text/plain": "555"}
    assert [(one.data, one.metadata) for one in rich] == [({"text/plain": "a picture"}, {})]
    assert timing == []


def test_fresh_notebook_is_left_byte_for_byte(chapter):
    before = chapter.read_bytes()
    assert not refresh(chapter)
    assert chapter.read_bytes() == before


@pytest.mark.parametrize(
    ("code", "cause"),
    [("1 / 0", "ZeroDivisionError"), ("import warnings\nwarnings.warn('overflow')", "overflow")],
)
def test_error_or_warning_leaves_the_file_alone(tmp_path, code, cause):
    path = tmp_path / "chapter.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(code)]), path)
    before = path.read_bytes()
    with pytest.raises(CommandError, match=cause):
        refresh(path)
    assert path.read_bytes() == before


def test_nbval_fails_exactly_the_cells_with_a_wrong_stored_result(chapter, tmp_path):
    shutil.copy(Path(__file__).parents[2] / "conftest.py", tmp_path)
    shutil.copy(chapter, tmp_path / "right.ipynb")
    wrong = nbformat.read(chapter, 4)
    wrong.cells[0].outputs[0].text = "mean\n43\n"
    wrong.cells[1].outputs[0].data["text/plain"] = "556"
    nbformat.write(wrong, tmp_path / "wrong.ipynb")
    command = [sys.executable, "-m", "pytest", "-q", "--nbval", "--nbval-current-env"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "2 failed, 6 passed" in result.stdout
    assert "FAILED wrong.ipynb::Cell 0" in result.stdout
    assert "FAILED wrong.ipynb::Cell 1" in result.stdout
