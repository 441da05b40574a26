"""Inversion for a finite law: X = x_i when F_{i-1} < U <= F_i."""

from collections.abc import Callable
from numbers import Number
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, in_blocks, quantiles
from .._core.floats import TOP, Array
from .._core.inputs import as_choice
from ._weights import Table


def linear_search(F: Array, u: Array) -> Array:
    """The least i with u <= F[i], by stepping up from 0."""
    i = np.zeros(len(u), dtype=np.intp)
    searching = np.arange(len(u))
    step = 0
    while searching.size:
        i[searching] = step
        searching = searching[u[searching] > F[step]]
        step += 1
    return i


def bisection(F: Array, u: Array) -> Array:
    """The least i with u <= F[i], by halving the range i, ..., i + length - 1 that holds it."""
    i = np.zeros(len(u), dtype=np.intp)
    length = len(F)
    while length > 1:
        half = length // 2
        i += half * (u > F[i + (half - 1)])
        length -= half
    return i


def guided_search(F: Array, guide: Array, u: Array) -> Array:
    """The least i with u <= F[i], by stepping up from guide[j], the answer for j/m just below u."""
    m = len(guide) - 1
    i = guide.take((m * u).astype(np.intp))
    searching = (u > F.take(i)).nonzero()[0]
    for _ in range(4):
        if searching.size == 0:
            return i
        i[searching] += 1
        searching = searching[u[searching] > F[i[searching]]]
    i[searching] = bisection(F, u[searching])  # a cell crowded with tiny weights: stop walking
    return i


def guide_table(F: Array) -> Array:
    """For j = 0, ..., m, the number of F[i] below j/m, which is the least i with j/m <= F[i]."""
    cells = max(len(F), min(16 * len(F), 2**15))  # generous while the table fits in the cache
    m = 1 << (cells - 1).bit_length()  # a power of two, so that m * u is never rounded
    first_cell_above = (np.floor(m * F) + 1).astype(np.intp)
    return np.bincount(first_cell_above).cumsum()[: m + 1]


def partial_sums(w: Array) -> Array:
    """F_i, with both ends set so that rounding can select no outcome of weight zero."""
    first, last = w.nonzero()[0][[0, -1]]
    F = w.cumsum()
    F = np.minimum(F / F[-1], TOP)
    F[:first] = -(2.0**-100)  # below even u = 0
    F[last:] = 1
    return F


SEARCHES: dict[str, Callable[..., Array]] = {
    "linear": linear_search,
    "bisection": bisection,
    "guide": guided_search,
}


class DiscreteInverse:
    r"""Draw from finitely many outcomes by inverting their cdf.

    With partial sums $F_i$ of the normalised weights, the draw is the first outcome for which
    $U ≤ F_i$. It takes one uniform, and its index never falls as $U$ rises.

    Plain versions, in the book's "All the algorithms": ``linear_search``, ``bisection``,
    ``guided``.

    Parameters
    ----------
    weights : array_like, shape (n,)
        Finite, non-negative numbers with a positive sum. They are normalised.
    values : sequence, optional
        The n outcomes, by default $0, …, n - 1$. They may be numbers, vectors or any other
        objects, and may repeat. They are copied and keep the order given, so `ppf` is the
        quantile function only if they are sorted.
    search : {"guide", "bisection", "linear"}
        How to find the outcome. All three give the same draws after $O(n)$ set-up. A draw costs
        $O(n)$ comparisons by linear search, $O(\log n)$ by bisection, and at most two on average
        with a guide table.

    Notes
    -----
    Uniforms are multiples of $2^{-53}$, so a probability below about 1e-16 is not resolved. An
    outcome of weight zero is never drawn.

    Examples
    --------
    >>> import lecturelib as ll
    >>> weather = ll.DiscreteInverse([5, 3, 2], ["sun", "cloud", "rain"])
    >>> weather.ppf([0.5, 0.51, 0.9]).tolist()
    ['sun', 'cloud', 'rain']
    >>> weather.sample(4, rng=1).tolist()
    ['cloud', 'rain', 'sun', 'rain']
    """

    def __init__(self, weights: ArrayLike, values: Any = None, *, search: str = "guide") -> None:
        self._x = Table(weights, values)
        self._search = SEARCHES[as_choice(search, "search", SEARCHES)]
        F = partial_sums(self._x.weights)
        self._tables = (F, guide_table(F)) if search == "guide" else (F,)

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one outcome, or an array of shape ``size``; ``rng`` is a seed or a Generator."""

        def block(n: int, rng: Generator) -> Array:
            U = rng.random(n)  # 1.
            i = self._search(*self._tables, U)  # 2. F_{i-1} < U <= F_i
            return self._x[i]  # 3.

        return in_blocks(block, size, rng, dim=self._x.dim)

    def ppf(self, u: ArrayLike) -> Any:
        """The first outcome of positive weight with $u ≤ F_i$, for each $u$ in $[0, 1]$."""
        return quantiles(lambda u: self._x[self._search(*self._tables, u)], u)


def in_increasing_order(sampler: DiscreteInverse) -> DiscreteInverse:
    """The same distribution with its values sorted, if they are numbers. Its ppf then rises."""
    weights, values = sampler._x.weights, sampler._x.values
    if (
        values is None
        or values.ndim != 1
        or not all(isinstance(v, Number) for v in values[:1].tolist())
    ):
        return sampler
    order = np.argsort(values, kind="stable")
    return DiscreteInverse(weights[order], values[order])
