import itertools
import math
import time

import numpy as np
import pytest
from scipy import special, stats

import lecturelib as ll

INF = np.inf
LINE, HALF, UNIT = (-INF, INF), (0, INF), (0, 1)
phi = stats.norm.pdf
RATE = (1 + 5**0.5) / 2
BY_HAND = ll.Proposal(lambda n, rng: rng.exponential(size=n), lambda x: np.exp(-x))

BEST = {
    "tail from normal": (phi, stats.norm(), (1, INF), 1),
    "tail from exponential": (phi, stats.expon(1), (1, INF), 0.241971),
    "tail from the best exponential": (phi, stats.expon(1, 1 / RATE), (1, INF), 0.181016),
    "cauchy": (phi, stats.cauchy(), LINE, 1.520347),
    "half normal": (stats.halfnorm.pdf, stats.expon(), HALF, 1.315489),
    "laplace": (phi, stats.laplace(), LINE, 1.315489),
    "wide laplace": (phi, stats.laplace(scale=2), LINE, 1.808243),
    "new style": (phi, stats.Normal(sigma=2), LINE, 2),
    "itself": (phi, stats.norm(), LINE, 1),
    "itself, heavy": (stats.cauchy.pdf, stats.cauchy(), LINE, 1),
    "scalar": (lambda x: x**2 * math.exp(-x), stats.expon(scale=3), HALF, 27 / math.e**2),
    "inf times zero": (lambda x: x**9 * np.exp(-2 * x), BY_HAND, HALF, (9 / math.e) ** 9),
    "large": (lambda x: 1e200 * np.exp(-x), BY_HAND, HALF, 1e200),
    "small": (lambda x: 1e-200 * phi(x), stats.cauchy(), LINE, 1.520347e-200),
    "scale 1e-8": (stats.norm(0, 1e-8).pdf, stats.cauchy(0, 1e-8), LINE, 1.520347),
    "scale 1e8": (stats.norm(0, 1e8).pdf, stats.cauchy(0, 1e8), LINE, 1.520347),
    "mode 1e6": (stats.norm(1e6).pdf, stats.cauchy(1e6), LINE, 1.520347),
    "far peak": (
        stats.norm(1234.5, 0.01).pdf,
        stats.cauchy(),
        LINE,
        100 * phi(0) * math.pi * (1 + 1234.5**2),
    ),
    "narrow bump": (stats.norm(0.7, 1e-3).pdf, stats.uniform(), UNIT, 1e3 * phi(0)),
    "two bumps": (lambda x: phi(1e3 * x - 200) + phi(1e3 * x - 700), stats.uniform(), UNIT, phi(0)),
    "bump in a tail": (stats.norm(1e3).pdf, stats.cauchy(), LINE, phi(0) * math.pi * 1000003),
    "bump off centre": (stats.norm(5, 0.01).pdf, stats.norm(0, 3), LINE, 300 * math.exp(25 / 18)),
    "spike": (lambda x: 1 + 9 * np.exp(-(((x - 0.712345) / 3e-6) ** 2)), stats.uniform(), UNIT, 10),
    "jump": (lambda x: x * (x < 0.123456), stats.uniform(), UNIT, 0.123456),
    "cusp": (lambda x: 1 - abs(x - 1 / 3) ** 0.5, stats.uniform(), UNIT, 1),
    "tail by indicator": (lambda x: phi(x) * (x >= 1), stats.expon(1), LINE, 0.241971),
    "cut off": (lambda x: x * np.exp(-x) * (x < 20), stats.expon(), HALF, 20),
    "at an end": (lambda x: 2 * x, stats.uniform(), UNIT, 2),
    "slowly at an end": (lambda x: 1 - x**0.1, stats.uniform(), UNIT, 1),
    "removable": (lambda x: np.sin(x) / x, stats.uniform(-1, 2), (-1, 1), 2),
    "cancelling": (lambda x: (1 - np.exp(-x)) / x, stats.uniform(), UNIT, 1),
    "shared poles": (lambda x: (x * (1 - x)) ** -0.5, stats.beta(0.5, 0.5), UNIT, math.pi),
    "shared pole inside": (stats.gamma(0.5).pdf, stats.gamma(0.5, scale=2), LINE, 2**0.5),
    "oscillating": (lambda x: phi(x) * (1 + np.sin(3 * x) ** 2), stats.norm(), LINE, 2),
    "oscillating, heavy": (lambda x: np.cos(x) ** 2 / (1 + x * x), stats.cauchy(), LINE, math.pi),
    "at infinity": (lambda x: x / (1 + x) * np.exp(-x), stats.expon(), HALF, 1),
    "at infinity, by hand": (lambda x: x / (1 + x) * np.exp(-x), BY_HAND, HALF, 1),
    "at both infinities": (stats.cauchy(scale=2).pdf, stats.cauchy(), LINE, 2),
    "poisson": (
        lambda k: 20**k / math.factorial(k),
        stats.randint(0, 61),
        (0, 60),
        61 * 20**20 / math.factorial(20),
    ),
    "discrete end": (lambda k: k, stats.randint(1, 7), (1, 6), 36),
    "discrete tail": (stats.poisson(2).pmf, stats.geom(0.5, loc=-1), HALF, 64 / 3 / math.e**2),
}


@pytest.mark.parametrize("name", BEST)
def test_the_best_constant_is_rounded_up_by_at_most_a_thousandth(name):
    *problem, best = BEST[name]
    assert 1 + 1e-5 < ll.envelope_constant(*problem) / best <= 1.001


UNBOUNDED = {
    "heavier tail": (stats.cauchy.pdf, stats.norm(), LINE),
    "slightly wider": (stats.norm(0, 1.0001).pdf, stats.norm(), LINE),
    "slightly shifted": (stats.norm(-0.001).pdf, stats.norm(), LINE),
    "faint heavy tail": (lambda x: phi(x) + 1e-30 * stats.cauchy.pdf(x), stats.laplace(), LINE),
    "linear": (lambda x: x * np.exp(-x), BY_HAND, HALF),
    "small power": (lambda x: x**0.001 * np.exp(-x), stats.expon(), HALF),
    "log": (lambda x: np.log(2 + x * x) / (1 + x * x), stats.cauchy(), LINE),
    "log log": (lambda x: np.log(np.log(9 + x)) * np.exp(-x), stats.expon(), HALF),
    "rising crests": (lambda x: x * (1 - np.sin(x)) * np.exp(-x), stats.expon(), HALF),
    "crests between zeros": (
        lambda x: x * np.maximum(np.sin(x), 0) * np.exp(-x),
        stats.expon(),
        HALF,
    ),
    "narrow bump, lighter proposal": (stats.laplace(3, 0.01).pdf, stats.norm(3, 0.1), LINE),
    "improper": (np.ones_like, stats.cauchy(), LINE),
    "pole at an end": (lambda x: (1 - x) ** -0.01, stats.uniform(), UNIT),
    "log pole at an end": (lambda x: -np.log(x), stats.uniform(), UNIT),
    "pole inside": (lambda x: abs(x * x - 0.5) ** -0.1, stats.uniform(), UNIT),
    "pole at zero": (lambda x: abs(x) ** -0.5, stats.uniform(-1, 2), (-1, 1)),
    "g vanishes at an end": (np.ones_like, stats.beta(2, 2), UNIT),
    "g vanishes inside": (phi, stats.dgamma(2, loc=math.pi / 10), LINE),
    "g is zero": (phi, stats.expon(), LINE),
    "g is zero far out": (phi, stats.uniform(-30, 60), LINE),
    "discrete": (stats.geom(0.5).pmf, stats.poisson(3), (1, INF)),
    "discrete, slowly": (lambda k: k * 0.5**k, stats.geom(0.5), (1, INF)),
}


@pytest.mark.parametrize("name", UNBOUNDED)
def test_an_unbounded_ratio_is_refused(name):
    with pytest.raises(ll.EnvelopeError, match="proposal"):
        ll.envelope_constant(*UNBOUNDED[name])


@pytest.mark.parametrize(
    ("density", "proposal", "support", "message"),
    [
        (np.sin, stats.norm(), (-1, 1), "x = -.*non-negative"),
        (np.sqrt, stats.norm(), (-1, 1), "nan at x = -"),
        (lambda x: x * np.nan, stats.norm(), LINE, "nan at x"),
        (np.zeros_like, stats.norm(), LINE, "is 0, or underflows"),
        (phi, stats.expon(40), (40, INF), "is 0, or underflows"),
        (phi, stats.multivariate_normal([0, 0]), LINE, "one real variable"),
        (phi, stats.norm(), (1, 0), "lower end"),
    ],
)
def test_bad_input(density, proposal, support, message):
    with pytest.raises(ValueError, match=message):
        ll.envelope_constant(density, proposal, support)


@pytest.mark.parametrize(
    ("density", "proposal", "best"),
    [
        (stats.jf_skew_t(8, 4).pdf, stats.cauchy(), 4.14),
        (lambda x: special.expit(x) * (1 - special.expit(x)), stats.laplace(), 2),
        (lambda x: 1 - np.tanh(x) ** 2, stats.laplace(scale=0.5), 4),
        (lambda x: 1 - np.tanh(x) ** 2, stats.cauchy(), math.pi),
        (lambda x: 1 - abs(x) / np.sqrt(1 + x * x), stats.cauchy(), math.pi),
        (lambda x: 1 - np.cos(1 / (1 + abs(x))), stats.cauchy(), math.pi / 2),
    ],
)
def test_rounding_in_a_far_tail_is_neither_a_pole_nor_a_peak(density, proposal, best):
    assert ll.envelope_constant(density, proposal, LINE) == pytest.approx(best, rel=3e-3)


def test_the_search_does_not_depend_on_the_clock(monkeypatch):
    def search():
        calls = []

        def density(x):
            calls.append(float(x))
            return math.exp(-x * x / 2) / math.sqrt(2 * math.pi)

        return ll.envelope_constant(density, stats.cauchy(), LINE), calls

    C, calls = search()
    assert C == pytest.approx(1.5203, rel=1e-3) and len(calls) < 30_000
    hours = itertools.count(step=3600)
    for clock in ("monotonic", "perf_counter", "process_time"):
        monkeypatch.setattr(time, clock, lambda: next(hours))
    assert search() == (C, calls)
