from functools import partial

import numpy as np
import pytest
from scipy import special, stats

import lecturelib as ll
from lecturelib.samplers.named.gamma import MANY, cubed_normals, log_gammas
from lecturelib.samplers.named.ziggurat import layers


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
def test_the_plain_steps_and_the_faster_ones_give_the_same_draws(a):
    for seed in range(20):
        faster = cubed_normals(a, MANY - 1, np.random.default_rng(seed))
        np.testing.assert_allclose(ll.gamma(a, 1, MANY - 1, rng=seed), faster, rtol=1e-12)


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
        (lambda: ll.gamma(0, 1), "shape is 0"),
        (lambda: ll.gamma(1e12, 1e-300), "rate is"),
        (lambda: ll.dirichlet([1, -2]), r"alpha\[1\]"),
        (lambda: ll.dirichlet(3), "give a list"),
    ],
)
def test_bad_parameters_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
