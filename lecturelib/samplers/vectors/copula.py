"""Any marginals, joined by the dependence of a Gaussian or a t vector."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy import special

from .._core.draws import Seed, Size, in_blocks
from .._core.floats import TOP, Array
from .._core.inputs import as_list
from ..gaussian.factorize import factorize
from ..named.gamma import t_scales
from ._marginals import Marginal, as_correlation, as_degrees


class Copula:
    r"""Draw vectors with the given marginal laws, and a Gaussian or a t copula.

    Kendall's $τ$ of two continuous components is $(2/π) \arcsin ρ$, for either copula. Their
    Pearson correlation is in general not $ρ$.

    Plain version, in the book's "All the algorithms": ``copula``.

    Parameters
    ----------
    marginals : sequence
        A distribution for each component: a SciPy one, a quantile function, an `InverseTransform`,
        or anything with a method ``ppf``, such as `NumericalInverse` or `Tabulated`. A quantile
        function that is seen to fall is refused. The values of a `DiscreteInverse` may come in
        any order, so ``DiscreteInverse(np.ones(len(x)), x)`` stands for the observed data ``x``.
    corr : array_like, shape (d, d), or float
        The correlations $ρ$ of the underlying normals, which may be singular. One number stands
        for every pair.
    df : float, optional
        The degrees of freedom of a t copula, from 0.1. The fewer they are, the more often
        extremes come together. By default the copula is Gaussian.

    Examples
    --------
    >>> import lecturelib as ll
    >>> from scipy import stats
    >>> x = ll.Copula([stats.expon(), stats.uniform()], 0.5).sample(20_000, rng=1)
    >>> round(float(stats.kendalltau(*x.T).statistic), 1)
    0.3
    """

    def __init__(
        self, marginals: Iterable[Any], corr: ArrayLike, *, df: float | None = None
    ) -> None:
        named = as_list(marginals, "marginals", "one law for each component")
        self._A = factorize(as_correlation(corr, len(named)))
        self._quantiles = [Marginal(marginal, name) for marginal, name in named]
        self._df = as_degrees(df)

    def sample(self, size: Size = None, *, rng: Seed = None) -> Array:
        """Draw one vector, or as many as ``size`` asks for; ``rng`` is a seed or a Generator."""

        def block(n: int, rng: Generator) -> Array:
            Z = rng.standard_normal((n, self._A.shape[1])) @ self._A.T  # 1. N(0, corr)
            if self._df is None:
                U = special.ndtr(Z)  # 2. each through its own cdf
            else:  # One χ² scales the whole vector.
                U = special.stdtr(self._df, Z * t_scales(self._df, n, rng)[:, None])
            U = U.clip(1 - TOP, TOP).T
            return np.column_stack([F(u) for F, u in zip(self._quantiles, U, strict=True)])  # 3.

        d = len(self._quantiles)
        return in_blocks(block, size, rng, dim=d, rows=max(1024, 2**15 // d))
