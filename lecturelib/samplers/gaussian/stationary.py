"""Stationary Gaussian vectors, by circulant embedding."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft, linalg, sparse

from .._core.floats import Array
from .._core.inputs import as_finite_array
from ._centred import Centred, Factored, Matrix
from ._covariance import MAX_ORDER, Symmetric, negligible, rounding_unit
from .factorize import factorize

MAX_LAGS = 2**24
FEW = 16  # up to this many shifted rows of Σ are summed faster than two FFTs are done


class Circulant(Centred):
    """A corner, of the given ``shape``, of a stationary field on a circle or a torus.

    The Fourier transform diagonalises that field's covariance, so its Fourier coefficients are
    independent, with variances in proportion to the eigenvalues. A draw is one inverse FFT.
    """

    first_row: Array | None = None  # Σ exactly as it was given

    def __init__(self, shape: tuple[int, ...], eigenvalues: Array) -> None:
        self.shape, self.eigenvalues = shape, eigenvalues
        self.n, self.width = math.prod(shape), 2 * eigenvalues.size
        self.period = (*eigenvalues.shape[:-1], 2 * (eigenvalues.shape[-1] - 1))
        self.amplitude = np.sqrt(eigenvalues * math.prod(self.period) / 2)
        self.amplitude[..., [0, -1]] *= np.sqrt(2)  # the imaginary part of these is dropped

    def colour(self, Z: Array) -> Array:
        # A new array: Z may be a slice whose complex view has strides that SciPy 1.18 refuses.
        coefficients = Z.view(complex).reshape(len(Z), *self.amplitude.shape) * self.amplitude  # 3.
        return self._corner(coefficients).reshape(len(Z), self.n)  # 4. an inverse FFT, cut to size

    def _corner(self, coefficients: Array) -> Array:
        whole = fft.irfftn(coefficients, self.period, overwrite_x=True)
        return whole[(..., *map(slice, self.shape))]

    @cached_property
    def _rows(self) -> Array:
        """Σ, with an axis for each of the grid's twice over. Its rows are windows of one array."""
        c = fft.irfftn(self.eigenvalues, self.period)  # the covariances that the draws really have
        lags = c[np.ix_(*(np.arange(1 - n, n) for n in self.shape))]
        return np.flip(sliding_window_view(lags, self.shape), tuple(range(len(self.shape))))

    def cross(self, H: Matrix) -> Array:
        product = np.zeros((H.shape[0], *self.shape))
        for i, out in enumerate(product):
            h = H[i : i + 1]
            if sparse.issparse(h) and h.nnz <= FEW:
                for j, weight in zip(h.indices, h.data, strict=True):
                    out += weight * self._rows[np.unravel_index(j, self.shape)]
            else:
                weights = (h.toarray() if sparse.issparse(h) else h).reshape(self.shape)
                out[:] = self._corner(self.eigenvalues * fft.rfftn(weights, self.period))
        return product.reshape(H.shape)

    @cached_property
    def sd(self) -> Array:
        return np.full(self.n, np.sqrt(abs(self._rows.flat[0])))

    def cov(self) -> Array:
        if self.first_row is not None:
            return linalg.toeplitz(self.first_row)
        return self._rows.reshape(self.n, self.n).copy()

    @property
    def rows(self) -> int:
        return super().rows if len(self.shape) == 1 else max(1, 2**16 // self.width)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_rows"}


def embedded(ring: Array, shape: tuple[int, ...], eps: float) -> Circulant | None:
    """The field whose covariances round the circle or torus are ``ring``, if there is one."""
    eigenvalues = fft.rfftn(ring).real
    # Raising the negative eigenvalues to 0 moves no covariance by more than about their mean.
    if np.maximum(-eigenvalues, 0).mean() > negligible(math.prod(shape), eps) * ring.flat[0]:
        return None
    return Circulant(shape, np.maximum(eigenvalues, 0))


def stationary_field(first_row: ArrayLike) -> Centred:
    """Embed the Toeplitz matrix in a circulant that is a covariance, or else factorise it."""
    c, eps = _as_first_row(first_row), rounding_unit(first_row)
    for row in _paddings(c):
        if field := embedded(np.concatenate([row, row[-2:0:-1]]), c.shape, eps):
            field.first_row = c
            return field
    if len(c) > MAX_ORDER:
        raise ValueError(
            f"every circulant embedding tried for first_row is indefinite, and its {len(c):,} "
            f"entries are above the limit of {MAX_ORDER:,} for a dense factor; check that it is "
            "a covariance and, if so, continue it to lags at which it has died away"
        )
    cov = Symmetric(linalg.toeplitz(c), "the Toeplitz matrix of first_row", eps)
    return Factored(cov, factorize(cov))


def _as_first_row(first_row: ArrayLike) -> Array:
    c = as_finite_array(first_row, "first_row").copy()
    if c.ndim != 1 or not c.size:
        raise ValueError(
            f"first_row has shape {c.shape}; give a list of the covariances at lags 0, 1, 2, ..."
        )
    if c[0] < 0:
        raise ValueError(f"first_row[0] is {c[0]}; it is the variance, so it cannot be negative")
    lag = int(np.abs(c).argmax())
    if abs(c[lag]) > c[0] * (1 + rounding_unit(first_row) ** 0.5):
        raise ValueError(
            f"first_row[{lag}] is {c[lag]}, so the matrix is not positive semidefinite; "
            f"no covariance can be larger in size than the variance, first_row[0] = {c[0]}"
        )
    return c


def _paddings(c: Array) -> Iterator[Array]:
    """Rows of two or more entries that begin with ``c``, the cheapest to transform first.

    Any continuation gives the right law if its circulant has no negative eigenvalue, since the
    added lags never join two components that are kept. A poor guess costs only an FFT.
    """
    last = max(len(c) - 1, 1)
    fast = fft.next_fast_len(last, real=True)
    yield _continued(c, fast)
    if fast > last:
        yield c
    for growth in (2, 4, 8, 16):
        if growth * fast <= MAX_LAGS:
            yield _continued(c, growth * fast)


def _continued(c: Array, last: int) -> Array:
    """Continue log c as a parabola, which is exact for exp(-d) and exp(-d²), or else hold c."""
    stride = max(1, len(c) // 2000)  # differences between neighbours would be mostly rounding
    tail = c[::-stride][:3]
    t = np.arange(1, last - len(c) + 2) / stride
    if len(tail) < 3 or not 0 < tail[0] < tail[1] < tail[2]:
        return np.concatenate([c, np.full(len(t), c[-1])])
    near, far = np.log(tail[0] / tail[1]), np.log(tail[1] / tail[2])
    slope, curvature = min(near + (near - far) / 2, 0), min(near - far, 0)
    return np.concatenate([c, c[-1] * np.exp(slope * t + curvature * t**2 / 2)])
