import math
import tracemalloc

import numpy as np
import pytest
from scipy import special

import lecturelib as ll
from lecturelib.samplers.gaussian import _hard_cases

KERNELS = {
    "rough": lambda s, t: np.exp(-np.hypot(s, t)),
    "tilted": lambda s, t: 3 * np.exp(-np.sqrt(s * s + 1.6 * s * t + t * t)),
    "smooth": lambda s, t: np.exp(-(s * s + t * t) / 4),
    "long": lambda s, t: np.exp(-np.hypot(s, t) / 500),
    "for scalars": lambda s, t: 0.5 ** math.hypot(s, t) if s or t else 1.2,
}


def matrix(kernel, shape, spacing):
    places = np.indices(shape).reshape(len(shape), -1) * np.c_[spacing]
    return np.vectorize(kernel, otypes=[float])(*(p[:, None] - p for p in places))


@pytest.mark.parametrize("shape", [(4, 7), (1, 5), (3, 1)])
@pytest.mark.parametrize("name", KERNELS)
def test_the_factor_gives_the_kernel_exactly(name, shape):
    g, cov = (
        ll.Gaussian.on_grid(0, KERNELS[name], shape, (1, 0.7)),
        matrix(KERNELS[name], shape, [1, 0.7]),
    )
    A = g._centred.colour(np.eye(g._centred.width))
    for found in (g.cov, A.T @ A, g._centred.cross(np.eye(len(cov)))):
        np.testing.assert_allclose(found, cov, atol=1e-11)


def test_one_axis_and_a_mean_in_the_grids_shape():
    line = ll.Gaussian.on_grid(0, lambda h: np.exp(-h), 6, 0.5)
    np.testing.assert_allclose(line.cov, matrix(lambda h: np.exp(-abs(h)), (6,), [0.5]), atol=1e-14)
    assert ll.Gaussian.on_grid([[1, 2, 3], [4, 5, 6]], KERNELS["rough"], (2, 3)).mean[3] == 4


def test_a_gain_too_large_to_keep_gives_the_same_draws(monkeypatch):
    def posterior():
        prior = ll.Gaussian.on_grid(2, KERNELS["tilted"], (9, 8))
        return prior.condition([3, 40, 41], [0, 1, 2]).observe(np.ones(69), 5, 0.1)

    kept = posterior()
    monkeypatch.setattr(_hard_cases, "MOST_KEPT", 10)
    np.testing.assert_allclose(posterior().sample(5, rng=1), kept.sample(5, rng=1), atol=1e-10)
    assert not hasattr(posterior()._centred.updates[0].K, "W")


def test_a_million_cells_are_conditioned_and_drawn_in_well_under_a_gigabyte():
    at, z = np.arange(100) * 10_007, np.sin(np.arange(100))
    tracemalloc.start()
    try:
        prior = ll.Gaussian.on_grid(0, lambda s, t: np.exp(-np.hypot(s, t) / 50), (1024, 1024))
        x = prior.condition(at, z).sample(2, rng=1)
        assert tracemalloc.get_traced_memory()[1] < 6e8
    finally:
        tracemalloc.stop()
    assert np.abs(x[:, at[1:] - np.arange(1, 100)] - z[1:]).max() < 1  # the next cell along


@pytest.mark.parametrize(
    "kernel, shape, words",
    [
        (lambda h: np.exp(-h), (3, 3), "one for each axis"),
        (lambda s, t: np.exp(-s - t), (3, 3), "is abs missing"),
        (np.hypot, (3, 3), "no covariance"),
        (lambda s, t: 1.0 * (np.hypot(s, t) < 2.5), (9, 9), "not positive"),
        (KERNELS["rough"], (2, 2, 2), "one or two"),
        (lambda h: np.sin(h) / h, 5, "must be finite"),
    ],
)
def test_what_is_no_kernel_is_refused(kernel, shape, words):
    with pytest.raises(ValueError, match=words):
        ll.Gaussian.on_grid(0, kernel, shape)


@pytest.mark.parametrize("shape", [(12, 10), (300, 200)])
def test_a_kernel_in_single_precision(shape):
    def smooth(s, t):
        return np.exp(-np.float32(s * s + t * t) / 50)

    field = ll.Gaussian.on_grid(0, smooth, shape)
    first_cell = np.eye(1, shape[0] * shape[1])
    expected = smooth(*np.indices(shape)).ravel()
    np.testing.assert_allclose(field.observe(first_cell, 1).mean, expected, atol=1e-5)


def test_a_kernel_with_only_a_limit_at_lag_0_is_told_what_to_write():
    def matern(s, t):
        return np.hypot(s, t) / 5 * special.k1(np.hypot(s, t) / 5)

    with pytest.raises(ValueError, match=r"np\.where\(r == 0"):
        ll.Gaussian.on_grid(0, matern, (10, 10))
    field = ll.Gaussian.on_grid(
        0, lambda s, t: np.where(np.hypot(s, t) == 0, 1, matern(s, t)), (10, 10)
    )
    assert field.cov[0, :2] == pytest.approx([1, 0.2 * special.k1(0.2)])


def test_a_mask_may_have_the_shape_of_the_grid_and_no_other():
    field = ll.Gaussian.on_grid(0, lambda s, t: np.exp(-np.hypot(s, t) / 5), (4, 6))
    mask = np.zeros((4, 6), dtype=bool)
    mask[3, 4] = True
    assert field.condition(mask, [2]).mean[0] == pytest.approx(2 * np.exp(-1))
    assert len(field.observe(np.ones(24), 1).condition(mask, 2).mean) == 23
    for wrong in (mask.T, np.nonzero(mask)):
        with pytest.raises(ValueError, match=r"mask of shape \(4, 6\).*ravel_multi_index"):
            field.condition(wrong, [2])
