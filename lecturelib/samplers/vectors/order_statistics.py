"""Sorted uniforms with no sort, by conditioning on the value above."""

import numpy as np
from numpy.random import Generator

from .._core.draws import Seed, Size, column_spans, in_blocks, open_uniforms
from .._core.floats import TOP, Array
from .._core.inputs import as_whole


def order_statistics(n: int, size: Size = None, *, rng: Seed = None) -> Array:
    r"""Draw ``n`` independent uniforms on (0, 1) in increasing order, without sorting them.

    The largest is $X_{(n)} = U_n^{1/n}$, and each one below is $X_{(j)} = X_{(j+1)} U_j^{1/j}$. A
    vector costs ``n`` uniforms and ``n`` powers: $O(n)$ against $O(n \log n)$ for a sort, although
    NumPy's sort can be as fast or faster, depending on ``n`` and the processor. Neighbours closer
    than the spacing of floats come out equal.

    Plain version, in the book's "All the algorithms": ``sorted_uniforms``.

    Parameters
    ----------
    n : int
        The number of uniforms, 0 or more.
    size : int or tuple of int, optional
        The shape of the result, before its last axis; by default one vector.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of randomness.

    Returns
    -------
    ndarray
        The last axis has length ``n``. For the order statistics of another law, apply its
        inverse cdf.

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.order_statistics(4, 100_000, rng=1).mean(axis=0).round(2).tolist()
    [0.2, 0.4, 0.6, 0.8]
    """
    n = as_whole(n, "n")

    def block(count: int, rng: Generator) -> Array:
        X = np.empty((count, n))
        above = np.full((count, 1), TOP)  # 1. X(n+1) = 1, or just below: U^(1/n) can round to 1
        for start, stop in reversed(column_spans(X)):
            j = np.arange(start + 1.0, stop + 1)
            U = open_uniforms((count, len(j)), rng)
            # 2. X(j) = X(j+1) U_j^(1/j), as a running product from the right
            X[:, start:stop] = above * np.cumprod((U ** (1 / j))[:, ::-1], axis=1)[:, ::-1]
            above = X[:, start : start + 1]
        return X

    return in_blocks(block, size, rng, dim=n)
