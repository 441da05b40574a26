"""A Poisson variable, at a cost that does not grow with its mean."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy import special

from .._core.draws import Seed, Size, open_uniforms
from .._core.floats import Array
from .._core.repeat import UntilAccepted
from ..inversion.discrete import partial_sums
from ._guards import as_bounded
from ._parameters import Parameter, at, broadcast, either, retry_rejected

SMALL, TERMS = 50, 150  # Below this mean, that many terms hold all but 1e-29 of the mass.
LARGEST_MEAN = 1e15


def poisson(mean: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from the Poisson law, $p_k = e^{-μ} μ^k / k!$.

    A mean below 50 is drawn by inversion, and a larger one by rejection, from an envelope that is
    flat within a standard deviation of the mode and geometric beyond. Four in five are accepted.

    Plain versions, in the book's "All the algorithms": ``poisson``, ``large_poisson``.

    Parameters
    ----------
    mean : float or array_like
        $μ$, from 0 to 1e15.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.poisson(1e12, 100_000, rng=1).std()) / 1e6, 1)
    1.0
    """
    mu = as_bounded(mean, "mean", 0, LARGEST_MEAN)

    def block(n: int, rng: Generator, mu: Parameter) -> Array:
        return either(mu < SMALL, _by_inversion, _by_rejection, n, rng, mu)

    return broadcast(block, size, rng, mean=mu)


def _by_inversion(n: int, rng: Generator, mu: Parameter) -> Array:
    """The first k with U <= p_0 + ... + p_k, where p_k = p_{k-1} μ/k."""
    U = rng.random(n)
    if np.ndim(mu) == 0:  # One table serves every draw, in about 0.6 of the time of the loop.
        terms = np.append(1, np.cumprod(mu / np.arange(1, TERMS)))
        return partial_sums(terms).searchsorted(U).astype(np.int64)
    K, searching = np.zeros(n, np.int64), np.arange(n)
    term = total = np.exp(-mu)
    for k in range(1, TERMS):
        term = term * mu / k
        # Rounding can leave the sum just short of U, so a search also ends when the sum stalls.
        go_on = np.flatnonzero((U > total) & (total + term > total))
        if not len(go_on):
            break
        searching, U, mu, term, total = at(go_on, searching, U, mu, term, total + term)
        K[searching] = k
    return K


def _by_rejection(n: int, rng: Generator, mu: Parameter) -> Array:
    def accepted(m: int, rng: Generator) -> Array:
        K, rejected = _trials(m, rng, mu)
        return np.delete(K, rejected)

    if np.ndim(mu) == 0:  # With one mean, any accepted proposal can serve any draw.
        return UntilAccepted(accepted)(n, rng).astype(np.int64)
    return retry_rejected(_trials, n, rng, mu).astype(np.int64)


def _trials(n: int, rng: Generator, mu: Parameter) -> tuple[Array, Array]:
    """n trials under an envelope h with a flat top between ℓ and r, and two geometric tails."""
    m, w = np.floor(mu), np.ceil(np.sqrt(mu))  # the mode, and the half-width of the top
    left, right = m - w, m + w
    log_p_left, log_p_mode, log_p_right = _log_pmf(np.array([left, m, right]), mu)
    log_q_left = -np.log1p((mu - left) / left)  # q_L = ℓ/μ
    log_q_right = -np.log1p((right + 1 - mu) / mu)  # q_R = μ/(r + 1)
    sum_left = np.exp(log_p_left) / -np.expm1(log_q_left)
    sum_top = np.exp(log_p_mode) * (2 * w - 1)
    C = sum_left + sum_top + np.exp(log_p_right) / -np.expm1(log_q_right)

    U, V, W = open_uniforms((3, n), rng)
    in_left = U * C <= sum_left  # 1. one of the three pieces, in proportion to their sums
    on_top = ~in_left & (U * C <= sum_left + sum_top)

    log_q = np.where(in_left, log_q_left, log_q_right)
    steps = np.floor(np.log(V) / log_q)  # 2. geometric in a tail, and uniform on the top
    K_in_tail = np.where(in_left, left - steps, right + steps)
    K = np.where(on_top, left + 1 + np.floor((2 * w - 1) * V), K_in_tail)

    log_h_in_tail = np.where(in_left, log_p_left, log_p_right) + steps * log_q
    log_h = np.where(on_top, log_p_mode, log_h_in_tail)
    accepted = np.log(W) + log_h <= _log_pmf(K, mu)  # 3. W h_K <= p_K
    return K, np.flatnonzero(~accepted)


def _log_pmf(k: Array, mu: Parameter) -> Array:
    """log p_k, by Stirling's series, so that terms of size μ log μ need not cancel."""
    n = np.maximum(k, 30.0)
    series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / n**2) / n**2) / n**2) / n
    log_p = (n - mu) - n * np.log1p((n - mu) / mu) - np.log(2 * np.pi * n) / 2 - series
    if (few := k < 30).any():  # gammaln is infinite, and so p_k is 0, at a negative k
        k, mu = k[few], np.broadcast_to(mu, k.shape)[few]
        log_p[few] = k * np.log(mu) - mu - special.gammaln(k + 1)
    return log_p
