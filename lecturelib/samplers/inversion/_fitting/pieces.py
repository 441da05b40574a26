"""The first pieces of numerical inversion: a ladder of doubling widths round each landmark.

A piece is measured from its landmark, so that even at a pole it can be finer than the floats there.
"""

import math
from typing import NamedTuple

import numpy as np

from ..._core.floats import Array
from ..._core.survey import HINT, NEGLIGIBLE, Survey


class Pieces(NamedTuple):
    """From origin + a to origin + b. Beside the origin the density is like 1/distance^power."""

    origin: Array
    power: Array
    a: Array
    b: Array

    def split(self, parts: Array) -> "Pieces":
        """Cut each piece into that many equal parts. A piece with 0 parts is dropped."""
        origin, power, a, b = (column.repeat(parts) for column in self)
        count = parts.repeat(parts)
        k = np.arange(len(a)) - (parts.cumsum() - parts).repeat(parts)
        ends = np.where(k + 1 < count, a + (b - a) * ((k + 1) / count), b)
        return Pieces(origin, power, a + (b - a) * (k / count), ends)


@np.errstate(all="ignore")
def heights(f: Survey, origin: Array, power: Array, d: Array) -> Array:
    """The density at origin + d, corrected at a pole for the rounding of that sum."""
    least = np.spacing(np.abs(origin))
    x = (origin + np.copysign(np.maximum(np.abs(d), least), d)).clip(*f.inner)
    y = f(x.ravel()).reshape(x.shape)
    return y * np.abs((x - origin) / d) ** power if np.any(power) else y


def first_pieces(f: Survey) -> tuple[Pieces, Array]:
    """The ladders, and as rows (origin, d, mass) what lies between a pole and its first rung."""
    # A ladder costs some 4,000 evaluations, so the other peaks are left to the splitting.
    tallest = f.peaks[f(f.peaks.clip(*f.inner)).argmax()]
    marks = np.unique(np.concatenate([f.fixed, f.named, f.poles(), [tallest]]))
    limits = np.concatenate([[f.lower], marks[:-1] / 2 + marks[1:] / 2, [f.upper]])
    rows, cores = [], []
    for i, origin in enumerate(marks):
        for side, reach in ((-1, origin - limits[i]), (1, limits[i + 1] - origin)):
            if reach > 0:
                power = float(f.power(origin, side))
                d, core = _ladder(f, origin, side, power, reach)
                ends = np.sort(side * d)
                rows.append(np.broadcast_arrays(origin, power, ends[:-1], ends[1:]))
                cores.append((origin, side * d[0], core))
    return Pieces(*np.hstack(rows)), np.array(cores)


def _ladder(f: Survey, origin: float, side: int, power: float, reach: float) -> tuple[Array, float]:
    """Distances that double, between which lies all the mass that matters; and the mass within."""

    def shares(d: Array) -> Array:
        return d * heights(f, np.array(origin), np.array(power), side * d) / f.mass

    extent = max(
        side * (f.span[int(side > 0)] - origin), np.ptp(f.span) / 2, np.spacing(abs(origin))
    )
    top = reach if reach < math.inf else 2 * extent
    while reach == math.inf and shares(top * np.array([1, 1.3, 1.7])).max() > NEGLIGIBLE:
        if (top := 16 * top) > 1e300:
            raise ValueError(
                f"{f.f.name} has an infinite integral as x goes to {side * math.inf}, or a tail "
                f"too heavy for floats; {HINT}"
            )
    d = np.ldexp(top, -np.arange(max(2, math.floor(math.log2(top) + 990))))
    count = min(len(d), max(8, math.ceil(math.log2(top) - math.log2(f.mass) + 50)))
    while (rest := shares(d[count - 1 : count])[0]) > NEGLIGIBLE and count < len(d):
        count = min(len(d), count + 32)
    if power > 0.9999 and rest > NEGLIGIBLE:
        raise ValueError(f"{f.f.name} has an infinite integral, at its pole x = {origin}")
    return d[:count][::-1], rest * f.mass / (1 - power) if power < 1 else 0
