"""Inversion by interpolation: the pieces and the u-error, for each tolerance and degree."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.polynomial.polynomial import polyder, polyval

from lecturelib.demos._shared import densities
from lecturelib.demos._shared.drawing import key, line, lines
from lecturelib.plots import ACCENT, ACCEPTED, PROPOSAL, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers._core.inputs import as_support
from lecturelib.samplers._core.survey import Survey
from lecturelib.samplers.inversion.interpolation import tabulate
from lecturelib.widgets._controls import Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

TOLERANCES = [1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2]
DEGREES = [1, 2, 3, 5]
COLUMNS, DEPTH = 400, 8  # the error plot shows the worst of DEPTH values of u in each column
U = (np.arange(COLUMNS * DEPTH) + 0.5) / (COLUMNS * DEPTH)
BULK = 0.999


def bell(x: Array) -> Array:
    return np.exp(-(x**2) / 2)


class Table:
    """The library's pieces, and the law that they draw."""

    def __init__(self, survey: Survey, tolerance: float, degree: int) -> None:
        fit = tabulate(survey, tolerance, degree)
        self.F, self.c = fit.F, fit.coefficients
        self.mass = np.diff(self.F, prepend=0)

    def ppf(self, u: Array) -> Array:
        i = self.F.searchsorted(u)
        return polyval(1 - (self.F[i] - u) / self.mass[i], self.c[i].T, tensor=False)

    def law(self, x: Array) -> tuple[Array, Array]:
        """The cdf and the density of the draws, by bisection on each piece's polynomial."""
        i = (self.c[:, 0].searchsorted(x, "right") - 1).clip(0)
        c, t = self.c[i].T.copy(), np.full(len(x), 0.5)
        for step in 0.5 ** np.arange(2, 36):
            t += np.copysign(step, x - polyval(t, c, tensor=False))
        slope = polyval(t, polyder(c), tensor=False)
        inside = (c[0] <= x) & (x <= c.sum(axis=0)) & (slope > 0)
        density = np.divide(self.mass[i], slope, out=np.zeros(len(x)), where=inside)
        return self.F[i] - (1 - t) * self.mass[i], density

    def bulk(self) -> int:
        """The fewest pieces that hold the share BULK of the mass."""
        return int(np.sort(self.mass)[::-1].cumsum().searchsorted(BULK)) + 1


class Target:
    """A density, with a table so fine that it can stand for the true cdf."""

    def __init__(self, density: Callable[..., Any], support: Any) -> None:
        support, self.density = as_support(support), densities.Forgiving(density)
        view = densities.View(self.density, support)
        self.window = view.window
        self.x = np.linspace(*self.window, 602)[1:-1]
        self.f = self.density(self.x) / math.exp(view.log_mass)
        self.survey = view.survey
        self.exact = Table(self.survey, 1e-10, 5)
        self.fits: dict[tuple[float, int], tuple[Table, Array, Array]] = {}

    def fit(self, tolerance: float, degree: int) -> tuple[Table, Array, Array]:
        """The table, the density of its draws at ``x``, and its u-errors at ``U``."""
        if (tolerance, degree) not in self.fits:
            table = Table(self.survey, tolerance, degree)
            errors = np.abs(self.exact.law(table.ppf(U))[0] - U)
            self.fits[tolerance, degree] = table, table.law(self.x)[1], errors
        return self.fits[tolerance, degree]


class NumericalInverseDemo(Demo):
    name = "numerical_inverse"
    title = "An inverse cdf in pieces"

    def __init__(self, density: Callable[..., Any] | None, support: Any) -> None:
        self.custom = density is not None or support is not None
        self.given = (
            bell if density is None else density,
            (-math.inf, math.inf) if support is None else support,
        )

    @cached_property
    def target(self) -> Target:
        return Target(*self.given)

    def controls(self) -> Sequence[Control]:
        return [
            Slider("tolerance", "Tolerance ε", TOLERANCES, 1e-2, format=".0e"),
            Slider("degree", "Degree k", DEGREES, 1),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        t = self.target
        left.set(title="The pieces", xlabel="x", ylabel="density")
        left.set(xlim=t.window, ylim=(0, 1.35 * t.f.max()))
        key(left, {"target": (TARGET, "-"), "law drawn": (ACCEPTED, "-")}, "upper left")
        key(left, {"ends of pieces": (PROPOSAL, "-")})
        right.set(title="The u-error", xlabel="u", ylabel="|F(q(u)) − u|", yscale="log")
        right.set(xlim=(0, 1), ylim=(1e-10, 0.5), yticks=[1e-10, 1e-8, 1e-6, 1e-4, 1e-2])
        right.minorticks_off()
        key(right, {"tolerance": (ACCENT, "--")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        t, tolerance = self.target, state["tolerance"]
        line(left, t.x, t.f, TARGET, linewidth=2.6)
        line(right, [0, 1], [tolerance, tolerance], ACCENT, linestyle="--", linewidth=1.4)
        try:
            table, drawn, errors = t.fit(tolerance, state["degree"])
        except ValueError:
            note = "This fit needs too many pieces. Raise the degree or the tolerance."
            return Readout({"Pieces": "too many"}, note, warning=True)

        # One line serves all the ends that fall between two points of the picture.
        j = np.flatnonzero(np.diff(table.c[:, 0].searchsorted(t.x)))
        ends = np.column_stack([np.zeros(len(j)), t.f[j]])
        lines(left, t.x[j, None], ends, PROPOSAL, linewidth=0.6, zorder=1)
        line(left, t.x, drawn, ACCEPTED, linewidth=1.4)
        worst = errors.reshape(COLUMNS, DEPTH).max(axis=1).clip(1e-11)
        line(right, U[DEPTH // 2 :: DEPTH], worst, ACCEPTED, linewidth=1.1)

        values = {
            f"Pieces for {BULK:.1%} of the mass": f"{table.bulk():,}",
            "Pieces in all": f"{len(table.F):,}",
            "Largest u-error seen": f"{errors.max():.1e}",
        }
        if complaint := t.density.complaint(t.window):
            return Readout(values, complaint, warning=True)
        if errors.max() > tolerance:
            note = "The error is above the tolerance, which the set-up tests only at some points."
            return Readout(values, note, warning=True)
        note = "Each piece meets the tolerance."
        return Readout(values, f"{note} Those with little mass lie far out, or beside a peak.")


def numerical_inverse(
    density: Callable[..., Any] | None = None, *, support: tuple[float, float] | None = None
) -> Demo:
    """Inversion by interpolation, as the tolerance and the degree of the polynomials change.

    Parameters
    ----------
    density : callable, optional
        Your own continuous target, which need not be normalised; by default the normal law.
    support : pair of floats, optional
        Where the target lives; by default the whole line.
    """
    return NumericalInverseDemo(density, support)
