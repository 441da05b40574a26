"""The gain in two cases where the plain formulas fail: a huge field, and a vague prior."""

from dataclasses import replace

import numpy as np

from ._centred import Centred, apply
from ._covariance import negligible
from ._gain import Gain, GainWithoutW, Root, square_root, units
from ._lapack import pivoted_cholesky
from ._observations import Observations

MOST_KEPT = 2**24  # entries of H Σ
SAFE = 1e-8  # A pivot of this size keeps half its digits.
LEAST = 1e-13  # Noise that is a smaller proportion of the standard deviation counts as none.
WIDEST = 5000  # columns of A


def gain_in_a_hard_case(prior: Centred, data: Observations) -> Gain | GainWithoutW | None:
    """The gain, if H Σ is too large to keep or S would lose the noise. Otherwise None."""
    H, m, unit = data.H, len(data.z), units(prior, data)
    huge = m * prior.n > MOST_KEPT and not prior.is_conditioned
    faint_noise = (data.noise_sd > LEAST * unit) & (data.noise_sd < SAFE**0.5 * unit)
    vague = faint_noise.any() and prior.width <= WIDEST
    if not (huge or vague):
        return None

    step = max(1, MOST_KEPT // 4 // prior.n)
    strips = [apply(H, prior.cross(H[i : i + step])) for i in range(0, m, step)]
    root = square_root(np.vstack(strips) + data.N @ data.N.T, prior, data)
    sound = len(root.used) == m and root.pivots.min() > SAFE
    if vague and not sound and (gain := _without_squaring(prior, data, root)):
        return gain
    return GainWithoutW(root, prior, data) if huge else None


def _without_squaring(prior: Centred, data: Observations, root: Root) -> Gain | None:
    """Keep noise that is tiny beside a vague prior, as in a regression on unscaled covariates.

    Forming S = H Σ H' + Γ loses a noise of 1e-8 of the prior's standard deviation. But S = B B'
    for B = [H A, N], and a QR factorisation of B' gives the Cholesky factor of S with no squaring.
    """
    noisy = data.noise_sd > LEAST * root.unit
    exact = np.flatnonzero(~noisy)
    factor, needed = pivoted_cholesky(root.R[np.ix_(exact, exact)], negligible(len(root.R)))
    used = np.append(exact[needed], np.flatnonzero(noisy))
    B = np.hstack([apply(data.H, prior.colour(np.eye(prior.width))).T, data.N])[used]
    Q, U = np.linalg.qr(B.T)
    if len(U) < len(used) or (np.abs(U.diagonal()) < LEAST / 2 * root.unit[used]).any():
        return None  # singular noise, which makes some combinations exact
    root = replace(root, L=U.T, used=used, noisy=noisy, pivots=factor[needed].diagonal() ** 2)
    return Gain(root, W=prior.colour(Q[: prior.width].T.copy()))
