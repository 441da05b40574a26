"""Find the box for the ratio of uniforms, and check it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._core.errors import EnvelopeError
from .._core.floats import Array
from .._core.scan import summits
from .._core.survey import Survey

MARGIN = 1 + 1e-4
WAY_OUT = "use NumericalInverse, which needs no bound"


class Box(NamedTuple):
    mode: float
    u_max: float
    v_min: float
    v_max: float


def find_box(f: Survey) -> Box:
    for pole in f.poles()[:1]:
        raise EnvelopeError(f"density has a pole at x = {pole:.6g}, so there is no box; {WAY_OUT}")
    tallest = f.peaks[np.argsort(-f(f.peaks.clip(*f.inner)))[:8], None]
    reach = max(_reach(f, float(tallest[0, 0]), side) for side in (-1, 1))
    d = np.exp(np.arange(math.log(f.mass) - 30, math.log(reach), 0.1))
    x, y = _with(f, f.x, f.y, tallest + np.append(-d, d))
    m, top = _highest(f, x, y)
    # Look close to m as well: a side of the box that is taken as 0 would never be proposed.
    x, y = _with(f, x, y, m + np.append(-d, d))

    def extent(side: int) -> float:
        def v(x: Array) -> Array:
            return np.maximum(side * (x - m), 0) * np.sqrt(f(x))

        return side * MARGIN * _highest(v, x, np.maximum(side * (x - m), 0) * np.sqrt(y))[1]

    return Box(m, MARGIN * math.sqrt(top), extent(-1), extent(1))


def _with(f: Survey, x: Array, y: Array, more: Array) -> tuple[Array, Array]:
    """The sorted points x and their values y, with more points put in."""
    more = np.unique(more.clip(*f.inner))
    more = more[x.take(x.searchsorted(more), mode="clip") != more]
    at = x.searchsorted(more)
    return np.insert(x, at, more), np.insert(y, at, f(more))


def _reach(f: Survey, mode: float, side: int) -> float:
    """A distance beyond which |x - m| √f(x) has stopped growing."""
    d = max(np.ptp(f.span), f.mass) * np.geomspace(1, 1e3, 400)
    while math.isinf(f.upper if side > 0 else f.lower):
        v = d * np.sqrt(f(mode + side * d))
        if v[200:].max() <= 1.00001 * v[:200].max():
            break
        if (d := 1e3 * d)[-1] > 1e140:
            raise EnvelopeError(
                f"x² times the density is unbounded as x goes to {side * math.inf}, so there is "
                f"no box; {WAY_OUT}"
            )
    return float(d[-1])


@np.errstate(divide="ignore")
def _highest(function: Callable[[Array], Array], x: Array, y: Array) -> tuple[float, float]:
    """The place and the height of a function's maximum, given its values y at the points x."""
    high = y > y.max() / 2
    h = np.full(len(y), -np.inf)
    h[high] = np.log(y[high])
    _, tops = summits(lambda x: np.log(function(x)), x, h, 1e-7)
    tops = np.append(x[y.argmax()], tops)
    values = function(tops)
    return float(tops[values.argmax()]), float(values.max())


def check_box(box: Box, x: Array, root: Array) -> None:
    """The edge of the region, root = √f(x) and v = (x - m) √f(x), must lie in the box."""
    v = (x - box.mode) * root
    if len(x) and (root.max() > box.u_max or v.min() < box.v_min or v.max() > box.v_max):
        i = ((root > box.u_max) | (v < box.v_min) | (v > box.v_max)).argmax()
        raise EnvelopeError(
            f"at x = {x[i]} the density is too high for the box, so the search missed a narrow "
            "peak; use NumericalInverse, and name that place in points="
        )
