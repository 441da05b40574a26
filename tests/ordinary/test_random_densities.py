"""Random densities of many kinds. Each is drawn rightly, or refused with advice; never wrongly."""

import numpy as np
import pytest
from scipy import special, stats

import lecturelib as ll
from tests.ordinary.oracles import INF, LINE, u_error

FAMILIES = [stats.norm, stats.laplace, stats.uniform, stats.expon, stats.cauchy, stats.logistic]
EACH = 25


def log_uniform(rng, low, high):
    return np.exp(rng.uniform(np.log(low), np.log(high)))


def mixture(rng):
    """Its parts are wide enough for the search to be sure to see them, as the manual says."""
    places = rng.normal(size=rng.integers(2, 7)) * log_uniform(rng, 0.1, 1e4)
    parts = [
        FAMILIES[rng.integers(len(FAMILIES))](place, abs(place) * log_uniform(rng, 0.01, 1))
        for place in places
    ]
    weights = rng.dirichlet(np.ones(len(parts)))
    return (
        lambda x: weights @ np.array([part.pdf(x) for part in parts]),
        LINE,
        lambda x: weights @ np.array([part.cdf(x) for part in parts]),
    )


def table(rng):
    n = int(log_uniform(rng, 3, 4000))
    x = rng.normal(0, 100) + np.linspace(0, log_uniform(rng, 0.1, 1e3), n + 1)
    y = rng.integers(2) + rng.poisson(log_uniform(rng, 0.003, 3), n + 1)
    y[rng.integers(n)] += 1
    if rng.random() < 0.5:
        return lambda t: np.interp(t, x, y), (x[0], x[-1]), ll.Tabulated(x, y).cdf
    target = stats.rv_histogram((y[:-1], x), density=False)
    return target.pdf, target.support(), target.cdf


def shifted_and_scaled(rng):
    scale, height = log_uniform(rng, 1e-9, 1e9), log_uniform(rng, 1e-320, 1e290)
    place = scale * rng.choice([-1, 1]) * log_uniform(rng, 0.01, 1e5)
    target = FAMILIES[rng.integers(len(FAMILIES))](place, scale)
    return lambda x: target.pdf(x) * scale * height, LINE, target.cdf


def posterior(rng):
    """From about as many observations as floats can bear, so that some formulas fail."""
    a, b = (float(rng.integers(50, 1300)) for _ in range(2))
    height = rng.choice([1, 1e200])
    rate = stats.gamma(a + 1, scale=1 / b).cdf
    return [
        (lambda p: p**a * (1 - p) ** b * height, (0, 1), stats.beta(a + 1, b + 1).cdf),
        (lambda x: x**a * np.exp(-b * x), (0, INF), rate),
        (lambda x: x**a / np.exp(b * x), (0, INF), rate),
        (
            lambda x: x**a / (1 + x) ** (a + b),
            (0, INF),
            lambda x: special.betainc(a + 1, b - 1, x / (1 + x)),
        ),
    ][rng.integers(4)]


def outcome(method, density, support, cdf):
    with np.errstate(all="ignore"):
        try:
            sampler = method(density, support)
            draws = sampler.sample(5000, rng=1)
        except ValueError as error:
            advice = ("log=True", "Tabulated", "points=", "NumericalInverse")
            return "refused" if any(words in str(error) for words in advice) else str(error)
        if method is ll.NumericalInverse:
            right = u_error(sampler, cdf) <= max(1e-9, sampler.u_error) < 1e-6
        else:
            right = stats.kstest(draws, cdf).pvalue > 1e-6
    return "right" if right else "wrong"


@pytest.mark.parametrize("method", [ll.NumericalInverse, ll.RatioOfUniforms])
@pytest.mark.parametrize(
    "kind, least_right",
    [(mixture, 0.9), (table, 0.9), (shifted_and_scaled, 0.6), (posterior, 0.15)],
)
def test_every_outcome_is_right_or_an_error(kind, least_right, method):
    outcomes = {seed: outcome(method, *kind(np.random.default_rng(seed))) for seed in range(EACH)}
    assert {seed: o for seed, o in outcomes.items() if o not in ("right", "refused")} == {}
    assert list(outcomes.values()).count("right") >= least_right * EACH
