"""Call a user's function on a whole array, and get what it would give point by point."""

import math
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from .floats import EPS, Array

FEW = 4  # points, which cost less one by one than an array and its probes
DOUBTS = 1000  # probes to spend on arrays whose values are all 0, or not finite


class Pointwise:
    """``function`` as a map from n points, shape (n,) or (n, d), to n floats.

    What the function gives for one point is its meaning, and a whole array is a short cut. That
    can fail in silence: an ``np.sum`` meant for the data adds up the points as well. So a few of
    each array's values are computed again alone, and after one disagreement all are.

    NumPy's warnings are silenced: log(0) is a fair answer, and what a NaN means is for the caller
    to say. ``evaluations`` counts every value computed, the probes included. ``eps`` is the
    spacing of the floats that the function has returned, which is wider in single precision.
    """

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        if not callable(function):
            raise ValueError(f"{name} must be a function, but it is {function!r}")
        self.function, self.name, self.by_point = function, name, False
        if isinstance(function, np.vectorize) and function.otypes is None:
            # It gives every result the type of the first, so ``return 0`` would truncate them all.
            self.function, self.by_point = function.pyfunc, True
        self.evaluations, self.longest, self.doubts = 0, 0, DOUBTS
        self.eps = EPS

    def __call__(self, x: Array) -> Array:
        return self._each(x, self.at)

    def or_nan(self, x: Array) -> Array:
        """The same, with NaN wherever the function fails, as math.sqrt does just below zero."""
        return self._each(x, self.at_or_nan)

    def at(self, point: Any) -> float:
        """The value at one point; a failure becomes a ValueError that names the point."""
        try:
            return self._alone(point)
        except MemoryError:
            raise
        except Exception as error:
            values = None if isinstance(point, int) else self._together(np.array([point]))
            if values is not None:  # the function takes nothing but arrays
                return float(values[0])
            self.evaluations += 1
            raise ValueError(
                f"{self.name} failed at {point}: {type(error).__name__}: {error}"
            ) from error

    def at_or_nan(self, point: Any) -> float:
        try:
            return self.at(point)
        except ValueError:
            return math.nan

    def fault(self, point: Any) -> str:
        """What happens at a point that gave no usable value."""
        try:
            with np.errstate(all="ignore"):
                return f"{self.name}({point}) is {self.at(point)}"
        except ValueError as error:
            return str(error)

    def at_once(self, x: Array) -> Array | None:
        """The values from one call on the whole array, or None if that cannot be trusted."""
        values = None if self.by_point else self._together(x)
        if values is not None and not _is_elementwise(self.function) and not self._agree(x, values):
            self.by_point = True
            return None
        return values

    @np.errstate(all="ignore")
    def _each(self, x: Array, at: Callable[[Any], float]) -> Array:
        if x.dtype.kind in "iu" and len(x):
            # 20**k wraps round in int64, so pass floats or, failing that, Python's integers.
            exact = x.min() >= -(2**53) and x.max() <= 2**53
            values = self.at_once(x.astype(float)) if exact else None
            if values is not None and not np.isnan(values).any():
                return values
            if x.ndim == 1:
                distinct, where = np.unique(x, return_inverse=True)
                return np.array([at(k) for k in distinct.tolist()])[where]
        if len(x) > FEW and (values := self.at_once(x)) is not None:
            return values
        values = np.array([at(point) for point in x], dtype=float)
        self.by_point |= len(x) > FEW and not np.isnan(values).any()
        return values

    def _alone(self, point: Any) -> float:
        value = self.function(point.copy() if isinstance(point, np.ndarray) else point)
        if not isinstance(value, float):
            value = np.asarray(value)
            if value.size != 1 or value.dtype.kind in "cUS":
                raise TypeError(f"it returned {value!r}, not one real number")
            self._note_precision(value)
            value = value.item()
        self.evaluations += 1
        return float(value)

    def _together(self, x: Array) -> Array | None:
        # Given d points in d dimensions, `p[0] * p[1]` has the right shape by accident.
        points = np.concatenate([x, x[:1]]) if x.shape[1:] == x.shape[:1] else x.copy()
        try:
            if points.size == 1:  # some NumPy versions only warn at math.exp(one-element array)
                with warnings.catch_warnings(action="error", category=DeprecationWarning):
                    values = np.asarray(self.function(points))
            else:
                values = np.asarray(self.function(points))
        except MemoryError:  # Going on point by point would take hours.
            raise
        except Exception:
            return None
        n = len(points)
        if values.shape not in {(n,), (n, 1)} or values.dtype.kind not in "biuf":
            return None
        self.evaluations += n
        self._note_precision(values)
        return values.reshape(-1)[: len(x)].astype(float, copy=False)

    def _note_precision(self, values: Array) -> None:
        if values.dtype.kind == "f" and values.dtype.itemsize < 8:
            self.eps = max(self.eps, float(np.finfo(values.dtype).eps))

    def _agree(self, x: Array, values: Array) -> bool:
        """Whether the probes, each computed alone, give the array's values up to rounding."""
        pairs = []
        for i in self._probes(x, values):
            with suppress(Exception):  # a function that takes nothing but arrays has no other law
                pairs.append((self._alone(x[i]), float(values[i])))
        floor = 1e-13 * max((abs(a) for a, _ in pairs if math.isfinite(a)), default=0)
        close = partial(math.isclose, rel_tol=max(1e-9, 64 * self.eps), abs_tol=floor)
        if all(close(a, b) or (a != a and b != b) for a, b in pairs):
            return True
        if len(pairs) > 2 and all(a == 1 for a, _ in pairs) and len({b for _, b in pairs}) > 2:
            raise ValueError(
                f"{self.name} is 1 at any single point, and something else on an array; "
                "do not divide it by its own sum or maximum"
            )
        return False

    def _probes(self, x: Array, values: Array) -> Iterable[Any]:
        """Where an error would show. Values of 0, or that are not finite, agree by accident."""
        n = len(x)
        if n <= self.longest and 0 < abs(values[n // 2]) < math.inf:
            return [n // 2]
        telling = np.flatnonzero(np.isfinite(values) & (values != 0))
        if not len(telling):
            count = min(n, max(self.doubts, 2 * FEW))
            self.doubts -= count
            return np.linspace(0, n - 1, count).astype(int)
        middle, longer, self.doubts = telling[len(telling) // 2], n > self.longest, 0
        if not longer:
            return [middle]
        self.longest = n
        ends = [i // x[0:1].size for i in (x.argmin(), x.argmax())] if x.dtype.kind == "f" else []
        return {middle, telling[np.abs(values[telling]).argmax()], *ends}


class Quantile(Pointwise):
    """A quantile function, which must give finite numbers."""

    def __call__(self, u: Array) -> Array:
        x = super().__call__(u)
        if not np.isfinite(x).all():
            raise ValueError(
                f"{self.fault(u[np.isfinite(x).argmin()])}; a quantile function must be "
                "finite for every u in (0, 1), so check its formula and its parameters"
            )
        return x


def _is_elementwise(function: Any) -> bool:
    """NumPy's and SciPy's own functions need no probes, unless a user's class is behind them."""
    owner = getattr(function, "__self__", function)
    module = str(getattr(getattr(owner, "dist", owner), "__module__", ""))
    return isinstance(function, np.ufunc) or module.partition(".")[0] in ("numpy", "scipy")
