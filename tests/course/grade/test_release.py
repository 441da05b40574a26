"""`lecturelib release` tries a set before it makes the student copy."""

import nbformat
import pytest

from lecturelib import homework as hw
from lecturelib.course._cli import main
from tests.course.grade.tiny_set import cell, write_set

HIDDEN = "### BEGIN HIDDEN TESTS\nfour = 4\n### END HIDDEN TESTS\nassert double(2) == four"
PARTS = "@hw.check\ndef q3():\n    with hw.part('a', 1):\n        assert double(1) == 2"
IN_A_LOOP = """from lecturelib import homework as hw
@hw.check
def q3():
    for name in "abc":
        with hw.part(name, 1):
            assert double(1) == 2
"""
BLANKS = """from lecturelib import homework as hw
@hw.check
def q3():
    hw.expect(double(1.5), "fingerprint?", "x = 1.5")
    assert hw.fingerprint(square(5)) == 'fingerprint?'
"""


@pytest.fixture
def release(tmp_path, monkeypatch, capsys):
    """The status and the words of the command, for the tiny set with one more test."""
    monkeypatch.chdir(tmp_path)

    def release(test, *options):
        notebook = write_set(tmp_path / "homework").source
        notebook.cells.append(cell("q3", test, grade=True, locked=True, points=2))
        nbformat.write(notebook, "homework/tiny/tiny.ipynb")
        return main(["release", "tiny", *options]), "".join(capsys.readouterr())

    return release


@pytest.mark.usefixtures("no_kernels")
@pytest.mark.parametrize(
    "test, words",
    [
        ("assert double(2) == 5", "its own solution fails q3"),
        ("assert callable(double)", "the empty copy earns points for q3"),
        (HIDDEN, "without the hidden tests, its solution fails q3"),
        (PARTS, "the parts of q3 add up to 1, but the cell is worth 2"),
    ],
)
def test_an_unsound_set_is_refused(release, tmp_path, test, words):
    status, said = release(test)
    assert status == 1 and words in said and not (tmp_path / "release").exists()


def test_parts_that_show_only_when_they_run_are_refused_at_grading_too(release, capsys):
    status, said = release(IN_A_LOOP)
    assert status == 1 and "the parts of q3 add up to 3" in said
    assert main(["grade", "tiny", "homework/tiny/tiny.ipynb"]) == 1
    assert "the parts of q3 add up to 3" in capsys.readouterr().err


def test_the_source_is_never_overwritten(release, tmp_path):
    status, said = release("assert double(0) == 0", "--out", "homework/tiny")
    assert status == 1 and "would be overwritten" in said


def test_fingerprints_are_filled_in_and_the_copy_hides_what_it_should(release, tmp_path):
    status, said = release(BLANKS)
    assert status == 0 and "The solution earns 5 of 5" in said
    source, copy = (nbformat.read(f"{top}/tiny.ipynb", 4) for top in ("homework/tiny", "release"))
    filled = BLANKS.replace('"fingerprint?"', f'"{hw.fingerprint(3)}"')
    filled = filled.replace("'fingerprint?'", f'"{hw.fingerprint(25)}"')
    assert source.cells[-1].source.strip() == copy.cells[-1].source.strip() == filled.strip()
    assert copy.cells[-1].metadata.jupyter.source_hidden
    assert "x + x" in str(source) and "x + x" not in str(copy) and "psst" not in str(copy)
