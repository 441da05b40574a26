import math

import numpy as np
import pytest
from scipy import special, stats

import lecturelib as ll
from lecturelib.samplers.rejection._concave import LogConcave
from lecturelib.samplers.rejection._layers import Layers
from lecturelib.samplers.rejection.adaptive import trial
from tests.uniforms import TOP, Scripted

INF = np.inf
LINE = (-INF, INF)
hulls = pytest.mark.parametrize("tangents", [True, False], ids=["tangent", "secant"])


def normal(mean=0.0, sd=1.0, offset=0.0):
    return (
        lambda x: offset - ((x - mean) / sd) ** 2 / 2,
        lambda x: -(x - mean) / sd**2,
        LINE,
        stats.norm(mean, sd),
    )


def laplace(mean, scale):
    return (
        lambda x: -abs(x - mean) / scale,
        lambda x: -np.sign(x - mean) / scale,
        LINE,
        stats.laplace(mean, scale),
    )


def build(law, tangents, **options):
    h, dh, support, _ = law
    return ll.AdaptiveRejection(h, dh if tangents else None, support=support, **options)


def bimodal(x):
    return np.logaddexp(-((x - 3) ** 2) / 2, -((x + 3) ** 2) / 2)


LAWS = {
    "normal": normal(),
    "plus 1000": normal(offset=1000),
    "minus 1000": normal(offset=-1000),
    "minus 1e10": normal(offset=-1e10),
    "narrow": normal(sd=1e-8),
    "narrow off centre": normal(0.3, 1e-8),
    "wide": normal(sd=1e8),
    "wide with an offset": normal(sd=1e8, offset=1000),
    "far": normal(1e6),
    "far and narrow": normal(-1e6, 1e-4),
    "kink": laplace(0, 1),
    "narrow kink": laplace(0.3, 1e-8),
    "far kink": laplace(1e6, 1e-6),
    "exponential": (lambda x: -2 * x, lambda x: -2, (0, INF), stats.expon(scale=0.5)),
    "uniform": (lambda x: 0, lambda x: 0, (0, 1), stats.uniform()),
    "beta": (
        lambda x: np.log(x * (1 - x)),
        lambda x: 1 / x - 1 / (1 - x),
        (0, 1),
        stats.beta(2, 2),
    ),
    "scalar gamma": (
        lambda x: 2 * math.log(x) - x,
        lambda x: 2 / x - 1,
        (0, INF),
        stats.gamma(3),
    ),
    "gumbel": (lambda x: x - np.exp(x), lambda x: 1 - np.exp(x), LINE, stats.gumbel_l()),
    "narrow gumbel": (
        lambda x: 1e4 * x - np.exp(1e4 * x),
        lambda x: 1e4 - 1e4 * np.exp(1e4 * x),
        LINE,
        stats.gumbel_l(scale=1e-4),
    ),
    "far tail": (*normal()[:2], (40, INF), stats.truncnorm(40, INF)),
    "short tail": (*normal()[:2], (9, 10), stats.truncnorm(9, 10)),
    "huge support": (*normal()[:2], (-1e300, 1e300), stats.norm()),
    "huge half support": (lambda x: -x, lambda x: -1, (0, 1e300), stats.expon()),
    "log of a pdf": (lambda x: np.log(stats.norm.pdf(x, 300)), *normal(300)[1:]),
    "hidden half line": (stats.gamma(3).logpdf, lambda x: 2 / x - 1, LINE, stats.gamma(3)),
    "hidden interval": (stats.uniform(5, 1).logpdf, lambda x: 0, LINE, stats.uniform(5, 1)),
    "hidden cliff": (
        lambda x: np.where(x > 0.3, -1e8 * (x - 0.3), -INF),
        lambda x: -1e8,
        LINE,
        stats.expon(0.3, 1e-8),
    ),
}


@hulls
@pytest.mark.parametrize("name", LAWS)
def test_law(name, tangents):
    sampler, exact = build(LAWS[name], tangents), LAWS[name][-1]
    x = sampler.sample(20_000, rng=1)
    u = exact.cdf(x)
    assert u.min() > 0 and u.max() < 1
    assert stats.kstest(u, "uniform", method="asymp").pvalue > 1e-6
    assert sampler.evaluations < 1000


@hulls
def test_a_million_draws_are_normal_and_independent_at_little_cost(tangents):
    sampler = build(normal(), tangents)
    x = sampler.sample(10**6, rng=2)
    counts = np.histogram(x, edges := np.r_[-INF, np.linspace(-4, 4, 161), INF])[0]
    assert stats.chisquare(counts, len(x) * np.diff(stats.norm.cdf(edges))).pvalue > 1e-6
    assert abs(x[1:] @ x[:-1]) < 5 * 1000
    assert sampler.evaluations < 1000
    assert 0.999 < sampler.acceptance_rate < 1


@hulls
def test_the_first_draws_under_a_poor_hull_are_exact(tangents):
    rng = np.random.default_rng(3)
    x = np.array(
        [build(normal(), tangents, points=[-3, 0.2, 4]).sample(3, rng=rng) for _ in range(250)]
    )
    assert stats.kstest(x.ravel(), "norm").pvalue > 1e-6
    assert stats.kstest(x[:, 0], "norm").pvalue > 1e-6


@hulls
@pytest.mark.parametrize("batch", [1500, 300_000])
def test_batches_under_a_poor_hull_are_exact(batch, tangents):
    h, rng = LogConcave(*normal()[: 1 + tangents]), np.random.default_rng(4)
    with np.errstate(all="ignore"):
        layers = Layers(h.given(h.empty, [-1, 0.2, 2]))
    x = np.concatenate(
        [y[: layers.trials(h, y, rng)[0]] for y in np.empty(300_000).reshape(-1, batch)]
    )
    assert stats.kstest(x, "norm", method="asymp").pvalue > 1e-6


@hulls
def test_single_trials_under_a_poor_hull_are_exact(tangents):
    h = LogConcave(*normal()[: 1 + tangents])
    hull, uniforms = h.given(h.empty, [-1, 0.2, 2]), np.random.default_rng(4).random((60_000, 3))
    trials = [trial(h, hull, *row) for row in uniforms.tolist()]
    x = [y for y, _, fate, _ in trials if fate != "rejected"]
    assert stats.kstest(x, "norm", method="asymp").pvalue > 1e-6


@hulls
@pytest.mark.parametrize(
    ("name", "most"), [("normal", 5), ("far", 60), ("wide", 50), ("narrow", 100)]
)
def test_one_draw_from_a_new_sampler_takes_few_evaluations(name, most, tangents):
    samplers = [build(LAWS[name], tangents) for _ in range(30 if name == "normal" else 2)]
    for seed, sampler in enumerate(samplers):
        assert isinstance(sampler.sample(rng=seed), float)
    assert np.mean([sampler.evaluations for sampler in samplers]) < most


@hulls
def test_mass_outside_the_starting_points(tangents):
    x = build(LAWS["beta"], tangents, points=[0.3, 0.6]).sample(100_000, rng=5)
    assert np.mean((x < 0.3) | (x > 0.6)) == pytest.approx(0.568, abs=0.008)


@hulls
@pytest.mark.parametrize("points", [[-1, 1], [20], 5, [1, 1, -1], [5 - 1e-14, 5, 5 + 1e-14]])
def test_poor_starting_points_are_widened(points, tangents):
    sampler = build(normal(5), tangents, points=points)
    assert np.isin(points, sampler.points).all() and (np.diff(sampler.points) > 0).all()
    assert stats.kstest(sampler.sample(10_000, rng=6), stats.norm(5).cdf).pvalue > 1e-6


def test_good_starting_points_are_all_that_is_evaluated():
    sampler = build(normal(), True, points=[1, -1])
    assert sampler.points.tolist() == [-1, 1] and sampler.evaluations == 2
    assert math.isnan(sampler.acceptance_rate)
    assert sampler.upper([-2, 0, 1]) == pytest.approx([-1.5, 0.5, -0.5])
    assert sampler.lower([-2, 0, 1]).tolist() == [-INF, -0.5, -0.5]
    sampler.add_point(0)
    sampler.add_point(0)
    assert sampler.upper(0.25) == 0 and sampler.evaluations == 3
    sampler.points[:] = 7
    assert sampler.points.tolist() == [-1, 0, 1]


@hulls
def test_evaluations_are_counted_and_every_one_joins_the_hull(tangents):
    seen = []

    def h(x):
        seen.extend(x)
        return -x * x / 2

    sampler = ll.AdaptiveRejection(h, np.negative if tangents else None)
    sampler.sample(50_000, rng=7)
    assert sampler.evaluations == len(seen)
    assert sampler.points.tolist() == sorted(seen)


def test_acceptance_rate_counts_every_proposal():
    class Counting(Scripted):
        used = 0

        def random(self, size=None):
            self.used += size
            return super().random(size)

    sampler, rng = build(normal(), True, points=[-5, 5]), Counting()
    sampler.sample(20, rng=rng)
    assert sampler.acceptance_rate == 20 / (rng.used / 3) < 1


@hulls
def test_equal_seeds_give_equal_draws(tangents):
    first, second = (build(normal(), tangents).sample((40, 500), rng=8) for _ in range(2))
    assert first.shape == (40, 500) and (first == second).all()


@hulls
@pytest.mark.parametrize("name", ["normal", "exponential", "beta"])
def test_end_uniforms_give_possible_values(name, tangents):
    lower, upper = LAWS[name][2]
    for script in np.stack(np.meshgrid(*[[0, TOP]] * 3), -1).reshape(-1, 3):
        assert lower < build(LAWS[name], tangents).sample(rng=Scripted(script)) < upper
    sampler = build(LAWS[name], tangents)
    sampler.sample(5000, rng=1)
    x = sampler.sample(5000, rng=Scripted([0, TOP, *sampler._layers.table[:, 0]]))
    assert lower < x.min() and x.max() < upper


@pytest.mark.parametrize(
    ("h", "dh", "options"),
    [
        (bimodal, lambda x: 3 * np.tanh(3 * x) - x, {"points": [-4, 4]}),
        (bimodal, None, {"points": [-4, 4]}),
        (bimodal, None, {}),
        (lambda x: -np.log1p(x * x), lambda x: -2 * x / (1 + x * x), {}),
        (stats.t(30).logpdf, None, {"points": [-8, -7, 0, 7, 8]}),
        (lambda x: x * x, None, {}),
        (lambda x: -np.log(x) / 2 - x, None, {"support": (0, INF)}),
        (lambda x: np.where(abs(x) < 0.2, -INF, -x * x), None, {"points": [-2, -1, 1]}),
        (lambda x: np.where(x > 0.5, INF, -x * x), None, {}),
    ],
)
def test_a_density_that_is_not_log_concave_is_refused(h, dh, options):
    with pytest.raises(ll.NotLogConcaveError, match="x = "):
        ll.AdaptiveRejection(h, dh, **options).sample(10_000, rng=9)


@pytest.mark.parametrize(
    "dh", [lambda x: x, lambda x: -2 * x, lambda x: -0.9 * x, lambda x: 0.1 - x, lambda x: 0]
)
def test_a_wrong_derivative_is_named(dh):
    with pytest.raises(ll.NotLogConcaveError, match="derivative is wrong"):
        ll.AdaptiveRejection(normal()[0], dh).sample(10_000, rng=10)


@pytest.mark.parametrize(
    ("h", "options", "message"),
    [
        (lambda x: 0, {}, "no finite integral"),
        (lambda x: -x, {"derivative": lambda x: -1}, "no finite integral"),
        (np.log, {"support": (0, INF)}, "no finite integral"),
        (lambda x: -np.exp(x), {}, "no finite integral"),
        (lambda x: np.sqrt(x) - x, {}, "nan at x = -.*support"),
        (lambda x: math.sqrt(x) - x, {}, "log_density failed at -"),
        (lambda x: math.log(x) - x, {"points": [0, 1]}, "log_density failed at 0"),
        (lambda x: np.full_like(x, -INF), {}, "-inf at all"),
        (stats.expon.logpdf, {"points": [-1]}, "-inf at every point given"),
        (np.negative, {"support": (0, INF), "points": [-1, 1]}, "-1.0 is outside the support"),
        (np.negative, {"points": [0, np.nan]}, r"points\[1\] is nan"),
        (np.negative, {"points": []}, "one or more"),
        (np.negative, {"support": (1, 0)}, "lower end"),
        (normal()[0], {"derivative": lambda x: np.nan}, "derivative is nan at x = 0"),
        (3, {}, "must be a function"),
    ],
)
def test_bad_input(h, options, message):
    with pytest.raises(ValueError, match=message):
        ll.AdaptiveRejection(h, **options)


@hulls
def test_a_density_narrower_than_a_float_ends(tangents):
    try:
        x = build(normal(1e6, 1e-14), tangents).sample(5, rng=11)
    except ll.LowAcceptanceError as error:
        assert "rescale" in str(error)
    else:
        assert (x == 1e6).all()


def test_an_error_leaves_the_sampler_usable():
    broken = False
    sampler = ll.AdaptiveRejection(lambda x: -x * x / 2 + (50 if broken else 0), support=(-9, 9))
    before = sampler.points
    broken = True
    for z, message in [(10, "outside"), (np.nan, "z is nan"), (0.123, "not concave")]:
        with pytest.raises(ValueError, match=message):
            sampler.add_point(z)
    with pytest.raises(ll.NotLogConcaveError):
        sampler.sample(1000, rng=12)
    assert sampler.points.tolist() == before.tolist()
    broken = False
    assert stats.kstest(sampler.sample(10_000, rng=12), "norm").pvalue > 1e-6


@pytest.mark.parametrize("ages", [8, 20, 25, 50, 1000])
@pytest.mark.parametrize("log", [np.log, np.vectorize(math.log)])
def test_a_logistic_likelihood_that_saturates_at_a_guess(ages, log):
    rng = np.random.default_rng(0)
    age = rng.normal(ages, ages / 5, 200)
    y = rng.random(200) < special.expit(age / ages / 2)

    def h(b):
        p = special.expit(b * age)
        return np.sum(y * log(p) + (1 - y) * log(1 - p))

    grid = np.linspace(-1, 2, 301) / ages
    mean = grid @ special.softmax([h(b) for b in grid])
    for seed in range(3):
        x = ll.AdaptiveRejection(h).sample(2000, rng=seed)
        assert x.mean() == pytest.approx(mean, abs=0.02 / ages)


@pytest.mark.parametrize("shape", [6.86e7, 1e9, 3e10])
def test_large_terms_that_cancel(shape):
    for seed in range(5):
        law = stats.gamma(shape)
        x = ll.AdaptiveRejection(law.logpdf, support=(0, INF)).sample(200_000, rng=seed)
        assert stats.kstest(x, stats.norm(shape, shape**0.5).cdf, method="asymp").pvalue > 1e-6


@pytest.mark.parametrize(
    ("h", "dh", "law"),
    [
        (lambda x: np.log(x) - x, None, stats.gamma(2)),
        (lambda x: math.log(x) - x, lambda x: 1 / x - 1, stats.gamma(2)),
        (lambda x: 0.1 * math.log(x - 7) - x, None, stats.gamma(1.1, 7)),
        (lambda x: 2 * np.log(x) + 3 * np.log(1 - x), None, stats.beta(3, 4)),
        (lambda x: -(x**3) / x / 2, None, stats.norm()),
        (lambda x: -abs(x), lambda x: -x / abs(x), stats.laplace()),
        (lambda x: 1e3 * x - 2 * math.log(1 + math.exp(1e3 * x)), None, stats.logistic(0, 1e-3)),
    ],
)
def test_a_formula_that_fails_only_where_there_is_no_mass(h, dh, law):
    x = ll.AdaptiveRejection(h, dh).sample(20_000, rng=1)
    assert stats.kstest(x, law.cdf, method="asymp").pvalue > 1e-6


@pytest.mark.parametrize("hole", [(0.2, 0.4), (1.5, INF), (-INF, -3)])
def test_a_formula_that_fails_where_there_is_mass_is_refused(hole):
    def h(x):
        return np.where((hole[0] < x) & (x < hole[1]), np.nan, -x * x / 2)

    with pytest.raises(ValueError, match="nan at x"):
        ll.AdaptiveRejection(h).sample(20_000, rng=1)


@pytest.mark.parametrize(("centre", "sd"), [(1.1, 1), (1.5, 1), (0.4, 0.01)])
def test_two_modes_are_no_rounding(centre, sd):
    def h(x):
        return np.logaddexp(-(((x - centre) / sd) ** 2) / 2, -(((x + centre) / sd) ** 2) / 2)

    with pytest.raises(ll.NotLogConcaveError):
        ll.AdaptiveRejection(h).sample(10_000, rng=1)
