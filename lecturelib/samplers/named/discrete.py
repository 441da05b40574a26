"""Laws of trials: Bernoulli by inversion, binomial as a sum, geometric from an exponential."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, open_uniforms
from .._core.floats import Array
from ._guards import as_bounded, as_count, as_success_chance, sums
from ._parameters import Parameter, broadcast


def bernoulli(p: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    """Draw 1 with probability ``p`` and 0 otherwise, by inversion: 1 when $U > 1 - p$.

    A draw costs one uniform. Uniforms are about 1e-16 apart, so a smaller ``p`` acts as 0.

    Plain version, in the book's "All the algorithms": ``bernoulli``.

    Parameters
    ----------
    p : float or array_like
        The probability of a 1, from 0 to 1.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Returns
    -------
    int or ndarray of int64

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.bernoulli(0.5, 6, rng=1).tolist()
    [1, 1, 0, 1, 0, 0]
    """

    def block(n: int, rng: Generator, p: Parameter) -> Array:
        U = open_uniforms(n, rng)
        return (U > 1 - p).astype(np.int64)

    return broadcast(block, size, rng, p=as_bounded(p, "p", 0, 1))


def binomial(n: ArrayLike, p: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    """Count the successes in ``n`` independent trials, by running every trial.

    A draw costs ``n`` uniforms, so the method suits a small ``n``, and a call that needs more
    than $10^9$ trials in all is refused. Memory does not grow with ``n``.

    Plain version, in the book's "All the algorithms": ``binomial``.

    Parameters
    ----------
    n : int or array_like
        The number of trials, 0 or more.
    p : float or array_like
        The probability that a trial succeeds, from 0 to 1.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Returns
    -------
    int or ndarray of int64

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.binomial(10, 0.3, 100_000, rng=1).mean()), 1)
    3.0
    """
    n, p = as_count(n, "n", least=0), as_bounded(p, "p", 0, 1)

    def B(shape: tuple[int, int], rng: Generator, p: Parameter) -> Array:
        return open_uniforms(shape, rng) > 1 - p  # iid Be(p)

    return sums(B, size, rng, np.int64, n=n, p=p)  # B₁ + ... + Bₙ


def geometric(p: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    """Count the trials up to and including the first success: 1, 2, 3, ...

    The count is $⌊X⌋ + 1$, where $X$ is exponential with the rate $λ$ for which $p = 1 - e^{-λ}$.
    A draw costs one uniform and one logarithm, whatever ``p`` is. $X$ is a float, so only the
    first 15 or so digits of a longer count are random.

    Plain version, in the book's "All the algorithms": ``geometric``.

    Parameters
    ----------
    p : float or array_like
        The probability that a trial succeeds, from 4e-18 to 1. Below that, a count might not
        fit in an int64.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Returns
    -------
    int or ndarray of int64

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.geometric(0.25, 6, rng=1).tolist()
    [3, 11, 1, 11, 2, 2]
    """

    def block(n: int, rng: Generator, p: Parameter) -> Array:
        with np.errstate(divide="ignore"):
            rate = -np.log1p(-p)  # 1. λ = -log(1 - p), which is infinite at p = 1
        X = np.log1p(-open_uniforms(n, rng)) / -rate  # 2. X ~ Exp(λ)
        return np.floor(X).astype(np.int64) + 1  # 3. N = ⌊X⌋ + 1

    return broadcast(block, size, rng, p=as_success_chance(p))
