"""The build has just run every chapter, and must have got the outputs that are stored.

This is nbval's comparison, without a second run. `make test-all` runs nbval itself.
"""

from pathlib import Path

import nbformat
import pytest
from jupyter_cache import get_cache

from lecturelib.course.common._execute import code_cells
from scripts.refresh import stored_form

NOTEBOOKS = sorted((Path(__file__).parents[2] / "book").glob("*.ipynb"))


def outputs(notebook):
    return [(cell.source, cell.outputs) for cell in code_cells(notebook)]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_chapter_prints_what_is_stored(path, build):
    stored = nbformat.read(path, 4)
    _, fresh = get_cache(build / ".jupyter_cache").merge_match_into_notebook(stored)
    assert outputs(nbformat.reads(stored_form(fresh), 4)) == outputs(stored), "run `make refresh`"
