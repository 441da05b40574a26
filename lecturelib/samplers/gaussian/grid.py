"""A stationary field on a line or a map, by embedding its grid in a torus."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import fft

from .._core.draws import BLOCK, as_shape
from .._core.floats import Array
from .._core.functions import Pointwise
from .._core.inputs import as_finite_array
from ._centred import Centred, Factored
from ._covariance import MAX_ORDER, Symmetric
from .factorize import factorize
from .stationary import embedded

PADDINGS = (1, 1.25, 1.5, 2, 3, 4, 6, 8, 12, 16)
MOST_CELLS = 2**24  # of a torus that is padded
AT_LAG_0 = (
    ". If the formula has only a limit at lag 0, as Matérn's does, put the variance there with "
    "np.where(r == 0, variance, formula), where r is the distance"
)


def grid_field(kernel: Callable[..., Any], shape: Any, spacing: Any) -> Centred:
    """The smallest torus on which the kernel is still a covariance, or else a dense factor."""
    shape, steps = _as_grid(shape, spacing)
    n = math.prod(shape)
    name = f"kernel, which is given {len(shape)} lag(s), one for each axis,"
    k = Pointwise((lambda h: kernel(*h.T)) if callable(kernel) else kernel, name)
    for padding in PADDINGS if n > 1000 else PADDINGS[:4]:
        # 1. At least twice the grid, so that no two of its points are nearer round the back.
        sides = [padding * max(shape) if padding > 2 else padding * m for m in shape]
        period = [2 * fft.next_fast_len(math.ceil(side), real=True) for side in sides]
        if padding > 1 and math.prod(period) > MOST_CELLS:
            break
        ring = _covariances(k, [np.fft.ifftshift(np.arange(M) - M // 2) for M in period], steps)
        if padding == 1:
            _check_kernel(ring, shape, steps, k.eps)
            near = ring
        if field := embedded(ring, shape, k.eps):  # 2. the eigenvalues, by an FFT
            return field
    if n > MAX_ORDER:
        raise ValueError(
            f"every embedding tried for the kernel is indefinite, and {n:,} points are above the "
            f"limit of {MAX_ORDER:,} for a dense factor; check that it is a covariance and, if so, "
            "shorten its length scale or use a coarser grid"
        )
    cells = np.indices(shape, np.int32).reshape(len(shape), n)
    matrix = near[tuple(i[:, None] - i for i in cells)]
    cov = Symmetric(matrix, "the kernel's matrix on the grid", k.eps)
    return Factored(cov, factorize(cov))


def _as_grid(shape: Any, spacing: Any) -> tuple[tuple[int, ...], Array]:
    try:
        sides = as_shape(shape)
    except ValueError:
        sides = ()
    if len(sides) not in (1, 2) or not 0 < math.prod(sides) <= MOST_CELLS:
        raise ValueError(
            f"shape is {shape!r}; give one or two positive integers, with at most "
            f"{MOST_CELLS:,} points in all"
        )
    steps = as_finite_array(spacing, "spacing")
    if steps.shape not in ((), (len(sides),)) or (steps <= 0).any():
        raise ValueError(f"spacing is {spacing!r}; give one positive number, or one for each axis")
    return sides, np.full(len(sides), steps)


def _covariances(kernel: Pointwise, lags: list[Array], steps: Array) -> Array:
    """The kernel at every combination of the lags. On a line it is given only their sizes."""
    ring = np.empty([len(axis) for axis in lags])
    rows = max(1, 4 * BLOCK // ring[0].size)
    for start in range(0, len(ring), rows):
        axes = np.meshgrid(lags[0][start : start + rows], *lags[1:], indexing="ij")
        h = np.stack(axes if len(lags) > 1 else [abs(axes[0])], -1).reshape(-1, len(lags)) * steps
        values = kernel(h)
        for i in np.flatnonzero(~np.isfinite(values))[:1]:
            advice = "" if h[i].any() else AT_LAG_0
            raise ValueError(
                f"kernel{tuple(h[i].tolist())} is {values[i]}; it must be finite{advice}"
            )
        ring[start : start + rows] = values.reshape(axes[0].shape)
    return ring


def _check_kernel(ring: Array, shape: tuple[int, ...], steps: Array, eps: float) -> None:
    lags = ring[np.ix_(*(np.arange(1 - m, m) for m in shape))]
    for excess, fault in (
        (np.abs(lags - np.flip(lags)), "differs from that at the opposite lags; is abs missing?"),
        (np.abs(lags) - ring.flat[0], "is larger in size than at lag 0, so it is no covariance"),
    ):
        if excess.max() > max(1e-9, 16 * eps) * abs(ring.flat[0]):
            h = (np.unravel_index(excess.argmax(), lags.shape) - np.subtract(shape, 1)) * steps
            raise ValueError(f"kernel{tuple(h.tolist())} {fault}")
