"""A normal variable restricted to an interval: by inversion, or by rejection in a tail."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from .._core.draws import Seed, Size, open_uniforms
from .._core.floats import TOP, Array
from ._guards import Interval, as_truncation, standardised
from ._parameters import Parameter, broadcast, either, retry_rejected

LEVEL = 1e-17  # Across an interval where its logarithm falls by less, a density is constant.


def truncated_normal(
    lower: ArrayLike,
    upper: ArrayLike,
    size: Size = None,
    *,
    mean: ArrayLike = 0,
    sd: ArrayLike = 1,
    rng: Seed = None,
) -> Any:
    """Draw from $N(μ, σ^2)$, conditioned to lie between ``lower`` and ``upper``.

    An interval that holds the mean and is wider than ``sd`` is drawn by inversion. On a narrow
    or distant one, $Φ$ has too few digits to tell the points apart, so every other interval is
    drawn by rejection from an exponential that starts at the nearer bound. At least three
    proposals in four are accepted, so a draw costs one to three uniforms on any interval.

    Draws are rounded to floats. Beyond about 1e8 the standard normal's tail is thinner than
    their spacing, and the draws equal the bound; put the bound at 0 and move ``mean`` instead
    to see the excess.

    Plain versions, in the book's "All the algorithms": ``truncated_by_inversion``, ``normal_tail``.

    Parameters
    ----------
    lower, upper : float or array_like
        The bounds, in the variable's own units (``scipy.stats.truncnorm`` takes them in
        standard deviations). Either may be infinite.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    mean, sd : float or array_like, optional
        The mean $μ$ and the standard deviation $σ$ before truncation.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Returns
    -------
    float or ndarray

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.truncated_normal(40, float("inf"), 100_000, rng=1).mean()), 3)
    40.025
    """

    def block(n: int, rng: Generator, lower: Parameter, upper: Parameter, *normal: Any) -> Array:
        z = standardised(lower, upper, *normal)
        X = either((z.a < 0) & (z.width > 1), _by_inversion, _by_rejection, n, rng, *z)
        return X.clip(lower, upper)  # Rounding must not carry a draw past the bounds.

    return broadcast(block, size, rng, **as_truncation(lower, upper, mean, sd))


def _by_inversion(n: int, rng: Generator, *interval: Parameter) -> Array:
    """Φ⁻¹(P), with P uniform between Φ(a) and Φ(b)."""
    z = Interval(*interval)
    low, high = ndtr(z.a), ndtr(z.a + z.width)
    P = low + (high - low) * open_uniforms(n, rng)
    return z.mean + z.scale * ndtri(np.minimum(P, TOP))


def _by_rejection(n: int, rng: Generator, *interval: Parameter) -> Array:
    """Draw the excess T = Z - a, which keeps its digits however large a is.

    For any δ and λ = a + δ, its density is proportional to exp(-λt) exp(-(t - δ)²/2). The first
    factor is the proposal, and the second is the chance of accepting. The best λ for a whole tail
    is (a + √(a² + 4))/2, and for a short interval it is the midpoint.
    """
    z = Interval(*interval)
    delta = np.minimum(1 / (z.a / 2 + np.hypot(z.a / 2, 1)), z.width / 2)
    with np.errstate(over="ignore"):
        fall = (z.a + delta) * z.width  # of the proposal's logarithm, across the interval
    fall = np.where(np.abs(fall) < LEVEL, LEVEL, fall)

    def trials(m: int, rng: Generator, fall: Any, width: Any, delta: Any) -> tuple[Array, Array]:
        U, V = rng.random(m), open_uniforms(m, rng)
        fraction = np.log1p(np.expm1(-fall) * U) / -fall  # Exp(λ), cut at the width, by inversion
        T = fraction * width
        return fraction, np.flatnonzero(V >= np.exp(-0.5 * (T - delta) ** 2))

    return z.near + (z.far - z.near) * retry_rejected(trials, n, rng, fall, z.width, delta)
