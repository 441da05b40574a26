"""Hold a fit to every value of the density that was seen, and to no more digits than it has.

A piece is fitted from a few dozen nodes, and a narrow peak or dip can hide between them. But the
scan, or a larger piece that was split, may have seen it. So those values are kept, and a piece
that disagrees with one of them is split, until its own nodes see the feature.
"""

from typing import NamedTuple

import numpy as np

from ..._core.floats import Array
from ..._core.survey import Survey
from .pieces import Pieces

MOST_NOISE = 1e-4  # Anything rougher is taken to be the density's true shape.


class Seen(NamedTuple):
    """Values y of the density, each in a piece and at a place across it, from 0 to 1."""

    piece: Array
    place: Array
    y: Array

    @classmethod
    def in_scan(cls, f: Survey, pieces: Pieces) -> "Seen":
        starts = pieces.origin + pieces.a
        order = np.lexsort((pieces.a, pieces.origin))
        first = f.x.searchsorted(np.maximum.accumulate(starts[order]))
        piece = np.repeat(order, np.diff(first, append=len(f.x)))
        x, y = f.x[first[0] :], f.y[first[0] :]
        place = (x - pieces.origin[piece] - pieces.a[piece]) / (pieces.b - pieces.a)[piece]
        inside = (place > 0) & (place < 1)
        return cls(piece[inside], place[inside], y[inside])

    def disagreement(self, nodes: Array, y: Array) -> Array:
        """For each piece, the largest gap between a value seen and the curve through its own y.

        The nodes come in groups of five with shared ends, and the curve is a quartic in each.
        """
        ends = nodes[::4]
        group = ends[1:-1].searchsorted(self.place)
        t = (self.place - ends[group]) / np.diff(ends)[group]
        to_powers = np.linalg.inv(np.vander(nodes[:5] / nodes[4]))
        groups = np.lib.stride_tricks.sliding_window_view(y, 5, axis=1)[:, ::4]
        quartics = (groups.reshape(-1, 5) @ to_powers.T).T
        row, expected = self.piece * (len(ends) - 1) + group, 0.0
        for coefficients in quartics:
            expected = expected * t + coefficients.take(row)
        worst = np.zeros(len(y))
        np.maximum.at(worst, self.piece, np.abs(self.y - expected))
        return worst

    def split(self, parts: Array, nodes: Array, y: Array) -> "Seen":
        """Hand these values, and the values y at the nodes, on to the parts of their pieces."""
        kept, rows = parts[self.piece] > 0, np.flatnonzero(parts)
        piece = np.append(self.piece[kept], rows.repeat(len(nodes) - 2))
        place = parts[piece] * np.append(self.place[kept], np.tile(nodes[1:-1], len(rows)))
        part = np.minimum(place.astype(np.intp), parts[piece] - 1)
        first_part = (parts.cumsum() - parts)[piece]
        return Seen(first_part + part, place - part, np.append(self.y[kept], y[rows, 1:-1]))


def rounding_noise(f: Survey) -> float:
    """The typical relative error in the density's values, such as 1e-7 in single precision.

    At points this close together, the sixth differences of a smooth function are all rounding.
    The median over many places is not misled by a few jumps or kinks.
    """
    masses = (f.y[:-1] * np.diff(f.x) * f.sound[:-1]).cumsum()
    i = masses.searchsorted((np.arange(15) + 0.5) / 15 * masses[-1])
    x = 0.618 * f.x[i] + 0.382 * f.x[i + 1]
    step = np.minimum(3e-7 * np.maximum(np.abs(x), f.mass), 3e-4 * f.mass)
    step = 2.0 ** np.floor(np.log2(np.maximum(step, np.spacing(np.abs(x)))))
    points = x[:, None] + step[:, None] * np.arange(-6, 7) * 1.25
    y = f(points.clip(*f.inner).ravel()).reshape(points.shape)
    differences = np.sqrt(np.mean(np.diff(y, 6) ** 2, axis=1) / 924)  # 924 is their variance
    noise = float(np.median(np.nan_to_num(differences / y.max(axis=1))))
    return noise if noise < MOST_NOISE else 0.0
