import numpy as np
import pytest
from scipy import stats

import lecturelib as ll

CORR = np.array([[1, 0.6, -0.3], [0.6, 1, 0], [-0.3, 0, 1]])


def test_with_its_own_marginals_each_copula_is_the_vector_law():
    ll.check_sampler(ll.Copula([stats.Normal()] * 3, CORR), ll.Gaussian(0, CORR), rng=1).require()
    t = stats.multivariate_t(shape=CORR, df=3)
    ll.check_sampler(ll.Copula([stats.t(3)] * 3, CORR, df=3), t, n=50_000, rng=1).require()


@pytest.mark.parametrize("df", [None, 0.1, 4])
def test_marginals_and_kendalls_tau(df):
    laws = [stats.expon(), ll.NumericalInverse(abs, (0, 1)), ll.DiscreteInverse([1, 3])]
    x = ll.Copula(laws, CORR, df=df).sample(50_000, rng=1)
    assert (
        stats.kstest(x[:, 0], "expon").pvalue > 1e-6 < stats.kstest(x[:, 1] ** 2, "uniform").pvalue
    )
    assert x[:, 2].mean() == pytest.approx(0.75, abs=0.01)
    assert stats.kendalltau(*x.T[:2]).statistic == pytest.approx(
        2 / np.pi * np.arcsin(0.6), abs=0.02
    )


def test_a_correlation_of_one_ties_the_ranks():
    x = ll.Copula([stats.uniform(), stats.expon()], 1).sample(100, rng=1)
    np.testing.assert_allclose(stats.expon.cdf(x[:, 1]), x[:, 0])


@pytest.mark.parametrize(
    "marginals, corr, words",
    [
        ([stats.norm()] * 2, 2 * np.eye(2), "1 on the diagonal"),
        ([stats.norm()] * 2, CORR, "2 marginals"),
        ([stats.norm()] * 3, -0.9, "corr is not positive"),
        ([stats.norm(), ll.polar], 0, r"marginals\[1\].*no quantiles"),
        ([stats.gamma], 1, "lacks its parameters"),
    ],
)
def test_bad_input_is_named(marginals, corr, words):
    with pytest.raises(ValueError, match=words):
        ll.Copula(marginals, corr)


DATA = np.random.default_rng(2).lognormal(size=500)
OBSERVED = ll.DiscreteInverse(np.ones(500), DATA)


@pytest.mark.parametrize(
    "marginal",
    [
        OBSERVED,
        OBSERVED.ppf,
        ll.DiscreteInverse(np.arange(1, 501), np.sort(DATA)[::-1].astype(object)),
        stats.expon.ppf,
        lambda u: u * u,
        ll.InverseTransform(lambda u: -np.log1p(-u)),
        ll.Tabulated([0, 1, 3], [0, 4, 0]),
    ],
    ids=range(7),
)
def test_every_form_of_marginal_keeps_the_dependence(marginal):
    x = ll.Copula([marginal, stats.norm()], 0.8).sample(20_000, rng=1)
    assert stats.kendalltau(*x.T).statistic == pytest.approx(2 / np.pi * np.arcsin(0.8), abs=0.02)


def test_counted_values_keep_their_weights_and_their_sampler_its_order():
    counted = ll.DiscreteInverse([6, 3, 1], [2, 0, 1])
    x = ll.Copula([counted, stats.norm()], 0.8).sample(50_000, rng=1)[:, 0]
    assert np.bincount(x.astype(int)) / len(x) == pytest.approx([0.3, 0.1, 0.6], abs=0.01)
    assert counted.ppf(0.1) == 2


@pytest.mark.parametrize(
    "marginal, words",
    [
        (ll.InverseTransform(lambda u: -np.log(u)), r"marginals\[1\] falls"),
        (stats.norm.isf, r"marginals\[1\] falls"),
        (lambda u: np.where(u < 0.99, u, 0), r"marginals\[1\] falls"),
        (stats.norm().cdf, "no quantiles"),
        (lambda size, rng: rng.random(size), "no quantiles"),
    ],
)
def test_what_is_not_a_rising_quantile_function_is_refused(marginal, words):
    with pytest.raises(ValueError, match=words):
        ll.Copula([stats.norm(), marginal], 0.8).sample(5000, rng=1)
