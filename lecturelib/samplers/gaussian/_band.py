"""Sparse input: its checks, and a precision matrix packed as LAPACK's lower band."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from .._core.floats import Array
from ._centred import Matrix
from ._covariance import MAX_ORDER, check_square, not_symmetric, rounding_unit

MAX_BAND = MAX_ORDER**2 // 2  # as many entries as the largest dense triangular factor
NARROW = 8  # a bandwidth that is not worth trying to reduce


def as_finite_sparse(values: Any, name: str) -> Matrix:
    """A private CSR copy of finite floats, with no repeated or zero entries."""
    if np.iscomplexobj(values):
        raise ValueError(f"{name} must be an array of real numbers: it holds complex numbers")
    matrix = sparse.csr_array(values, dtype=float, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    if not np.isfinite(matrix.data).all():
        entries = matrix.tocoo()
        k = np.isfinite(entries.data).argmin()
        raise ValueError(
            f"{name}[{entries.row[k]}, {entries.col[k]}] is {entries.data[k]}; "
            "every entry must be finite"
        )
    return matrix


def as_band(precision: Any) -> tuple[Array, Array | slice]:
    """``band[k, j] = Q[j + k, j]`` with the components renumbered, and their order in it."""
    check_square(precision.shape, "precision")
    Q = as_finite_sparse(precision, "precision")
    _check_entries(Q, slack=rounding_unit(precision) ** 0.5)
    Q, order = _narrowed((Q + Q.T) / 2)
    n, b = Q.shape[0], _bandwidth(Q)
    if n * (b + 1) > MAX_BAND:
        raise ValueError(
            f"precision has order {n:,} and, even after reordering, bandwidth {b:,}: its factor "
            f"would pass the limit of {MAX_BAND:,} entries; use a smaller grid, or draw "
            "separately any component that is linked to most others"
        )
    lower = sparse.tril(Q, format="coo")
    band = np.zeros((b + 1, n), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    return band, order


def _check_entries(Q: Matrix, slack: float) -> None:
    diagonal = Q.diagonal()
    if diagonal[i := int(diagonal.argmin())] <= 0:
        raise ValueError(
            f"precision[{i}, {i}] is {diagonal[i]}, so precision is not positive definite; "
            "every diagonal entry must be positive"
        )
    unit, gap = np.sqrt(diagonal), (Q - Q.T).tocoo()
    wrong = np.flatnonzero(np.abs(gap.data) > slack * unit[gap.row] * unit[gap.col])
    if wrong.size:
        i, j = gap.row[wrong[0]], gap.col[wrong[0]]
        raise ValueError(not_symmetric("precision", i, j, Q[i, j], Q[j, i]))


def _narrowed(Q: Matrix) -> tuple[Matrix, Array | slice]:
    """Renumber the components if that narrows the band, as it does for a field on a ring."""
    if (b := _bandwidth(Q)) > NARROW:
        order = reverse_cuthill_mckee(Q, symmetric_mode=True)
        renumbered = Q[order][:, order]
        if _bandwidth(renumbered) < b:
            return renumbered, order
    return Q, slice(None)


def _bandwidth(Q: Matrix) -> int:
    entries = Q.tocoo()
    return int((entries.row - entries.col).max())
