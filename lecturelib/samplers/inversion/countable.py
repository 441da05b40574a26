"""Inversion on start, start + 1, ...: double the table of partial sums until it passes U."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, in_blocks, quantiles
from .._core.floats import Array
from ._pmf import PartialSums


class CountableInverse:
    """Draw from a law on start, start + 1, ... by inverting its cdf.

    The draw is the first $k$ with $U ≤ F_k$. The partial sums $F_k$ are kept in a table, which
    doubles in length whenever a uniform lies beyond it and is searched by bisection.

    Plain version, in the book's "All the algorithms": ``doubling``.

    Parameters
    ----------
    pmf : callable
        The probability of $k$. It must sum to 1 within 1e-8. It is called with an array of whole
        floats or, if that fails, with one Python integer at a time, so ``2**k`` and
        ``math.factorial(k)`` are both safe.
    start : int
        The first value of the support.

    Notes
    -----
    Each term is computed once, after which a draw costs a bisection of the table. A draw that
    needs more than $10^7$ terms, or more than four seconds of new ones, is refused. For so long
    a tail, give the cdf to `GeneralizedInverse`.

    The table ends once its sum is within 1e-8 of 1 and either a doubling adds nothing or the
    formula overflows. A larger uniform gives the last value that added to the sum, and mass
    further out is not seen. If the tail is long, a wrong total comes to light only when a draw
    reaches far enough.

    Examples
    --------
    >>> import math
    >>> import lecturelib as ll
    >>> poisson = ll.CountableInverse(lambda k: math.exp(-4) * 4**k / math.factorial(k))
    >>> poisson.ppf([0.01, 0.5, 0.99]).tolist()
    [0, 4, 9]
    >>> ll.CountableInverse(lambda k: 1 / 2**k, start=1).sample(5, rng=1).tolist()
    [2, 5, 1, 5, 1]
    """

    def __init__(self, pmf: Callable[..., Any], *, start: int = 0) -> None:
        self._sums = PartialSums(pmf, start)

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one integer, or an array of shape ``size``; ``rng`` is a seed or a Generator."""
        return in_blocks(lambda n, rng: self._invert(rng.random(n)), size, rng)

    def _invert(self, U: Array) -> Array:
        sums = self._sums
        with sums.lock:  # Threads may share a sampler.
            began = time.process_time()
            while U.max(initial=0) > sums.total and not sums.ended:  # while U > F(b),
                sums.double(began)  # double b
            F, total = sums.F, sums.total
        U = np.clip(U, np.nextafter(0, 1), total)  # skip zero terms at either end
        return sums.start + np.searchsorted(F, U).astype(np.int64, copy=False)  # then bisect

    def ppf(self, u: ArrayLike) -> Any:
        """The first $k$ of positive probability with $u ≤ F_k$, for each $u$ in $[0, 1]$."""
        return quantiles(self._invert, u)
