"""Chapters are kept as `make refresh` leaves them, with nothing exempt from nbval but timings."""

import re
from pathlib import Path

import nbformat
import pytest

from lecturelib.course.common._execute import code_cells
from lecturelib.course.common._sources import WHEEL
from scripts.refresh import TIMING, stored_form

NOTEBOOKS = sorted((Path(__file__).parents[2] / "book").glob("*.ipynb"))
TIMER = re.compile(r"\b(timeit|perf_counter|process_time)\b|%time")
MACHINE = re.compile(r"\b0x[0-9a-f]{8}|site-packages|(?<![\w)])/(home|Users|tmp|root)/|[A-Z]:\\")


@pytest.fixture(params=NOTEBOOKS, ids=lambda path: path.stem)
def path(request):
    return request.param


def test_only_plain_text_is_stored(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert path.read_text(encoding="utf-8") == stored_form(notebook), "run `make refresh`"
    for output in (output for cell in code_cells(notebook) for output in cell.outputs):
        assert output.get("name") != "stderr"
        assert not MACHINE.search(output.get("text") or output.data["text/plain"])


def test_every_cell_was_run_in_order(path):
    """nbval does not compare a cell that has no execution count."""
    counts = [cell.execution_count for cell in code_cells(nbformat.read(path, as_version=4))]
    assert counts == list(range(1, len(counts) + 1)), "run `make refresh`"


def test_only_cells_that_time_something_are_exempt(path):
    cells = code_cells(nbformat.read(path, as_version=4))
    helpers = [cell.source for cell in cells if TIMER.search(cell.source)]
    timers = re.findall(r"^def (\w+)", "\n".join(helpers), re.MULTILINE)
    for cell in cells:
        tags = cell.metadata.get("tags", [])
        assert not re.search(r"#\s*(PYTEST_VALIDATE_IGNORE|NBVAL_)", cell.source)
        assert not [tag for tag in tags if tag != TIMING and tag.startswith(("nbval", "skip"))]
        if TIMING in tags:
            assert TIMER.search(cell.source) or any(f"{name}(" in cell.source for name in timers)


def test_figures_are_captioned_and_numbered_in_order(path):
    cells = nbformat.read(path, as_version=4).cells
    numbers = []
    for before, cell in zip(cells, cells[1:], strict=False):
        found = re.findall(r"^\*\*Figure ([\d.]+)\.\*\*", cell.source, re.MULTILINE)
        if found:
            assert before.cell_type == "code" and cell.source.startswith("**Figure"), found
        if "<Figure size" in str(before.get("outputs")) and path.name[0].isdigit():
            assert found, f"no caption follows:\n{before.source}"
        numbers += found
    prefix = f"{int(path.name[:2])}." if path.name[0].isdigit() else ""
    assert numbers == [f"{prefix}{n}" for n in range(1, len(numbers) + 1)]


@pytest.mark.parametrize("path", [*NOTEBOOKS, *NOTEBOOKS[0].parent.glob("homework/*.ipynb")])
def test_a_notebook_says_how_to_get_the_library(path, monkeypatch):
    notebook = nbformat.read(path, as_version=4)
    assert any(f"`%pip install {WHEEL}`" in cell.source for cell in notebook.cells)
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(ModuleNotFoundError, match="needs the book's library.*%pip install"):
        exec(code_cells(notebook)[0].source, {})
