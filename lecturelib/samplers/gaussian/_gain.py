"""Apply the gain K = Σ H' S⁻¹ by triangular solves, with no inverse ever formed."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from .._core.draws import BLOCK
from .._core.floats import Array
from ._centred import Centred
from ._covariance import negligible, per_unit
from ._lapack import pivoted_cholesky
from ._observations import Observations


@dataclass(frozen=True)
class Root:
    """S = L L' on the observations that are ``used``. The others are determined by those."""

    L: Array
    used: Array
    unit: Array  # each observation's prior standard deviation, by which rounding is judged
    R: Array  # S in those units
    pivots: Array  # the proportion of its variance that each one used had left to tell
    noisy: Array  # whether each observation has noise that survives rounding

    def solve(self, B: Array, trans: str = "N") -> Array:
        """L⁻¹ B or, with ``trans="T"``, L'⁻¹ B."""
        return linalg.solve_triangular(self.L, B, trans, lower=True, check_finite=False)

    def solve_in_place(self, B: Array) -> Array:
        """L⁻¹ B[used], written over B: for a large field it is the largest array there is."""
        out = B[: len(self.used)]
        for start in range(0, B.shape[1], BLOCK // 8):
            columns = slice(start, start + BLOCK // 8)
            out[:, columns] = self.solve(B[self.used, columns])
        return out


def units(prior: Centred, data: Observations) -> Array:
    return np.hypot(abs(data.H) @ prior.sd, data.noise_sd)


def square_root(S: Array, prior: Centred, data: Observations) -> Root:
    """Pivoted Cholesky, which leaves out each observation that adds nothing to the others."""
    unit = units(prior, data)
    R = per_unit(S, unit)
    A, used = pivoted_cholesky(R, negligible(len(S)))
    noisy = data.noise_sd > negligible(len(S)) ** 0.5 * unit
    return Root((unit[:, None] * A)[used], used, unit, R, A[used].diagonal() ** 2, noisy)


class Gain:
    """K = W' L⁻¹, where W = L⁻¹ H Σ."""

    def __init__(self, root: Root, W: Array) -> None:
        self.root, self.W = root, W

    def times(self, residual: Array) -> Array:
        """K r, for one vector r or for each row of a matrix."""
        return self.root.solve(residual[..., self.root.used].T).T @ self.W


class GainWithoutW:
    """The same gain, which multiplies by Σ at every use so that it need not store W."""

    def __init__(self, root: Root, prior: Centred, data: Observations) -> None:
        self.root, self.prior, self.H = root, prior, data.H[root.used]

    def times(self, residual: Array) -> Array:
        weights = self.root.solve(self.root.solve(residual[..., self.root.used].T), "T").T
        product = self.prior.cross(np.atleast_2d(weights) @ self.H)
        return product.reshape(*residual.shape[:-1], self.prior.n)
