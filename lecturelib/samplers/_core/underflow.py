"""Tell a density that really jumps to 0 from one whose formula has run out of floats.

The posterior x**800 * exp(-500 * x) peaks at 1.6. Its second factor underflows at 1.49, so the
values end in a cliff, and most of the mass is lost. A uniform density also ends in a cliff, and
is right. What gives the first away is the way in which floats fail:

- Near underflow a number has only a few digits. So a factor falls to 0 through the values
  ..., 3, 2, 1 times the smallest float, and the density shows those steps.
- An overflow is abrupt, but it raises an error or a flag just beyond the cliff, and not before.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from .floats import Array
from .functions import Pointwise
from .scan import cell_widths, close_in

LOG_UNDERFLOW = -725.0  # below exp(-725) a float has fewer than nine digits
LOG_MATTERS = math.log(1e-10)  # the proportion of the mass that a cliff must be able to hide
LOG_NOTCH = math.log(1e-6)  # and the most that a narrow notch may hide
DROP = 7.0  # in the logarithm, which makes a cliff
EXAMINED = 32  # cliffs, the highest first. Underflow makes only a few, and a table may make many.
USE_LOGARITHMS = (
    "write its logarithm as a sum, such as 800 * np.log(x) - 500 * x for "
    "x**800 * np.exp(-500 * x), and give that with log=True"
)


class Logarithm:
    """log f at an array of any shape, and -inf wherever f is not a positive, finite number."""

    def __init__(self, f: Pointwise, is_log: bool) -> None:
        self.f, self.is_log = f, is_log

    def __call__(self, x: Array) -> Array:
        return self.of(self.f.or_nan(x.ravel())).reshape(x.shape)

    @np.errstate(all="ignore")
    def of(self, values: Array) -> Array:
        """The same, from values of the user's function that are already known."""
        h = values if self.is_log else np.log(values)
        return np.where(h < np.inf, h, -np.inf)


@np.errstate(all="ignore")
def check_no_mass_is_lost(
    log_f: Logarithm, x: Array, h: Array, advice: str = USE_LOGARITHMS
) -> None:
    """Raise if underflow or overflow cuts f off where it has mass. h is log f at the sorted x."""
    if len(x) < 3 or h.max() == -np.inf:
        return
    peak, widths = x[h.argmax()], cell_widths(x)
    spread = np.exp(h - h.max()) @ widths
    log_mass = h.max() + np.log(spread)

    def matters(place: Array, height: Array) -> Array:
        return height + np.log(np.abs(place - peak) + spread) > log_mass + LOG_MATTERS

    # A cliff may lie where h drops from one point to the next. The scan's ends are cliffs too.
    falls, rises = (
        np.flatnonzero(h[:-1] - h[1:] > 2 * DROP),
        np.flatnonzero(h[1:] - h[:-1] > 2 * DROP),
    )
    i = np.concatenate([falls, rises + 1, [0, len(x) - 1]])
    inwards = np.concatenate([-np.ones_like(falls), np.ones_like(rises), [1, -1]])
    chosen = np.flatnonzero(matters(x[i], h[i]))
    chosen = chosen[np.argsort(-h[i[chosen]], kind="stable")[:EXAMINED]]
    if not len(chosen):
        return
    i, inwards = i[chosen], inwards[chosen]
    j = (i - inwards).clip(0, len(x) - 1)

    edge, beyond = x[i], x[j]
    gap = i != j
    bottom = h[j[gap], None] + DROP
    edge[gap], beyond[gap] = close_in(lambda t: log_f(t) <= bottom, edge[gap], beyond[gap])
    height = log_f(edge)
    cliffs = matters(edge, height) & (~gap | (log_f(beyond) < height - DROP))
    # Cancellation makes the same steps, as in (1 - cos x)/x² near 0, but only a narrow notch.
    across = np.array([_far_side(x, h, *each) for each in zip(j, inwards, height, strict=True)])
    cliffs &= ~gap | (height + np.log(np.abs(across - edge)) > log_mass + LOG_NOTCH)
    with_mass = x[h > h.max() + LOG_MATTERS]
    for k in np.flatnonzero(cliffs):
        room = x[-1] - edge[k] if inwards[k] > 0 else edge[k] - x[0]
        reach = inwards[k] * min(room, max(np.ptp(with_mass), spread))
        if _overflows(log_f.f, beyond[k]) and not _overflows(log_f.f, edge[k]):
            fault = "overflows"
        elif _is_underflow(log_f, edge[k], height[k], reach, h):
            fault = "underflows"
        else:
            continue
        raise ValueError(
            f"{log_f.f.name}, or a part of its formula, {fault} near x = {edge[k]:.6g}, where it "
            f"still has mass; {advice}"
        )


def _far_side(x: Array, h: Array, start: int, inwards: int, height: float) -> float:
    """Going out from x[start], the first point at which h is near ``height`` again, or the last."""
    outwards = slice(start, None, -inwards)
    recovered = h[outwards] > height - DROP
    return x[outwards][recovered.argmax() if recovered.any() else -1]


class _Watched(np.ndarray):
    """A number that notices those of SciPy's functions that overflow with no flag."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        result = np.asarray(getattr(ufunc, method)(*map(np.asarray, inputs), **options))
        if ufunc in (special.gamma, special.i0, special.i1, special.iv) and np.isinf(result).any():
            raise OverflowError
        return result.view(_Watched)


def _overflows(f: Pointwise, x: float) -> bool:
    """Whether some step of the formula overflows at x, whatever its result."""
    with np.errstate(all="ignore", over="raise"):
        return _is_stopped(f, np.array(x).view(_Watched)) or _is_stopped(f, np.float64(x))


def _underflows(f: Pointwise, x: float) -> bool:
    with np.errstate(all="ignore", under="raise"):
        return _is_stopped(f, np.float64(x))


def _is_stopped(f: Pointwise, x: Any) -> bool:
    for argument in (x, x.reshape(1)):  # The function may take only numbers, or only arrays.
        try:
            f.evaluations += 1
            f.function(argument)
        except (FloatingPointError, OverflowError):
            return True
        except Exception:
            continue
        break
    return False


def _is_underflow(log_f: Logarithm, edge: float, height: float, reach: float, h: Array) -> bool:
    if height < LOG_UNDERFLOW and not log_f.is_log:
        return True
    # A density that was rescaled after it underflowed may have only a few steps, all level.
    levels = np.exp(h - height)
    if np.all(np.abs(levels - levels.round()) < 1e-9) and _underflows(log_f.f, edge):
        return True
    return _has_narrowing_steps(log_f, edge, reach)


def _has_narrowing_steps(log_f: Logarithm, edge: float, reach: float) -> bool:
    """Whether f climbs away from the edge in steps that get lower and narrower, as 1, 2, 3, ... do.

    The steps of a histogram are equally wide, and go down as well as up.
    """
    d = reach * np.geomspace(1e-9, 1, 400)
    moves = np.diff(log_f(edge + d))
    jumps = moves[1:-1] - (moves[:-2] + moves[2:]) / 2  # what the smooth factors do not explain
    found = np.flatnonzero((jumps > 0.1) & (jumps < np.inf))[:3]
    if not len(found) or abs(length := 5 * d[found[-1] + 2]) > abs(reach):
        return False
    moves = np.diff(log_f(edge + np.linspace(0, length, 2000)))
    jumps = moves - np.median(moves)
    steps = np.flatnonzero(~(np.abs(jumps) < 0.03))[:8]
    if len(steps) < 8 or not np.all(jumps[steps] > 0):
        return False
    widths = np.diff(steps)[::2]  # every other one, since a second rounding makes them uneven
    return bool(np.all(widths[1:] < widths[:-1] - 1))
