"""Inversion of any cdf, by bisection: F⁻(u) = inf{x: F(x) >= u}."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, in_blocks, open_uniforms, quantiles
from .._core.floats import Array, midpoint
from .._core.inputs import as_support
from ._cdf import Brackets, Cdf


class GeneralizedInverse:
    r"""Draw from any law on the line, given only its cdf.

    The draw is $F^-(U)$, where $F^-(u) = \inf\{x: F(x) ≥ u\}$. Bisection runs until its ends are
    neighbouring floats, so there is no tolerance to choose: an atom is hit exactly, a flat
    stretch gives its left end, and the mass may lie anywhere, on any scale.

    Plain version, in the book's "All the algorithms": ``invert``.

    Parameters
    ----------
    cdf : callable
        $F(x) = P(X ≤ x)$. As a quadrature does, it may dip by 5e-4, miss 0 and 1 by 1e-5, and
        collapse far beyond where it has reached them. Its formula may overflow in the tails.
    support : (float, float)
        An interval, ends included, that holds all the mass. ``cdf`` is called only there, and
        its value at a finite lower end is an atom at that end. It does not truncate the law.

    Notes
    -----
    A draw costs one uniform and about 50 values of the cdf, and never more than 88. If the
    quantile function is known, `InverseTransform` is far quicker.

    The answer is exact for the cdf as computed. Floats near 1 are 1e-16 apart, so the upper
    tail is resolved no further than that. A function that is seen to fall, to leave [0, 1] or
    not to reach its limits raises ValueError. A dip between the points visited is not seen, nor
    is what happens far beyond the points where it settles at 0 and 1.

    Examples
    --------
    A waiting time that is 0 with chance 0.3, and otherwise exponential:

    >>> import numpy as np
    >>> import lecturelib as ll
    >>> wait = ll.GeneralizedInverse(lambda x: 1 - 0.7 * np.exp(-x), support=(0, np.inf))
    >>> wait.ppf([0.1, 0.3, 0.65]).round(6).tolist()
    [0.0, 0.0, 0.693147]
    >>> wait.sample(3, rng=1).round(3).tolist()
    [0.36, 2.648, 0.0]
    """

    def __init__(
        self, cdf: Callable[..., Any], support: tuple[float, float] = (-math.inf, math.inf)
    ) -> None:
        self._F = Cdf(cdf)
        self._brackets = Brackets(self._F, *as_support(support))

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one value, or an array of shape ``size``; ``rng`` is a seed or a Generator."""
        return in_blocks(lambda n, rng: self._invert(open_uniforms(n, rng)), size, rng)

    def _invert(self, u: Array) -> Array:
        """Keep F(a) < u <= F(b), and halve until no float lies between. Then F⁻(u) is b."""
        u, a, b, Fa, Fb = self._brackets.around(u)
        quantile, place = np.empty(len(u)), np.arange(len(u))
        for step in itertools.count():
            x = midpoint(a, b, step)
            inside = (a < x) & (x < b)
            if not inside.all():
                quantile[place] = b
                place, u, a, x, b, Fa, Fb = (v[inside] for v in (place, u, a, x, b, Fa, Fb))
            if place.size == 0:
                break
            Fx = self._F.between(a, x, b, Fa, Fb)
            reached = Fx >= u
            a, Fa = np.where(reached, a, x), np.where(reached, Fa, Fx)
            b, Fb = np.where(reached, x, b), np.where(reached, Fx, Fb)
        return quantile + 0.0  # -0.0 becomes 0.0

    def ppf(self, u: ArrayLike) -> Any:
        """The least $x$ in the support with $F(x) ≥ u$, for each $u$ in $[0, 1]$.

        At $u = 0$ that is the lower end of ``support``, which may be -inf. `sample` never uses 0.
        """
        return quantiles(self._invert, u)
