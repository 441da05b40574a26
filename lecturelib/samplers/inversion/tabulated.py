"""Inversion for a table or a histogram: choose a piece, and invert its trapezium exactly."""

from typing import Any, Self

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, in_blocks, open_uniforms, quantiles
from .._core.floats import Array, accurate_cumsum
from ._rows import as_histogram, as_positions, as_table
from .discrete import guide_table, guided_search


class Tabulated:
    """Draw from a density that is given as a table, with straight lines between its rows.

    The cdf is then a quadratic between two rows, and it is inverted exactly. Set-up costs $O(n)$
    for $n$ rows. A draw costs one uniform, a look-up in a guide table and a square root.

    Plain version, in the book's "All the algorithms": ``from_table``.

    Parameters
    ----------
    x : array_like, shape (n,)
        Two or more places, in increasing order. There is no mass outside them.
    density : array_like, shape (n,)
        The density at each place. It need not be normalised, and may be 0 but not negative.

    Examples
    --------
    >>> import lecturelib as ll
    >>> triangle = ll.Tabulated([0, 1, 3], [0, 4, 0])
    >>> triangle.ppf([1 / 12, 1 / 3, 5 / 6]).round(12).tolist()
    [0.5, 1.0, 2.0]
    """

    def __init__(self, x: ArrayLike, density: ArrayLike) -> None:
        x, y = as_table(x, density)
        self._set_up(x, masses=np.diff(x) * (y[:-1] / 2 + y[1:] / 2), left=y[:-1], right=y[1:])

    @classmethod
    def from_histogram(cls, counts: ArrayLike, edges: ArrayLike) -> Self:
        """The distribution that chooses a bin in proportion to its count, and is uniform in it.

        Parameters
        ----------
        counts : array_like, shape (n,)
            The number of observations in each bin, or its weight. A bin may be empty. For a
            histogram made with ``density=True``, multiply its heights by ``np.diff(edges)``.
        edges : array_like, shape (n + 1,)
            The edges of the bins, in increasing order. The bins may differ in width.

        Examples
        --------
        >>> import numpy as np
        >>> import lecturelib as ll
        >>> bins = ll.Tabulated.from_histogram(*np.histogram([0.2, 3, 4, 4.5], [0, 1, 2, 5]))
        >>> bins.cdf([1, 2, 3]).tolist()
        [0.25, 0.25, 0.5]
        """
        counts, edges = as_histogram(counts, edges)
        level = np.ones(len(counts))
        self = cls.__new__(cls)
        self._set_up(edges, masses=counts, left=level, right=level)
        return self

    def _set_up(self, x: Array, masses: Array, left: Array, right: Array) -> None:
        """Keep the pieces that have mass. ``left`` and ``right`` are the heights at their ends."""
        sums = np.maximum.accumulate(accurate_cumsum(masses / masses.max()))
        F = sums / sums[-1]
        kept = np.diff(F, prepend=0) > 0
        self._start, self._end, self._F = x[:-1][kept], x[1:][kept], F[kept]
        self._before = np.append(0, self._F[:-1])
        self._guide = guide_table(self._F)
        # Scaled to the width 1 and the mass 1, a piece's density runs from 2p to 2(1 - p).
        self._p = left[kept] / (left + right)[kept]

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one value, or an array of shape ``size``; ``rng`` is a seed or a Generator."""
        inner = np.nextafter(self._start[0], np.inf), np.nextafter(self._end[-1], -np.inf)

        def block(n: int, rng: Generator) -> Array:
            return self._invert(open_uniforms(n, rng)).clip(*inner)

        return in_blocks(block, size, rng)

    def _invert(self, u: Array) -> Array:
        i = guided_search(self._F, self._guide, u)  # 1. the piece with F_{i-1} < u <= F_i
        before, p, start, end = self._before[i], self._p[i], self._start[i], self._end[i]
        t = (u - before) / (self._F[i] - before)  # 2. the proportion of its mass to the left
        # 3. Solve 2ps + (1 - 2p)s² = t, in a form that also holds for a level piece, p = 1/2.
        divisor = p + np.sqrt((1 - t) * p**2 + t * (1 - p) ** 2)
        s = t / np.maximum(divisor, 1e-300)  # At p = 0 and t = 0, s is 0.
        return np.minimum(start + s * (end - start), end)

    def ppf(self, u: ArrayLike) -> Any:
        """The quantile for each $u$ in $[0, 1]$. It never falls as $u$ rises, beyond rounding."""
        return quantiles(self._invert, u)

    def cdf(self, x: ArrayLike) -> Any:
        """The probability of a value up to each ``x``."""
        x = as_positions(x)
        i = self._end[:-1].searchsorted(x)
        before, p, start, end = self._before[i], self._p[i], self._start[i], self._end[i]
        s = (x.clip(start, end) - start) / (end - start)
        t = s * (2 * p * (1 - s) + s)
        F = np.where(s < 1, before + t * (self._F[i] - before), self._F[i])
        return F if x.ndim else float(F)
