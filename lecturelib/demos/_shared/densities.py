"""Make a density that the reader brings fit for a picture."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from lecturelib.samplers._core.floats import Array
from lecturelib.samplers._core.functions import Pointwise
from lecturelib.samplers._core.scan import grids
from lecturelib.samplers._core.survey import NoMassError, Survey

WAY_OUT = "say where it lives with support=(a, b)"
EXAMPLE = 2  # the failure quoted is the one nearest to ±2, which reads better than one at -1e-12


class Forgiving:
    """A reader's density, or with ``log`` its logarithm, that has no mass wherever it fails.

    `complaint` says what went wrong, so a demo can show the message and go on.
    """

    def __init__(self, function: Callable[..., Any], *, log: bool = False) -> None:
        self.function = Pointwise(function, "Your function")
        self.nothing = -np.inf if log else 0.0
        self.failure: tuple[float, str] | None = None
        self.innermost = math.inf  # the failure nearest to 0

    @np.errstate(all="ignore")
    def __call__(self, x: Array) -> Array:
        values = self.function.or_nan(x)
        bad = np.flatnonzero(~self._usable(values))
        failed, values = x[bad], np.where(self._usable(values), values, self.nothing)
        if 0 < len(bad) <= 8:  # A lone point, such as 0 in sin(x)/x, has no mass and is no fault.
            step = 1e-6 * np.maximum(1, np.abs(failed))
            before, after = (self.function.or_nan(failed + side) for side in (-step, step))
            lone = self._usable(before) & self._usable(after)
            values[bad[lone]], failed = (before[lone] + after[lone]) / 2, failed[~lone]
        if len(failed):
            self.innermost = min(self.innermost, failed[np.abs(failed).argmin()], key=abs)
            self._note(failed[np.abs(np.abs(failed) - EXAMPLE).argmin()])
        return values

    def complaint(self, window: tuple[float, float]) -> str:
        """A failure, unless they are all far outside the picture: exp overflows there."""
        lower, upper = window
        if self.failure is None or abs(self.innermost - lower) > 20 * (upper - lower):
            return ""
        return f"{self.failure[1]}. The density is taken as 0 wherever it fails; {WAY_OUT}."

    def _usable(self, values: Array) -> Array:
        return (values >= self.nothing) & (values < np.inf)

    def _note(self, x: float) -> None:
        distance = abs(abs(x) - EXAMPLE)
        if self.failure is None or distance < self.failure[0]:
            try:
                what = f"gave {self.function.at(x):.3g}"
            except ValueError as error:
                what = f"raised {type(error.__cause__).__name__} ({error.__cause__})"
            self.failure = distance, f"Your function {what} at x = {x:.3g}"


class View:
    """What a picture of ``density`` needs, from the library's ``survey`` of its mass.

    ``window`` is an interval to plot, and ``log_mass`` the logarithm of the integral.
    """

    @np.errstate(all="ignore")
    def __init__(self, density: Forgiving, support: tuple[float, float]) -> None:
        self.survey = _surveyed(density, support)
        d = np.ptp(self.survey.span) * np.geomspace(1e-12, 1e-2, 201)
        beside_poles = np.add.outer(self.survey.poles(), np.append(-d, d))
        inside = (support[0] < beside_poles) & (beside_poles < support[1])
        self.x = np.union1d(self.survey.x, beside_poles[inside])
        for _ in range(3):
            self._integrate(density)
            first, last = self.quantile([1e-4, 1 - 1e-4])
            self.x = np.union1d(self.x, np.linspace(first, last, 1001))
        self._check_finite(self._integrate(density), support, log=density.nothing != 0)

        first, low, self.median, high, last = self.quantile([1e-3, 0.25, 0.5, 0.75, 1 - 1e-3])
        self.spread = (high - low) / 2
        first, last = max(first, low - 7 * self.spread), min(last, high + 7 * self.spread)
        margin = 0.08 * (last - first)
        self.window = max(first - margin, support[0]), min(last + margin, support[1])
        if self.window[1] - self.window[0] > 0.7 * (support[1] - support[0]):
            self.window = support

    def quantile(self, levels: list[float]) -> Array:
        return np.interp(levels, self.cdf, self.x)

    def rounded(self, text: str) -> str:
        """``text`` with long decimals cut to three digits, or more for a window far from 0."""
        lower, upper = self.window
        digits = 3 + round(math.log10(max(1, max(-lower, upper) / (upper - lower))))
        decimal = r"\d+\.\d{4,}(e[-+]\d+)?"
        return re.sub(decimal, lambda found: f"{float(found[0]):.{digits}g}", text)

    def _integrate(self, density: Forgiving) -> Array:
        """Set ``cdf`` and ``log_mass``, and return the log density on the grid."""
        values = density(self.x)
        with np.errstate(divide="ignore"):
            logs = np.log(values) if density.nothing == 0 else values
        heights = np.exp(logs - logs.max())
        areas = np.append(0, np.cumsum((heights[1:] + heights[:-1]) / 2 * np.diff(self.x)))
        self.cdf = areas / areas[-1]
        self.log_mass = float(logs.max() + np.log(areas[-1]))
        return logs

    def _check_finite(self, logs: Array, support: tuple[float, float], *, log: bool) -> None:
        """Refuse a density that overflows, or still gathers mass where the grid ends."""
        alive = np.flatnonzero(logs > -np.inf)
        for side, end in zip((0, -1), support, strict=True):
            x, height = self.x[alive[side]], logs[alive[side]]
            reach = abs(x - end) if math.isfinite(end) else np.ptp(self.x) / 2
            gathers = x == self.x[side] and height + math.log(reach) > self.log_mass - 4.5
            overflows = not log and height == logs.max() > 300
            if gathers or overflows:
                hint = ", and check that it is a logarithm" if log else ""
                raise ValueError(
                    f"Your density seems to have an infinite integral as x goes to {end:g}; "
                    f"{WAY_OUT}{hint}."
                )


def _surveyed(density: Forgiving, support: tuple[float, float]) -> Survey:
    x = next(grids(*support, named=np.zeros(0), gaps=100))
    x = x[(support[0] < x) & (x < support[1])][::5]
    # A function that fails everywhere is not worth a long search, with a class waiting.
    if np.isnan(density.function.or_nan(x)).all():
        density(x)  # This notes the failure.
    else:
        with suppress(NoMassError):
            return Survey(density, support, log=density.nothing != 0)
    if density.failure:
        raise ValueError(f"{density.failure[1]}.")
    raise ValueError(f"Your density is 0 wherever it was tried; {WAY_OUT}.")
