"""Posteriors from many observations, whose formulas underflow or overflow where the mass is."""

import math

import numpy as np
import pytest
from scipy import special, stats

import lecturelib as ll
from tests.ordinary.oracles import INF, LINE, u_error

POSITIVE, UNIT = (0, INF), (0, 1)
RATE = stats.gamma(801, scale=1 / 500)  # 800 events in 500 periods


def poisson_rate(x):  # The exponential is 0 beyond 1.49, and the peak is at 1.6.
    return x**800 * np.exp(-500 * x)


def coin(p):
    return p**536 * (1 - p) ** 536


SPOILT = {
    "one factor underflows": (poisson_rate, POSITIVE),
    "for scalars": (lambda x: x**800 * math.exp(-500 * x), POSITIVE),
    "and is rescaled": (lambda x: poisson_rate(x) * 1e185, POSITIVE),
    "just inside the support": (poisson_rate, (0, 1.489)),
    "beside another mode": (lambda x: poisson_rate(x) + 1e-186 * np.exp(-40 * x), POSITIVE),
    "four levels are left": (coin, UNIT),
    "four levels, rescaled": (lambda p: coin(p) / coin(0.5), UNIT),
    "nothing is left": (lambda p: coin(p) ** 2, UNIT),
    "a product of densities": (
        lambda m: np.prod(stats.norm.pdf(np.linspace(-2, 2, 466), m)),
        (-1, 1),
    ),
    "a divisor overflows": (lambda x: x**800 / np.exp(500 * x), POSITIVE),
    "far below the peak": (lambda x: x**428 / (1 + x) ** 485, POSITIVE),
    "and raises": (lambda x: x**800 / math.exp(500 * x), POSITIVE),
    "with no flag": (lambda x: 150 ** (x / 2) / special.gamma(x) * 150 ** (x / 2), (1, 280)),
    "a factor overflows": (lambda x: x**200 * np.exp(-x), POSITIVE),
    "five deviations out": (lambda x: x**135 * np.exp(-x), POSITIVE),
}
both = pytest.mark.parametrize("method", [ll.NumericalInverse, ll.RatioOfUniforms])


@both
@pytest.mark.parametrize("name", SPOILT)
def test_a_formula_that_runs_out_of_floats_is_refused(method, name):
    with pytest.raises(ValueError, match="log=True"):
        method(*SPOILT[name])


@both
def test_the_logarithm_of_what_has_underflowed_is_no_better(method):
    with pytest.raises(ValueError, match="as a sum"):
        method(lambda x: np.log(poisson_rate(x)), POSITIVE, log=True)


def test_rejection_its_constant_and_the_checker_refuse_it_too():
    proposal = stats.uniform(1.2, 0.8)
    with pytest.raises(ValueError, match="underflows.*log=True"):
        ll.envelope_constant(poisson_rate, proposal, (1.2, 2))
    sampler, rng = ll.Rejection(poisson_rate, proposal, 1e-184), np.random.default_rng(1)
    for size in (1, 1000):  # It stays refused.
        with pytest.raises(ValueError, match="underflows.*log=True"):
            for _ in range(500):
                sampler.sample(size, rng=rng)
    with pytest.raises(ValueError, match="underflows"):
        ll.check_sampler(RATE.rvs, density=poisson_rate, support=POSITIVE, n=5000, rng=1)


def test_adaptive_rejection_refuses_its_logarithm():
    with pytest.raises(ValueError):
        ll.AdaptiveRejection(lambda x: np.log(poisson_rate(x)), points=[1, 1.3]).sample(5000, rng=1)


@pytest.mark.parametrize(
    "log_density, support, target",
    [
        (lambda x: 800 * np.log(x) - 500 * x, POSITIVE, RATE),
        (lambda x: 800 * math.log(x) - 500 * x, LINE, RATE),
        (lambda p: 536 * np.log(p * (1 - p)), UNIT, stats.beta(537, 537)),
        (lambda m: 9000 - 5e9 * (m - 3.3) ** 2, LINE, stats.norm(3.3, 1e-5)),
        (stats.norm(0, 1e-20).logpdf, LINE, stats.norm(0, 1e-20)),
        (stats.norm(1e15, 1e11).logpdf, LINE, stats.norm(1e15, 1e11)),
        (lambda x: stats.uniform.logpdf(x, 2, 3) - 800, LINE, stats.uniform(2, 3)),
        (stats.cauchy.logpdf, LINE, stats.cauchy()),
    ],
)
def test_log_densities(log_density, support, target):
    assert u_error(ll.NumericalInverse(log_density, support, log=True), target.cdf) < 2e-10
    draws = ll.RatioOfUniforms(log_density, support, log=True).sample(20_000, rng=1)
    assert stats.kstest(draws, target.cdf).pvalue > 1e-6


def steps(*counts):
    return stats.rv_histogram((counts, np.arange(len(counts) + 1.0)), density=False)


CUT = stats.beta(341, 561)
TRUE_JUMPS = {
    "tiny and uniform": (lambda x: 1e-300 * ((x > 1) & (x < 2)), stats.uniform(1, 1).cdf),
    "a posterior cut at its peak": (
        lambda p: np.where((p > 0) & (p < 0.38), p**340 * (1 - p) ** 560, 0),
        lambda p: CUT.cdf(p) / CUT.cdf(0.38),
    ),
    "beside a harmless underflow": (
        lambda x: stats.uniform.pdf(x) + stats.norm.pdf(x, 0.5, 0.01),
        lambda x: (stats.uniform.cdf(x) + stats.norm.cdf(x, 0.5, 0.01)) / 2,
    ),
    "on top of a slope": (
        lambda x: stats.uniform.pdf(x, 80, 8.458499) + stats.norm.pdf(x, 100, 30),
        lambda x: (stats.uniform.cdf(x, 80, 8.458499) + stats.norm.cdf(x, 100, 30)) / 2,
    ),
    "a staircase": (steps(*range(1, 40)).pdf, steps(*range(1, 40)).cdf),
    "with a wide first step": (
        steps(1, 1, 1, 2, 2, *range(3, 40)).pdf,
        steps(1, 1, 1, 2, 2, *range(3, 40)).cdf,
    ),
}


@pytest.mark.parametrize("name", TRUE_JUMPS)
def test_a_true_jump_to_zero_is_drawn(name):
    density, cdf = TRUE_JUMPS[name]
    assert u_error(ll.NumericalInverse(density), cdf) < 1e-10
    assert stats.kstest(ll.RatioOfUniforms(density).sample(20_000, rng=1), cdf).pvalue > 1e-6


def test_a_notch_from_cancellation_is_not_taken_for_underflow():
    def integral(x):
        return special.sici(x)[0] - (1 - np.cos(x)) / x

    sampler = ll.NumericalInverse(lambda x: (1 - np.cos(x)) / x**2, (-6, 6), tolerance=1e-6)
    assert u_error(sampler, lambda x: (1 + integral(x) / integral(6)) / 2) < 1e-6
