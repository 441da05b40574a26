"""One table that holds every public sampler to the conventions that they all share."""

import inspect
import pickle
import random
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pytest
from scipy import sparse, special

import lecturelib as ll
from tests.uniforms import TOP, Constant, Scripted

INF = np.inf
NOT_SAMPLERS = {"Proposal", "Report", "check_sampler", "envelope_constant", "factorize"}
NOT_SAMPLERS |= {"poisson_process"}  # It has no size.


@dataclass
class Row:
    """``fresh()`` is a new sampler's draw, and ``possible(x)`` says which values it may give."""

    name: str
    fresh: Callable
    possible: Callable = np.isfinite
    dim: int | None = None  # None for one variable
    rejects: bool = False  # so a generator stuck on one value need not ever give a draw


def function(name, *parameters, **facts):
    return Row(name, lambda: partial(getattr(ll, name.split("-")[0]), *parameters), **facts)


def sampler(name, *arguments, options=None, **facts):
    def fresh():
        return getattr(ll, name.split("-")[0])(*arguments, **options or {}).sample

    return Row(name, fresh, **facts)


def gaussian(name, make, dim=3):
    return Row(f"Gaussian-{name}", lambda: make().sample, dim=dim)


def among(*values):
    return lambda x: np.isin(x, values)


def between(lower, upper):
    return lambda x: (lower <= x) & (x <= upper)


# The samplers' arguments are named functions, since a lambda does not pickle.
def halves(k):
    return 0.5**k


def parabola(x):
    return x * (1 - x)


def log_bell(x):
    return -(x**2) / 2


def disc(points):
    return 1.0 * ((points**2).sum(axis=1) < 1)


def uniforms(size, rng):
    return rng.random(size)


def square(size, rng):
    return rng.random((size, 2))


def flat(x):
    return np.ones(len(x))


def walk(previous, rng):
    return previous.sum(axis=1) + rng.random(len(previous))


def rough(s, t):
    return np.exp(-np.hypot(s, t))


def prior():
    return ll.Gaussian([1, 2, 3], COV)


WEIGHTS = [0, 2, 0, 3, 0]
COV = np.array([[2.0, 1, 0], [1, 2, 1], [0, 1, 2]])
TABLE = [
    *(
        sampler(f"DiscreteInverse-{s}", WEIGHTS, options={"search": s}, possible=among(1, 3))
        for s in ("guide", "bisection", "linear")
    ),
    sampler("CountableInverse", halves, options={"start": 1}, possible=between(1, 60)),
    sampler("Alias", WEIGHTS, possible=among(1, 3)),
    sampler("InverseTransform", special.ndtri),
    sampler("GeneralizedInverse", special.ndtr, possible=between(-40, 9)),
    sampler(
        "Mixture",
        [0, 1, 2],
        [partial(ll.laplace, 1e-9), uniforms, partial(ll.exponential, 1)],
        possible=between(0, 37),
    ),
    sampler(
        "Rejection",
        parabola,
        ll.Proposal(uniforms, flat),
        0.25,
        possible=lambda x: parabola(x) > 0,
        rejects=True,
    ),
    sampler("Rejection-vectors", disc, ll.Proposal(square, flat), 1, dim=2),
    sampler("AdaptiveRejection-tangents", log_bell, np.negative, rejects=True),
    sampler("AdaptiveRejection-secants", log_bell, rejects=True),
    function("bernoulli", 0.3, possible=among(0, 1)),
    function("binomial", 3, 0.3, possible=among(0, 1, 2, 3)),
    function("geometric", 0.3, possible=between(1, 104)),
    function("exponential", 2, possible=between(0, 19)),
    function("laplace", 2),
    function("chi_square", 2, possible=between(0, 150)),
    function("box_muller"),
    function("polar", rejects=True),
    function("truncated_normal-centre", -1, INF, possible=between(-1, 9)),
    function("truncated_normal-tail", 9, 10, possible=between(9, 10), rejects=True),
    function("ziggurat", rejects=True),
    function("gamma", 2.5, 3, possible=between(1e-300, 99), rejects=True),
    function("gamma-small", 0.3, 3, possible=between(1e-300, 99), rejects=True),
    function("beta", 2, 3, possible=between(0, 1), rejects=True),
    function("student_t", 3, rejects=True),
    function("poisson", 4, possible=between(0, 40)),
    function("poisson-large", 400, possible=between(200, 600), rejects=True),
    sampler("NumericalInverse", parabola, (0, 1), possible=lambda x: parabola(x) > 0),
    sampler("Tabulated", [0, 1, 2, 3], [0, 0, 1, 0], possible=lambda x: (x > 1) & (x < 3)),
    Row(
        "Tabulated-histogram",
        lambda: ll.Tabulated.from_histogram(WEIGHTS, range(6)).sample,
        possible=lambda x: np.isin(np.floor(x), [1, 3]),
    ),
    sampler("RatioOfUniforms", parabola, (0, 1), possible=lambda x: parabola(x) > 0, rejects=True),
    function("dirichlet", [0.5, 1, 2], dim=3),
    sampler("Copula", [ll.DiscreteInverse([1, 2])] * 2, 0.5, options={"df": 3}, dim=2),
    gaussian("grid", lambda: ll.Gaussian.on_grid(1, rough, (2, 3)), dim=6),
    function("permutation", 4, dim=4),
    function("order_statistics", 4, dim=4),
    function("on_sphere", 3, dim=3),
    function("in_ball", 3, dim=3),
    sampler("ConditionalChain", [walk, walk], dim=2),
    gaussian("covariance", prior),
    gaussian("singular", lambda: ll.Gaussian([1, 2, 3], np.ones((3, 3)))),
    gaussian("precision", lambda: ll.Gaussian.from_precision([1, 2, 3], COV)),
    gaussian("banded", lambda: ll.Gaussian.from_precision([1, 2, 3], sparse.csr_array(COV))),
    gaussian("stationary", lambda: ll.Gaussian.stationary([1, 2, 3], [1, 0.5, 0.25])),
    gaussian("condition-update", lambda: prior().condition([0], [1.5]), dim=2),
    gaussian("condition-direct", lambda: prior().condition([0], [1.5], method="direct"), dim=2),
    gaussian("observe-update", lambda: prior().observe([[1, 1, 0]], [2], 0.5)),
    gaussian("observe-direct", lambda: prior().observe([[1, 1, 0]], [2], 0.5, method="direct")),
]


def rows(keep=lambda row: True):
    return pytest.mark.parametrize("row", list(filter(keep, TABLE)), ids=lambda row: row.name)


def peak_memory(work):
    """The result of ``work()``, and the most bytes that it held at once."""
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_no_public_sampler_is_missing():
    public = {
        name
        for name in ll.__all__
        if callable(thing := getattr(ll, name))
        and not (inspect.isclass(thing) and issubclass(thing, Exception))
    }
    assert {row.name.split("-")[0] for row in TABLE} == public - NOT_SAMPLERS


@rows()
def test_size_gives_the_shape(row):
    draw, last = row.fresh(), () if row.dim is None else (row.dim,)
    dtype = draw(5, rng=0).dtype
    for size in [0, 1, 2, np.int32(3), (), (1,), (2, 3), (2, 0), [3, 1], (np.int64(2), 1, 2)]:
        x = draw(size, rng=0)
        assert isinstance(x, np.ndarray)
        assert (x.shape, x.dtype) == (np.empty(size).shape + last, dtype)


@rows()
def test_no_size_gives_one_value(row):
    for x in (row.fresh()(), row.fresh()(size=None, rng=0)):
        assert type(x) in (int, float) if row.dim is None else x.shape == (row.dim,)


@rows()
def test_bad_sizes_and_generators_are_named(row):
    draw = row.fresh()
    for size in [-1, (2, -1), 2.5, 1e3, "3", (2, None)]:
        with pytest.raises(ValueError, match="size is"):
            draw(size, rng=0)
    for rng in [-1, 0.5, "seed"]:
        with pytest.raises(ValueError, match="rng is"):
            draw(3, rng=rng)


@rows()
def test_rng_is_keyword_only(row):
    parameters = inspect.signature(row.fresh()).parameters
    assert parameters["rng"].kind is inspect.Parameter.KEYWORD_ONLY
    assert parameters["rng"].default is parameters["size"].default is None


@rows()
def test_equal_seeds_give_equal_draws(row):
    x = row.fresh()(200, rng=7)
    for rng in (7, np.int64(7), np.random.SeedSequence(7), np.random.default_rng(7)):
        assert np.array_equal(row.fresh()(200, rng=rng), x)
    assert not np.array_equal(row.fresh()(200, rng=8), x)


@rows()
def test_a_generator_moves_on(row):
    rng = np.random.default_rng(7)
    assert not np.array_equal(row.fresh()(200, rng=rng), row.fresh()(200, rng=rng))


@rows()
def test_there_is_no_global_state(row):
    def global_state():
        return pickle.dumps((np.random.get_state(), random.getstate()))  # noqa: NPY002

    before = global_state()
    assert not np.array_equal(row.fresh()(200), row.fresh()(200))
    assert global_state() == before


@rows()
def test_a_result_belongs_to_the_caller(row):
    draw, twin = row.fresh(), row.fresh()
    for size in (1, 50):
        draw(size, rng=0)[...] = -1
        twin(size, rng=0)
    assert np.array_equal(draw(50, rng=1), twin(50, rng=1))


@rows(lambda row: row.dim is None)
def test_one_variable_needs_only_uniforms(row):
    assert np.array_equal(row.fresh()(200, rng=Scripted(seed=7)), row.fresh()(200, rng=7))


class Ends(Scripted):
    """Makes a third of its uniforms 0 and a third the largest there is."""

    def random(self, size=None):
        return np.choose(self.rest.integers(3, size=size), [0, TOP, self.rest.random(size)])


@rows()
def test_end_uniforms_give_possible_values(row):
    generators = [Ends(), Scripted([0] * 40), Scripted([TOP] * 40)]
    if row.dim is None and not row.rejects:
        generators += [Constant(0), Constant(TOP)]
    for rng in generators:
        if row.dim is not None:
            rng.standard_normal = np.random.default_rng(0).standard_normal
        x = row.fresh()(100, rng=rng)
        assert np.isfinite(x).all()
        assert row.possible(x).all()


@rows()
def test_a_sampler_pickles_fresh_or_used(row):
    draw = row.fresh()
    for seed in (1, 2):
        copy = pickle.loads(pickle.dumps(draw))
        assert np.array_equal(copy(200, rng=seed), draw(200, rng=seed))


@rows()
def test_too_many_values_are_refused_before_any_work(row):
    draw = row.fresh()

    def ask():
        for size in (10**9 // (row.dim or 1) + 1, (10**5, 10**5), 10**30, np.array([2**32] * 2)):
            with pytest.raises(ValueError, match=r"10\*\*9"):
                draw(size, rng=0)

    assert peak_memory(ask)[1] < 5e6


@rows()
def test_memory_stays_under_twice_the_result(row):
    draw = row.fresh()
    x, peak = peak_memory(lambda: draw(600_000 // (row.dim or 1), rng=0))
    assert peak < 2 * x.nbytes


@pytest.mark.parametrize("draw", [ll.permutation, ll.order_statistics, ll.on_sphere, ll.in_ball])
def test_memory_stays_under_twice_one_long_vector(draw):
    x, peak = peak_memory(lambda: draw(150_000, rng=0))
    assert peak < 2 * x.nbytes
