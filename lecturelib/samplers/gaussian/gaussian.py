"""Gaussian vectors: the public class. Each way of drawing them has a file of its own."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, as_shape, in_blocks
from .._core.floats import Array
from .._core.inputs import as_choice, as_finite_array, one_each
from ._centred import Centred, Factored
from ._covariance import Symmetric, as_symmetric, check_order
from ._observations import Observations, of_combinations, of_components
from .conditioning import Conditioned, Update
from .factorize import factorize
from .grid import grid_field
from .precision import precision_vector
from .stationary import stationary_field


class Gaussian:
    r"""The Gaussian vector $N(μ, Σ)$, drawn as $μ + AZ$ with $AA^\top = Σ$.

    Plain version, in the book's "All the algorithms": ``gaussian``.

    Parameters
    ----------
    mean : float or array_like, shape (n,)
        $μ$. One number stands for every component.
    cov : array_like, shape (n, n)
        $Σ$, symmetric and positive semidefinite, of order at most 20,000. It may be singular.
    method : {"auto", "cholesky", "pivoted", "spectral", "sqrt"}
        How `factorize` finds $A$. All give one law, and different draws.

    Notes
    -----
    Set-up costs $O(n^3)$ and a draw $O(n^2)$; with a pivoted factor of rank $r$, $O(n^2 r)$ and
    $O(nr)$. A Gaussian never changes: it copies its arguments, and conditioning makes a new one.

    Examples
    --------
    >>> import lecturelib as ll
    >>> x = ll.Gaussian([0, 10], [[4, 2], [2, 2]]).sample(100_000, rng=1)
    >>> x.shape
    (100000, 2)
    >>> np.cov(x.T).round(1).tolist()
    [[4.0, 2.0], [2.0, 2.0]]
    """

    _cov: Array | None = None
    _grid: tuple[int, ...] = ()  # its shape, if the components are all the cells of a grid

    def __init__(self, mean: ArrayLike, cov: ArrayLike, *, method: str = "auto") -> None:
        Sigma = as_symmetric(cov, "cov")
        self._mean = one_each(mean, "mean", len(Sigma.entries), "component")
        A = factorize(Sigma, method)  # 1. once only, A with A A' = Σ
        self._centred: Centred = Factored(Sigma, A)

    def sample(self, size: Size = None, *, rng: Seed = None) -> Array:
        """Draw one vector, or as many as ``size`` asks for; ``rng`` is a seed or a Generator."""

        def block(count: int, rng: Generator) -> Array:
            Z = rng.standard_normal((count, self._centred.width))  # 2. r standard normals
            X = np.ascontiguousarray(self._centred.colour(Z))  # 3. A Z,
            X += self._mean  # plus μ
            return X

        return in_blocks(block, size, rng, dim=self._centred.n, rows=self._centred.rows)

    @classmethod
    def from_precision(cls, mean: ArrayLike, precision: Any) -> Self:
        r"""The Gaussian whose covariance is the inverse of ``precision``.

        If that is $LL^\top$, a draw is $μ + Y$, where $Y$ solves $L^\top Y = Z$.

        Plain version, in the book's "All the algorithms": ``from_precision``.

        Parameters
        ----------
        mean : float or array_like, shape (n,)
        precision : array_like or scipy.sparse matrix, shape (n, n)
            Symmetric and positive definite.

        Notes
        -----
        A dense matrix costs $O(n^3)$, and then $O(n^2)$ a draw. A sparse one of bandwidth $b$ costs
        $O(nb^2)$, and then $O(nb)$ a draw. Its components are renumbered internally if that narrows
        the band, which may hold at most $2 × 10^8$ entries.

        Examples
        --------
        >>> import lecturelib as ll
        >>> ll.Gaussian.from_precision(0, [[1, 1], [1, 2]]).cov.tolist()
        [[2.0, -1.0], [-1.0, 1.0]]
        """
        return cls._of(mean, precision_vector(precision))  # The steps are in precision.py.

    @classmethod
    def stationary(cls, mean: ArrayLike, first_row: ArrayLike) -> Self:
        r"""The Gaussian with ``cov[i, j] == first_row[abs(i - j)]``, by circulant embedding.

        Plain version, in the book's "All the algorithms": ``stationary``.

        Parameters
        ----------
        mean : float or array_like, shape (n,)
        first_row : array_like, shape (n,)
            The covariances at lags 0 to n - 1.

        Notes
        -----
        Set-up and each draw cost $O(n \log n)$. If the embedding is indefinite it is padded, to at
        most 16 times its length. If it still is, the matrix is factorised as a dense one, in
        $O(n^3)$ and for n up to 20,000. The law is exact to rounding in every case.

        Examples
        --------
        >>> import lecturelib as ll
        >>> ll.Gaussian.stationary(0, 0.9 ** np.arange(100_000)).sample(2, rng=1).shape
        (2, 100000)
        """
        return cls._of(mean, stationary_field(first_row))  # The steps are in stationary.py.

    @classmethod
    def on_grid(
        cls, mean: ArrayLike, kernel: Callable[..., Any], shape: Any, spacing: ArrayLike = 1
    ) -> Self:
        r"""A stationary field on a regular grid of one or two axes, by circulant embedding.

        A draw is flat, in C order: reshape it to ``shape``, and number the cell (i, j) as
        ``i * shape[1] + j``.

        Plain version, in the book's "All the algorithms": ``on_map``.

        Parameters
        ----------
        mean : float or array_like
            One number, or one for each cell, flat or in the grid's shape.
        kernel : callable
            ``kernel(*lags)`` is the covariance, given an array of lags for each axis. With two
            axes they may be negative, so the kernel can be tilted.
        shape : int or tuple of int
        spacing : float, or one for each axis

        Notes
        -----
        Set-up and each draw cost $O(n \log n)$ for $n$ cells. A kernel that is still large across
        the grid needs a padded torus, of at most $2^{24}$ cells, or failing that a dense factor,
        for n up to 20,000. The law is exact to rounding in every case.

        Examples
        --------
        >>> import lecturelib as ll
        >>> field = ll.Gaussian.on_grid(0, lambda s, t: np.exp(-np.hypot(s, t) / 10), (200, 300))
        >>> field.sample(rng=1).reshape(200, 300).shape
        (200, 300)
        """
        field = grid_field(kernel, shape, spacing)  # The steps are in grid.py and stationary.py.
        means = as_finite_array(mean, "mean")
        self = cls._of(means.ravel() if means.shape == as_shape(shape) else means, field)
        self._grid = as_shape(shape)
        return self

    @property
    def mean(self) -> Array:
        """The mean vector, read-only."""
        return _read_only(self._mean)

    @property
    def cov(self) -> Array:
        """The covariance matrix, read-only. It is formed on first use, for n up to 20,000."""
        if self._cov is None:
            check_order(self._centred.n, "cov", "estimate the entries that you need from draws")
            self._cov = self._centred.cov()
        return _read_only(self._cov)

    def condition(self, indices: ArrayLike, values: ArrayLike, *, method: str = "update") -> Self:
        """The law of the other components, given that ``X[indices] == values``.

        Plain versions, in the book's "All the algorithms": ``correct``, ``direct``.

        Parameters
        ----------
        indices : int or array_like
            As in NumPy: integers, of which negative ones count from the end, or a boolean mask.
            For a field from `on_grid`, the mask may have the grid's shape.
        values : float or array_like
            One for each index, or one for all.
        method : {"update", "direct"}
            As for `observe`, which gives the costs and the limits.

        Returns
        -------
        Gaussian
            The components not in ``indices``, in their old order and numbered from 0.

        Examples
        --------
        >>> import lecturelib as ll
        >>> g = ll.Gaussian(0, [[4, 2], [2, 2]]).condition([0], [2])
        >>> g.mean.tolist(), g.cov.tolist()
        ([1.0], [[1.0]])
        """
        return self._given(of_components(indices, values, self._grid or self._mean.shape), method)

    def observe(self, H: Any, z: ArrayLike, noise: Any = None, *, method: str = "update") -> Self:
        """The law of all the components, given $z = HX + η$ with independent Gaussian $η$.

        Plain version, in the book's "All the algorithms": ``observe``.

        Parameters
        ----------
        H : array_like or scipy.sparse matrix, shape (m, n) or (n,)
            A row for each observation.
        z : float or array_like, shape (m,)
            The values observed.
        noise : float or array_like, shape (m,) or (m, m), optional
            The covariance of $η$: one variance, $m$ variances or a matrix. By default it is 0.
        method : {"update", "direct"}
            Both give one law. ``"update"`` corrects a draw $X$ of this Gaussian to
            $X + K(z - HX + η)$, with the gain $K$ and a fresh $η$, and forms no $n × n$
            matrix. Set-up costs $m$ products with the covariance and $O(nm^2)$, and each draw
            $O(nm)$ more than an unconditional one. ``"direct"`` factorises the conditional
            covariance, in $O(n^3)$.

        Returns
        -------
        Gaussian

        Raises
        ------
        ValueError
            If observations without noise contradict each other or the prior, or lie too close
            together for a smooth prior to resolve.

        Notes
        -----
        An exact observation adds nothing, and is only checked, if the others fix it to within
        about 1e-7 of its standard deviation under the first prior. Noise counts down to 1e-13 of
        that standard deviation, or to 1e-7 if a draw takes more than 5,000 normals.

        Examples
        --------
        >>> import lecturelib as ll
        >>> g = ll.Gaussian(10, [[1]]).observe([1], 12, noise=1)
        >>> g.mean.round(6).tolist(), g.cov.round(6).tolist()
        ([11.0], [[0.5]])
        """
        posterior = self._given(of_combinations(H, z, noise, self._centred.n), method)
        posterior._grid = self._grid
        return posterior

    def __repr__(self) -> str:
        return f"<Gaussian of dimension {self._centred.n}>"

    @classmethod
    def _of(cls, mean: ArrayLike, centred: Centred) -> Self:
        self = cls.__new__(cls)
        self._mean, self._centred = one_each(mean, "mean", centred.n, "component"), centred
        return self

    def _given(self, data: Observations, method: str) -> Self:
        if as_choice(method, "method", ("update", "direct")) == "direct":
            check_order(self._mean[data.keep].size, "the conditional cov", 'use method="update"')
        update = Update(self._mean, self._centred, data)  # The steps are in conditioning.py.
        centred: Centred = Conditioned(self._centred, update)
        if method == "direct":
            cov, sd = Symmetric(centred.cov()), centred.sd
            centred = Factored(cov, factorize(cov))
            centred.sd = sd  # rounding stays on the prior's scale
        centred.finest = update.finest
        return self._of(update.mean[data.keep], centred)


def _read_only(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view


def prior_sd(law: Gaussian) -> Array:
    """Roughly, each standard deviation before any conditioning: the scale of rounding."""
    return law._centred.sd
