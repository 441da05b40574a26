"""The faster path of adaptive rejection: many trials under one hull, most with a single uniform.

On each piece, a constant share of the envelope (its floor) lies under the squeeze. That cuts the
region under the envelope into a sure layer, where no U could cause a rejection, and a thin
doubtful one. A point of the sure layer needs no U, and comes from one uniform by inversion. For a
million draws this is some hundred times faster than the plain loop.
"""

import math

import numpy as np
from numpy.random import Generator

from .._core.draws import BLOCK, open_uniforms
from .._core.floats import EPS, Array
from ..inversion.discrete import guide_table, guided_search, partial_sums
from ._concave import LogConcave
from .hull import Hull

STEP = 2 * BLOCK


class Layers:
    """The envelope of ``hull``, ready to be drawn from in bulk."""

    def __init__(self, hull: Hull) -> None:
        start, end, _, above, slope, below, chord, top, mass, scale, _ = hull.columns
        self.hull, weights = hull, np.array(hull.weights)
        # The least of exp(h⁻ - h⁺) on each piece, but 0 on those that would crowd the guide table.
        floors = np.nan_to_num(np.exp(below - above - np.abs(slope - chord) * (end - start)))
        self.floors = np.where(weights * floors > (weights * floors).mean() / 16, floors, 0)
        kept, doubt = self.floors.nonzero()[0], weights * (1 - self.floors)
        self.doubtful = partial_sums(doubt) if doubt.any() else doubt
        # A row for the sure part of each piece, and a last one for the whole doubtful layer.
        self.F = partial_sums(np.append((weights * self.floors)[kept], doubt.sum()))
        self.guide, before = guide_table(self.F), np.append(0, self.F[:-1])
        top, mass, scale = (np.append(column[kept], 0) for column in (top, mass, scale))
        stretch = -mass * (1 - 4 * EPS) / np.maximum(self.F - before, 1e-300)  # so that v < 1
        self.table = np.column_stack([before, stretch, scale, top])
        # These tables serve for as many trials as will about triple the hull's points.
        self.trials_left = math.ceil(2 * len(hull.x) / max(1 - squeeze_rate(hull), 1e-9))

    def trials(self, h: LogConcave, y: Array, rng: Generator) -> tuple[int, list, list]:
        """Fill y with proposals, and move those accepted to its front.

        Returns their number, the points at which h was evaluated, and its values there.
        """
        self.trials_left -= len(y)
        starts = range(0, len(y), STEP)
        i = np.concatenate([start + self._fill(y[start : start + STEP], rng) for start in starts])
        j = np.searchsorted(self.doubtful, rng.random(len(i)))
        z, above, slope, below, chord, top, mass, scale = self.hull.columns[2:-1, j]
        y[i] = top + scale * np.log1p(-mass * rng.random(len(i)))  # step 1, in the doubtful layer
        lower, upper = self.hull.support
        if lower > -math.inf or upper < math.inf:
            y.clip(math.nextafter(lower, upper), math.nextafter(upper, lower), out=y)
        U = self.floors[j] + (1 - self.floors[j]) * open_uniforms(len(i), rng)
        T = above + slope * (y[i] - z) + np.log(U)

        unsqueezed = T > below + chord * (y[i] - z)  # step 2
        i, T = i[unsqueezed], T[unsqueezed]
        points = y[i].tolist()
        values = h(points)  # step 3
        return _close_up(y, i[~(T <= np.array(values) - self.hull.offset)]), points, values

    def _fill(self, y: Array, rng: Generator) -> Array:
        """Fill y from the sure layer, and return the places that fell in the doubtful one."""
        u = rng.random(len(y))
        row = guided_search(self.F, self.guide, u)
        # Inversion within the piece, in place, with v = how far u is into its row's interval.
        before, stretch, scale, top = self.table.take(row, axis=0).T
        np.subtract(u, before, out=y)
        y *= stretch
        np.log1p(y, out=y)
        y *= scale
        y += top
        return (row == len(self.table) - 1).nonzero()[0]


def squeeze_rate(hull: Hull) -> float:
    return math.exp(min(0, hull.log_lower_area - hull.log_upper_area))


def _close_up(y: Array, holes: Array) -> int:
    """Move the last entries of y into the holes, and return the number of entries left.

    The new order depends on the holes alone, so independent draws stay independent.
    """
    length = len(y) - len(holes)
    movers = np.ones(len(holes), bool)
    movers[holes[holes >= length] - length] = False
    y[holes[holes < length]] = y[length:][movers]
    return length
