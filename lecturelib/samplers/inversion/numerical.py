"""Inversion by interpolation: integrate the density once, and fit x against u on each piece."""

import math
from collections.abc import Callable
from typing import Any

from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, in_blocks, quantiles
from .._core.floats import Array
from .._core.inputs import as_between
from .._core.survey import Survey
from ._fitting.polynomials import Polynomials, horner
from .interpolation import tabulate


class NumericalInverse:
    r"""Draw from any density of one variable, known up to a constant, by a fitted inverse cdf.

    Set-up finds the mass, integrates it, and fits $x$ as a polynomial in $u$ on each of a few
    hundred pieces. A draw then costs one uniform, a look-up and one polynomial, and never
    evaluates the density. Poles, kinks, gaps, heavy tails and several modes are all allowed.

    The error is one of probability, $|F(\text{ppf}(u)) - u|$, so a tail with less mass than the
    tolerance has no accuracy. The search for mass looks at points half a per cent apart, out to a
    million, and more closely if it meets narrow features. The fit is then held to every value
    that was seen. It misses a peak that shows at none of them, so name that in ``points``. For a
    table or a histogram, use `Tabulated`.

    Plain versions, in the book's "All the algorithms": ``fit``, ``invert_fitted``.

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
    log : bool
        Whether ``density`` is the logarithm of $\tilde f$. Use it for a posterior from many
        observations, whose likelihood underflows.

    Attributes
    ----------
    u_error : float
        An estimate of the largest error in $u$. It is above the tolerance if floats allow no
        better. That happens at a pole that is not at 0, where much mass lies between two
        neighbouring floats, and if the density has few digits, as in single precision.

    Raises
    ------
    ValueError
        If the density is negative, is undefined beside its mass, underflows or overflows there,
        has an infinite integral, is 0 wherever it is tried, or is too rough for the tolerance.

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
        log: bool = False,
    ) -> None:
        tolerance = as_between(tolerance, "tolerance", 1e-13, 0.1)
        fit = tabulate(Survey(density, support, points, log=log), tolerance)
        self._pieces, self.u_error = Polynomials(fit), fit.u_error

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one value, or an array of shape ``size``; ``rng`` is a seed or a Generator."""

        def block(n: int, rng: Generator) -> Array:
            return invert(self._pieces, rng.random(n))

        return in_blocks(block, size, rng)

    def ppf(self, u: ArrayLike) -> Any:
        """The fitted quantile for each $u$ in $[0, 1]$. It is finite, and rises with $u$."""
        return quantiles(lambda u: invert(self._pieces, u), u)


def invert(pieces: Polynomials, U: Array) -> Array:
    """The fitted quantile of each U."""
    i = pieces.find(U)  # 1. the piece with F_{i-1} < U <= F_i
    F_before, per_mass, *coefficients = pieces.rows(i)
    t = (U - F_before) * per_mass  # 2. t = (U - F_{i-1}) / (F_i - F_{i-1})
    return horner(coefficients, t)  # 3. q_i(t)
