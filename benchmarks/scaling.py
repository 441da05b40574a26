"""Ten times the draws should take ten times as long, and little memory beyond the result."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special, stats

import lecturelib as ll
from benchmarks._race import Race

SMALL, LARGE = 10**6, 10**7


def samplers() -> dict[str, Callable[[int], np.ndarray]]:
    """For each row, a function that sets up a sampler and draws so many values from it."""
    weights = np.random.default_rng(0).random(1000)
    cov = np.exp(-abs(np.subtract.outer(np.arange(10), np.arange(10))) / 3)
    normals = [stats.norm(-2), stats.norm(2)]
    histogram = np.histogram(np.random.default_rng(0).standard_normal(10**5), bins=3000)
    values = np.random.default_rng(0).uniform(-3, 3, LARGE)
    means = np.exp(2 * values)
    return {
        "`DiscreteInverse`, 1,000 weights": lambda n: ll.DiscreteInverse(weights).sample(n, rng=0),
        "`Alias`, 1,000 weights": lambda n: ll.Alias(weights).sample(n, rng=0),
        "`Tabulated.from_histogram`, 3,000 bins": lambda n: ll.Tabulated.from_histogram(
            *histogram
        ).sample(n, rng=0),
        "`InverseTransform`, normal": lambda n: ll.InverseTransform(special.ndtri).sample(n, rng=0),
        "`Mixture` of two normals": lambda n: ll.Mixture([1, 2], normals).sample(n, rng=0),
        "`Rejection`, Beta(2, 2)": lambda n: ll.Rejection(
            lambda x: x * (1 - x), stats.uniform(), 0.25
        ).sample(n, rng=0),
        "`AdaptiveRejection`, normal": lambda n: ll.AdaptiveRejection(
            lambda x: -(x**2) / 2, np.negative
        ).sample(n, rng=0),
        "`exponential(1)`": partial(ll.exponential, 1, rng=0),
        "`box_muller()`": partial(ll.box_muller, rng=0),
        "`polar()`": partial(ll.polar, rng=0),
        "`truncated_normal(1, inf)`": partial(ll.truncated_normal, 1, np.inf, rng=0),
        "`truncated_normal`, an array of bounds": lambda n: ll.truncated_normal(
            values[:n], np.inf, rng=0
        ),
        "`gamma`, an array of shapes": lambda n: ll.gamma(means[:n], 1, rng=0),
        "`poisson`, an array of means": lambda n: ll.poisson(means[:n], rng=0),
        "`permutation(10)`": lambda n: ll.permutation(10, n // 10, rng=0),
        "`order_statistics(n)`, one draw": partial(ll.order_statistics, rng=0),
        "`in_ball(10)`": lambda n: ll.in_ball(10, n // 10, rng=0),
        "`Gaussian`, order 10": lambda n: ll.Gaussian(np.zeros(10), cov).sample(n // 10, rng=0),
    }


def memory_ratio(draw: Callable[[int], np.ndarray]) -> float:
    """The most bytes held during a large draw, over the bytes of its result."""
    tracemalloc.start()
    try:
        result = draw(LARGE)
        return tracemalloc.get_traced_memory()[1] / result.nbytes
    finally:
        tracemalloc.stop()


def report() -> list[str]:
    """The lines of a Markdown table."""
    lines = [
        "| Sampler | Time for 10⁷ values over time for 10⁶ | Peak memory over the result, at 10⁷ |",
        "|---|---|---|",
    ]
    for name, draw in samplers().items():
        large, small = Race(name, name, partial(draw, LARGE), partial(draw, SMALL)).run(rounds=3)
        lines.append(f"| {name} | {large / small:.1f} | {memory_ratio(draw):.2f} |")
    return lines
