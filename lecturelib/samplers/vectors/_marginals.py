"""Check what a copula is given."""

from typing import Any

import numpy as np

from .._core.functions import Quantile
from .._core.inputs import as_finite_array, as_real
from .._core.laws import support_of
from ..gaussian._covariance import Symmetric, as_symmetric


def quantile_of(law: Any, name: str) -> Quantile:
    ppf = getattr(law, "ppf", None) or getattr(law, "icdf", None)
    if not callable(ppf) or isinstance(law, type):
        raise ValueError(
            f"{name} is {law!r:.60}, which has no quantiles; give a SciPy distribution, "
            "NumericalInverse(density), or another object with a method ppf"
        )
    if callable(getattr(law, "support", None)):
        support_of(law, name)
    return Quantile(ppf, f"{name}.ppf")


def as_correlation(corr: Any, d: int) -> Symmetric:
    entries = as_finite_array(corr, "corr")
    matrix = as_symmetric(corr if entries.ndim else np.where(np.eye(d), 1, entries), "corr")
    if len(matrix.entries) != d:
        raise ValueError(f"corr has shape {entries.shape}, but there are {d} marginals")
    for i in np.flatnonzero(np.abs(matrix.entries.diagonal() - 1) > 1e-6)[:1]:
        raise ValueError(
            f"corr[{i}, {i}] is {matrix.entries[i, i]}; give correlations, with 1 on the diagonal, "
            "and put the scales in the marginals"
        )
    if (least := np.linalg.eigvalsh(matrix.entries)[0]) < -1e-6:
        raise ValueError(
            f"corr is not positive semidefinite: it has the eigenvalue {least:.3g}, so no "
            "variables have all these correlations at once; correct them, or shrink them towards 0"
        )
    return matrix


def as_degrees(df: Any) -> float | None:
    nu = np.inf if df is None else as_real(df, "df", infinite=True)
    if nu < 0.1:
        raise ValueError(f"df is {df}; it must be at least 0.1, or None for a Gaussian copula")
    return None if nu > 1e16 else nu
