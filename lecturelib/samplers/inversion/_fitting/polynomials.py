"""Evaluate a fitted inverse cdf quickly.

The guide table makes a draw about three times as fast as bisection does. Keeping each piece's
numbers in one row, and computing in place, make it a quarter faster again.
"""

import numpy as np

from ..._core.floats import Array
from ..interpolation import Fit

CELLS = 2**15


class Polynomials:
    """The pieces of a fit, laid out for look-up."""

    def __init__(self, fit: Fit) -> None:
        self.F = fit.F
        # A guide table, with -1 in each of the few cells that hold the end of a piece.
        ends = (CELLS * self.F).astype(np.intp)
        self.guide = np.repeat(np.arange(len(ends)), np.diff(ends, prepend=-1))
        self.guide[ends] = -1
        before = np.append(0, self.F[:-1])
        table = np.column_stack([before, 1 / (self.F - before), fit.coefficients])
        self.halves = [half.copy() for half in np.hsplit(table, 2)]  # NumPy is quick at rows of 4

    def find(self, u: Array) -> Array:
        """The pieces i with F_{i-1} < u <= F_i. Most need no comparison at all."""
        i = self.guide.take((CELLS * u).astype(np.intp), mode="clip")
        unsure = (i < 0).nonzero()[0]
        i[unsure] = self.F.searchsorted(u[unsure])
        return i

    def rows(self, i: Array) -> list[Array]:
        """For each i: F_{i-1}, 1/(F_i - F_{i-1}), and the coefficients in rising powers."""
        return [column for half in self.halves for column in half.take(i, 0, mode="clip").T]


def horner(coefficients: list[Array], t: Array) -> Array:
    """c₀ + c₁t + c₂t² + ..., in one array. It overwrites t."""
    t += 256  # Round t to steps of 2⁻⁴⁴. Over one step x rises by more than it is rounded,
    t -= 256  # so a larger t never gives a smaller x.
    x = coefficients[-1] * t
    for c in coefficients[-2:0:-1]:
        x += c
        x *= t
    x += coefficients[0]
    return x
