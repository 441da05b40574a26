"""Inversion by interpolation: integrate the density once, and fit x against u on each piece."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import BLOCK, MAX_VALUES, Seed, Size, in_blocks, quantiles
from .._core.floats import Array
from .._core.inputs import as_between
from .._core.survey import Survey
from .interpolation import tabulate

DEGREE, CELLS, STEP = 5, 2**15, 2 * BLOCK


class NumericalInverse:
    r"""Draw from any density of one variable, known up to a constant, by a fitted inverse cdf.

    Set-up finds the mass, integrates it, and fits $x$ as a polynomial in $u$ on each of a few
    hundred pieces. A draw then costs one uniform, a look-up and one polynomial, and never
    evaluates the density. Poles, kinks, gaps, heavy tails and several modes are all allowed.

    The error is one of probability, $|F(\text{ppf}(u)) - u|$, so a tail with less mass than the
    tolerance has no accuracy. The search for mass looks at points half a per cent apart, out to a
    million. It misses a second peak that shows at none of them, so name that in ``points``.

    Parameters
    ----------
    density : callable
        $\tilde f ≥ 0$, with a finite integral.
    support : pair of float
        The interval to draw from, whose ends may be infinite.
    tolerance : float
        The largest error in $u$, from 1e-13 to 0.1.
    points : array_like, optional
        Places of peaks or poles that the search might miss.

    Attributes
    ----------
    u_error : float
        An estimate of the largest error in $u$. It is above the tolerance only if that much mass
        lies between two neighbouring floats, as it may at a pole that is not at 0.

    Raises
    ------
    ValueError
        If the density is negative, is undefined beside its mass, has an infinite integral, is 0
        wherever it is tried, or is too rough for the tolerance.

    Examples
    --------
    >>> import numpy as np
    >>> import lecturelib as ll
    >>> two_modes = ll.NumericalInverse(lambda x: np.exp(-(x**2)) + np.exp(-((x - 20) ** 2)))
    >>> two_modes.ppf([0.25, 0.75]).round(6).tolist() == [0, 20]
    True
    """

    def __init__(
        self,
        density: Callable[..., Any],
        support: tuple[float, float] = (-math.inf, math.inf),
        *,
        tolerance: float = 1e-10,
        points: ArrayLike | None = None,
    ) -> None:
        tolerance = as_between(tolerance, "tolerance", 1e-13, 0.1)
        self._F, polynomials, self.u_error = tabulate(
            Survey(density, support, points), tolerance, DEGREE
        )
        # A guide table, with -1 in each of the few cells that hold the end of a piece.
        ends = (CELLS * self._F).astype(np.intp)
        self._guide = np.repeat(np.arange(len(ends)), np.diff(ends, prepend=-1))
        self._guide[ends] = -1
        before = np.append(0, self._F[:-1])
        table = np.column_stack([before, 1 / (self._F - before), polynomials])
        self._halves = [half.copy() for half in np.hsplit(table, 2)]  # NumPy is quick at rows of 4

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one value, or an array of shape ``size``; ``rng`` is a seed or a Generator."""

        def block(n: int, rng: Generator) -> Array:
            X = np.empty(n)
            for start in range(0, n, STEP):
                self._invert(rng.random(min(STEP, n - start)), X[start : start + STEP])
            return X

        return in_blocks(block, size, rng, rows=MAX_VALUES)  # It writes its result in place.

    def _invert(self, u: Array, x: Array) -> Array:
        """Fill x with the quantiles of u, which is overwritten."""
        i = self._guide.take((CELLS * u).astype(np.intp), mode="clip")  # 1. F_{i-1} < u <= F_i
        unsure = (i < 0).nonzero()[0]
        i[unsure] = self._F.searchsorted(u[unsure])
        before, stretch, *c = (v for half in self._halves for v in half.take(i, 0, mode="clip").T)
        t = np.subtract(u, before, out=u)  # 2. how far u is into its piece,
        t *= stretch
        t += 256  # in steps of 2⁻⁴⁴, over which x rises by more than it is rounded
        t -= 256
        np.multiply(c.pop(), t, out=x)  # 3. the piece's polynomial, by Horner's rule
        while len(c) > 1:
            x += c.pop()
            x *= t
        x += c[0]
        return x

    def ppf(self, u: ArrayLike) -> Any:
        """The fitted quantile for each $u$ in $[0, 1]$. It is finite, and rises with $u$."""
        return quantiles(lambda v: self._invert(v.copy(), np.empty(len(v))), u)
