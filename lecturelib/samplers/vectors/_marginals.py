"""Check what a copula is given."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from .._core.floats import Array
from .._core.functions import Quantile
from .._core.inputs import as_finite_array, as_real
from .._core.laws import support_of
from ..gaussian._covariance import Symmetric, as_symmetric, check_order
from ..inversion.discrete import DiscreteInverse, in_increasing_order
from ..inversion.transform import InverseTransform, ppf_of

FIRST_LOOK = (np.arange(32) + 0.5) / 32
CHECKED = 1024  # values of each block, since sorting them all would cost more than drawing them
NOT_QUANTILES = {"cdf", "pdf", "pmf", "sf", "logcdf", "logpdf", "logpmf", "ndtr", "rvs", "sample"}


class Marginal:
    """The quantile function of a marginal. It must rise, or the dependence would be lost."""

    def __init__(self, given: Any, name: str) -> None:
        self.name = name
        self.ppf = Quantile(_quantile_function(given, name), f"{name}.ppf")
        x = self.ppf(FIRST_LOOK)
        lower_quartile, self.median, upper_quartile = x[[8, 16, 24]]
        self.spread = abs(upper_quartile - lower_quartile)
        self._check_rising(FIRST_LOOK, x)

    def __call__(self, u: Array) -> Array:
        x = self.ppf(u)
        order = np.argsort(u[:CHECKED])
        self._check_rising(u[order], x[order])
        return x

    def _check_rising(self, u: Array, x: Array) -> None:
        rounding = 1e-6 * (self.spread + np.abs(x[1:] - self.median))
        for i in np.flatnonzero(x[1:] < x[:-1] - rounding)[:1]:
            raise ValueError(
                f"the quantile function of {self.name} falls, from {x[i]:.9g} at u = {u[i]:.9g} to "
                f"{x[i + 1]:.9g} at u = {u[i + 1]:.9g}, which would spoil the dependence; give an "
                "increasing one, such as -log(1 - u) in place of -log(u)"
            )


def _quantile_function(given: Any, name: str) -> Callable[..., Any]:
    owner = getattr(given, "__self__", given)
    if isinstance(owner, DiscreteInverse) and (given is owner or given == owner.ppf):
        return in_increasing_order(owner).ppf
    if isinstance(given, InverseTransform):
        return ppf_of(given)
    ppf = getattr(given, "ppf", None) or getattr(given, "icdf", None) or given
    is_something_else = getattr(ppf, "__name__", "") in NOT_QUANTILES or _takes_rng(ppf)
    if not callable(ppf) or isinstance(given, type) or is_something_else:
        raise ValueError(
            f"{name} is {given!r:.60}, which has no quantiles; give a SciPy distribution, "
            "NumericalInverse(density), a quantile function, or another object with a method ppf"
        )
    if callable(getattr(owner, "support", None)):
        support_of(owner, name)
    return ppf


def _takes_rng(function: Any) -> bool:
    try:
        return "rng" in inspect.signature(function).parameters
    except (TypeError, ValueError):
        return False


def as_correlation(corr: Any, d: int) -> Symmetric:
    check_order(d, "corr", "use fewer marginals")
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
