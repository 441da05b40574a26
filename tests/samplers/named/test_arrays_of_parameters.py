"""Every named distribution broadcasts its parameters, as NumPy's do."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

import lecturelib as ll

INF = np.inf


def truncated(lower, upper, mean, sd, size=None, *, rng=None):
    return ll.truncated_normal(lower, upper, size, mean=mean, sd=sd, rng=rng)


def truncnorm(lower, upper, mean, sd):
    return stats.truncnorm((lower - mean) / sd, (upper - mean) / sd, mean, sd)


# The columns of each row of parameters take every branch of the sampler.
NAMED = {
    "bernoulli": (ll.bernoulli, stats.bernoulli, [[0.01, 0.5, 0.9]]),
    "binomial": (ll.binomial, stats.binom, [[3, 40, 1], [0.5, 0.1, 0.7]]),
    "geometric": (ll.geometric, stats.geom, [[0.01, 0.5, 0.9]]),
    "exponential": (ll.exponential, lambda r: stats.expon(0, 1 / r), [[1e-5, 1, 7]]),
    "laplace": (ll.laplace, lambda r: stats.laplace(0, 1 / r), [[1e-5, 1, 7]]),
    "chi_square": (ll.chi_square, stats.chi2, [[7, 1, 2]]),
    "gamma": (ll.gamma, lambda a, r: stats.gamma(a, 0, 1 / r), [[0.3, 1, 1e4], [2, 5, 0.1]]),
    "beta": (ll.beta, stats.beta, [[0.3, 1, 50], [2, 0.5, 70]]),
    "student_t": (ll.student_t, stats.t, [[0.7, 5, INF]]),
    "poisson": (ll.poisson, stats.poisson, [[0.2, 49.9, 50, 12345.6]]),
    "truncated_normal": (
        truncated,
        truncnorm,
        [[-INF, 9, -0.2, -INF, -0.5], [1, INF, 0.1, -7, 0.5], [0, 1, 0, 2, 0], [1, 2, 1, 1, 1]],
    ),
}
each = pytest.mark.parametrize("name", NAMED)


@each
def test_each_draw_has_its_own_parameters(name):
    sampler, family, parameters = NAMED[name]
    x = sampler(*parameters, (60_000, len(parameters[0])), rng=1)
    for column, values in zip(x.T, zip(*parameters, strict=True), strict=True):
        target = family(*values)
        # For a count, a uniform point of the cdf's jump is uniform too.
        below = target.cdf(column - 1 if x.dtype.kind == "i" else column)
        u = np.random.default_rng(2).uniform(below, target.cdf(column))
        assert stats.kstest(u, "uniform").pvalue > 1e-6


@each
def test_shapes_are_those_of_numpy(name):
    sampler, _, (first, *rest) = NAMED[name]
    d, dtype = len(first), sampler(first[0], *(row[0] for row in rest), 1).dtype
    column = np.broadcast_to(first, (2, 1, d))
    for given, size, shape in [
        (first, None, (d,)),
        (first, d, (d,)),
        (first, (0, d), (0, d)),
        (column, None, (2, 1, d)),
        (column, (4, 2, 3, d), (4, 2, 3, d)),
        (np.zeros((0, d)), None, (0, d)),
    ]:
        x = sampler(given, *rest, size, rng=1)
        assert (x.shape, x.dtype) == (shape, dtype)
    for size in (d + 1, (d, 1), ()):
        with pytest.raises(ValueError, match="parameters have shape.*give size="):
            sampler(first, *rest, size)


@each
def test_memory_stays_near_the_result(name):
    sampler, _, parameters = NAMED[name]
    parameters = [np.tile(np.array(row, float), 1_200_000 // len(row)) for row in parameters]
    before = [row.copy() for row in parameters]
    tracemalloc.start()
    x = sampler(*parameters, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.6 * x.nbytes
    assert np.array_equal(parameters, before)


def test_parameters_in_any_layout_keep_their_places():
    means = np.arange(60_000.0).reshape(200, 300)
    for given in (means, means.T, means[::-2], means[:, :1], means[:1]):
        size = np.broadcast_shapes(given.shape, (2, 1, 1))
        x = ll.truncated_normal(-INF, INF, size, mean=given, sd=0.01, rng=1)
        assert np.abs(x - given).max() < 0.1


def test_each_row_of_alpha_is_one_vector():
    alpha = np.array([[1, 1, 2], [9, 0, 1]])
    assert ll.dirichlet(alpha).shape == (2, 3)
    x = ll.dirichlet(alpha, (50_000, 2), rng=1)
    np.testing.assert_allclose(x.mean(axis=0), [[0.25, 0.25, 0.5], [0.9, 0, 0.1]], atol=0.005)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: ll.gamma([[1, 2], [3, -4]], 1), r"shape\[1, 1\] is -4"),
        (lambda: ll.gamma([1, 2], [1, 2, 3]), r"shape has shape \(2,\) and rate has shape \(3,\)"),
        (lambda: ll.poisson([1, np.nan]), r"mean\[1\] is nan"),
        (lambda: ll.poisson([1, None]), r"mean\[1\] is nan"),
        (lambda: ll.poisson([[1], [2, 3]]), "array of real numbers"),
        (lambda: ll.poisson({1, 2}), "array of real numbers"),
        (lambda: ll.poisson([1j]), "array of real numbers"),
        (lambda: ll.poisson(np.ma.masked_equal([1, 2], 2)), "masked"),
        (lambda: ll.binomial([2, 2.5], 0.5), r"n\[1\] is 2.5; it must be a whole"),
        (lambda: ll.binomial([1, 10**6], 0.5, (10**4, 2)), r"10\*\*9"),
        (
            lambda: ll.truncated_normal([[0], [5]], [6, 3]),
            r"lower\[1, 0\] is 5 and upper\[1\] is 3",
        ),
    ],
)
def test_a_bad_entry_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
