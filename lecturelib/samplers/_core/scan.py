"""Tools for looking at a function of one variable: grids, and closing in on peaks and edges."""

import math
from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from .floats import Array

PEAKS_AT_ONCE = 4096
SIXTEENTHS = np.linspace(0, 1, 17)


@cache
def _distances() -> Array:
    """Half a per cent apart from 0.001 to a million, and sparser for some way beyond."""
    ranges = (1e-12, 1e-3, 200), (1e-3, 1e6, 4200), (1e6, 1e12, 300)
    return np.concatenate([np.geomspace(*each, endpoint=False) for each in ranges])


def evenly(lower: float, upper: float, gaps: int) -> Array:
    """Points with that many equal gaps between them, or none if the interval is infinite."""
    return np.linspace(lower, upper, gaps + 1) if math.isfinite(upper - lower) else np.zeros(0)


def far_out() -> Array:
    """Points of every size that floats have, five per cent apart."""
    d = np.geomspace(1e-300, 1e300, 30_000)
    return np.append(-d, d)


def grids(lower: float, upper: float, named: Array, gaps: int) -> Iterator[Array]:
    """Points about 0, the ends and the named points. Later grids are for when nothing is found."""
    ends = [end for end in (lower, upper) if math.isfinite(end) and end]
    d, even = _distances(), evenly(lower, upper, gaps)
    rough = np.append(-d[::20], d[::20])
    about_ends = [end + (rough if len(even) else np.append(-d, d)) for end in ends]
    yield np.concatenate([-d[::-1], d, even, *about_ends, named, *(p + rough for p in named)])
    yield far_out()
    if len(even):
        for shift in np.arange(1, 32) / 32:
            yield even[:-1] + shift * (even[1] - even[0])
    for size in 10.0 ** np.array([3, 4, 5, 6, 2, 1, 0, 7, 8, 9, -1, -2, -3]):
        d = np.geomspace(size, 10 * size, 100_000)
        yield np.append(-d, d)


def cell_widths(x: Array) -> Array:
    """The narrower gap beside each point, so that height times width does not overrate a pole."""
    gaps = np.diff(x)
    return np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))


@np.errstate(all="ignore")
def summits(
    log_f: Callable[[Array], Array], x: Array, h: Array, drop: float
) -> tuple[Array, Array]:
    """The indices of all the local maxima of h = log f(x), and the top of the peak at each.

    A peak is climbed until log f is less than ``drop`` lower at the neighbouring points.
    """
    left, right = np.append(-np.inf, h[:-1]), np.append(h[1:], -np.inf)
    lower_side = np.minimum(left, right)
    i = np.flatnonzero((h >= left) & (h > right) & (lower_side < h - 1e-9))
    i = i if len(i) else np.array([h.argmax()])
    tops = x[i]
    steep = np.flatnonzero(lower_side[i] < h[i] - drop)
    for start in range(0, len(steep), PEAKS_AT_ONCE):
        some = steep[start : start + PEAKS_AT_ONCE]
        before, after = x.take(i[some] - 1, mode="clip"), x.take(i[some] + 1, mode="clip")
        tops[some] = _climb(log_f, before, tops[some], after, drop)
    return i, tops


def _climb(log_f: Callable[[Array], Array], a: Array, top: Array, b: Array, drop: float) -> Array:
    """Narrow each bracket a <= top <= b, 16 times in a round."""
    climbing = np.arange(len(top))
    for _ in range(24):
        low, middle, high = a[climbing, None], top[climbing, None], b[climbing, None]
        fine = np.hstack(
            [middle + (low - middle) * SIXTEENTHS[::-1], middle + (high - middle) * SIXTEENTHS[1:]]
        )
        h, rows = log_f(fine.ravel()).reshape(fine.shape), np.arange(len(fine))
        j = h.argmax(axis=1)
        before, after = np.maximum(j - 1, 0), np.minimum(j + 1, 32)
        a[climbing], b[climbing] = fine[rows, before], fine[rows, after]
        top[climbing] = fine[rows, j]
        steep = np.minimum(h[rows, before], h[rows, after]) < h[rows, j] - drop
        climbing = climbing[steep & (a[climbing] < b[climbing])]
        if not len(climbing):
            break
    return top


def lone_features(x: Array, y: Array) -> Array:
    """The indices at which a single point shows a peak or a dip, in level surroundings.

    The scan met such a feature by luck, so it may have missed others like it.
    """
    if len(x) < 5:
        return np.zeros(0, np.intp)
    steps = np.abs(np.diff(y))
    turns = (y[2:-2] > y[1:-3]) == (y[2:-2] > y[3:-1])
    size = np.minimum(steps[1:-2], steps[2:-1])
    lone = turns & (size > 1000 * np.maximum(steps[:-3], steps[3:])) & (size > y[2:-2] / 1000)
    if lone.any():  # Its mass must matter, too.
        lone &= size * (x[3:-1] - x[1:-3]) > 1e-9 * (y @ cell_widths(x))
    return 2 + np.flatnonzero(lone)


def close_in(
    is_outside: Callable[[Array], Array], inside: Array, outside: Array
) -> tuple[Array, Array]:
    """Move each pair of points together, to either side of an edge that lies between them.

    ``is_outside`` is given a row of points for each pair.
    """
    rows = np.arange(len(inside))
    for _ in range(12 if len(inside) else 0):
        x = inside[:, None] + (outside - inside)[:, None] * SIXTEENTHS
        x[:, -1] = outside
        beyond = is_outside(x)
        beyond[:, 0], beyond[:, -1] = False, True
        first = beyond.argmax(axis=1)
        inside, outside = x[rows, first - 1], x[rows, first]
    return inside, outside
