"""Work that is the same is listed for a look. Work that is merely right is not."""

import importlib
import itertools
import json
import re
from functools import cache

import pytest

from lecturelib.course.grade import _sets
from lecturelib.course.grade.intake._reading import Cell
from lecturelib.course.grade.results import _similarity
from tests.course.grade.tiny_set import submission
from tests.homework.sets import NAMES, ROOT, solution, source_path

LONG = """
def double(x):
    total, steps = 0, [x / 4 for _ in range(8)]
    for index, step in enumerate(steps):
        if index >= 0 and step == x / 4:
            total = total + step
    return round(total, 6) if abs(total) < 10**9 else total
"""
DISGUISED = """
def double(x: float):
    "My own work."
    s, parts = 0, [x/4 for i in range(8)]   # eight quarters

    for k, part in enumerate(parts):
        if (k >= 0 and part == x/4): s = s + part
    return (round(s, 6)
            if abs(s) < 10**9 else s)
"""


def test_the_same_work_is_listed_for_the_teacher_alone(course):
    copies = {"ada": LONG, "bo": DISGUISED}
    work = {
        f"{who}.ipynb": json.dumps(submission(course.set, code)) for who, code in copies.items()
    }
    course.grade(work | {"cy.ipynb": 3, "di.ipynb": 3, "eve.ipynb": json.dumps(course.set.source)})
    same = "worth a look: code that is the same as"
    assert course.column("status") == {
        **{"ada": f"{same} that of bo", "bo": f"{same} that of ada", "cy": "ok", "di": "ok"},
        "eve": f"{same} the published solution",
    }
    assert set(course.column("score").values()) == {"3"}
    assert same in course.read("report.html") and same not in course.read("feedback/ada.html")
    course.grade({"fay.ipynb": work["ada.ipynb"]}, "--update")
    assert course.column("status")["ada"] == f"{same} that of bo, fay"


@cache
def homework(name):
    return _sets.load(name, source_path(name))


def pieces(name, *answers):
    return _similarity.pieces(homework(name), [Cell(answer, "code") for answer in answers])


@pytest.mark.parametrize("name", NAMES)
def test_a_solution_is_recognised_whole_or_in_part(name):
    answers = [re.sub("#.*", "", solution(name, k)).replace("rng", "gen") for k in range(1, 7)]
    published = pieces(name, *(solution(name, k) for k in range(1, 7)))
    assert _similarity.is_strong(pieces(name, *answers), published, common=set(published))
    assert _similarity.is_strong(pieces(name, *answers[2:], LONG), published, common=set())


@pytest.mark.parametrize("name", NAMES)
def test_answers_that_were_written_apart_raise_no_alarm(name):
    """The worst case: two notebooks that share every piece that any two right answers share."""
    stored = importlib.import_module(f"tests.homework.answers.{name}").ANSWERS
    first, second = {}, {}
    for k in range(1, 7):
        right = [code for problem, kind, _, code in stored if (problem, kind) == (k, "right")]
        answers = [pieces(name, code) for code in [solution(name, k), *right]]
        for one, other in itertools.combinations(answers, 2):
            assert not _similarity.is_strong(one, other, common=set())
        pair = max(
            itertools.combinations(answers, 2),
            default=({}, {}),
            key=lambda pair: sum(size for code, size in pair[0].items() if code in pair[1]),
        )
        first, second = first | pair[0], second | pair[1]
    assert not _similarity.is_strong(first, second, common=set())


def whole_notebooks(name):
    """The solution, and right answers that a language model wrote without having seen it."""
    paths = sorted((ROOT / "tests/homework/answers/whole").glob(f"{name}_*.txt"))
    written = [path.read_text().split("#%%\n") for path in paths]
    return [pieces(name, *each) for each in [[solution(name, k) for k in range(1, 7)], *written]]


def test_whole_notebooks_that_were_written_apart_raise_no_alarm():
    pairs = [pair for name in NAMES for pair in itertools.combinations(whole_notebooks(name), 2)]
    assert len(pairs) == 19  # as docs/grading-results.md says
    assert not any(_similarity.is_strong(*pair, common=set()) for pair in pairs)


def test_a_few_short_functions_in_common_are_no_evidence_but_a_long_one_is():
    def is_strong(shared):
        return _similarity.is_strong(shared | {"mine": 300}, shared | {"yours": 300}, set())

    assert not is_strong({"a": 49, "b": 42, "c": 26}) and is_strong({"a": 90})
