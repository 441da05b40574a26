"""Integrate an unnormalised density into a table of its cdf."""

from collections.abc import Callable

import numpy as np

from lecturelib.checks._calls import BadDraw
from lecturelib.checks.laws._law import Law
from lecturelib.checks.statistics._rounding import SLACK
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers._core.functions import Pointwise
from lecturelib.samplers._core.underflow import Logarithm, check_no_mass_is_lost

FAR = 1e150  # an infinite support is cut here
MAX_CELLS = 400_000
QUARTERS = np.linspace(0, 1, 5)


class Table(Law):
    """A cdf that is linear between ``knots``, except in the ``slivers`` around poles."""

    def __init__(
        self, knots: Array, masses: Array, slivers: Array, support: tuple[float, float]
    ) -> None:
        sums = np.append(0, np.cumsum(masses)) / masses.sum()

        def cdf(x: Array) -> Array:  # np.interp would overflow in the slope beside a pole
            i = np.clip(np.searchsorted(knots, x, "right") - 1, 0, len(masses) - 1)
            along = np.clip((x - knots[i]) / (knots[i + 1] - knots[i]), 0, 1)
            return sums[i] + along * (sums[i + 1] - sums[i])

        super().__init__(cdf, *support)
        self.slivers = slivers

    def bounds(self, x: Array, delta: Array) -> tuple[Array, Array]:
        left, right = x - delta, x + delta
        for a, b in self.slivers:
            left[(a < left) & (left < b)] = a
            right[(a < right) & (right < b)] = b
        return self.cdf(left), self.cdf(right)


def tabulate(density: Pointwise, support: tuple[float, float], x: Array) -> Law:
    """The law of ``density``. The draws ``x`` only show where to look closely."""
    lower, upper = max(support[0], -FAR), min(support[1], FAR)
    x = np.unique(x[(x > lower) & (x < upper)])
    heights = density.or_nan(x)
    bad = ~(heights >= -1e-12 * heights.max(initial=0, where=np.isfinite(heights)))
    if bad.sum() > 1:  # one point may be a removable singularity, as in sin(x) / x
        undefined = np.isnan(heights[bad]).all() and not bad.all()
        at = x[bad][bad.sum() // 2]
        if undefined and np.isinf(support).any():  # an overflow, far from where the mass is
            raise BadDraw(f"the draw gave {at:.6g}, where the density is undefined")
        raise ValueError(
            f"density({at:.6g}) is {density.at(at):.6g}; it must be a non-negative number "
            "everywhere on the support (not a logarithm)"
        )

    def f(points: Array) -> Array:
        values = density.or_nan(points.ravel()).reshape(points.shape)
        return np.where(np.isfinite(values) & (values > 0), values, 0)

    knots = first_knots(x, heights, lower, upper)
    knots, masses, rough = integrate(f, knots)
    if not masses.sum() > 0:
        raise ValueError(
            f"density is 0 at every draw and wherever else it was tried on {support}; check the "
            "support, and rescale a density that underflows"
        )
    log_density, inner = Logarithm(density, is_log=False), knots[1:-1]
    inner = inner[np.abs(inner) > 1 / FAR]  # Any nearer to a pole at 0, the density may overflow.
    advice = "give np.exp(h - top), where h is its logarithm as a sum and top is the largest h"
    check_no_mass_is_lost(log_density, inner, log_density(inner), advice)
    poles = find_poles(f, knots, masses, (lower, upper))
    slivers = np.empty((0, 2))
    if len(poles):
        knots, masses, slivers, rough = mend_poles(f, knots, poles)
    far = np.abs(knots[:-1] / 2 + knots[1:] / 2) > FAR**0.9
    if not np.isfinite(masses.sum()) or masses[far].sum() > 1e-6 * masses.sum():
        raise ValueError(f"density has no finite integral on {support}; check both")
    law = Table(knots, masses, slivers, support)
    law.slack = SLACK + 2 * (rough + masses[far].sum()) / masses.sum()
    if not law.slack < 1e-3:
        raise ValueError(f"density is too rough to integrate on {support}; give cdf or reference")
    return law


def first_knots(x: Array, heights: Array, lower: float, upper: float) -> Array:
    """Draws, above all where the density changes fast, and ladders out to every scale."""
    ladder = 2.0 ** np.concatenate([np.arange(-990, -60, 2), np.arange(-60, 499, 0.5)])
    centres = [0.0, lower, upper, *x[:1], *x[-1:]]
    knots = [centre + sign * ladder for centre in centres for sign in (-1, 1)]
    knots += [np.array(centres), np.linspace(lower, upper, 1025), np.linspace(-128, 128, 1025)]
    if len(x) > 2:
        jumps = np.abs(np.diff(np.log(heights))) > 0.01
        steep = x[np.append(jumps, True) | np.append(True, jumps)]
        knots += [x[:: len(x) // 2000 + 1], steep[:: len(steep) // 20_000 + 1]]
    every = np.unique(np.concatenate(knots))
    return every[(every >= lower) & (every <= upper)]


def integrate(f: Callable[[Array], Array], knots: Array) -> tuple[Array, Array, float]:
    """Simpson's rule, halving each cell until the cdf is as good as linear across it.

    Returns the knots, the mass between each two, and the error left where halving had to stop.
    """
    a, b = knots[:-1], knots[1:]
    starts, masses, settled, rough = [], [], 0.0, 0.0
    while len(a):
        y = f(a[:, None] + (b - a)[:, None] * QUARTERS) * ((b - a) / 12)[:, None]
        left, right = y[:, :3] @ [1, 4, 1], y[:, 2:] @ [1, 4, 1]
        error = np.abs(left + right - y[:, ::2] @ [2, 8, 2])
        total = settled + (left + right).sum()
        good = (error <= 1e-11 * total) & (np.abs(left - right) <= SLACK / 2 * total)
        middle = a + (b - a) / 2
        stuck = (middle <= a) | (middle >= b) | (len(a) > MAX_CELLS) | (not np.isfinite(total))
        done = good | stuck
        rough += error[stuck & ~good].sum()
        starts.append(a[done])
        masses.append((left + right)[done])
        settled += masses[-1].sum()
        a, b = np.append(a[~done], middle[~done]), np.append(middle[~done], b[~done])
    order = np.argsort(np.concatenate(starts))
    return np.append(np.concatenate(starts)[order], knots[-1]), np.concatenate(masses)[order], rough


def step_at(x: Array) -> Array:
    """A distance from ``x`` at which floats are still dense enough to integrate."""
    return np.maximum(np.spacing(np.abs(x)) * 2**22, 2.0**-960)


def find_poles(
    f: Callable[[Array], Array], knots: Array, masses: Array, ends: tuple[float, float]
) -> Array:
    """Points beside which the density keeps rising, and holds mass that floats cannot resolve."""
    y = f(knots)
    padded = np.concatenate([[0], y, [0]])
    peak = (y >= padded[:-2]) & (y >= padded[2:]) & (y > 0)
    peak &= y * step_at(knots) > 1e-9 * masses.sum()
    poles: list[float] = []
    for i in np.flatnonzero(peak)[np.argsort(-y[peak])][:200]:
        near = [j for j in (i - 1, i + 1) if 0 <= j < len(y) and y[j] == 0]
        h = float(step_at(knots[i]))
        exact = [p for p in (0.0, *ends, *knots[near]) if abs(p - knots[i]) < h]
        pole = exact[0] if exact else knots[i]
        # A power law rises by the same factor at every scale; a narrow peak levels off.
        sides = np.clip(pole + np.outer([-h, h], 2.0 ** np.array([-20, -10, 0])), *ends)
        close, mid, away = np.log(f(sides).max(axis=0))
        rises = close - mid > max(0.01, (mid - away) / 4) and np.isfinite(away)
        if rises and all(abs(pole - other) > 2**12 * h for other in poles):
            poles.append(pole)
    return np.array(poles)


def mend_poles(
    f: Callable[[Array], Array], knots: Array, poles: Array
) -> tuple[Array, Array, Array, float]:
    """Integrate again, taking the mass beside each pole from the power law that leads up to it."""
    steps = step_at(poles)
    slivers = np.clip(np.column_stack([poles - steps, poles + steps]), knots[0], knots[-1])

    def outside(x: Array) -> Array:
        return ~((x[..., None] > slivers[:, 0]) & (x[..., None] < slivers[:, 1])).any(axis=-1)

    ends = np.sort(np.concatenate([knots[[0, -1]], slivers.ravel()])).reshape(-1, 2)
    knots = np.unique(np.append(knots[outside(knots)], slivers))
    all_knots, masses, doubt = [], [], 0.0
    for k, (a, b) in enumerate(ends):
        piece = knots[(knots >= a) & (knots <= b)]
        if a < b:
            piece, mass, rough = integrate(f, piece)
            masses.append(mass)
            doubt += rough
        all_knots.append(piece)
        if k < len(poles):
            pole, mass = np.sort(poles)[k], np.zeros(2)
            for h in (b - pole, ends[k + 1, 0] - pole):
                y = f(pole + h * np.array([1, 2, 2**9, 2**10]))
                if h != 0 and y.all():
                    powers = np.log2(y[::2] / y[1::2])  # here, and a little further out
                    mass += np.where(powers < 1 - 1e-9, abs(h) * y[0] / (1 - powers), np.inf)
            masses.append(mass[:1])
            doubt += 100 * abs(mass[0] - mass[1]) if abs(pole) < 1e-200 else abs(np.ptp(mass))
    return np.concatenate(all_knots), np.concatenate(masses), slivers, doubt
