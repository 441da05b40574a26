"""A centred Gaussian vector, in the form that drawing and conditioning need."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from scipy import linalg, sparse
from scipy.linalg import blas

from .._core.draws import BLOCK
from .._core.floats import Array
from ._covariance import Symmetric

Matrix: TypeAlias = Any  # a NumPy array or a SciPy CSR array


class Centred(ABC):
    """X = A Z, with Z standard normal. Neither A nor Σ = A A' need be stored."""

    n: int  # the length of X
    width: int  # the length of Z
    finest = 1.0  # the least share of its variance that any observation so far had left to tell
    is_conditioned = False

    @abstractmethod
    def colour(self, Z: Array) -> Array:
        """A z for each row z of ``Z``, which may be overwritten."""

    @abstractmethod
    def cross(self, H: Matrix) -> Array:
        """H Σ, the covariance of H X with X, as a new array."""

    @cached_property
    def sd(self) -> Array:
        """Roughly, each standard deviation before any conditioning: the scale of rounding.

        The exact variances could take n solves, and their order of magnitude is enough.
        """
        rng = np.random.default_rng(0)
        squares = (self.colour(rng.standard_normal((1, self.width)))[0] ** 2 for _ in range(8))
        return np.sqrt(sum(squares) / 8)

    def cov(self) -> Array:
        """Σ, summed from the columns of A, so that rounding cannot make it indefinite."""
        cov = np.zeros((self.n, self.n))
        for start in range(0, self.width, 512):
            columns = self.colour(np.eye(min(512, self.width - start), self.width, start))
            cov += columns.T @ columns
        return cov

    @property
    def rows(self) -> int:
        """How many draws to make at once: 8 MB of them, but several, or BLAS waits on memory."""
        return max(4, min(BLOCK, 2**20 // max(self.width, self.n, 1)))


class Factored(Centred):
    """A vector whose Σ and A are dense matrices."""

    def __init__(self, cov: Symmetric, A: Array) -> None:
        self.matrix = A @ A.T if cov.fault else cov.entries
        self.A, self.sd = np.asfortranarray(A), cov.sd
        self.n, self.width = A.shape
        self.triangular = self.n == self.width > 0 and linalg.bandwidth(self.A)[1] == 0

    def colour(self, Z: Array) -> Array:
        if self.triangular and Z.size:  # the same product, in half the operations
            return blas.dtrmm(1.0, self.A, Z.T, lower=True, overwrite_b=True).T
        return Z @ self.A.T

    def cross(self, H: Matrix) -> Array:
        return (H @ self.A) @ self.A.T

    def cov(self) -> Array:
        return self.matrix


def apply(H: Matrix, X: Array) -> Array:
    """H x, for one vector x or for each row of a matrix."""
    if sparse.issparse(H) and X.ndim == 2 and 0 < len(X) < X.shape[1] // 64:
        return np.array([H @ x for x in X])  # SciPy would first copy all of X, transposed
    return (H @ X.T).T
