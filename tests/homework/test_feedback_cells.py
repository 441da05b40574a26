import ast

import numpy as np
import pytest

from lecturelib import homework as hw
from tests.homework.answers.hw6 import ANSWERS as HW6
from tests.homework.sets import PROBLEMS, run_tests, solution

FUNCTIONS = [
    pytest.param(name, k, node.name, ast.unparse(node.args), id=f"{name}-{node.name}")
    for name, k in PROBLEMS
    for node in ast.parse(solution(name, k)).body
]


@pytest.fixture(autouse=True)
def not_grading(monkeypatch):
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)


@pytest.mark.parametrize(
    "answer, said",
    [
        (
            "def cdf_distance(rate):\n    return 0.15",
            "(a) not right yet. The answer is wrong for rate 1.5.",
        ),
        ("def cdf_distance(rate):\n    pass", "Is a `return` missing?"),
        ("def cdf_distance(rate):\n    x = 0\n    return 1 / x", "in cdf_distance, at line 3"),
        ("", "Have you run the cells above?"),
    ],
)
def test_a_wrong_answer_is_explained_without_raising(answer, said, capsys):
    run_tests("hw1", 4, answer)
    printed = capsys.readouterr().out
    assert printed.startswith("Problem 4: not right yet.")
    assert said in printed
    assert "0.148" not in printed


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("value", [None, 0.5])
@pytest.mark.parametrize("name, k", PROBLEMS)
def test_an_answer_of_the_wrong_form_gets_no_raw_error(name, k, value, capsys):
    functions = [node.name for node in ast.parse(solution(name, k)).body]
    run_tests(name, k, "\n".join(f"def {each}(*_): return {value}" for each in functions))
    said = capsys.readouterr().out
    assert "not right yet" in said and "Error" not in said


@pytest.mark.parametrize(
    "name, k, function, arguments", [each for each in FUNCTIONS if "rng" in each.values[3]]
)
def test_an_answer_that_ignores_rng_fails(name, k, function, arguments, capsys):
    own = f"""
own, right = np.random.default_rng(5), {function}
def {function}({arguments}):
    rng = own
    return right({arguments})
"""
    run_tests(name, k, solution(name, k) + own, visible=True)
    assert "not right yet" in capsys.readouterr().out


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_loop_that_never_accepts_is_ended_with_advice(capsys):
    (answer,) = (code for _, _, label, code in HW6 if "underflow" in label)
    run_tests("hw6", 1, answer)
    assert "underflows to 0" in capsys.readouterr().out


def test_an_interrupt_still_stops_the_cell():
    with pytest.raises(KeyboardInterrupt):
        run_tests("hw1", 4, "def cdf_distance(rate):\n    raise KeyboardInterrupt")


def test_fingerprint_ignores_type_and_sign_of_zero_but_not_the_fourth_figure():
    assert hw.fingerprint(-0.0) == hw.fingerprint([0]) == hw.fingerprint(np.float32(0))
    assert hw.fingerprint(1.2341e-9) == hw.fingerprint(1.234e-9) != hw.fingerprint(1.235e-9)
    assert hw.fingerprint([1, 2]) != hw.fingerprint([2, 1])


def test_each_part_is_checked_whatever_became_of_the_other(capsys):
    only_b = solution("hw1", 4).replace("cdf_distance", "own") + "\ncdf_distance = lambda rate: 0"
    run_tests("hw1", 4, only_b)
    first, a, b = capsys.readouterr().out.splitlines()
    assert first.endswith("So far 2 of 4 points.") and "not right" in a and b == "(b) passed."


def test_a_slow_answer_is_not_told_that_it_passed(capsys, monkeypatch):
    monkeypatch.setattr("lecturelib.homework._verdicts.SLOW", -1)
    run_tests("hw1", 4, solution("hw1", 4))
    assert "may run out of time" in (said := capsys.readouterr().out) and "passed" not in said


@pytest.mark.parametrize("value, words", [(-3, "sign"), (9, "square root"), (np.nan, "NaN")])
def test_a_common_slip_in_a_number_is_named(value, words):
    with pytest.raises(AssertionError, match=words):
        hw.expect(value, hw.fingerprint(3), "three")
