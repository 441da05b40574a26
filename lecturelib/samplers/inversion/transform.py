"""Inversion with a known quantile function: X = F⁻(U)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from .._core.draws import Seed, Size, in_blocks
from .._core.floats import TOP, Array
from .._core.functions import Quantile


class InverseTransform:
    """Draw by putting a uniform through a quantile function: $X = F^{-1}(U)$.

    Plain version, in the book's "All the algorithms": ``exponential``.

    Parameters
    ----------
    ppf : callable
        The inverse of the cdf, finite on (0, 1). It is never called at 0 or 1. A decreasing
        form, such as ``-log(u)`` for ``-log(1 - u)``, gives the same law.

    Notes
    -----
    A draw costs one uniform and one value of ``ppf``, and is a float. Nothing beyond the
    quantiles $2^{-53}$ and $1 - 2^{-53}$ is drawn. Any function of $U$ has some law, so a wrong
    formula cannot be noticed here: test it with `check_sampler`. If you have only the cdf, use
    `GeneralizedInverse`.

    Examples
    --------
    >>> import numpy as np
    >>> import lecturelib as ll
    >>> cauchy = ll.InverseTransform(lambda u: np.tan(np.pi * (u - 0.5)))
    >>> cauchy.sample(3, rng=1).round(3).tolist()
    [0.037, 6.374, -2.055]
    """

    def __init__(self, ppf: Callable[..., Any]) -> None:
        self._ppf = Quantile(ppf, "ppf")

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one value, or an array of shape ``size``; ``rng`` is a seed or a Generator."""

        def block(n: int, rng: Generator) -> Array:
            U = np.maximum(rng.random(n), 1 - TOP)  # 1. any smaller, and 1 - U would round to 1
            return self._ppf(U)  # 2. X = F⁻¹(U)

        return in_blocks(block, size, rng)


def ppf_of(sampler: InverseTransform) -> Callable[..., Any]:
    return sampler._ppf
