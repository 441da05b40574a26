"""Bernoulli, binomial, geometric, exponential, Laplace and chi-square variables."""

import math
import tracemalloc

import numpy as np
import pytest
from scipy import stats

import lecturelib as ll
from tests.uniforms import TOP, Constant, Scripted

LEVEL = 1e-6
N = 200_000


@pytest.mark.parametrize(
    ("sampler", "parameters", "law"),
    [
        (ll.bernoulli, (0.3,), stats.bernoulli(0.3)),
        (ll.binomial, (7, 0.4), stats.binom(7, 0.4)),
        (ll.binomial, (60, 0.97), stats.binom(60, 0.97)),
        (ll.geometric, (0.3,), stats.geom(0.3)),
        (ll.geometric, (0.01,), stats.geom(0.01)),
    ],
)
def test_discrete_laws(sampler, parameters, law):
    x = sampler(*parameters, N, rng=1)
    assert x.dtype == np.int64
    assert law.pmf(np.unique(x)).min() > 0
    cuts = np.unique(law.ppf(np.linspace(0.001, 0.999, 60)))
    cuts = cuts[law.sf(cuts) > 0]
    counts = np.bincount(np.searchsorted(cuts, x), minlength=len(cuts) + 1)
    assert stats.chisquare(counts, N * np.diff([0, *law.cdf(cuts), 1])).pvalue > LEVEL


@pytest.mark.parametrize(
    ("sampler", "parameter", "law"),
    [
        (ll.exponential, 4, stats.expon(scale=0.25)),
        (ll.exponential, 1e-306, stats.expon(scale=1e306)),
        (ll.exponential, 1e308, stats.expon(scale=1e-308)),
        (ll.laplace, 4, stats.laplace(scale=0.25)),
        (ll.laplace, 1e-306, stats.laplace(scale=1e306)),
        (ll.chi_square, 1, stats.chi2(1)),
        (ll.chi_square, 5.0, stats.chi2(5)),
    ],
)
def test_continuous_laws(sampler, parameter, law):
    assert stats.kstest(sampler(parameter, N, rng=2), law.cdf).pvalue > LEVEL


def test_bernoulli_is_one_above_one_minus_p():
    u = [0, 0.5, 0.75, np.nextafter(0.75, 1), TOP]
    assert ll.bernoulli(0.25, 5, rng=Scripted(u)).tolist() == [0, 0, 0, 1, 1]


def test_exponential_and_geometric_are_inversions():
    u = np.random.default_rng(3).random(1000)
    assert ll.exponential(2, 1000, rng=Scripted(u)) == pytest.approx(stats.expon.ppf(u) / 2)
    assert (ll.geometric(0.2, 1000, rng=Scripted(u)) == stats.geom.ppf(u, 0.2)).all()


@pytest.mark.parametrize("u", [0, 0.5, TOP])
def test_certain_outcomes_are_certain(u):
    rng = Constant(u)
    assert [ll.bernoulli(p, rng=rng) for p in (0, 1)] == [0, 1]
    assert [ll.binomial(9, p, rng=rng) for p in (0, 1)] == [0, 9]
    assert ll.binomial(0, 0.5, 2, rng=rng).tolist() == [0, 0]
    assert ll.geometric(1, rng=rng) == 1


def test_geometric_with_a_tiny_p():
    assert np.median(ll.geometric(1e-17, N, rng=4)) == pytest.approx(6.93e16, rel=0.02)
    largest = ll.geometric(4e-18, rng=Constant(TOP))
    assert largest == pytest.approx(53 * math.log(2) / 4e-18)


@pytest.mark.parametrize("sampler", [ll.exponential, ll.laplace])
def test_the_smallest_rates_do_not_overflow(sampler):
    assert sampler(2.05e-307, rng=Constant(TOP)) == pytest.approx(53 * math.log(2) / 2.05e-307)


@pytest.mark.parametrize(
    ("sampler", "parameters", "message"),
    [
        (ll.bernoulli, (1.5,), "p is 1.5"),
        (ll.bernoulli, (-0.1,), "p is -0.1"),
        (ll.bernoulli, (math.nan,), "p is nan"),
        (ll.bernoulli, ([0.2, 1.8],), r"p\[1\] is 1.8"),
        (ll.binomial, (-1, 0.5), "n is -1"),
        (ll.binomial, (2.5, 0.5), "whole number"),
        (ll.binomial, (3, 2), "p is 2"),
        (ll.binomial, (10**30, 0.5), r"10\*\*9"),
        (ll.binomial, (10**30, 0.5, 0), r"10\*\*9"),
        (ll.binomial, (10**6, 0.5, 10**6), r"10\*\*9"),
        (ll.geometric, (0,), "never comes"),
        (ll.geometric, (1e-25,), "int64"),
        (ll.geometric, (3.9e-18,), "int64"),
        (ll.geometric, (1.1,), "p is 1.1"),
        (ll.exponential, (0,), "positive"),
        (ll.exponential, (math.inf,), "finite"),
        (ll.exponential, (1e-308,), "largest float"),
        (ll.laplace, (-1,), "positive"),
        (ll.laplace, (5e-324,), "largest float"),
        (ll.chi_square, (0,), "df is 0"),
        (ll.chi_square, (2.5,), "whole number"),
        (ll.chi_square, (1e300,), r"10\*\*9"),
    ],
)
def test_bad_parameters_are_named(sampler, parameters, message):
    with pytest.raises(ValueError, match=message):
        sampler(*parameters)


@pytest.mark.parametrize(("terms", "size"), [(3_000_001, 1), (1001, 3001)])
def test_long_sums_count_every_term_in_little_memory(terms, size):
    tracemalloc.start()
    try:
        successes = ll.binomial(terms, 1, size, rng=5)
        squares = ll.chi_square(terms, size, rng=5)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 2e6
    assert (successes == terms).all()
    assert stats.kstest(squares, stats.chi2(terms).cdf).pvalue > LEVEL
