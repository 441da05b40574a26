"""The set-up of numerical inversion: split each piece until a polynomial is its inverse cdf."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from .._core.floats import EPS, Array, accurate_cumsum
from .._core.survey import Survey
from ._fitting.evidence import Seen, rounding_noise
from ._fitting.pieces import Pieces, first_pieces, heights

MOST_PIECES = 100_000
OTHER_WAYS = "for a table or a histogram use Tabulated"
# Lobatto's rule on [0, 1]. It has the ends among its nodes, so no jump can hide beside one.
NODES = (1 + np.array([-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1])) / 2
LOBATTO, SIMPSON = np.array([9, 49, 64, 49, 9]) / 180, np.array([1, 0, 4, 0, 1]) / 6


class Fit(NamedTuple):
    """The inverse cdf of a surveyed density, as a polynomial on each piece."""

    F: Array  # at the right end of each piece
    coefficients: Array  # of x in rising powers of t, a row for each piece
    u_error: float
    mass: float  # the integral of the survey's scaled density


@np.errstate(all="ignore")
def tabulate(f: Survey, tolerance: float, degree: int = 5) -> Fit:
    """Fit every piece, and split those that fail, until none does."""
    _check_settled(f)
    noise = rounding_noise(f)
    tolerance, most_parts = max(tolerance, noise), 2 if tolerance > 1e-7 else 5
    pieces, cores = first_pieces(f)
    seen, nodes = Seen.in_scan(f, pieces), _rule(degree)[1]
    origin, d, mass = cores.T
    straight = np.tile(np.eye(degree)[0], (len(d), 1))
    done = [np.column_stack([origin, np.minimum(d, 0), np.maximum(d, 0), mass, mass, straight])]
    squared_doubts = 0.0
    while len(pieces.a):
        origin, power, a, b = (column[:, None] for column in pieces)
        y = heights(f, origin, power, a + (b - a) * nodes)
        mass, c, error, doubt, grain = fit(pieces, y, degree)  # 1 and 2. integrate, interpolate
        unexplained = seen.disagreement(nodes, y) * (pieces.b - pieces.a)

        allowed = tolerance * (mass.sum() + sum(part[:, 3].sum() for part in done))
        # 3. Test. Each of these is 1 at the limit of what is allowed.
        interpolation = error / np.maximum(0.6 * allowed, grain)
        integration = doubt / np.maximum(allowed / 100, grain)
        evidence = unexplained / np.maximum(allowed / 30, 4 * grain)
        good = (interpolation <= 1) & (integration <= 1) & (evidence <= 1)
        error = np.maximum(error, grain / 4)
        done.append(np.column_stack([pieces.origin, pieces.a, pieces.b, mass, error, c])[good])
        squared_doubts += ((doubt[good] / f.mass) ** 2).sum()

        # Split each piece that failed into as many parts as a smooth density would need.
        needed = 1.1 * np.fmax(interpolation ** (1 / (degree + 1)), integration ** (1 / 5))
        parts = np.where(good, 0, np.fmin(np.ceil(needed), most_parts).clip(2)).astype(np.intp)
        if parts.sum() + sum(map(len, done)) > MOST_PIECES or not np.isfinite(allowed):
            raise _too_rough(f, (pieces.origin + pieces.a)[~good], tolerance)
        pieces, seen = pieces.split(parts), seen.split(parts, nodes, y)
    F, coefficients, u_error, total = _in_order(f, np.vstack(done), tolerance)
    doubts = math.sqrt(squared_doubts) * f.mass / total
    return Fit(F, coefficients, float(u_error + doubts + noise), total)


def fit(pieces: Pieces, y: Array, degree: int) -> tuple[Array, ...]:
    """Integrate and interpolate each piece, from the density y at its nodes.

    Returns its mass; c, where c₁t + c₂t² + ... is how far across it the proportion t of that mass
    ends; the u-error of c; the doubt in the mass; and the error that floats make anyway.
    """
    origin, power, a, b = (column[:, None] for column in pieces)
    s, _, lobatto, simpson = _rule(degree)
    areas = (b - a) * (y @ lobatto)
    doubt = np.abs(areas - (b - a) * (y @ simpson)).sum(axis=1)
    mass = areas.sum(axis=1)
    t = np.column_stack([0 * mass, areas.cumsum(axis=1)]) / mass[:, None]

    c = _interpolate(t[:, ::2], s[::2])
    fitted = t[:, 1::2] * polyval(t[:, 1::2], c.T[..., None], tensor=False)
    highest = np.maximum.reduce([y[:, :-1:8], y[:, 4::8], y[:, 8::8]])  # about each test point
    error = (np.abs(fitted - s[1::2]) * (b - a) * highest).max(axis=1)
    # A curve that might not rise gives way to a straight line, whose error is at most the mass.
    rises = (c @ _slope_bounds(degree)).min(axis=1) > 0.1
    c[~rises], error[~rises] = np.eye(degree)[0], mass[~rises]
    spacing = EPS * (np.abs(origin) * (power == 0) + np.maximum(np.abs(a), np.abs(b)))
    return mass, c, error, doubt, 2 * spacing[:, 0] * y.max(axis=1)


@cache
def _rule(degree: int) -> tuple[Array, ...]:
    """Places across a piece, to fit at and to test at in turn; and two rules for each gap."""
    s = (1 - np.cos(np.linspace(0, np.pi, 2 * degree + 1))) / 2
    gaps = np.diff(s)
    weights = np.zeros((2, 4 * len(gaps) + 1, len(gaps)))
    for k, gap in enumerate(gaps):
        weights[:, 4 * k : 4 * k + 5, k] = gap * LOBATTO, gap * SIMPSON
    return s, np.append(s[:-1, None] + gaps[:, None] * NODES[:-1], 1), *weights


def _interpolate(t: Array, s: Array) -> Array:
    """Newton's polynomial through each row's points (t, s), without its constant term of 0."""
    differences = np.tile(s, (len(t), 1))
    for k in range(1, len(s)):
        differences[:, k:] = (differences[:, k:] - differences[:, k - 1 : -1]) / (
            t[:, k:] - t[:, :-k]
        )
    c = differences  # Multiply out, from the innermost bracket.
    for k in range(len(s) - 2, 0, -1):
        c[:, k:-1] -= t[:, k, None] * c[:, k + 1 :]
    return c[:, 1:]


@cache
def _slope_bounds(degree: int) -> Array:
    """Takes c to the slope's Bernstein coefficients, of which the slope is an average."""
    n = degree - 1
    return np.array(
        [
            [(j + 1) * math.comb(k, j) / math.comb(n, j) for k in range(degree)]
            for j in range(degree)
        ]
    )


def _in_order(f: Survey, rows: Array, tolerance: float) -> Fit:
    rows = rows[np.lexsort((rows[:, 2], rows[:, 1], rows[:, 0]))]
    sums = accurate_cumsum(rows[:, 3])
    total = sums[-1]
    if not total > f.mass / 1000:
        raise ValueError(
            f"{f.f.name} has spikes too narrow to integrate; name their places in points="
        )
    F = np.maximum.accumulate(sums / total).clip(0, 1)
    before = np.append(0, F[:-1])
    kept = (F > before) & (F > tolerance / 1000) & (before < 1 - tolerance / 1000)
    origin, a, b, _, error, *c = rows[kept].T
    a, b = (origin + a).clip(*f.inner), (origin + b).clip(*f.inner)
    a = np.maximum.accumulate(a)
    width = (np.minimum(b, np.append(a[1:], np.inf)) - a).clip(0)
    u_error = error.max() / 0.8 / total + tolerance / 50 + _unresolved(rows) / total
    polynomials = np.column_stack([a, *(np.array(c) * width * (1 - 2.0**-42))])
    return Fit(np.append(F[kept][:-1], 1), polynomials, float(u_error), float(total))


def _unresolved(rows: Array) -> float:
    """The most mass within two floats of a landmark. At a pole, no draw can divide it rightly."""
    origin, a, b, mass = rows[:, :4].T
    close = np.maximum(np.abs(a), np.abs(b)) <= 2 * np.spacing(np.abs(origin))
    return np.bincount(np.unique(origin, return_inverse=True)[1], mass * close).max()


def _check_settled(f: Survey) -> None:
    if f.unsettled:
        raise ValueError(
            f"{f.f.name} has narrow peaks or dips, and each closer look found more of them; name "
            f"their places in points=, narrow the support, or {OTHER_WAYS}"
        )


def _too_rough(f: Survey, places: Array, tolerance: float) -> ValueError:
    place = places[len(places) // 4] if len(places) else f.span[0]
    return ValueError(
        f"{f.f.name} is too rough near x = {place:.6g} for a tolerance of {tolerance:g}, or its "
        f"integral is infinite; {OTHER_WAYS}, and if a factor is close to underflow give the "
        "logarithm with log=True. Otherwise raise the tolerance, or narrow the support"
    )
