"""Limits and mistakes that belong to no one algorithm's tests: each error names its cause."""

import math

import numpy as np
import pytest
from scipy import sparse, stats

import lecturelib as ll

LINE = (-np.inf, np.inf)
PAIR = ll.Gaussian(0, np.eye(2))


def bell(x):
    return np.exp(-x * x / 2)


def holed(x):
    return np.where(abs(x - 1.00301) < 1e-4, np.nan, bell(x))


def long_series():
    return ll.Gaussian.stationary(0, 0.5 ** np.arange(30_000))


REFUSED = {
    "rate is '2'": lambda: ll.exponential("2"),
    r"rate is \['2'\]": lambda: ll.exponential(["2"]),
    "rate is -1": lambda: ll.laplace(-1),
    "a is 0": lambda: ll.beta(0, 1),
    "b is 'a'": lambda: ll.beta(1, "a"),
    "df is 0; it must be positive": lambda: ll.student_t(0),
    r"window is \(0, 1, 2\)": lambda: ll.poisson_process(1, (0, 1, 2)),
    "start must not be after its end": lambda: ll.poisson_process(1, (2, 1)),
    "the end of window is inf": lambda: ll.poisson_process(1, (0, np.inf)),
    r"above the limit of 10\*\*9": lambda: ll.poisson_process(1e10, 1, rng=1),
    "support is 3": lambda: ll.NumericalInverse(bell, 3),
    "the upper end of support is '1'": lambda: ll.NumericalInverse(bell, (0, "1")),
    "tolerance is 0": lambda: ll.NumericalInverse(bell, tolerance=0),
    "points has 2.0, outside": lambda: ll.NumericalInverse(bell, (0, 1), points=[2]),
    "is nan, beside its mass": lambda: ll.RatioOfUniforms(holed).sample(10**6, rng=1),
    "cdf failed at -": lambda: ll.GeneralizedInverse(lambda x: min(1, (1 + math.sqrt(x)) / 2)),
    "n is -1": lambda: ll.Rejection(bell, stats.cauchy(), 4).trace(-1),
    "10,000,000,000 values": lambda: ll.Rejection(bell, stats.cauchy(), 4).trace(10**10),
    "too large for a float": lambda: ll.envelope_constant(
        lambda x: 1e300 * bell(x), stats.norm(0, 1e10), LINE
    ),
    r"marginals is \[\]": lambda: ll.Copula([], 0),
    "marginals is {": lambda: ll.Copula({stats.norm(), stats.expon()}, 0),  # a set has no order
    "marginals is a dict; give list": lambda: ll.Copula({"a": stats.norm()}, 0),
    "corr is a dense matrix of order 200,000": lambda: ll.Copula([stats.norm()] * 200_000, 0),
    "df is 0; it must be at least": lambda: ll.Copula([stats.norm()] * 2, 0, df=0),
    r"cov has shape \(2, 3\)": lambda: ll.Gaussian(0, [[1, 0, 0], [0, 1, 0]]),
    r"precision\[1, 1\] is -1": lambda: ll.Gaussian.from_precision(
        0, sparse.diags_array([1.0, -1])
    ),
    r"noise has shape \(3,\); give one variance": lambda: PAIR.observe(np.eye(2), 0, [1, 2, 3]),
    "25,000 observations": lambda: long_series().condition(np.arange(25_000), 0),
    "shape is 2.5": lambda: ll.Gaussian.on_grid(0, bell, 2.5),
    "spacing is 0": lambda: ll.Gaussian.on_grid(0, bell, 10, spacing=0),
    "every embedding tried": lambda: ll.Gaussian.on_grid(0, lambda s: 1.0 * (s < 3), 30_000),
}


@pytest.mark.parametrize("words", REFUSED)
def test_the_error_names_the_cause(words):
    with pytest.raises(ValueError, match=words):
        REFUSED[words]()
