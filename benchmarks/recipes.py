"""The special-purpose recipes against SciPy, NumPy's generator and the cost of bare uniforms."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

import lecturelib as ll
from benchmarks._race import Race

N = 10**6


def races() -> list[Race]:
    rng = np.random.default_rng(0)
    tail = partial(ll.truncated_normal, 1, np.inf, N, rng=rng)
    lower = 2 * rng.standard_normal(N)  # Half of the intervals are bounded, and half are tails.
    upper = np.where(rng.random(N) < 0.5, lower + rng.exponential(2, N), np.inf)
    box_muller, polar = partial(ll.box_muller, N, rng=rng), partial(ll.polar, N, rng=rng)
    ziggurat = partial(rng.standard_normal, N)
    against_uniforms: dict[str, Callable[[], object]] = {
        "bernoulli(0.3)": lambda: ll.bernoulli(0.3, N, rng=rng),
        "binomial(10, 0.3)": lambda: ll.binomial(10, 0.3, N, rng=rng),
        "geometric(0.3)": lambda: ll.geometric(0.3, N, rng=rng),
        "exponential(2)": lambda: ll.exponential(2, N, rng=rng),
        "laplace(2)": lambda: ll.laplace(2, N, rng=rng),
        "chi_square(4)": lambda: ll.chi_square(4, N, rng=rng),
        "box_muller()": box_muller,
        "polar()": polar,
        "truncated_normal(1, inf)": tail,
        "truncated_normal(-1, 2)": lambda: ll.truncated_normal(-1, 2, N, rng=rng),
        "permutation(10)": lambda: ll.permutation(10, N // 10, rng=rng),
        "order_statistics(10)": lambda: ll.order_statistics(10, N // 10, rng=rng),
        "on_sphere(10)": lambda: ll.on_sphere(10, N // 10, rng=rng),
        "in_ball(10)": lambda: ll.in_ball(10, N // 10, rng=rng),
    }
    return [
        Race(
            "`truncated_normal(1, inf)`, 10⁶ draws",
            "`scipy.stats.truncnorm`",
            tail,
            lambda: stats.truncnorm(1, np.inf).rvs(N, random_state=rng),
            bar=0.1,
        ),
        Race(
            "`truncated_normal`, 10⁶ draws, each with its own bounds",
            "`scipy.stats.truncnorm`",
            lambda: ll.truncated_normal(lower, upper, rng=rng),
            lambda: stats.truncnorm(lower, upper).rvs(random_state=rng),
            bar=0.3,
        ),
        Race("`box_muller`, 10⁶ draws", "NumPy's ziggurat", box_muller, ziggurat),
        Race("`polar`, 10⁶ draws", "NumPy's ziggurat", polar, ziggurat),
        Race(
            "`order_statistics(10**6)`, one draw",
            "sorting uniforms",
            lambda: ll.order_statistics(N, rng=rng),
            lambda: np.sort(rng.random(N)),
        ),
        Race(
            "`order_statistics(10)`, 10⁵ draws",
            "sorting uniforms",
            lambda: ll.order_statistics(10, N // 10, rng=rng),
            lambda: np.sort(rng.random((N // 10, 10))),
        ),
        Race(
            "`permutation(10**6)`, one draw",
            "`Generator.permutation`",
            lambda: ll.permutation(N, rng=rng),
            lambda: rng.permutation(N),
        ),
        *(
            Race(f"`{call}`, 10⁶ values", "`rng.random`", ours, partial(rng.random, N))
            for call, ours in against_uniforms.items()
        ),
    ]
