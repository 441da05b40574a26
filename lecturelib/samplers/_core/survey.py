"""Find where a density has its mass, with no hint of its place or its scale."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from .floats import Array
from .functions import Pointwise
from .inputs import as_finite_array, as_support
from .scan import cell_widths, close_in, evenly, far_out, grids, lone_features, summits
from .underflow import USE_LOGARITHMS, Logarithm, check_no_mass_is_lost

NEGLIGIBLE = 1e-15  # a proportion of the mass
EVEN_GRIDS = (2**12, 2**14, 2**16, 2**18)  # the gaps of the first even grid, and of closer looks
GAPS_PER_FEATURE = 2**13
MOST_HALVINGS = 200
STEP_FROM_0 = 1e-12  # The very next float would overrate a pole there.
PATIENCE_SECONDS = 4.0  # for finding any mass at all
HINT = "give support=(lower, upper) if the formula holds only there"


class NoMassError(ValueError):
    """The function was 0 at every point tried."""


class Survey:
    """A density, scaled to be near 1, with its values ``y`` on a wide scan ``x`` and its ``peaks``.

    With ``log``, the user's function is the logarithm of the density. A formula may fail, or give
    NaN or inf, beyond a place where it has fallen to 0. The survey is ``unsettled`` if its closest
    look still found narrow features that the earlier ones had missed.
    """

    @np.errstate(all="ignore")
    def __init__(
        self,
        density: Callable[..., Any],
        support: Any,
        points: Any = None,
        *,
        log: bool = False,
        name: str = "density",
        even_grids: tuple[int, ...] = EVEN_GRIDS,
    ) -> None:
        self.f, self.is_log = Pointwise(density, name), log
        self.log_f = Logarithm(self.f, log)
        self.lower, self.upper = as_support(support)
        self.inner = math.nextafter(self.lower, self.upper), math.nextafter(self.upper, self.lower)
        self.named = as_finite_array([] if points is None else points, "points").ravel()
        for point in self.named[(self.named < self.lower) | (self.named > self.upper)]:
            raise ValueError(
                f"points has {point}, outside the support ({self.lower}, {self.upper})"
            )
        special = np.array([p for p in (self.lower, 0, self.upper) if math.isfinite(p)])
        self.fixed = special[(self.lower <= special) & (special <= self.upper)]

        self._find_some_mass(even_grids[0])
        if math.isinf(self.upper - self.lower):
            self._cover_the_mass(even_grids[0])
        tops = self._find_peaks(even_grids[1:])
        coarse = self.x
        self._add_tops(np.append(tops, self.named))
        self._rescale()
        self.peaks = np.union1d(self.named, self._snapped(self._onto_poles(tops), coarse))
        self._check_values()

    def __call__(self, x: Array) -> Array:
        """The scaled density."""
        values = self.f.or_nan(x)
        with np.errstate(over="ignore"):
            y = self._scaled(values)
            if not len(y) or y.min() >= 0 and y.max() < 1e300:
                return y
            y = self._scaled(self._values(x, values))
        failed = np.isnan(y)
        for point in x[failed][self.sound[np.searchsorted(self.x, x[failed]) - 1]][:1]:
            raise self._undefined(point)
        return self._checked(x, np.where(failed, 0, np.minimum(y, 1e300)))

    def power(self, place: Any, side: int) -> Array:
        """α, if the density is like 1/distance^α on that side of each place, and otherwise 0."""
        d = np.where(
            place, 2.0**12 * np.spacing(np.abs(place)), 2.0**-200 * np.abs(self.span).max()
        )
        x = (place + side * np.multiply.outer([1, 4, 16], d)).clip(*self.inner)
        h = self.log_f.of(self._values(x.ravel())).reshape(x.shape)
        with np.errstate(invalid="ignore"):
            slopes = -np.diff(h, axis=0) / math.log(4)  # A jump makes only one of the two steep.
            return np.where(
                ((slopes > 0.005) & (slopes < np.inf)).all(axis=0), slopes.mean(axis=0), 0
            )

    def poles(self) -> Array:
        """The peaks, ends or 0 at which the density seems to grow without bound."""
        # Far out in a tail, floats are so sparse that an ordinary ripple could pass for a pole.
        j = self.x.searchsorted(self.peaks)
        heights = self.y.take([j - 1, j], mode="clip").max(axis=0)
        places = np.union1d(self.peaks[heights > 1e-3], self.fixed)
        return places[np.maximum(self.power(places, -1), self.power(places, 1)) > 0]

    # The search

    def _find_some_mass(self, gaps: int) -> None:
        """Scan one grid after another, until the density is positive at some point."""
        self.x = self.values = np.zeros(0)
        start = time.monotonic()
        for grid in grids(self.lower, self.upper, self.named, gaps):
            kept = slice(None, None, len(self.x) // 2000 + 1)  # Few of the zeros are needed.
            self.x, self.values = self.x[kept], self.values[kept]
            self._add(grid)
            if len(self.x) > 2 and (self.values > (-np.inf if self.is_log else 0)).any():
                return
            for point in [] if self.is_log else self.x[self.values < 0][:1]:
                raise self._negative(point)
            if len(self.x) and np.isnan(self.values).all():
                raise self._undefined(self.x[len(self.x) // 2])
            if time.monotonic() - start > PATIENCE_SECONDS:
                break
        raise NoMassError(
            f"{self.f.name} is {'-inf' if self.is_log else 0} wherever it was tried; say where "
            f"its mass is with support= or points= or, if it underflows, {USE_LOGARITHMS}"
        )

    def _cover_the_mass(self, gaps: int) -> None:
        """On an infinite support, add the even grid that a finite one has from the start."""
        open_ends = [
            i for i, end in ((0, self.lower), (len(self.x) - 1, self.upper)) if math.isinf(end)
        ]
        if self.log_f.of(self.values).argmax() in open_ends:  # The mass may lie further out.
            self._add(far_out())
        h = self.log_f.of(self.values)
        high = np.flatnonzero(h > h.max() - 20)
        first, last = self.x.take([high[0] - 1, high[-1] + 1], mode="clip").tolist()
        self._add(evenly(first, last, gaps))

    def _find_peaks(self, closer_looks: tuple[int, ...]) -> Array:
        """Climb every peak. While some features were met only by luck, scan more finely."""
        tops, lone, _ = self._climb()
        self.unsettled = False
        for gaps in closer_looks:
            if not len(lone):
                break
            margin = max(np.ptp(lone), np.abs(lone).max() / 4)
            near = max(lone[0] - margin, self.lower), min(lone[-1] + margin, self.upper)
            self._add(evenly(*near, min(gaps, EVEN_GRIDS[-1])))
            self._add(evenly(self.lower, self.upper, gaps))
            known = len(lone)
            tops, lone, all_have_slopes = self._climb()
            self.unsettled = len(lone) > known
            # A peak with slopes shows from afar. A bin of a histogram shows only if it is hit.
            if all_have_slopes and not self.unsettled and gaps >= GAPS_PER_FEATURE * len(lone):
                break
        return tops

    def _climb(self) -> tuple[Array, Array, bool]:
        """The peaks' tops; the features that only one point shows; whether each led further up."""

        def log_f(x: Array) -> Array:
            return self.log_f.of(self._values(x))

        h = self.log_f.of(self.values)
        i, tops = summits(log_f, self.x, h, 0.35)
        climbed = h.copy()
        climbed[i] = np.maximum(h[i], log_f(tops))
        lone = lone_features(self.x, np.exp(climbed - climbed.max()))
        return tops, self.x[lone], bool(np.all(climbed[lone] > h[lone]))

    def _add_tops(self, tops: Array) -> None:
        """Add the tops to the scan, and points at every distance from those that it only grazed."""
        tops = tops.clip(*self.inner)
        j = self.x.searchsorted(tops)
        beside = np.clip([j - 1, j, j + 1], 0, len(self.x) - 1)
        lowest = self.log_f.of(self.values[beside]).min(axis=0)
        grazed = lowest < self.log_f.of(self._values(tops)) - math.log(2)
        gaps, centres = np.ptp(self.x[beside], axis=0)[grazed], tops[grazed]
        new = [tops]
        for _ in range(MOST_HALVINGS):
            gaps = gaps / 2
            distinct = gaps > 1e-14 * np.abs(centres)
            gaps, centres = gaps[distinct], centres[distinct]
            if not len(centres):
                break
            new += [centres - gaps, centres + gaps]
        self._add(np.concatenate(new))

    def _onto_poles(self, tops: Array) -> Array:
        """At a pole itself a formula gives inf, NaN or 0, so a climb ends one float from it."""
        for side in (-1, 1):
            beside = np.nextafter(tops, side * np.inf).clip(*self.inner)
            fails = np.flatnonzero(self.log_f(beside) == -np.inf)
            poles = fails[self.power(tops[fails], -side) > 0]
            tops[poles] = beside[poles]
        return tops

    def _snapped(self, tops: Array, scan: Array) -> Array:
        """Move to 0, or to an end, each top whose climb stopped just short of it."""
        for p, j in zip(self.fixed, scan.searchsorted(self.fixed), strict=True):
            beside = scan[max(j - 1, 0) : j + 1]
            tops[(min(p, beside[0]) <= tops) & (tops <= max(p, beside[-1]))] = p
            # A climb also stops early on a top that is level to every digit.
            level = self.y[self.x.searchsorted(beside)].min() >= self.y.max() * (1 - 1e-12)
            tops[level & (np.abs(tops - p) < 1e-6 * self.mass)] = p
        return tops

    def _add(self, x: Array) -> None:
        """Evaluate the function at more points, and put them into the scan."""
        x = np.sort(x[(self.lower < x) & (x < self.upper)], kind="stable")
        x = x[np.diff(x, prepend=-np.inf) > 0]
        if not len(self.x):
            self.x, self.values = x, self._values(x)
            return
        x = x[self.x.take(self.x.searchsorted(x), mode="clip") != x]
        if len(x):
            at = self.x.searchsorted(x)
            self.x, self.values = (
                np.insert(self.x, at, x),
                np.insert(self.values, at, self._values(x)),
            )

    def _rescale(self) -> None:
        """Choose the unit of height, and find the mass and the span of the points that hold it."""
        h = self.log_f.of(self.values)
        masses = np.exp(h - h.max()) * cell_widths(self.x)
        typical = masses.argmax()
        self.unit = self.values[typical]
        y = self._scaled(self.values)
        self.y = self._checked(self.x, np.where(np.isnan(y), 0, np.minimum(y, 1e300)))
        self.mass = masses.sum() * np.exp(h.max() - h[typical])
        self.matters = masses > NEGLIGIBLE * masses.sum()
        self.span = self.x[self.matters][[0, -1]]
        self.sound = np.append(self.matters[1:] & self.matters[:-1], False)  # right of each point

    # The values, and what may be wrong with them

    def _scaled(self, values: Array) -> Array:
        return np.exp(values - self.unit) if self.is_log else values / self.unit

    def _values(self, x: Array, values: Array | None = None) -> Array:
        """NaN where the formula fails. A lone such point, like 0 in sin(x)/x, is stepped over."""
        values = self.f.or_nan(x) if values is None else values
        bad = ~(values < np.inf) if self.is_log else ~np.isfinite(values)
        if bad.any():
            step = np.where(x[bad], 2 * np.spacing(x[bad]), STEP_FROM_0)
            beside = self.f.or_nan((x[bad] + step).clip(*self.inner))
            values = values.copy()
            values[bad] = np.where(beside < np.inf, beside, np.nan)
        return values

    def _checked(self, x: Array, y: Array) -> Array:
        if y[i := y.argmin()] < -1e-12:
            raise self._negative(x[i])
        return np.maximum(y, 0)

    def _check_values(self) -> None:
        """Wherever the formula begins to fail, the density must have fallen nearly to 0."""
        failed = np.isnan(self.values)
        before = np.flatnonzero(self.matters[:-1] & failed[1:])
        after = np.flatnonzero(failed[:-1] & self.matters[1:]) + 1

        def fails(x: Array) -> Array:
            return np.isnan(self._values(x.ravel())).reshape(x.shape)

        good, bad = close_in(
            fails, self.x[np.append(before, after)], self.x[np.append(before + 1, after - 1)]
        )
        for point in bad[self._scaled(self._values(good)) > 1e-3][:1]:
            raise self._undefined(point)
        check_no_mass_is_lost(self.log_f, self.x, self.log_f.of(self.values))

    def _negative(self, x: float) -> ValueError:
        return ValueError(
            f"{self.f.fault(x)}, which is negative; give a density, not its log (for that, say "
            f"log=True), and {HINT}"
        )

    def _undefined(self, x: float) -> ValueError:
        return ValueError(
            f"{self.f.fault(x)}, beside its mass; it must be a finite number with a finite "
            f"integral, so check the formula, and {HINT}. If it overflows, {USE_LOGARITHMS}"
        )
