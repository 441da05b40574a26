import math
import pickle

import numpy as np
import pytest
from scipy import stats

import lecturelib as ll
from lecturelib.samplers.rejection.proposal import as_proposal

LAWS = [
    (stats.norm(), [0.0], (2 * math.pi) ** -0.5),
    (stats.Normal(), [0.0], (2 * math.pi) ** -0.5),
    (stats.Mixture([stats.Uniform(a=0, b=1), stats.Uniform(a=2, b=3)]), [0.5], 0.5),
    (stats.poisson(2), [1], 2 / math.e**2),
    (stats.rv_discrete(values=([3, 8], [0.25, 0.75])), [8], 0.75),
    (stats.multivariate_normal([0, 0]), [[0.0, 0.0]], 0.5 / math.pi),
    (stats.dirichlet([2, 1, 1]), [[0.5, 0.25, 0.25]], 3),
    (stats.multinomial(2, [0.5, 0.5]), [[1, 1]], 0.5),
]
if hasattr(stats, "Binomial"):  # from SciPy 1.16
    LAWS.append((stats.Binomial(n=2, p=0.5), [1], 0.5))


@pytest.mark.parametrize(("law", "x", "density"), LAWS)
def test_scipy_laws_of_every_kind(law, x, density):
    g = as_proposal(law)
    assert g.pdf(x) == pytest.approx([density])
    for n in (0, 1, 2, 3, 4):
        y = g.sample(n, rng=n)
        assert y.shape == (n, *np.shape(x)[1:]) and y.dtype.kind == np.array(x).dtype.kind
        assert g.logpdf(y) == pytest.approx([g.logpdf(point[None])[0] for point in y])


def test_a_scipy_proposal_pickles():
    g = as_proposal(stats.gamma(2))
    assert pickle.loads(pickle.dumps(g)).sample(rng=1) == g.sample(rng=1)


def test_either_density_gives_the_other():
    by_pdf = ll.Proposal(stats.expon(), lambda x: math.exp(-x) if x >= 0 else 0)
    by_log = ll.Proposal(stats.expon(), logpdf=np.negative)
    assert by_pdf.logpdf([-1, 2]).tolist() == [-np.inf, pytest.approx(-2)]
    assert by_log.pdf(2) == pytest.approx(math.exp(-2)) and by_log.logpdf(1e4) == -1e4


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (3, "give a SciPy distribution"),
        (np.exp, "has no density"),
        (stats.Normal, "call it"),
        (stats.gamma, "give it its parameters"),
        (stats.norm([0, 1]), "several laws"),
        (stats.norm(0, -1), "invalid parameters"),
    ],
)
def test_what_is_no_proposal(law, message):
    with pytest.raises(ValueError, match=message):
        as_proposal(law)


def test_a_density_is_required():
    with pytest.raises(ValueError, match="pdf or logpdf"):
        ll.Proposal(stats.norm())


@pytest.mark.parametrize(
    "draw",
    [
        lambda n, g: g.random(n),
        lambda n, *, generator: generator.random(n),
        lambda rng, size: rng.random(size),
        stats.uniform().rvs,
        stats.uniform.rvs,
    ],
)
def test_a_draw_may_give_the_generator_any_name(draw):
    x = ll.Proposal(draw, lambda x: 1).sample(5, rng=1)
    assert len(x) == 5 and np.isin(x, np.random.default_rng(1).random(6)).all()


def test_the_rvs_of_a_vector_law_gives_a_single_draw_its_shape():
    law = stats.multivariate_normal([0, 0])
    assert ll.Proposal(law.rvs, law.pdf).sample(1, rng=1).shape == (1, 2)


def test_a_law_of_ones_own_needs_only_a_draw_and_a_pmf():
    class Coin:
        def rvs(self, size, rng):
            return (rng.random(size) < 0.5).astype(int)

        def pmf(self, k):
            return 0.5 + 0 * k

    x = ll.Rejection(lambda k: 0.25 + k / 2, Coin(), 1.5).sample(10_000, rng=1)
    assert x.mean() == pytest.approx(0.75, abs=0.02)


def test_floats_that_follow_integers_are_not_truncated():
    def draw(size, rng):
        return rng.random(size) if size > 1 else np.zeros(1, int)

    assert ll.Proposal(draw, np.ones_like).sample(1000, rng=1).mean() == pytest.approx(
        0.5, abs=0.05
    )
