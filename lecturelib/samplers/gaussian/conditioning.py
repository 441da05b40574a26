"""Conditioning a Gaussian vector on z = H X + η, by correcting unconditional draws."""

import numpy as np

from .._core.floats import Array
from ._centred import Centred, Matrix, apply
from ._gain import Gain, square_root
from ._hard_cases import gain_in_a_hard_case
from ._observations import Observations, check_agreement, selection


def gain(prior: Centred, data: Observations) -> Gain:
    """K = Σ H' S⁻¹, where S is the covariance of the observations."""
    H, N = data.H, data.N  # The noise has the covariance Γ = N N'.
    H_Sigma = prior.cross(H) if len(data.z) else np.zeros(H.shape)
    S = apply(H, H_Sigma) + N @ N.T  # S = H Σ H' + Γ
    root = square_root(S, prior, data)  # S = L L'
    return Gain(root, W=root.solve_in_place(H_Sigma))  # K = W' L⁻¹, with W = L⁻¹ H Σ


class Update:
    """The correction X + K(z - H X + η), in two parts.

    With X = μ + Y, the part μ + K(z - H μ) is the conditional ``mean``, and is found once. Each
    draw adds Y + K(η - H Y).
    """

    def __init__(self, mean: Array, prior: Centred, data: Observations) -> None:
        self.data = data
        self.K = gain_in_a_hard_case(prior, data) or gain(prior, data)
        self.mean = self.correct(mean, data.z)
        self.finest = float(self.K.root.pivots.min(initial=prior.finest))
        self._check(mean)

    def correct(self, X: Array, y: Array) -> Array:
        """X + K(y - H X), for one vector X or for each row of a matrix."""
        return X + self.K.times(y - apply(self.data.H, X))

    def _check(self, prior_mean: Array) -> None:
        """The conditional mean of H X + η must be z itself, or the data are contradictory."""
        data, root = self.data, self.K.root
        surprise = root.solve((data.z - data.H @ prior_mean)[root.used])
        fitted = data.H @ self.mean + data.N @ root.solve(data.N[root.used]).T @ surprise
        check_agreement(data, prior_mean, fitted, root.unit, root.R, self.finest, root.noisy)


class Conditioned(Centred):
    """A centred prior after one update or several."""

    is_conditioned = True

    def __init__(self, prior: Centred, update: Update) -> None:
        # A flat list and not a nest, so that a long sequence meets no recursion limit.
        self.prior: Centred = prior.prior if isinstance(prior, Conditioned) else prior
        earlier = prior.updates if isinstance(prior, Conditioned) else []
        self.updates: list[Update] = [*earlier, update]
        self.sd = prior.sd[update.data.keep]
        self.n, self.width = len(self.sd), prior.width + update.data.N.shape[1]

    def colour(self, Z: Array) -> Array:
        X, Z = self.prior.colour(Z[:, : self.prior.width]), Z[:, self.prior.width :]  # 1.
        for update in self.updates:
            N = update.data.N
            eta, Z = Z[:, : N.shape[1]] @ N.T, Z[:, N.shape[1] :]  # fresh noise for every draw
            X = update.correct(X, eta)[:, update.data.keep]  # 2. the mean holds K z
        return X

    def cross(self, H: Matrix) -> Array:
        for update in reversed(self.updates):
            if not isinstance(update.data.keep, slice):  # a column of zeros for each one dropped
                H = H @ selection(update.data.keep, update.data.H.shape[1])
        product = self.prior.cross(H)
        for update in self.updates:  # Each row of Σ is corrected just as a draw is.
            product = update.correct(product, np.zeros(1))[:, update.data.keep]
        return product

    @property
    def rows(self) -> int:
        return min(super().rows, self.prior.rows)
