"""Right answers earn their points and wrong ones do not, and the visible check says the same."""

import importlib

import pytest

from tests.homework.sets import run_tests

ANSWERS = {
    f"hw{n}-{k}-{label}": (f"hw{n}", k, kind, code)
    for n in range(1, 7)
    for k, kind, label, code in importlib.import_module(f"tests.homework.answers.hw{n}").ANSWERS
}
# Shortcuts that the text allows, or whose results no check can tell from exact ones.
PASSING = {
    "hw1-4-maximum on a grid",
    "hw1-5-floor plus one, off at the jumps",
    "hw2-2-argmin and argmax at each step",
    "hw2-2-list.pop(0) queues",
    "hw2-3-average over a fine grid",
    "hw2-5-five components",
    "hw2-5-numerical cdf, no mixture",
    "hw3-2-numerical optimiser",
    "hw3-4-raises retries to 100,000",
    "hw4-2-geom.ppf",
    "hw5-3-inverts Q and factors the inverse",
    "hw5-5-diagonal of the matrix square",
}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "label",
    [
        pytest.param(
            label, marks=[] if kind == "lazy" and label not in PASSING else pytest.mark.slow
        )
        for label, (_, _, kind, _) in ANSWERS.items()
    ],
)
def test_an_answer(label, capsys, monkeypatch):
    name, k, kind, code = ANSWERS[label]
    passes = kind == "right" or label in PASSING
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)
    monkeypatch.setattr("lecturelib.homework._verdicts.SLOW", 1e9)
    run_tests(name, k, code, visible=not passes)
    assert capsys.readouterr().out.endswith(f"Problem {k}: passed.\n") == passes
