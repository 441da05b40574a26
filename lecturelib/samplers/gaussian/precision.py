"""Gaussian vectors given by a precision matrix Q = L L', which is never inverted."""

from abc import abstractmethod
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.linalg import lapack

from .._core.floats import Array
from ._band import as_band
from ._centred import Centred, Matrix
from ._covariance import as_symmetric, negligible, rounding_unit
from ._lapack import definite_cholesky, nearly_singular

NOT_DEFINITE = (
    "precision is not positive definite, or is singular to rounding, so it defines no "
    "distribution; correct its entries, or add a small amount to its diagonal"
)


class Precision(Centred):
    """The solution Y of L' Y = Z has covariance Σ, where Q Σ = I."""

    @abstractmethod
    def solve(self, B: Array) -> Array:
        """The solution of Q x = b for each row b of ``B``, which may be overwritten."""

    def cross(self, H: Matrix) -> Array:
        return self.solve(H.toarray() if sparse.issparse(H) else H.copy())


class DensePrecision(Precision):
    """Set-up costs O(n³) and a draw O(n²)."""

    def __init__(self, precision: Any) -> None:
        Q = as_symmetric(precision, "precision")
        L = definite_cholesky(Q)
        if L is None or Q.fault:
            raise ValueError(Q.fault or NOT_DEFINITE)
        self.L = L
        self.n = self.width = len(L)

    def colour(self, Z: Array) -> Array:
        return linalg.solve_triangular(self.L, Z.T, lower=True, trans="T", check_finite=False).T

    def solve(self, B: Array) -> Array:
        return linalg.cho_solve((self.L, True), B.T, check_finite=False).T


class BandedPrecision(Precision):
    """L has the bandwidth b of Q, so set-up costs O(n b²) and a draw O(n b)."""

    def __init__(self, precision: Any) -> None:
        band, self.order = as_band(precision)  # the components, in the order that Q is banded in
        self.place = slice(None) if isinstance(self.order, slice) else np.argsort(self.order)
        self.n = self.width = band.shape[1]
        diagonal = band[0, self.place].copy()
        self.L, info = lapack.dpbtrf(band, lower=True, overwrite_ab=True)
        tolerance = negligible(len(band), rounding_unit(precision))
        if info != 0 or nearly_singular(self.solve, np.sqrt(diagonal), tolerance):
            raise ValueError(NOT_DEFINITE)

    def colour(self, Z: Array) -> Array:
        if not Z.size:
            return Z
        Y, _ = lapack.dtbtrs(self.L, Z.T, uplo="L", trans="T", overwrite_b=True)
        return Y.T[:, self.place]

    def solve(self, B: Array) -> Array:
        X, _ = lapack.dpbtrs(self.L, B[..., self.order].T, lower=True, overwrite_b=True)
        return X.T[..., self.place]


def precision_vector(precision: Any) -> Precision:
    banded = sparse.issparse(precision) and 0 not in precision.shape
    return BandedPrecision(precision) if banded else DensePrecision(precision)
