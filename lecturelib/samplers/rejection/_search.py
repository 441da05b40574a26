"""Where to look at f/g in one variable, and where floating point lets its value be trusted."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._core.errors import EnvelopeError
from .._core.floats import Array
from .._core.underflow import Logarithm, check_no_mass_is_lost
from ._guards import Density
from .proposal import Proposal, density_of

FARTHEST = 1e100
FARTHEST_INTEGER = 10**4  # beyond the proposal's draws; a pmf may well compute k! exactly
NEAREST = 1e-12  # to an end, in units of the proposal's spread; any nearer, 1 - exp(-x) is noise
STRIDE_BY_POINT = 8  # A function that takes no arrays is given only one point in this many.
LOG_TAIL = -16.0  # below 1e-7 of its peak, f may be rounding left by a subtraction
LOG_GONE = -50.0  # a ratio that is this far below its peak, and falling, needs no extrapolation
LOG_TINY = -690.0  # a little above underflow
LOG_NEGLIGIBLE = -230.0  # where f is 1e-100 of its peak, its formula is allowed to break down
UNDERFLOW_ADVICE = (
    "write its logarithm as a sum, and give that to Rejection, RatioOfUniforms or "
    "NumericalInverse with log=True"
)


class Ratio:
    """log f/g on ``support``, and -inf wherever f is 0 or a value cannot be trusted."""

    def __init__(
        self, density: Callable[..., Any], proposal: Proposal, support: tuple[float, float]
    ) -> None:
        self.f, self.g = Density(density, "density"), density_of(proposal)
        self.lower, self.upper = support
        draws = proposal.sample(4000, rng=0)
        if draws.ndim != 1 or draws.dtype.kind not in "iuf":
            raise ValueError(
                "envelope_constant searches in one real variable, but the proposal draws "
                f"values like {draws[0]}; bound f/g by hand"
            )
        self.discrete = draws.dtype.kind != "f"
        self.draws = draws[np.isfinite(draws)].astype(float)
        low, middle, high = np.quantile(self.draws, [0.25, 0.5, 0.75])
        self.centre = float(np.clip(middle, *support))
        self.spread = min(float(high - low) or 1.0, self.upper - self.lower)
        self.first, self.last = self._reach(self.lower, -1), self._reach(self.upper, 1)
        self.log_peak, self.log_floor, self.stride = 0.0, -math.inf, 1

    def __call__(self, x: Array) -> Array:
        points = self._snap(np.clip(x, self.first, self.last)).ravel()
        log_f, log_g = self.f.log_or_nan(points), self.g.log_or_nan(points)
        self._check_covered(points, log_f, log_g)
        return self._trusted(log_f, log_g).reshape(x.shape)

    def survey(self) -> tuple[Array, Array, Array]:
        """Sorted points all over the support, with r and log f at each."""
        grid = self._grid()
        for function in (self.f, self.g):
            function.or_nan(self._snap(self.draws[:64]))  # This shows whether it takes arrays.
        if (self.f.by_point or self.g.by_point) and len(grid) > 25_000:
            self.stride = STRIDE_BY_POINT
        x = np.append(grid[: -1 : self.stride], grid[-1:])
        f, log_g = self.f.or_nan(x), self.g.log_or_nan(x)
        peak = f[np.isfinite(f)].max(initial=0)
        self.f.log(x[f < -1e-12 * peak][:1])  # raises, naming the point
        with np.errstate(divide="ignore"):
            log_f = np.log(np.maximum(f, 0))
            self.log_peak = float(np.log(peak))
        if not self.discrete:
            log_density = Logarithm(self.f, is_log=False)
            check_no_mass_is_lost(log_density, x, log_density.of(f), UNDERFLOW_ADVICE)
        self._check_defined(x, log_f, log_g)
        self._check_covered(x, log_f, log_g)
        r = self._trusted(log_f, log_g)
        if r.max(initial=-np.inf) == -np.inf:
            raise ValueError(
                f"density is 0, or underflows, at all {len(x):,} points searched; give a "
                f"support that closely surrounds its mass, or {UNDERFLOW_ADVICE}"
            )
        return x.astype(float), r, log_f

    def distrust_noise(self, x: Array, jumps: Array) -> bool:
        """Raise the least f that is trusted, if r jumps between neighbouring floats in a tail."""
        log_f = self.f.log_or_nan(self._snap(x))
        noisy = (jumps > 1e-4) & (jumps < np.inf) & (log_f < self.log_peak + LOG_TAIL)
        if np.count_nonzero(noisy) < 3:
            return False
        floor = (log_f[noisy] + np.log(1e5 * np.minimum(jumps[noisy], 1))).max()
        self.log_floor = min(floor, self.log_peak + LOG_TAIL)
        return True

    def open_ends(self, x: Array, r: Array) -> Iterator[tuple[float, Array]]:
        """Each end that the search stops short of, with four points that approach it."""
        seen = np.flatnonzero(r > -np.inf)
        for end, i, side in ((self.lower, seen[0], -1), (self.upper, seen[-1], 1)):
            if 0 <= i + side < len(x):
                if not self._fades(x[i], x[i + side]):
                    continue
                if self.f.log_or_nan(self._snap(x[[i + side]]))[0] == np.inf:
                    end = float(x[i + side])  # the density begins at a pole that g shares
            elif self.discrete and abs(end - x[i]) < 1:
                continue
            if len(seen) > 1 and r[i] < min(r.max() + LOG_GONE, r[i - side]):
                continue
            gap, span = abs(end - x[i]), abs(x[i] - self.centre)
            if gap < self.spread or (gap < span and not self.discrete):
                factor = np.clip((self.spread / gap) ** (1 / 8), 1.5, 30)
                yield end, end - side * gap * factor ** np.arange(3.0, -1, -1)
            elif side * (x[i] - self.centre) > 0:
                factor = max((span / self.spread) ** (1 / 8), 1.25)
                points = self.centre + side * span / factor ** np.arange(3.0, -1, -1)
                yield end, np.append(points[:-1], x[i])

    def _fades(self, inside: float, outside: float) -> bool:
        """Whether the ratio is lost between two points by underflow, and not because f ends."""
        x = self._snap(np.array([inside, outside]))
        log_f, log_g = self.f.log_or_nan(x), self.g.log_or_nan(x)
        if log_f[1] > LOG_TINY and log_g[1] == -np.inf and log_g[0] > LOG_NEGLIGIBLE * 2:
            raise _uncovered(x[1])
        return bool(log_f[1] != -np.inf or log_f[0] < self.log_peak + LOG_NEGLIGIBLE)

    def _reach(self, end: float, side: int) -> float:
        """The last point to search on one side."""
        if self.discrete:
            bulk = max(side * self.centre, (side * self.draws).max())
            return side * float(np.floor(min(side * end, bulk + FARTHEST_INTEGER)))
        if np.isinf(end):
            return side * FARTHEST
        return end - side * max(NEAREST * self.spread, 4 * abs(float(np.spacing(end))))

    def _snap(self, x: Array) -> Array:
        return np.rint(x).astype(np.int64) if self.discrete else x

    def _grid(self) -> Array:
        steps = np.geomspace(NEAREST, 1e12, 4000)
        far = np.geomspace(1e12, FARTHEST, 500)
        fine = np.sinh(np.linspace(0, 15, 60_000))  # even near the centre, then geometric
        outwards = self.spread * np.concatenate([steps, far, fine])
        round_numbers = np.outer(10.0 ** np.arange(-4, 8), np.arange(100, 1000)).ravel()
        parts = [self.draws, np.array([0, self.first, self.last])]
        for side, end in ((1, self.lower), (-1, self.upper)):
            parts += [self.centre + side * outwards, side * round_numbers, side * steps]
            if np.isfinite(end):
                parts.append(end + side * self.spread * steps)
        if self.discrete or np.isfinite(self.upper - self.lower):
            parts.append(np.linspace(self.first, self.last, 100_001))
        x = np.concatenate(parts)
        return np.unique(self._snap(x[(x >= self.first) & (x <= self.last)]))

    def _trusted(self, log_f: Array, log_g: Array) -> Array:
        clear = (log_f > LOG_TINY + max(self.log_peak, 0)) & (log_f < np.inf) & np.isfinite(log_g)
        clear &= log_f > self.log_floor
        clear &= (log_g > LOG_TINY) | (log_f > self.log_peak + LOG_NEGLIGIBLE)
        with np.errstate(invalid="ignore"):
            return np.where(clear, log_f - log_g, -np.inf)

    def _check_defined(self, x: Array, log_f: Array, log_g: Array) -> None:
        """Raise at a NaN, unless it is alone (sin(x)/x at 0) or far out in a tail (inf * 0)."""
        matters = np.pad(log_f > self.log_peak + LOG_NEGLIGIBLE, 1)
        beside = matters[:-2] | matters[2:] | ~matters.any()
        beside |= np.isin(x, self.draws)
        for density, logs in ((self.f, log_f), (self.g, log_g)):
            nan = np.pad(np.isnan(logs), 1)
            faults = nan[1:-1] & (nan[:-2] | nan[2:] | self.discrete) & beside
            density.log(x[faults][:1])  # raises, naming the point

    def _check_covered(self, x: Array, log_f: Array, log_g: Array) -> None:
        poles = (log_f == np.inf) & (log_g > LOG_NEGLIGIBLE) & (log_g < np.inf)
        if poles.any():
            raise EnvelopeError(
                f"density is infinite at x = {x[poles][0]}, so no C exists; "
                "use a proposal with the same pole"
            )
        bare = (log_g == -np.inf) & (log_f > self.log_peak + LOG_NEGLIGIBLE) & (log_f < np.inf)
        if bare.any():
            raise _uncovered(x[bare][log_f[bare].argmax()])


def _uncovered(x: float) -> EnvelopeError:
    return EnvelopeError(
        f"the proposal's density is 0 at x = {x} and the target's is not, so no C exists; use a "
        "proposal with wider support or heavier tails, or narrow the support to the proposal's"
    )
