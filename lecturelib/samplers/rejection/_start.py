"""Points that adaptive rejection adds of its own accord: to start, and to get out of a rut."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ._concave import BOTTOM, LogConcave
from .hull import Hull

FARTHEST = 1e150
WIDE = 1e6  # an end this many steps away is no more help than an infinite one
HOPELESS = 10.0  # a proposal this far below the hull, in logs, had next to no chance


def first_hull(h: LogConcave, points: ArrayLike | None) -> Hull:
    """A hull of finite area, from the user's points and as few others as will do.

    This file only chooses points. ``h`` evaluates and checks each one, and returns a new hull.
    """
    # First, at least one point where the density is positive.
    hull = _foothold(h) if points is None else h.given(h.empty, points)
    # Then, on each side where the support is long, a point beyond which the density falls.
    step, (lower, upper) = _first_step(hull), hull.support
    for side, room in ((-1, hull.x[0] - lower), (1, upper - hull.x[-1])):
        is_long = room / WIDE > min(step, FARTHEST)
        falls_already = points is not None and _fall(hull, side) >= 1e-6
        if is_long and not falls_already:
            hull = _widen(h, hull, side, step)
    # Last, chords need three points before they bound h everywhere.
    while hull.dh is None and len(hull.x) < 3:
        hull = h.join(hull, [_halfway(hull)])
    return hull


def _first_step(hull: Hull) -> float:
    """A guess at the density's scale: the span of the points, the distance to an end, or 1."""
    x, (lower, upper) = hull.x[0], hull.support
    if len(hull.x) > 1:
        return hull.x[-1] - x
    to_end = min(x - lower, upper - x)
    near_an_end = x != 0 and 0 < to_end < WIDE * max(1.0, abs(x))
    return to_end if near_an_end else max(1.0, abs(x) / WIDE)


def out_of_a_rut(h: LogConcave, old: Hull, hull: Hull, y: float) -> Hull:
    """Add the middle of each gap of the ``old`` hull in which y fell next to an end.

    Under a very steep hull the proposals crowd against one end of a gap, and each moves the hull
    by a hair. Halving the gap as well takes a few dozen steps at worst.
    """
    ends = [old.support[0], *old.x, old.support[1]]
    for gap in sorted({bisect_left(old.x, y), bisect_right(old.x, y)}):
        left, right = max(ends[gap], hull.support[0]), min(ends[gap + 1], hull.support[1])
        middle = left / 2 + right / 2
        if left < middle < right and abs(y - middle) > 0.4 * (right - left):
            hull = h.join(hull, [middle])
    return hull


def _foothold(h: LogConcave) -> Hull:
    """A hull on one point, or a few, where the density is positive."""
    lower, upper = h.empty.support
    tried: dict[float, float] = {}
    failed: list[float] = []
    for guesses in _guesses(lower, upper):
        x = [z for z in dict.fromkeys(guesses) if lower < z < upper and z not in tried]
        tried.update(zip(x, h(x), strict=True))
        if any(tried[z] >= BOTTOM for z in x):
            hull, failed = h.merge(h.empty, list(tried), list(tried.values()))
            if hull.x:
                return hull
    for z in failed or [z for z in tried if math.isnan(tried[z])]:
        raise h.undefined(z)
    raise ValueError(
        f"log_density is -inf at all {len(tried):,} points tried; give points=[x] with an x where "
        "the density is positive, or a support that closely surrounds its mass"
    )


def _guesses(lower: float, upper: float) -> Iterator[list[float]]:
    """The obvious point first, then every scale about it and the ends, ever more finely."""
    if upper - lower < WIDE * max(1, min(abs(lower), abs(upper)) * (lower * upper > 0)):
        centre = lower / 2 + upper / 2
    elif lower < 0 < upper:
        centre = 0.0
    else:
        centre = lower + max(1, lower / WIDE) if lower >= 0 else upper - max(1, -upper / WIDE)
    yield [centre]
    origins = np.array([centre, 0, *filter(math.isfinite, (lower, upper))])[:, None]
    scales = [2.0 ** np.array([power, -power]) for power in range(41)]
    for steps in [*scales, *(np.geomspace(2.0**-40, 2.0**40, 2**k + 1) for k in (7, 10, 13))]:
        yield (origins + np.append(steps, -steps)).ravel().tolist()
        if len(origins) == 4 and len(steps) > 2:
            yield np.linspace(lower, upper, len(steps)).tolist()


def _fall(hull: Hull, side: int) -> float:
    """How far the outer line on one side falls over the span of the points."""
    span, (left, right) = hull.x[-1] - hull.x[0], hull.slopes()
    return (left[0] if side < 0 else -right[-1]) * span if span else 0.0


def _widen(h: LogConcave, hull: Hull, side: int, step: float) -> Hull:
    """Step outwards, three times as far each time, until the tail clearly falls or ends."""
    while _fall(hull, side) < 0.25:
        x = hull.x[0 if side < 0 else -1] + side * step
        if not hull.support[0] < x < hull.support[1]:
            break
        if abs(x) > FARTHEST:
            raise ValueError(
                f"log_density has not begun to fall by x = {x:.3g}, so the density has no finite "
                "integral; give a support that is bounded on that side, or check its sign"
            )
        hull = h.join(hull, [x])
        step *= 3
    return hull


def _halfway(hull: Hull) -> float:
    """A new point between the two that there are or, failing that, towards an end."""
    x, (lower, upper) = hull.x, hull.support
    outer = sorted([(lower, x[0]), (x[-1], upper)], key=lambda gap: gap[0] - gap[1])
    for left, right in [(x[0], x[-1]), *outer]:
        if left < (middle := left / 2 + right / 2) < right:
            return middle
    raise ValueError(
        f"the density is positive at x = {x[0]} and at too few floats beside it; "
        "shift or rescale the variable"
    )
