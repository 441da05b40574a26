"""The file of plain versions agrees with the library: draw for draw, or else in distribution."""

import inspect
import re
from types import ModuleType

import nbformat
import numpy as np
import pytest
from scipy import linalg, special, stats

import lecturelib as ll
from lecturelib.course.common._errors import CommandError
from lecturelib.course.model._contents import Entry
from lecturelib.course.model._page import Page
from lecturelib.course.model._plain_versions import TAG, as_module, read_chapters
from tests.course.editions import WHOLE
from tests.uniforms import Scripted

CHAPTERS = read_chapters(WHOLE.chapters)
NAMES = {name for chapter in CHAPTERS for version in chapter.versions for name in version.names}
plain = ModuleType("algorithms")
exec(as_module(CHAPTERS), vars(plain))

rng = np.random.default_rng
U = rng(1).random(200)
P = np.array([0.1, 0, 0.35, 0.05, 0.3, 0.2])
F = P.cumsum()
X, Y = np.array([0, 1, 3, 3.5, 9]), np.array([0, 4, 0, 2, 2])
MU, C = np.array([1.0, 2, 3, 4]), 0.6 ** np.arange(4)
COV, R = linalg.toeplitz(C) * np.outer(MU, MU), linalg.toeplitz(C[:3])
H, NOISE = np.array([[1.0, 1, 0, 0], [0, 1, 0, -1]]), np.diag([0.5, 2])
MARGINALS = [stats.expon(), stats.norm(), stats.beta(2, 3)]


def each(function):
    return [function(u) for u in U]


def bell(x):
    return np.exp(-(x**2) / 2)


def rough(s, t):
    return np.exp(-np.hypot(s, 2 * t))


def wave(t):
    return 5 + 4 * np.sin(t)


def fitted_quantiles():
    pieces = plain.fit(lambda x: bell(x) / np.sqrt(2 * np.pi), -7, 7, 5, 1e-10)
    masses, polynomials = zip(*pieces, strict=True)
    return each(lambda u: plain.invert_fitted(np.cumsum([0, *masses]), polynomials, u))


def square(A):
    return A @ A.T


def conditioned():
    return ll.Gaussian(MU, COV).condition([1, 3], [0, 5])


# Both sides get the same uniforms: U itself, or those of the seed 1.
EQUAL = {
    "bernoulli": lambda: (each(lambda u: plain.bernoulli(0.3, u)), ll.bernoulli(0.3, 200, rng=1)),
    "linear_search": lambda: (
        each(lambda u: plain.linear_search(P, u) - 1),
        ll.DiscreteInverse(P, search="linear").ppf(U),
    ),
    "bisection": lambda: (
        each(lambda u: plain.bisection(F.item, u, -1, 5)),
        ll.DiscreteInverse(P, search="bisection").ppf(U),
    ),
    "guided": lambda: (
        each(lambda u: plain.guided(F, F.searchsorted(np.arange(6) / 6), u)[0]),
        ll.DiscreteInverse(P).ppf(U),
    ),
    "doubling": lambda: (
        each(lambda u: plain.doubling(stats.poisson(9).cdf, u)),
        ll.CountableInverse(stats.poisson(9).pmf).ppf(U),
    ),
    "poisson": lambda: (each(lambda u: plain.poisson(4, Scripted([u]))), ll.poisson(4, 200, rng=1)),
    "p": lambda: ([plain.p(k, 60) for k in range(-2, 99)], stats.poisson.pmf(range(-2, 99), 60)),
    "exponential": lambda: (
        [plain.exponential(2, 200, rng(1))] * 2,
        [
            ll.exponential(2, 200, rng=1),
            ll.InverseTransform(stats.expon(0, 0.5).ppf).sample(200, rng=1),
        ],
    ),
    "invert": lambda: (
        each(lambda u: plain.invert(special.ndtr, u)),
        ll.GeneralizedInverse(special.ndtr).ppf(U),
    ),
    "alias_draw": lambda: (
        each(lambda u: plain.alias_draw(ll.Alias(P).threshold, ll.Alias(P).alias, Scripted([u]))),
        ll.Alias(P).sample(200, rng=1),
    ),
    "from_table": lambda: (each(lambda u: plain.from_table(X, Y, u)), ll.Tabulated(X, Y).ppf(U)),
    "laplace": lambda: (plain.laplace(2, 200, rng(1)), ll.laplace(2, 200, rng=1)),
    "polar": lambda: (plain.polar(rng(3)), ll.polar(2, rng=3)),
    "box_muller": lambda: (  # The plain version takes 1 - U, and all the radii first.
        plain.box_muller(100, Scripted([*1 - U[::2], *U[1::2]])).ravel(),
        ll.box_muller(200, rng=1),
    ),
    "truncated_by_inversion": lambda: (
        plain.truncated_by_inversion(-1, 2, 200, rng(1)),
        ll.truncated_normal(-1, 2, 200, rng=1),
    ),
    "geometric": lambda: (plain.geometric(0.2, U), ll.geometric(0.2, 200, rng=1)),
    "binomial": lambda: (plain.binomial(99, 0.3, 1, rng(1)), ll.binomial(99, 0.3, 1, rng=1)),
    "chi_square": lambda: (plain.chi_square(9, 1, rng(1)), ll.chi_square(9, 1, rng=1)),
    "permutation": lambda: (plain.permutation(200, rng(1)), ll.permutation(200, rng=1)),
    "by_conditionals": lambda: (
        plain.by_conditionals([lambda x, g: sum(x) + g.random()] * 4, rng(1)),
        ll.ConditionalChain([lambda x, g: x.sum(axis=1) + g.random(len(x))] * 4).sample(rng=1),
    ),
    "cholesky": lambda: (plain.cholesky(COV), ll.factorize(COV, "cholesky")),
    "by_columns": lambda: (
        square(plain.by_columns(lambda p: COV[p], COV.diagonal())),
        square(ll.factorize(COV, "pivoted")),
    ),
    "correct": lambda: (
        plain.correct(ll.Gaussian(MU, COV).sample(9, rng=1), COV, [1, 3], [0, 5])[:, [0, 2]],
        conditioned().sample(9, rng=1),
    ),
    "direct": lambda: (
        np.vstack(plain.direct(MU, COV, [1, 3], [0, 5])),
        np.vstack([conditioned().mean, conditioned().cov]),
    ),
    "fit invert_fitted": lambda: (fitted_quantiles(), ll.NumericalInverse(bell).ppf(U)),
    "copula": lambda: (
        plain.copula(MARGINALS, R, 200, rng(1)),
        ll.Copula(MARGINALS, R).sample(200, rng=1),
    ),
    "by_thinning": lambda: (
        plain.by_thinning(wave, 12, 9, rng(1)),
        ll.poisson_process(wave, 12, bound=9, rng=1),
    ),
}


@pytest.mark.parametrize("names", EQUAL)
def test_equal_uniforms_give_equal_results(names):
    np.testing.assert_allclose(*EQUAL[names](), rtol=1e-7, atol=1e-7 if "fit" in names else 1e-12)


def repeated(one):
    return lambda size, rng: np.array([one(rng) for _ in range(size)])


def ziggurat(size, rng):
    inputs = (
        rng.integers(256, size=2 * size + 9),
        rng.choice([-1, 1], 2 * size + 9),
        rng.random(2 * size + 9),
    )
    trials = (plain.ziggurat_trial(*given, rng)[0] for given in zip(*inputs, strict=True))
    return np.fromiter((z for z in trials if not np.isnan(z)), float, size)


def halves(times):
    return [np.sum(times <= 1), np.sum(times > 1)]


def library(sampler, *parameters):
    return lambda size, rng: sampler(*parameters, size, rng=rng)


def clayton_given_the_first(size, rng):
    u, t = rng.random((2, size))
    return np.column_stack([u, ((t ** (-2 / 3) - 1) * u**-2 + 1) ** -0.5])


TABLE, V_MAX = plain.alias_table(P), np.sqrt(2 / np.e)
LAPLACE = (lambda g: g.laplace(), lambda y: np.exp(-abs(y)) / 2, 2 * np.exp(0.5))

# The two use their uniforms differently, so the checker compares their draws.
ALIKE = {
    "alias_table": (repeated(lambda g: plain.alias_draw(*TABLE, g)), ll.Alias(P).sample),
    "composition": (
        repeated(lambda g: plain.composition([0.3, 0.7], [special.ndtri, np.sqrt], g)),
        ll.Mixture([0.3, 0.7], [stats.norm(), stats.beta(2, 1)]).sample,
    ),
    "smoothed": (
        lambda size, rng: plain.smoothed(X, 0.5, size, rng),
        ll.Mixture(np.ones(5), [stats.norm(x, 0.5) for x in X]).sample,
    ),
    "rejection": (
        repeated(lambda g: plain.rejection(bell, *LAPLACE, g)[0]),
        ll.Rejection(bell, stats.laplace(), LAPLACE[2]).sample,
    ),
    "adaptive_rejection propose": (
        lambda size, rng: plain.adaptive_rejection(
            lambda x: -(x**2) / 2, np.negative, np.array([-1.0, 1.5]), size, rng
        ),
        lambda size, rng: ll.AdaptiveRejection(lambda x: -(x**2) / 2).sample(size, rng=rng),
    ),
    "normal_tail": (
        repeated(lambda g: plain.normal_tail(2, g)),
        library(ll.truncated_normal, 2, np.inf),
    ),
    "sorted_uniforms": (
        repeated(lambda g: plain.sorted_uniforms(4, g)),
        library(ll.order_statistics, 4),
    ),
    "ball_point": (repeated(lambda g: plain.ball_point(3, g)), library(ll.in_ball, 3)),
    "gaussian": (lambda size, rng: plain.gaussian(MU, COV, size, rng), ll.Gaussian(MU, COV).sample),
    "from_precision": (
        lambda size, rng: plain.from_precision(MU, COV, size, rng),
        ll.Gaussian.from_precision(MU, COV).sample,
    ),
    "observe": (
        lambda size, rng: plain.observe(
            plain.gaussian(MU, COV, size, rng), COV, H, [1, 2], NOISE, rng
        ),
        ll.Gaussian(MU, COV).observe(H, [1, 2], NOISE).sample,
    ),
    "stationary": (
        lambda size, rng: plain.stationary(C, size, rng),
        ll.Gaussian.stationary(0, C).sample,
    ),
    "on_map": (
        lambda size, rng: plain.on_map(rough, (2, 3), size, rng).reshape(size, 6),
        ll.Gaussian.on_grid(0, rough, (2, 3)).sample,
    ),
    "ziggurat_trial": (ziggurat, ll.ziggurat),
    "ratio_of_uniforms": (
        repeated(lambda g: plain.ratio_of_uniforms(bell, 0, 1, -V_MAX, V_MAX, g)[0]),
        ll.RatioOfUniforms(bell).sample,
    ),
    "cubed_normal": (repeated(lambda g: plain.cubed_normal(1.2, g)[0]), library(ll.gamma, 1.2, 1)),
    "dirichlet": (
        repeated(lambda g: plain.dirichlet([0.5, 2, 3], g)),
        library(ll.dirichlet, [0.5, 2, 3]),
    ),
    "beta": (repeated(lambda g: plain.beta(0.5, 3, g)), library(ll.beta, 0.5, 3)),
    "student_t": (repeated(lambda g: plain.student_t(1.5, g)), library(ll.student_t, 1.5)),
    "copula": (
        lambda size, rng: plain.copula(MARGINALS, R, size, rng, nu=2),
        ll.Copula(MARGINALS, R, df=2).sample,
    ),
    "clayton": (lambda size, rng: plain.clayton(2, 2, size, rng), clayton_given_the_first),
    "count_gaps": (repeated(lambda g: plain.count_gaps(6, g)), library(ll.poisson, 6)),
    "large_poisson": (repeated(lambda g: plain.large_poisson(55.5, g)), library(ll.poisson, 55.5)),
    "by_gaps": (
        repeated(lambda g: halves(plain.by_gaps(2, 3, g))),
        lambda size, rng: ll.poisson([2, 4], (size, 2), rng=rng),
    ),
    "by_time_change": (
        repeated(lambda g: halves(plain.by_time_change(np.square, 2, g))),
        lambda size, rng: ll.poisson([1, 3], (size, 2), rng=rng),
    ),
}


@pytest.mark.parametrize("names", ALIKE)
def test_the_checker_finds_no_difference(names):
    draw, reference = ALIKE[names]
    ll.check_sampler(draw, reference=reference, n=10_000, rng=1).require()


def test_the_plain_test_bounds_the_p_value():
    exact = stats.kstest(U**1.3, "uniform")
    bound = plain.ks_test(U**1.3, stats.uniform.cdf)
    assert exact.pvalue <= bound == pytest.approx(2 * np.exp(-400 * exact.statistic**2))


def test_every_plain_version_is_tested():
    assert {*" ".join([*EQUAL, *ALIKE]).split(), "ks_test"} == NAMES


def test_every_sampler_names_its_plain_versions():
    helpers = {"Proposal", "Report", "check_sampler", "envelope_constant"}
    things = [
        getattr(ll, name) for name in ll.__all__ if name not in helpers and "Error" not in name
    ]
    things += [
        getattr(ll.Gaussian, name)
        for name in ("from_precision", "stationary", "on_grid", "condition", "observe")
    ]
    for thing in things:
        (paragraph,) = re.findall(r"(?s)Plain version.*?\n\n", inspect.getdoc(thing))
        assert set() < set(re.findall(r"``(\w+)``", paragraph)) <= NAMES, thing


@pytest.mark.parametrize(
    "sources, words",
    [
        (["def f(x):\n    return [x * scale for _ in x]"], "uses scale, which is neither imported"),
        (["x = 1"], "defines no function"),
        (["def f(): pass", "def f(): pass"], "both have a plain version called f"),
    ],
)
def test_a_cell_that_would_not_work_in_the_file_is_refused(tmp_path, sources, words):
    for i, source in enumerate(sources):
        cell = nbformat.v4.new_code_cell(source, metadata={"tags": [TAG]})
        nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / f"{i}.ipynb")
    with pytest.raises(CommandError, match=words):
        read_chapters(Page(Entry(path.stem), path) for path in sorted(tmp_path.iterdir()))
