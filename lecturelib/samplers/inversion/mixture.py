"""Composition: to draw from F = sum of p_i F_i, draw an index I and then draw from F_I."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import BLOCK, Seed, Size, in_blocks
from .._core.floats import Array
from ._weights import Components, as_weights
from .discrete import DiscreteInverse


class Mixture:
    """Draw from a mixture: choose a component by its weight, then draw from that component.

    Plain version, in the book's "All the algorithms": ``composition``.

    Parameters
    ----------
    weights : array_like, shape (k,)
        Finite, non-negative numbers with a positive sum. They are normalised.
    components : sequence
        The $k$ laws: SciPy distributions, samplers, or functions ``draw(size, rng=...)``. A pandas
        Series is resampled with replacement. All give numbers, or all give vectors of one length.

    Notes
    -----
    A draw costs one uniform for the index and one draw of the chosen component. Draws come in
    the order of their indices, not grouped by component, so they are independent.

    Set-up takes a few trial draws from each component, with a generator of its own, to learn the
    shape and type of the result: integers stay integers unless another component gives floats.
    A component of weight zero is never called. Whether a component has the law you intend is
    not checked.

    Examples
    --------
    >>> import lecturelib as ll
    >>> from scipy import stats
    >>> two_humps = ll.Mixture([1, 3], [stats.norm(-10), stats.norm(10)])
    >>> x = two_humps.sample(100_000, rng=1)
    >>> round(float((x > 0).mean()), 2)
    0.75
    """

    def __init__(self, weights: ArrayLike, components: Iterable[Any]) -> None:
        p = as_weights(weights)
        self._index = DiscreteInverse(p)
        self._F = Components(components, p)

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one value, or an array of shape ``size``; ``rng`` is a seed or a Generator."""
        F = self._F

        def block(n: int, rng: Generator) -> Array:
            index = self._index.sample(n, rng=rng)  # 1. P(I = i) = p_i
            counts = np.bincount(index).tolist()  # 2. each F_i makes all its draws in one call
            grouped = F.join([F.draw(i, count, rng) for i, count in enumerate(counts) if count])
            X = np.empty_like(grouped)  # 3. each draw goes back to the place of its index
            X[np.argsort(index.astype(np.min_scalar_type(F.k)), kind="stable")] = grouped
            return X

        # Every block calls every component, so many components call for long blocks.
        rows = max(1, min(BLOCK * F.k, 2**19) // max(F.dim, 1))
        return in_blocks(block, size, rng, dim=F.dim, rows=rows)
