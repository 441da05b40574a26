"""The times of a Poisson process: sorted uniforms, thinned or put through a change of time."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from .._core.draws import BLOCK, Seed, as_generator, check_total
from .._core.floats import Array
from .._core.functions import Pointwise
from .._core.inputs import as_between, as_real
from ..inversion._fitting.polynomials import Polynomials
from ..inversion.numerical import invert
from ._rates import Plan, as_window, checked_rates, plan_for
from .poisson import LARGEST_MEAN, poisson

BATCH = 8 * BLOCK  # candidates that are held at once


def poisson_process(
    rate: float | Callable[..., Any],
    window: tuple[float, float] | float,
    *,
    bound: float | None = None,
    rng: Seed = None,
) -> Array:
    r"""Draw the times of a Poisson process, in increasing order.

    A constant rate gives a Poisson number of sorted uniforms. A rate $λ(t)$ that varies is
    reached by thinning: a point of a process at the rate ``bound`` stays with chance
    $λ(t)/\text{bound}$. The bound is checked at those points and on a coarse grid, and a peak that
    lies between them goes unseen.

    With no ``bound``, the rate is first scanned at about 130,000 points. If it is so peaked that
    thinning would waste most candidates, or has a pole, the draw is a change of time instead, with
    the integrated rate inverted as in `NumericalInverse`. The scan can miss a burst that is
    shorter than 1/130,000 of the window. A true ``bound`` misses nothing.

    Plain versions, in the book's "All the algorithms": ``by_thinning``, ``by_time_change``.

    Parameters
    ----------
    rate : float or callable
        Points per unit of time, as a number or as a function of the time.
    window : pair of float, or float
        The start and the end; one number is the end, with the start at 0.
    bound : float, optional
        At least the largest rate in the window. It spares the scan, so give it if you draw many
        times. The cost is then in proportion to the bound times the length of the window.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Raises
    ------
    EnvelopeError
        If the rate is above the bound, or has neither a bound nor a finite integral.

    Warns
    -----
    UserWarning
        If the rate is 0 at every point of the scan, so that no times are returned.

    Examples
    --------
    >>> import lecturelib as ll
    >>> times = ll.poisson_process(lambda t: 2 * t, (0, 100), bound=200, rng=1)
    >>> round(len(times), -3), round(float(times.mean()))
    (10000, 67)
    """
    (a, b), rng = as_window(window), as_generator(rng)
    bound = None if bound is None else as_real(bound, "bound")
    if not callable(rate):
        level = as_real(rate, "rate")
        checked_rates(Pointwise(lambda t: level, "rate"), np.array([a]), bound)
        return _sorted_uniforms(_count(level * (b - a), rng), a, b, rng)

    plan = plan_for(rate, a, b) if bound is None else Plan(bound)
    if plan.inverse is not None:
        return _by_time_change(plan.inverse, plan.mean, rng)
    return _by_thinning(Pointwise(rate, "rate"), plan.bound, a, b, rng)


def _by_thinning(rate: Pointwise, bound: float, a: float, b: float, rng: Generator) -> Array:
    if a < b:
        checked_rates(rate, np.linspace(a, b, 34)[1:-1], bound)
    N = _count(bound * (b - a), rng)  # 1. the number of candidates
    kept = [np.zeros(0)]
    for done in range(0, N, BATCH):
        T = _sorted_uniforms(min(BATCH, N - done), a, b, rng)  # 2. their times
        kept.append(T[bound * rng.random(len(T)) < checked_rates(rate, T, bound)])  # 3. thinning
    times = np.concatenate(kept)
    times.sort(kind="stable")
    return times


def _by_time_change(inverse: Polynomials, mean: float, rng: Generator) -> Array:
    """``mean`` is Λ(b), and ``inverse`` is the inverse of Λ/Λ(b)."""
    S = _sorted_uniforms(_count(mean, rng), 0, 1, rng)  # 1. a process of rate 1, over Λ(b)
    for start in range(0, len(S), BATCH):
        S[start : start + BATCH] = invert(inverse, S[start : start + BATCH])  # 2. T = Λ⁻(S)
    return S


def _count(mean: float, rng: Generator) -> int:
    N = poisson(as_between(mean, "the mean number of points", 0, LARGEST_MEAN), rng=rng)
    check_total(N)
    return N


def _sorted_uniforms(n: int, a: float, b: float, rng: Generator) -> Array:
    return np.minimum(a + (b - a) * np.sort(rng.random(n)), b)
