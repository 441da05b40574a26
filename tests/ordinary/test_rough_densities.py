"""Histograms, kernel estimates, poles and single precision: right, or an error that says why."""

import math

import numpy as np
import pytest
from scipy import special, stats
from scipy.stats import sampling

import lecturelib as ll
from tests.ordinary.oracles import LINE, Counted, u_error


def histogram(weights, lower, upper):
    return stats.rv_histogram((weights, np.linspace(lower, upper, len(weights) + 1)), density=False)


@pytest.mark.parametrize("floor", [0, 1])
@pytest.mark.parametrize("with_support", [True, False])
def test_hundreds_of_isolated_bins(floor, with_support):
    rng, weights = np.random.default_rng(0), np.full(4000, float(floor))
    weights[rng.choice(np.arange(0, 1000, 2), 200, replace=False)] += rng.uniform(1, 2, 200)
    weights[rng.choice(np.arange(1000, 4000, 2), 40, replace=False)] += rng.uniform(0.5, 1, 40)
    target = histogram(weights, 0, 4000)
    sampler = ll.NumericalInverse(target.pdf, target.support() if with_support else LINE)
    assert u_error(sampler, target.cdf) < 1e-10


@pytest.mark.parametrize("bins, filled", [(10_000, 1), (10**6, 2e-5)])
def test_too_many_bins_or_too_narrow_ones_are_sent_to_tabulated(bins, filled):
    rng = np.random.default_rng(0)
    target = histogram(rng.uniform(1, 2, bins) * (rng.random(bins) < filled), 0, 1)
    with pytest.raises(ValueError, match="Tabulated"):
        ll.NumericalInverse(target.pdf, (0, 1))


@pytest.mark.parametrize("place", [5172.7, 4001.3, 6543.21])
@pytest.mark.parametrize("depth", [0.9, 0.01, -0.01])
def test_a_dip_or_a_bump_in_a_flat_density(place, depth):
    def integral(x):
        return (
            x
            - 4000
            - depth
            * math.sqrt(2 * math.pi)
            * (special.ndtr(x - place) - special.ndtr(4000 - place))
        )

    sampler = ll.NumericalInverse(
        lambda x: 1 - depth * np.exp(-((x - place) ** 2) / 2), (4000, 7000)
    )
    assert u_error(sampler, lambda x: integral(x) / integral(7000)) < 1e-10


def ripples(x):
    return np.sin(np.pi * x) ** 2 + 0.01


DATA = np.random.default_rng(1).uniform(0, 3, 50)


def kernels(x):
    return np.exp(-((np.subtract.outer(x, DATA) / 0.01) ** 2) / 2).sum(axis=-1)


@pytest.mark.parametrize(
    "density, support, cdf",
    [
        (ripples, (0, 50), lambda x: (0.51 * x - np.sin(2 * np.pi * x) / 4 / np.pi) / 25.5),
        (kernels, (-1, 4), lambda x: special.ndtr(np.subtract.outer(x, DATA) / 0.01).mean(axis=-1)),
    ],
)
def test_many_modes_take_at_most_twice_the_evaluations_of_scipy(density, support, cdf):
    ours, theirs = Counted(density), Counted(density)
    assert u_error(ll.NumericalInverse(ours, support), cdf) < 1e-10
    sampling.NumericalInversePolynomial(theirs, domain=support, center=DATA[0])
    assert ours.count <= 2 * theirs.count


@pytest.mark.parametrize(
    "target",
    [
        stats.beta(0.11, 0.11),
        stats.beta(2, 0.3, 3, 7.1),
        stats.gamma(0.2, 5.3),
        stats.dgamma(0.15, 1.7),
    ],
    ids=range(4),
)
@pytest.mark.parametrize("with_support", [True, False])
def test_u_error_covers_the_error_at_a_pole(target, with_support):
    sampler = ll.NumericalInverse(target.pdf, target.support() if with_support else LINE)
    assert u_error(sampler, target.cdf) <= sampler.u_error < 0.03


@pytest.mark.parametrize("mean", [0, 100])
@pytest.mark.parametrize("returned", [np.float32, np.float64])
def test_a_density_in_single_precision(mean, returned):
    def density(x):
        return returned(np.exp(-((np.float32(x) - mean) ** 2) / 2))

    target, sampler = stats.norm(mean), ll.NumericalInverse(density)
    assert u_error(sampler, target.cdf) <= sampler.u_error < 1e-5
    g = stats.cauchy(mean)
    for other in (
        ll.RatioOfUniforms(density),
        ll.Rejection(density, g, ll.envelope_constant(density, g, LINE)),
    ):
        assert stats.kstest(other.sample(20_000, rng=1), target.cdf).pvalue > 1e-6
