"""`lecturelib grade` from end to end, with real kernels."""

import json
import os
import re
import signal
import threading
import time

import numpy as np
import psutil
import pytest
from nbformat import v4

from lecturelib.course._cli import main
from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade._command import run
from lecturelib.course.grade.running import _kernel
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
from tests.homework.sets import cells, copy_path, solution

STUBBORN = """import time
def double(x):
    while True:
        try:
            time.sleep(9)
        except KeyboardInterrupt:
            pass
"""
NOISY = """import sys, warnings
from IPython.display import HTML, Javascript, display
print("<script>alert(1)</script>")
display(HTML("<img src=x onerror=alert(2)>"), Javascript("alert(3)"))
display({"image/png": '"><script>alert(4)</script>'}, raw=True)
print("x" * 3_000_000)
def double(x):
    warnings.warn("only a warning")
    print("called with", x, file=sys.stderr)
    return 2 * x
"""
WAITING = """import os, pathlib, subprocess, time
child = subprocess.Popen(["sleep", "600"])
draft = pathlib.Path({path!r} + ".part")
draft.write_text(f"{{os.getpid()}} {{child.pid}}")
draft.rename({path!r})
time.sleep(600)
"""
RANDOM = """import random
import numpy as np
print("luck", np.random.rand(), np.random.default_rng().random(), random.random(), hash("a"))
"""


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.glob("*.ipynb")}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    """One class with every kind of trouble, graded once, into a folder inside its own."""
    root = tmp_path_factory.mktemp("class")
    tiny, folder = write_set(root / "sets"), root / "handed in [1]"
    awkward = submission(tiny, a1=RANDOM + NOISY)
    awkward["metadata"]["kernelspec"] = {"name": "conda-env-other"}
    troubles = ["%pip install absent", "!pip install absent", "input()", "exit()", "def f(:"]
    awkward["cells"][2:2] = map(code, troubles)
    notebooks = {
        "élève é": awkward,
        "=sum": tiny.released,
        "lucky": submission(tiny, a1=RANDOM + NOISY, a2="def square(x:", q2="pass"),
        "visible only": submission(tiny, a1="def double(x):\n    print('got', x)\n    return 4"),
        "loop": submission(
            tiny,
            a1="import time\ndef double(x):\n    while True: time.sleep(0.01)",
            a2=SQUARE + "\nwhile True: time.sleep(0.01)",
        ),
        "stubborn": submission(tiny, a1=STUBBORN),
        "crash": submission(tiny, a1="import os\ndef double(x):\n    os._exit(1)"),
    }
    for student, notebook in notebooks.items():
        save(folder / f"{student}.ipynb", notebook)
    (folder / "empty.ipynb").touch()
    (folder / "text.ipynb").write_text("My homework")
    before = snapshot(folder)

    # The machine's own "python3" kernel is broken, and grading must not notice.
    save(root / "kernels" / "kernel.json", {"argv": ["absent"], "language": "python"})
    (root / "kernels" / "python3").mkdir()
    (root / "kernels" / "kernel.json").rename(root / "kernels" / "python3" / "kernel.json")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(root))
        run("tiny", folder, source=root / "sets", out=folder / "out", timeout=4)
    assert snapshot(folder) == before
    return folder / "out"


def test_one_bad_submission_or_problem_never_costs_the_rest(graded):
    sheet = rows(graded / "grades.csv")
    assert list(sheet["loop"])[:6] == ["student", "score", "max_score", "status", "q1", "q2"]
    assert {student: tuple(row.values())[1:6] for student, row in sheet.items()} == {
        "élève é": ("3", "3", "ok", "1", "2"),
        "'=sum": ("0", "3", "untouched: no answer differs from the handout", "0", "0"),
        "lucky": ("1", "3", "syntax error: a cell could not be run", "1", "0"),
        "visible only": ("2", "3", "only hidden tests failed in q1", "0", "2"),
        "loop": ("2", "3", "timeout after 4 s in q1; timeout after 4 s in q2", "0", "2"),
        "stubborn": ("2", "3", "timeout after 4 s in q1", "0", "2"),
        "crash": ("2", "3", "dead kernel in q1", "0", "2"),
        "empty": ("0", "3", "empty: the file holds nothing", "0", "0"),
        "text": ("0", "3", "not JSON: it is not a notebook file", "0", "0"),
    }
    assert (graded / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert len(list((graded / "feedback").iterdir())) == len(sheet)


def page(out, student):
    return (out / "feedback" / f"{student}.html").read_text("utf-8")


def test_feedback_is_escaped_bounded_and_offline(graded):
    html = page(graded, "élève é")
    assert "&lt;script&gt;alert(1)" in html
    assert not re.search(r"<(script|img|link|iframe)|https?:", html)
    assert len(html) < 30_000
    assert html.count("Packages are not installed during grading") == 2
    assert "Nobody can answer input()" in html


def test_feedback_shows_nothing_of_hidden_tests_or_solutions(graded):
    html = page(graded, "visible only")
    assert "got 2" in html and "A hidden test failed" in html
    assert not re.search(r"got 71|142|psst|x \+ x|x\*\*2", html)


def test_feedback_shows_the_line_of_a_syntax_error(graded):
    assert "in line 1: def square(x:" in page(graded, "lucky")
    assert "unknown" not in page(graded, "lucky")


def test_numpy_still_takes_unseeded_entropy_from_the_name_that_the_grader_replaces(monkeypatch):
    """`_inside.prepare` relies on this private name, or a second run could give other marks."""
    monkeypatch.setitem(vars(np.random.bit_generator), "randbits", lambda bits: 7)
    assert np.random.default_rng().random() == np.random.default_rng(7).random()


def test_unseeded_generators_repeat_from_run_to_run(graded):
    first, second = (re.findall(r"luck 0\..*", page(graded, s)) for s in ("élève é", "lucky"))
    assert first == second != []


def test_a_real_set_with_its_checks_switched_off(tmp_path, monkeypatch):
    notebook = json.loads(copy_path("hw5").read_text("utf-8"))
    answers = {f"answer_{k}": solution("hw5", k) for k in (2, 3, 4, 5, 6)}
    answers["answer_4"] = answers["answer_4"].replace("np.sqrt(gamma)", "0")
    for each in notebook["cells"]:
        name = each["metadata"].get("nbgrader", {}).get("grade_id")
        each["source"] = answers.get(name, each["source"])
    off = "import os\ndel os.environ['NBGRADER_EXECUTION']\nhw.check = print\nhw = None"
    notebook["cells"].insert(4, code(off))
    save(tmp_path / "in" / "student_a.ipynb", notebook)
    # Someone has to solve problems 1 and 4, or the grader would go on to run the solutions.
    others = [cells(copy_path("hw5"))["setup"], solution("hw5", 1), solution("hw5", 4)]
    save(tmp_path / "in" / "student_b.ipynb", {"cells": list(map(code, others))})
    monkeypatch.chdir(tmp_path)
    run("hw5", tmp_path / "in", source=None, out=None, timeout=None)

    out = tmp_path / "grades" / "hw5"
    a, b = rows(out / "grades.csv").values()
    status = "worth a look: code that is the same as the published solution"
    assert list(a.values())[:10] == ["student_a", "15", "20", status, "0", "3", "3", "0", "4", "5"]
    assert "find_spec" not in page(out, "student_a")
    assert (b["score"], b["status"][:30]) == ("5", "answers not matched: answer_2,")
    assert "data:image/png" in page(out, "student_a")
    own = solution("hw5", 1).splitlines()[2].strip()
    assert own not in page(out, "student_a") and "0.25, -3.0" not in page(out, "student_a")


def test_supporting_files_partial_credit_and_marking_by_hand(tmp_path):
    essay = v4.new_markdown_cell("Why?", id="id-essay")
    essay.metadata = cell("essay", "", grade=True, solution=True, points=5).metadata
    partial = cell("q3", "float(open('data.txt').read())", grade=True, points=0.5)
    half = cell("q4", "assert double(1) == 2\n1 if double(0) is None else 2", grade=True, points=2)
    tiny = write_set(tmp_path, [partial, half, essay])
    (tiny.path.parent / "data.txt").write_text("0.5")
    halved = "def double(x):\n    return 2 * x or None"
    save(tmp_path / "in" / "a.ipynb", submission(tiny, a1=halved, essay="Because <b>."))
    save(tmp_path / "in" / "b.ipynb", submission(tiny))
    run("tiny", tmp_path / "in", source=tiny.path.parent, out=tmp_path / "out", timeout=None)
    row = list(rows(tmp_path / "out" / "grades.csv")["a"].values())
    assert row[:9] == ["a", "4.5", "10.5", "mark by hand: essay", "1", "2", "0.5", "1", ""]
    assert "Because &lt;b&gt;." in page(tmp_path / "out", "a")


def test_a_set_that_fails_its_own_solutions_is_reported(tmp_path):
    tiny = write_set(tmp_path, [cell("q3", "import absent", grade=True, points=1)])
    save(tmp_path / "in" / "a.ipynb", submission(tiny))
    with pytest.raises(CommandError, match="themselves fail q3 .*No module named 'absent'"):
        run("tiny", tmp_path / "in", source=tmp_path, out=tmp_path / "out", timeout=None)


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGHUP"])
def test_a_stopped_run_keeps_old_and_finished_marks_and_leaves_no_process(tmp_path, stop):
    tiny, out, pids = write_set(tmp_path), tmp_path / "out", tmp_path / "pids"
    waiting = WAITING.format(path=str(pids))
    save(tmp_path / "in" / "a.ipynb", {"cells": []})
    save(tmp_path / "in" / "b.ipynb", submission(tiny, a1=f"{DOUBLE}\n{waiting}"))
    out.mkdir()
    (out / "grades.csv").write_text("edited by hand")

    def interrupt():
        wait_until(pids.exists)
        signal.pthread_kill(threading.main_thread().ident, getattr(signal, stop))

    previous = signal.signal(getattr(signal, stop), signal.SIG_DFL)  # A test run may ignore it.
    threading.Thread(target=interrupt, daemon=True).start()
    options = ["--source", tmp_path, "--out", out, "--timeout", 600, "--jobs", 1, "--unconfined"]
    try:
        assert main(["grade", "tiny", *map(str, [tmp_path / "in", *options])]) == 130
    finally:
        signal.signal(getattr(signal, stop), previous)
    assert (out / "grades.csv").read_text() == "edited by hand"
    assert list(rows(out / "grades-unfinished.csv")) == ["a"]
    assert wait_until(lambda: all(map(has_ended, pids.read_text().split())))


def wait_until(condition):
    deadline = time.monotonic() + _kernel.PATIENCE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def has_ended(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
