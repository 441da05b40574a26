import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg

import lecturelib as ll

SEMIDEFINITE = ["auto", "pivoted", "spectral", "sqrt"]
METHODS = ["cholesky", *SEMIDEFINITE]


def assert_factor(cov, method, tolerance=1e-12):
    """Check the product on the correlation scale, and the form that the method promises."""
    A = ll.factorize(cov, method)
    cov = np.asarray(cov, dtype=float)
    sd = np.sqrt(cov.diagonal())
    assert (np.abs(A @ A.T - cov) <= tolerance * np.outer(sd, sd)).all()
    if method not in ("auto", "pivoted"):
        assert A.shape == cov.shape
    if method == "cholesky":
        assert not np.triu(A, 1).any()
    if method == "sqrt":
        assert_array_equal(A, A.T)
        assert np.linalg.eigvalsh(A)[0] >= -1e-12 * sd.max()
    if method == "spectral":
        length = np.linalg.norm(A, axis=0)
        assert (np.abs(np.triu(A.T @ A, 1)) <= 1e-8 * np.outer(length, length)).all()
        assert (np.diff(length) <= 1e-12 * length[:-1]).all()
    return A


def random_cov(seed, n, rank, decades):
    rng = np.random.default_rng(seed)
    B = rng.standard_normal((n, rank)) * 10 ** rng.uniform(-decades, decades, (n, 1))
    return B @ B.T


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "cov", [[[4, 2], [2, 2]], [[3]], np.diag([1e-9, 1e9]), np.diag([1e-200, 1, 1e200])]
)
def test_definite_matrices_keep_their_rank(cov, method):
    assert assert_factor(cov, method).shape == np.shape(cov)


@pytest.mark.parametrize("method", METHODS)
def test_pivot_order_is_undone(method):
    assert_factor(np.diag([4, 1, 9]), method, tolerance=0)


@pytest.mark.parametrize("method", METHODS)
@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from([0, 0.7, 4, 12, 40]))
def test_correlated_components_in_mixed_units(method, seed, n, decades):
    assert_factor(random_cov(seed, n, n + 2, decades), method)


@pytest.mark.parametrize("method", SEMIDEFINITE)
@given(st.integers(0, 10**6), st.integers(1, 8), st.integers(1, 5), st.sampled_from([0, 4, 12]))
def test_singular_matrices_in_mixed_units(method, seed, rank, extra, decades):
    A = assert_factor(random_cov(seed, rank + extra, rank, decades), method)
    if method != "sqrt":
        assert A.any(axis=0).sum() == rank


@pytest.mark.parametrize("method", SEMIDEFINITE)
def test_rank_one_draws_stay_on_their_line(method):
    x = ll.Gaussian(0, np.outer([1, 2, 3], [1, 2, 3]), method=method).sample(100, rng=0)
    assert x.std() > 1
    assert_allclose(2 * x[:, 0], x[:, 1], rtol=0, atol=1e-14)


@pytest.mark.parametrize("method", SEMIDEFINITE)
@pytest.mark.parametrize("cov", [np.zeros((3, 3)), [[0]], [[2, 0, 1], [0, 0, 0], [1, 0, 1e9]]])
def test_zero_variances(cov, method):
    assert_factor(cov, method)
    x = ll.Gaussian(7, cov, method=method).sample(5, rng=0)
    assert (x[:, np.diagonal(cov) == 0] == 7).all()


@pytest.mark.parametrize("method", SEMIDEFINITE)
@pytest.mark.parametrize(("dtype", "tolerance"), [(float, 1e-12), (np.float32, 2e-5)])
def test_smooth_kernel(method, dtype, tolerance):
    cov = linalg.toeplitz(np.exp(-(np.linspace(0, 5, 200) ** 2) / 2)).astype(dtype)
    assert_factor(cov, method, tolerance)


def test_float32_rounding_adds_no_rank():
    for seed in range(50):
        cov = random_cov(seed, 8, 2, 2).astype(np.float32)
        assert assert_factor(cov, "auto", 1e-5).shape == (8, 2)


def test_cholesky_refuses_singular_matrices_that_lapack_accepts():
    covs = [random_cov(seed, 6, 5, 1) for seed in range(200)]
    accepted = [cov for cov in covs if linalg.lapack.dpotrf(cov, lower=True)[1] == 0]
    assert len(accepted) > 20
    for cov in [*accepted, np.outer([1, 2, 3], [1, 2, 3]), np.zeros((2, 2))]:
        with pytest.raises(ValueError, match="singular.*pivoted.*spectral"):
            ll.factorize(cov, "cholesky")
        assert ll.factorize(cov).shape[1] < len(cov)


def test_cholesky_accepts_a_correlation_close_to_one():
    assert_factor([[1, 1 - 1e-13], [1 - 1e-13, 1]], "cholesky", 1e-15)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("unit", [1, 1e-10, 1e10])
@pytest.mark.parametrize(
    ("cov", "message"),
    [
        ([[1, 2], [2, 1]], "not positive semidefinite"),
        ([[0, 1], [1, 0]], "not positive semidefinite"),
        ([[1, 1e-20], [1e-20, 0]], "not positive semidefinite"),
        ([[1, 1, 1], [1, 1, -1], [1, -1, 1]], "not positive semidefinite"),
        ([[1e18, 0, 0], [0, 1, 1.001], [0, 1.001, 1]], "not positive semidefinite"),
        ([[1e-200, 1e200], [1e200, 1e-200]], "not positive semidefinite"),
        ([[1, 0], [0, -1e-20]], r"cov\[1, 1\] is -"),
        ([[2, 1], [0, 2]], r"not symmetric: cov\[0, 1\]"),
        ([[1e18, 0, 0], [0, 2, 1], [0, 0, 2]], "not symmetric"),
        ([[1, np.nan], [np.nan, 1]], r"cov\[0, 1\] is nan"),
        ([[1j]], "real numbers"),
        ([1, 2], "square"),
        ([[1, 2, 3]], "square"),
    ],
)
def test_not_a_covariance(cov, message, unit, method):
    with pytest.raises(ValueError, match=message):
        ll.factorize(unit * np.array(cov), method)


def test_rounding_in_the_input_is_forgiven():
    assert_factor([[1, 0.5 + 1e-15], [0.5, 1]], "cholesky")
    assert_factor(random_cov(0, 40, 3, 0).round(11), "auto", 1e-8)


def test_negative_rounding_that_elimination_magnifies_is_forgiven():
    cov = linalg.toeplitz(np.exp(-(np.linspace(0, 5, 200) ** 2) / 2)).round(10)
    assert_factor(cov, "auto", 1e-7)


def test_unknown_method():
    with pytest.raises(ValueError, match="'svd'.*'spectral'"):
        ll.factorize([[1]], "svd")


def test_dense_limit():
    with pytest.raises(ValueError, match="20,000"):
        ll.factorize(np.broadcast_to(1.0, (20_001, 20_001)))


def test_spectral_columns_start_positive_whichever_sign_lapack_chose():
    root = np.random.default_rng(0).normal(size=(6, 6))
    assert (ll.factorize(root @ root.T, "spectral")[0] > 0).all()
