"""A uniform permutation, by picking from a shrinking pool."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator

from .._core.draws import BLOCK, Seed, Size, column_spans, in_blocks
from .._core.floats import Array
from .._core.inputs import as_whole

MANY_ROWS = 24


def permutation(n: int, size: Size = None, *, rng: Seed = None) -> Array:
    """Put $0, …, n - 1$ in a random order, all $n!$ orders being equally likely.

    Each entry is picked uniformly from the pool of those that remain, and the pool's last entry
    fills the hole. A permutation costs ``n`` uniforms and $O(n)$ time. The picks of one permutation
    follow each other in a Python loop, so many short ones are quicker than one long one.

    Plain version, in the book's "All the algorithms": ``permutation``.

    Parameters
    ----------
    n : int
        The number of entries, 0 or more. To shuffle an array ``x``, use
        ``x[permutation(len(x))]``.
    size : int or tuple of int, optional
        The shape of the result, before its last axis; by default one vector.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of randomness.

    Returns
    -------
    ndarray of int64
        The last axis has length ``n``.

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.permutation(5, rng=1).tolist()
    [2, 3, 0, 1, 4]
    """
    n = as_whole(n, "n")

    def block(count: int, rng: Generator) -> Array:
        pools = np.empty((count, n), np.int64)
        # Each row is read backwards, so that the outputs fill it from the front.
        for start, stop in column_spans(pools):
            pools[:, ::-1][:, start:stop] = np.arange(start, stop)  # a_j = j
        if count < MANY_ROWS:
            for pool in pools:
                _pick_all(pool[::-1].data, rng)
        else:
            _pick_side_by_side(pools[:, ::-1], rng)
        return pools

    return in_blocks(block, size, rng, dim=n, rows=max(512, BLOCK // max(n, 1)))


def _pick_all(pool: Any, rng: Generator) -> None:
    """Empty one pool. Each output is kept in the place that the pool's last entry leaves."""
    for m, U in zip(range(len(pool), 0, -1), _uniforms(len(pool), rng), strict=True):
        K = int(m * U)  # 1. K = ⌊mU⌋
        output = pool[K]  # 2. output a_K
        pool[K] = pool[m - 1]  # 3. the last entry fills the hole
        pool[m - 1] = output


def _uniforms(n: int, rng: Generator) -> Iterator[float]:
    for start in range(0, n, BLOCK // 4):
        yield from rng.random(min(BLOCK // 4, n - start)).tolist()


def _pick_side_by_side(pools: Array, rng: Generator) -> None:
    """The steps of `_pick_all`, in every row at once. Rows of 10 go 30 times as fast."""
    rows, n = np.arange(len(pools)), pools.shape[1]
    for start, stop in column_spans(pools):
        uniforms = rng.random((len(pools), stop - start)).T
        for m, U in zip(range(n - start, n - stop, -1), uniforms, strict=True):
            K = (m * U).astype(np.intp)
            output = pools[rows, K]
            pools[rows, K] = pools[:, m - 1]
            pools[:, m - 1] = output
