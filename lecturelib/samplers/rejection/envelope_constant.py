"""A numerical search for the best envelope constant, sup f/g."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._core.errors import EnvelopeError
from .._core.floats import Array
from .._core.inputs import as_support
from ._search import Ratio
from .proposal import as_proposal

MARGIN = 5e-4
SETTLED = 2e-4
PEAKS = 64


def envelope_constant(
    density: Callable[..., Any], proposal: Any, support: tuple[float, float]
) -> float:
    r"""Search for the smallest $C$ with $f ≤ Cg$, in one variable.

    The ratio $f/g$ is evaluated at about 200,000 points of every scale, or at an eighth of them
    if $f$ or $g$ takes only one point at a time. Its highest peaks are refined, and its limit at
    each end is extrapolated. A search is no proof: it misses a peak that lies wholly between its
    points, and sees nothing in a tail where $f$ or $g$ has underflowed, or $f$ is lost in rounding.

    Parameters
    ----------
    density : callable
        $f$, which need not be normalised. It is a mass function if the proposal draws integers.
    proposal : SciPy distribution or Proposal
        The law $g$.
    support : pair of float
        The interval to search, whose ends may be infinite. A narrow one is searched more finely.

    Returns
    -------
    float
        $\sup f/g$, rounded up by at most 0.1%.

    Raises
    ------
    EnvelopeError
        If $g$ is 0 where $f$ is not, or the ratio has a pole or still grows where the search ends.

    Examples
    --------
    >>> import numpy as np
    >>> import lecturelib as ll
    >>> from scipy import stats
    >>> round(ll.envelope_constant(stats.norm.pdf, stats.cauchy(), (-np.inf, np.inf)), 2)
    1.52
    """
    ratio = Ratio(density, as_proposal(proposal), as_support(support))
    x, r, log_f = ratio.survey()
    for _ in range(8):
        top, height, beside = _peaks(ratio, x, r)
        if not ratio.distrust_noise(top, height - beside.min(axis=0)):
            break
        r = np.where(log_f > ratio.log_floor, r, -np.inf)
    limits = [
        _limit(ratio, end, approach)
        for end, approach in ratio.open_ends(x, r)
        if not _swings_level(x, r, end, approach)
    ]
    highest = max(height.max(), r.max())
    # A peak is level at the scale of a few floats, on one side at least. A pole is not.
    level = beside.max(axis=0)
    poles = (height > level + 10 * MARGIN) & (level > -np.inf) & (height > highest - 1)
    poles &= (top > x[0]) & (top < x[-1])
    poles &= np.abs(top - ratio.centre) < 1e9 * ratio.spread  # farther out, floats are too coarse
    if poles.any() and not ratio.discrete:
        raise EnvelopeError(
            f"f/g grows without bound near x = {top[poles][0]:.9g}, so no C exists; "
            "use a proposal that shares the density's poles and has no zeros of its own"
        )
    log_C = max([highest, *limits])
    if log_C > 709:
        raise EnvelopeError(
            f"f/g reaches exp({log_C:.0f}), too large for a float; "
            "move the proposal to where the density has its mass"
        )
    return math.exp(log_C) * (1 + MARGIN)


def _peaks(ratio: Ratio, x: Array, r: Array) -> tuple[Array, Array, Array]:
    """Zoom in on the maxima of r = log f/g: their places, r there, and r a few floats aside."""
    beside = np.pad(r, 1, constant_values=-np.inf)
    before, after = beside[:-2], beside[2:]
    peaks = np.flatnonzero((r > before) & (r >= after))
    # A narrow peak may show only its foot, so the sharpest are refined as well as the highest.
    sharpness = r[peaks] - np.minimum(before, after)[peaks]
    most = max(3, PEAKS // ratio.stride)
    peaks = np.union1d(peaks[np.argsort(-r[peaks])[:most]], peaks[np.argsort(-sharpness)[:most]])
    left, top, right = x[np.maximum(peaks - 1, 0)], x[peaks], x[np.minimum(peaks + 1, len(x) - 1)]
    rows = np.arange(len(peaks))
    for _ in range(16):
        grid = np.hstack([np.linspace(left, top, 9).T[:, :-1], np.linspace(top, right, 9).T])
        values = ratio(grid)
        best = np.where(values[:, 8] >= values.max(axis=1), 8, values.argmax(axis=1))
        left, top, right = (grid[rows, np.clip(best + k, 0, 16)] for k in (-1, 0, 1))
    step = 64 * np.maximum(right - left, np.abs(np.spacing(top)))
    return top, ratio(top), ratio(np.array([top - step, top + step]))


def _swings_level(x: Array, r: Array, end: float, approach: Array) -> bool:
    """Whether the ratio oscillates towards an end, with no limit. Raise if the crests rise."""
    stretch = r[(x >= approach.min()) & (x <= approach.max()) & (r > -np.inf)]
    moves = np.diff(stretch)
    if np.count_nonzero(np.diff(np.sign(moves[np.abs(moves) > 2 * MARGIN]))) < 4:
        return False
    outer = x > approach[2] if approach[3] > approach[2] else x < approach[2]
    if r[outer].max(initial=-np.inf) > r[~outer].max() + SETTLED:
        raise _still_growing(approach[-1], end)
    return True


def _limit(ratio: Ratio, end: float, x: Array) -> float:
    """The limit of log f/g along four points x that approach ``end`` geometrically."""
    r = ratio(x)
    if r[-1] == -np.inf:
        return -math.inf
    rises = np.diff(np.exp(r - r.max()))
    if r[-1] <= r[-2] + 1e-9 or (abs(rises).max() < SETTLED and rises.min() <= 0):
        return float(r[-1])
    if rises[0] > rises[1] > rises[2] > 0:
        # If the rises go on shrinking by the same factor, what is left is a geometric series.
        earlier, rest = rises[1:] ** 2 / (rises[:-1] - rises[1:])
        if abs(earlier - rises[2] - rest) < SETTLED:
            return float(r[-1] + math.log1p(rest))
    raise _still_growing(x[-1], end)


def _still_growing(x: float, end: float) -> EnvelopeError:
    return EnvelopeError(
        f"f/g is still growing at x = {x:.15g}, where the search towards {end:g} ends, so no C "
        "can be vouched for; use a proposal that is at least as heavy as the density there"
    )
