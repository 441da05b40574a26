"""Check a student's sampler, and recognise the usual wrong ones by their quantiles."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from IPython import get_ipython
from IPython.display import display

from lecturelib.checks._calls import as_draw
from lecturelib.checks._check import check_sampler
from lecturelib.checks._progress import progress
from lecturelib.homework._shortcuts import WAITING, require_own_work
from lecturelib.homework._verdicts import is_grading, running
from lecturelib.samplers._core.signatures import Draw

LEVELS, DRAWS = np.array([0.1, 0.5, 0.9]), 50_000
MARGIN = 0.011  # five standard errors


def check_draw(
    draw: Callable[..., Any],
    target: Any = None,
    *,
    case: str = "",
    mistakes: Mapping[str, Sequence[float]] | None = None,
    **options: Any,
) -> None:
    """Inside `check`, test a sampler with `lecturelib.check_sampler` and show the report.

    The arguments are those of `check_sampler`, but the seed is fixed unless you give `rng`, so
    that a student sees the verdict that the grader will. With ``uniforms_only=True``, an answer
    also fails if it calls a sampler of SciPy's or lecturelib's, or uses any generator but `rng`.

    Parameters
    ----------
    case : str, optional
        Names the input in a failure, as in "rate 1.5".
    mistakes : dict, optional
        Maps advice to the 10%, 50% and 90% points of the wrong law that calls for it, to four
        figures. For vectors they are those of $X_1 + 2X_2 + 3X_3 + …$.
    """
    # A short first run lets an unanswered problem, or a slip in the code, speak for itself.
    bound = Draw(as_draw(draw), "the draw")
    with progress(WAITING):
        if options.get("uniforms_only"):
            require_own_work(bound)
        else:
            bound(8, np.random.default_rng(0))
    report = check_sampler(draw, target, **{"rng": 2718, **options})
    if report.passed:  # One picture of success is enough, and the grader needs none.
        if get_ipython() and not is_grading() and not (running and running[-1].has_picture):
            display(report)
        for run in running:
            run.has_picture = True
        return
    report.reasons = _recognised(bound, mistakes or {}) or report.reasons
    if get_ipython():
        display(report)
    reasons = report.reasons[:1] if get_ipython() else report.reasons
    capitals = (r if r.startswith("x[") else r[0].upper() + r[1:] for r in reasons)
    sentences = [r + "." * (r[-1] not in ".?") for r in capitals]
    raise AssertionError(" ".join([f"The check fails{case and ' for '}{case}.", *sentences]))


def _recognised(draw: Draw, mistakes: Mapping[str, Sequence[float]]) -> list[str]:
    if not mistakes:
        return []
    try:
        x = np.asarray(draw(DRAWS, np.random.default_rng(1)), dtype=float).reshape(DRAWS, -1)
    except Exception:  # The report has said what is wrong.
        return []
    values = np.sort(x @ np.arange(1, x.shape[1] + 1))

    def misfit(advice: str) -> float:
        q, rounding = np.array(mistakes[advice]), 6e-4 * np.abs(mistakes[advice])
        below = np.searchsorted(values, q - rounding) / DRAWS
        up_to = np.searchsorted(values, q + rounding, side="right") / DRAWS
        return np.maximum(below - LEVELS, LEVELS - up_to).max()

    closest = min(mistakes, key=misfit)
    return [closest] if misfit(closest) < MARGIN else []
