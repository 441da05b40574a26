from functools import partial

import numpy as np
import pytest
from scipy import special, stats

import lecturelib as ll
from lecturelib.samplers.named.gamma import cubed_normals, log_gammas
from lecturelib.samplers.named.ziggurat import layers
from tests.uniforms import TOP


def test_the_ziggurats_layers_have_equal_areas_and_close_at_the_top():
    x, y = layers(256)
    assert x[1] == pytest.approx(3.65415288536, abs=1e-11) and (x[-1], y[-1]) == (0, 1)
    np.testing.assert_allclose(x[:-1] * np.diff(y), 0.00492867323, rtol=1e-9)


def test_the_ziggurat_in_its_wedges_and_its_tail():
    x, _ = layers(256)
    z = np.abs(ll.ziggurat(2 * 10**7, rng=1))
    edges = np.sort([*x[1:], *(x[1:-1] + x[2:]) / 2, 3.8, 4, 4.5, np.inf])
    expected = 2 * len(z) * np.diff(special.ndtr(edges))
    assert stats.chisquare(np.histogram(z, edges)[0], expected).pvalue > 1e-6


@pytest.mark.parametrize(
    "draw, law",
    [
        (ll.ziggurat, stats.norm()),
        *((partial(ll.gamma, a, 2), stats.gamma(a, scale=0.5)) for a in (0.05, 1, 2.5, 1e12)),
        (partial(ll.beta, 0.3, 4), stats.beta(0.3, 4)),
        (partial(ll.student_t, 0.7), stats.t(0.7)),
        (lambda size, rng: ll.dirichlet([0.2, 3, 1], size, rng=rng)[:, 1], stats.beta(3, 1.2)),
    ],
)
def test_the_law(draw, law):
    ll.check_sampler(draw, law, uniforms_only=True, n=10**6, rng=1).require()


def test_the_squeeze_is_below_the_test_for_every_shape():
    Z, d = np.linspace(-2.344, 2.344, 2001), np.geomspace(2 / 3, 1e4, 200)[:, None]
    V = (1 + Z / np.sqrt(9 * d)) ** 3
    assert np.all(1 - 0.0331 * Z**4 <= np.exp(Z**2 / 2 + d - d * V + d * np.log(V)) + 1e-10)


@pytest.mark.parametrize("a", [1, 2.5, 9e5])
def test_a_trial_with_its_squeeze_is_the_test_in_the_book(a):
    rng, n, d = np.random.default_rng(1), 200_000, a - 1 / 3
    Z, U = ll.ziggurat(n, rng=rng), rng.random(n)
    Y = (1 + Z / np.sqrt(9 * d)) ** 3
    accepted = (Y > 0) & (np.log(U) < Z**2 / 2 + d * (1 - Y + np.log(np.abs(Y))))
    X, rejected = cubed_normals(n, np.random.default_rng(1), a)
    np.testing.assert_allclose(X, d * Y, rtol=1e-9)
    assert rejected.tolist() == np.flatnonzero(~accepted).tolist()


@pytest.mark.parametrize("a, b", [(0.0025, 0.0025), (0.001, 0.02), (0.05, 0.01)])
def test_tiny_shapes_are_rounded_correctly_at_both_ends(a, b):
    def chance_below(log_x, a, b):  # the first term of the series of the cdf
        return np.exp(a * log_x - np.log(a) - special.betaln(a, b))

    n, log_2 = 10**6, np.log(2)
    for x in (ll.beta(a, b, n, rng=1), ll.dirichlet([a, b], n, rng=1)[:, 0]):
        for count, chance in [
            (np.sum(x == 0), chance_below(-1075 * log_2, a, b)),
            (np.sum(x == 1), chance_below(-54 * log_2, b, a)),
            (np.sum(x == TOP), np.ptp(chance_below(np.log([1, 3]) - 54 * log_2, b, a))),
        ]:
            assert stats.binomtest(int(count), n, chance).pvalue > 1e-6


def test_the_limits_of_the_shapes():
    assert not ll.gamma(0, 1, 9).any() and not ll.gamma(-0.0, 1, 9).any()
    x = ll.dirichlet([5, 9, 0, 8], 50_000, rng=1)
    assert not x[:, 2].any() and x[:, 0].mean() == pytest.approx(5 / 22, abs=0.002)
    assert stats.kstest(ll.student_t(np.inf, 10**5, rng=1), "norm").pvalue > 1e-6


def test_tiny_and_huge_shapes_keep_their_laws():
    logs = log_gammas(1e-5, 10**5, np.random.default_rng(1))
    assert stats.kstest(-1e-5 * logs, "expon").pvalue > 1e-6
    assert ll.beta(1e-5, 3e-5, 10**5, rng=1).mean() == pytest.approx(0.25, abs=0.007)
    shares = ll.dirichlet([1e-5, 1e-5, 2e-5], 10**5, rng=1)
    np.testing.assert_allclose(shares.mean(axis=0), [0.25, 0.25, 0.5], atol=0.008)
    assert ll.beta(1e12, 1e12, 10**5, rng=1).std() == pytest.approx(8e12**-0.5, rel=0.02)
    assert np.isfinite(ll.student_t(1e-5, 1000, rng=1)).all()


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: ll.gamma(-1, 1), "shape is -1"),
        (lambda: ll.dirichlet([0, 0]), "every entry of alpha is 0"),
        (lambda: ll.dirichlet([[1, 2], [0, 0]]), r"every entry of alpha\[1\] is 0"),
        (lambda: ll.gamma(1e12, 1e-300), "rate is"),
        (lambda: ll.dirichlet([1, -2]), r"alpha\[1\]"),
        (lambda: ll.dirichlet(3), "give a list"),
    ],
)
def test_bad_parameters_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
