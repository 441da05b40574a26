"""The graph of any cdf and of its generalised inverse, with their jumps."""

import math
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from lecturelib.demos._shared.drawing import dots, line
from lecturelib.plots import ACCEPTED, PROPOSAL, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers._core.inputs import as_support
from lecturelib.samplers.inversion._cdf import Cdf
from lecturelib.samplers.inversion.generalized import GeneralizedInverse
from lecturelib.widgets._controls import Choice, Control
from lecturelib.widgets._demo import Demo, State

LEVELS = np.arange(1, 1000) / 1000
LEAST_ATOM, LEAST_MARKED = 0.002, 0.025  # as shares of the height or width of the picture


class CdfGraph:
    """What a picture of ``cdf`` needs. By default the ``window`` is fitted to the quantiles.

    ``atoms`` holds the places where F jumps, and ``flats`` the levels at which it is constant.
    """

    def __init__(
        self,
        cdf: Callable[..., Any],
        support: tuple[float, float] | None = None,
        window: tuple[float, float] | None = None,
    ) -> None:
        self.support = (-math.inf, math.inf) if support is None else as_support(support)
        self.cdf, self.ppf = Cdf(cdf), GeneralizedInverse(cdf, self.support).ppf
        self.quantiles = self.ppf(LEVELS)
        self.window = window or self._fitted_window()
        self.width = self.window[1] - self.window[0]

        candidates = np.unique(self.quantiles)
        below, above = self.limits(candidates)
        atoms = candidates[above - below > LEAST_ATOM]
        self.atoms = atoms[np.diff(atoms, prepend=-np.inf) > 1e-9 * self.width]
        heights, counts = np.unique(self.F(np.linspace(*self.window, 1000)), return_counts=True)
        self.flats = heights[(counts > 2) & (heights >= LEVELS[0]) & (heights <= LEVELS[-1])]
        self.flat_ends = self.ppf(self.flats), self.ppf(self.flats + 1e-9)

    def F(self, x: ArrayLike) -> Array:
        """The cdf, also outside its support and in tails where its formula fails."""
        x = np.atleast_1d(np.asarray(x, dtype=float))
        values = np.full(len(x), np.nan)
        inside = (self.support[0] <= x) & (x <= self.support[1])
        values[inside] = self.cdf(x[inside])
        return np.where(np.isfinite(values), values, x > np.median(self.quantiles))

    def limits(self, x: ArrayLike) -> tuple[Array, Array]:
        """F just to the left and just to the right of x, clear of the rounding in x."""
        step = np.maximum(1e-10 * self.width, np.spacing(np.abs(x)))
        below, above = np.split(self.F(np.append(x - step, x + step)), 2)
        return below, above

    def draw_cdf(self, axes: Axes) -> None:
        x = np.union1d(np.linspace(*self.window, 600), self.quantiles)
        x = x[np.abs(x[:, None] - self.atoms).min(axis=1, initial=np.inf) > 1e-9 * self.width]
        _broken_curve(axes, x, self.F(x), self.atoms, *self.limits(self.atoms), 1)
        axes.set(xlim=self.window, ylim=(-0.06, 1.06))

    def draw_inverse(self, axes: Axes) -> None:
        smooth = np.abs(LEVELS[:, None] - self.flats).min(axis=1, initial=np.inf) > 1e-9
        u, x = LEVELS[smooth], self.quantiles[smooth]
        _broken_curve(axes, u, x, self.flats, *self.flat_ends, self.width, closed_above=False)
        axes.set(xlim=(-0.03, 1.03), ylim=self.window)

    def _fitted_window(self) -> tuple[float, float]:
        first, low, high, last = self.quantiles[[4, 99, -100, -5]]
        reach = (high - low) or math.inf  # heavy tails are left out of the picture
        first, last = max(first, low - reach), min(last, high + reach)
        margin = 0.12 * (last - first) or max(1, 1e-6 * abs(first))
        return first - margin, last + margin


def _broken_curve(
    axes: Axes,
    x: Array,
    y: Array,
    jumps: Array,
    below: Array,
    above: Array,
    height: float,
    *,
    closed_above: bool = True,
) -> None:
    """A rising curve with dotted jumps, whose filled end is the value that the function takes."""
    gaps = np.column_stack([below, np.full(len(jumps), np.nan), above]).ravel()
    at = np.searchsorted(x, jumps).repeat(3)
    line(axes, np.insert(x, at, jumps.repeat(3)), np.insert(y, at, gaps), TARGET, linewidth=2.3)
    risers = np.column_stack([below, above, np.full(len(jumps), np.nan)]).ravel()
    line(axes, jumps.repeat(3), risers, TARGET, linewidth=1, linestyle=":")
    marked = above - below > LEAST_MARKED * height
    taken, missed = (above, below) if closed_above else (below, above)
    dots(axes, jumps[marked], missed[marked], TARGET, 5.5, markeredgewidth=1.2, mfc="white")
    dots(axes, jumps[marked], taken[marked], TARGET, 6.5)


def across_and_down(axes: Axes, u: float, x: float) -> None:
    """The path of one uniform: from the vertical axis to the cdf, then down to the draw."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    line(axes, [left, np.clip(x, left, right)], [u, u], PROPOSAL, linewidth=2.3, zorder=4)
    dots(axes, [left], [u], PROPOSAL, 9, clip_on=False, zorder=5)
    if left <= x <= right:
        tip = bottom + 0.025 * (top - bottom)
        line(axes, [x, x], [u, tip], ACCEPTED, linewidth=2.3, zorder=4)
        dots(axes, [x], [tip], ACCEPTED, 9, marker="v", zorder=5)


class CdfDemo(Demo):
    """A demo of the reader's own cdf, or else of a choice of ``examples``: (cdf, window)."""

    examples: ClassVar[Mapping[str, tuple[Callable[[Array], Array], tuple[float, float]]]]

    def __init__(self, cdf: Callable[..., Any] | None, support: Any) -> None:
        if cdf is None and support is not None:
            raise ValueError("support describes your own cdf; give that too, or leave support out")
        self.custom = cdf is not None
        self.given: Any = cdf, support
        self.graphs: dict[str, CdfGraph] = {}

    def graph(self, state: State) -> CdfGraph:
        if (law := state.get("law", "")) not in self.graphs:
            cdf, window = self.examples.get(law, (None, None))
            self.graphs[law] = CdfGraph(cdf, window=window) if cdf else CdfGraph(*self.given)
        return self.graphs[law]

    def law(self, default: str) -> list[Control]:
        choice = Choice("law", "Law", list(self.examples), default, new_axes=True)
        return [] if self.custom else [choice]
