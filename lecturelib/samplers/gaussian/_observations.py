"""Observations z = H X + η: the forms that users give them in, checked and made one."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .._core.floats import Array
from .._core.inputs import as_finite_array, one_each
from ._band import as_finite_sparse
from ._centred import Matrix
from ._covariance import MAX_ORDER, as_symmetric, negligible, rounding_unit
from .factorize import factorize

CROWDED = 1e-7


@dataclass(frozen=True)
class Observations:
    """z = H X + N W with W standard normal, so that the noise has covariance Γ = N N'."""

    H: Matrix
    z: Array
    N: Array
    name: str  # what the user calls z
    eps: float  # the precision that z was given in
    keep: Array | slice  # the components of X that the result has

    @property
    def noise_sd(self) -> Array:
        return np.linalg.norm(self.N, axis=1)


def of_components(indices: ArrayLike, values: ArrayLike, shape: tuple[int, ...]) -> Observations:
    """Exact observations of some components, which are laid out in ``shape``. The rest are kept."""
    at, n = _as_indices(indices, shape), math.prod(shape)
    _check_count(len(at), n)
    z = one_each(values, "values", len(at), "index")
    others = np.ones(n, dtype=bool)
    others[at] = False
    N, eps = np.zeros((len(at), 0)), rounding_unit(values)
    return Observations(selection(at, n), z, N, "values", eps, np.flatnonzero(others))


def of_combinations(H: Any, z: ArrayLike, noise: Any, n: int) -> Observations:
    """Noisy observations of linear combinations; every component is kept."""
    matrix = H if sparse.issparse(H) else as_finite_array(H, "H")
    if matrix.ndim not in (1, 2) or matrix.shape[-1] != n:
        raise ValueError(
            f"H has shape {matrix.shape}; it needs a row for each observation and "
            f"{n} columns, one for each component"
        )
    matrix = matrix.reshape(1, n) if matrix.ndim == 1 else matrix
    m = matrix.shape[0]
    _check_count(m, n)
    matrix = as_finite_sparse(matrix, "H") if sparse.issparse(matrix) else matrix.copy()
    values = one_each(z, "z", m, "row of H")
    return Observations(matrix, values, _noise_factor(noise, m), "z", rounding_unit(z), slice(None))


def selection(at: Array, n: int) -> Matrix:
    """The rows ``at`` of the identity matrix."""
    return sparse.csr_array((np.ones(len(at)), at, np.arange(len(at) + 1)), shape=(len(at), n))


def _as_indices(indices: ArrayLike, shape: tuple[int, ...]) -> Array:
    at, n = np.atleast_1d(indices), math.prod(shape)
    if at.dtype == bool and at.shape == shape:
        return np.flatnonzero(at)
    if at.ndim != 1:
        raise ValueError(
            f"indices has shape {at.shape}; give a flat list of component numbers, or a mask of "
            f"shape {shape}. For cells of a grid, np.ravel_multi_index((rows, columns), shape) "
            "gives their numbers"
        )
    if not at.size:
        return np.zeros(0, dtype=int)
    if at.dtype == bool:
        if len(at) != n:
            raise ValueError(f"indices is a mask of length {len(at)}; it needs length {n}")
        return np.flatnonzero(at)
    if at.dtype.kind not in "iu":
        raise ValueError(
            f"indices starts with {at.tolist()[0]!r} and has type {at.dtype}; "
            "give integers, which number the components from 0, or a boolean mask"
        )
    for index in (int(at.min()), int(at.max())):
        if not -n <= index < n:
            raise ValueError(
                f"index {index} is out of range for {n} components; they are numbered from 0, "
                "and afresh after each call of condition"
            )
    return at.astype(int) % n


def _check_count(m: int, n: int) -> None:
    if m > MAX_ORDER or m * n > MAX_ORDER**2:
        raise ValueError(
            f"{m:,} observations of {n:,} components need a dense matrix above the limit of "
            f"{MAX_ORDER:,} x {MAX_ORDER:,} entries; use fewer observations"
        )


def _noise_factor(noise: Any, m: int) -> Array:
    if noise is None:
        return np.zeros((m, 0))
    given = noise if sparse.issparse(noise) else as_finite_array(noise, "noise")
    if given.shape not in ((), (m,), (m, m)):
        raise ValueError(
            f"noise has shape {given.shape}; give one variance, {m} variances "
            f"or a {m} x {m} covariance matrix"
        )
    if given.ndim == 2:
        return factorize(as_symmetric(noise, "noise"))
    variances = one_each(noise, "noise", m, "row of H")
    if (variances < 0).any():
        raise ValueError(f"noise has the variance {variances.min()}; none may be negative")
    return np.diag(np.sqrt(variances))[:, variances > 0]


def check_agreement(
    data: Observations,
    mean: Array,
    fitted: Array,
    unit: Array,
    R: Array,
    finest: float,
    noisy: Array,
) -> None:
    """Refuse a z that differs from ``fitted``, the conditional mean of H X + η.

    ``R`` is the prior covariance of z in multiples of ``unit``. An observation counts as
    redundant when its remaining variance is negligible in that unit, so it may be off by some
    of those standard deviations: by more if the data related to it are far from the prior mean.

    If some observation was nearly redundant too (``finest`` is tiny), they fade out by degrees, as
    close points do under a smooth kernel. A misfit is then the prior's doing, and not the data's.
    """
    z, least_sd = data.z, negligible(len(data.z)) ** 0.5
    _check_repeats(data, unit, exact=~noisy)
    surprise = np.abs(z - data.H @ mean) / np.where(unit > 0, unit, np.inf)
    allowed = 30 * least_sd * unit * (np.abs(R) * surprise).max(axis=1, initial=1.0)
    allowed += 16 * data.eps * (np.abs(z) + abs(data.H) @ np.abs(mean))
    if data.N.shape[1] == data.N.any(axis=1).sum():  # noise of full rank can explain anything
        allowed[noisy] = np.inf
    if finest < CROWDED:
        allowed += 1e-5 * unit * (np.abs(R) * surprise).max(axis=1)
    for i in np.flatnonzero(~(np.abs(z - fitted) <= allowed)):
        against = f"the prior and the other observations give {fitted[i]:.9g}"
        if finest >= CROWDED:
            raise _contradiction(data, i, against)
        raise ValueError(
            f"the points are too close together for so smooth a kernel to resolve: "
            f"{data.name}[{i}] is {z[i]}, but {against}; shorten its length scale, leave some "
            "points out, or allow for noise with observe(H, z, noise=...)"
        )


def _check_repeats(data: Observations, unit: Array, exact: Array) -> None:
    """One quantity measured twice without noise has one value, however vague the prior."""
    first: dict[int, int] = {}
    for i in np.flatnonzero(exact):
        h = data.H[i : i + 1]
        key = h.indices.tobytes() + h.data.tobytes() if sparse.issparse(h) else h.tobytes()
        j = first.setdefault(hash(key), int(i))
        if abs(data.z[i] - data.z[j]) > 1e-6 * abs(data.z[j]) + 1e-12 * unit[i]:
            raise _contradiction(data, i, f"{data.name}[{j}] gives {data.z[j]} for the same thing")


def _contradiction(data: Observations, i: Any, against: str) -> ValueError:
    way_out = (
        "more noise (this much is lost beside so vague a prior)" if data.N[i].any() else "noise"
    )
    return ValueError(
        f"the observations are contradictory: {data.name}[{i}] is {data.z[i]}, but {against}; "
        f"correct it, or allow for {way_out} with observe(H, z, noise=...)"
    )
