"""Add points to the hull of a log-concave density, by hand or by running the algorithm."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from lecturelib import plots
from lecturelib.demos._adaptive_rejection._run import Run, Target, Trial
from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.plots import ACCENT, ACCEPTED, INK, PROPOSAL, REJECTED, TARGET, WRONG
from lecturelib.samplers._core.draws import open_uniforms
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.rejection import adaptive
from lecturelib.samplers.rejection.hull import Hull
from lecturelib.widgets._controls import Control, Points, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

LINE = (-math.inf, math.inf)
WINDOW, START, CANDIDATES = (-1.3, 2.7), (-0.5, 1.5), (0.1, 0.6, 1.05, 2.2)
TRIALS = [*range(9), 20, 50, 200]
SEED = 88569  # chosen so that the first three trials meet the three fates
DEPTH = 4.2  # how far below the peak the log scale reaches
SLACK = 1e-6  # a hull that crosses h by less than this does so by rounding
COLORS = {adaptive.SQUEEZED: ACCENT, adaptive.ACCEPTED: ACCEPTED, adaptive.REJECTED: REJECTED}
STORIES = {
    adaptive.SQUEEZED: "under the squeeze: accepted with no evaluation, and no new point.",
    adaptive.ACCEPTED: "between squeeze and target: evaluated, accepted, and added.",
    adaptive.REJECTED: "above the target: evaluated, rejected, and added.",
}


def log_gamma(x: Array) -> Array:
    """Up to a constant, the log density of log G for G ~ Gamma(3)."""
    return 3 * x - np.exp(x)


def log_gamma_slope(x: Array) -> Array:
    return 3 - np.exp(x)


class Panel:
    """One of the two views. Heights are given as logarithms, and shown on its own scale."""

    def __init__(self, axes: Axes, shift: float, *, log: bool) -> None:
        self.axes, self.shift, self.log = axes, shift, log
        self.floor, self.ceiling = axes.get_ylim()

    def __call__(self, heights: Any) -> Array:
        logs = np.clip(np.asarray(heights, dtype=float) - self.shift, -1e3, 1e3 if self.log else 8)
        return logs if self.log else np.exp(logs)

    def hulls(self, x: Array, h: Array, hull: Hull) -> None:
        """The three curves, the zones between them, and in red any place where they cross."""
        axes, (lower, f, upper) = self.axes, self([hull.lower(x), h, hull.upper(x)])
        shade(axes, x, self(-np.inf), np.minimum(lower, f), ACCENT, 0.13)
        shade(axes, x, np.minimum(lower, f), np.minimum(f, upper), ACCEPTED, 0.2)
        shade(axes, x, f, np.maximum(f, upper), REJECTED, 0.33)
        if (upper < f - SLACK).any() or (lower > f + SLACK).any():
            shade(axes, x, np.minimum(f, upper), f, WRONG, 0.55)
            shade(axes, x, f, np.maximum(f, lower), WRONG, 0.55)
        line(axes, x, upper, PROPOSAL, linewidth=2.4, solid_joinstyle="miter")
        line(axes, x, lower, ACCENT, linewidth=1.8)
        line(axes, x, f, TARGET, linewidth=1.8)
        size = 7.5 if len(hull.x) < 11 else 5.5
        rim = {"markeredgecolor": "white", "markeredgewidth": 0.9}
        dots(axes, hull.x, self(hull.h), INK, size, zorder=4, **rim)

    def trials(self, trials: Sequence[Trial]) -> None:
        size = 4.5 if len(trials) < 60 else 3.2
        for fate, color in COLORS.items():
            same = [trial for trial in trials if trial.fate == fate]
            dots(self.axes, [t.y for t in same], self([t.height for t in same]), color, size)

    def latest(self, x: Array, trial: Trial, hull: Hull) -> None:
        """The newest trial, under the hull that proposed it: dotted, if that has now changed."""
        axes, old = self.axes, trial.hull
        if old is not hull:
            ghost = {"linewidth": 1.3, "dashes": (1, 1.6), "zorder": 1.5}
            shade(axes, x, self(hull.upper(x)), self(old.upper(x)), PROPOSAL, 0.13)
            line(axes, x, self(old.upper(x)), PROPOSAL, **ghost)
            line(axes, x, self(old.lower(x)), ACCENT, **ghost)
        line(axes, [trial.y] * 2, self([-np.inf, old.upper(trial.y)]), INK, linewidth=0.8)
        rim = {"marker": "D", "markeredgecolor": INK, "markeredgewidth": 1.1, "zorder": 5}
        dots(axes, trial.y, self(trial.height), COLORS[trial.fate], 8, **rim)


class AdaptiveRejectionDemo(Demo):
    name = "adaptive_rejection"
    title = "Build the hull"

    def __init__(
        self,
        log_density: Callable[..., Any] | None,
        derivative: Callable[..., Any] | None,
        support: Any,
    ) -> None:
        self.custom = any(given is not None for given in (log_density, derivative, support))
        if log_density is None:
            log_density, derivative = log_gamma, derivative or log_gamma_slope
        self.given = log_density, derivative, LINE if support is None else support
        self.runs: dict[tuple[float, ...], Run] = {}

    @cached_property
    def target(self) -> Target:
        return Target(*self.given, points=None if self.custom else START)

    @property
    def window(self) -> tuple[float, float]:
        return self.target.view.window if self.custom else WINDOW

    @cached_property
    def grid(self) -> Array:
        return np.linspace(*self.window, 402)[1:-1]

    @cached_property
    def peak(self) -> float:
        return float(self.target.h(self.grid).max())

    @property
    def shift(self) -> float:
        """What is taken from h, so that a density of any size has readable axes."""
        return self.peak if abs(self.peak) > 3 else 0.0

    def run(self, state: State) -> Run:
        points = tuple(x for x, _ in state["points"])
        if points not in self.runs:
            uniforms = open_uniforms(3 * TRIALS[-1], np.random.default_rng(SEED)).reshape(-1, 3)
            self.runs = {points: Run(self.target, points, uniforms)}
        return self.runs[points]

    def controls(self) -> Sequence[Control]:
        x = self.target.view.quantile([0.5, 0.15, 0.99, 0.01]) if self.custom else CANDIDATES
        y = self.target.h(np.array(x)) - self.shift
        candidates = [(float(a), float(b)) for a, b in zip(x, y, strict=True)]
        chosen = () if self.custom else (candidates[-1],)
        return [
            Points("points", "Hull points", candidates, chosen, panels=(0, 1)),
            Slider("trials", "Trials run", TRIALS, 0, step=1, buttons=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        window, peak = self.window, self.peak - self.shift
        gap = np.clip(self.target.start.upper(self.grid).max() - self.peak, 0.5, 0.9)
        place = self.target.h(self.grid).argmax() / len(self.grid)
        under_key = self.custom and abs(place - 0.5) > 0.15
        top = peak + gap + (1.8 if under_key else 1.2 if self.custom else 0.7)
        left.set(title="Log scale", xlabel="x", xlim=window, ylim=(peak - DEPTH, top))
        left.set(ylabel="log height − its peak" if self.shift else "log height")
        right.set(title="Natural scale", xlabel="x", xlim=window)
        right.set(ylabel="height ÷ its peak" if self.shift else "height")
        right.set(ylim=(0, (1.4 if under_key else 1.06) * math.exp(peak + gap)))
        above = "secants" if self.target.start.dh is None else "tangents"
        names = {above: (PROPOSAL, "-"), r"$\log\tilde f$": (TARGET, "-"), "chords": (ACCENT, "-")}
        key(left, names, "upper left")
        names = {"envelope": (PROPOSAL, "-"), "target": (TARGET, "-"), "squeeze": (ACCENT, "-")}
        key(right, names, "upper left")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        trials, hull, fault = self.run(state).after(state["trials"])
        x = self._through_corners([hull, *(trial.hull for trial in trials[-1:])])
        h = self.target.h(x)
        for panel in (Panel(left, self.shift, log=True), Panel(right, self.shift, log=False)):
            panel.hulls(x, h, hull)
            if not panel.log:
                panel.trials(trials[:-1])
            if trials:
                panel.latest(x, trials[-1], hull)
        self._name_fates(right, trials)
        crossed = (h > hull.upper(x) + SLACK).any() or (h + SLACK < hull.lower(x)).any()
        return self._readout(trials, hull, fault, bool(crossed))

    def _name_fates(self, axes: Axes, trials: Sequence[Trial]) -> None:
        """The fate of the newest trial or, before the first, those of the three zones."""
        place = {"transform": axes.transAxes, "ha": "right", "va": "top", "path_effects": []}
        if trials:
            fate = trials[-1].fate
            text = f"trial {len(trials)}\n{fate}"
            plots.label(axes, 1, 0.98, text, COLORS[fate], weight="bold", **place)
        else:
            for row, (fate, color) in enumerate(reversed(COLORS.items())):
                plots.label(axes, 1, 0.975 - 0.073 * row, f"{fate} ■", color, size=9.5, **place)

    def _through_corners(self, hulls: Sequence[Hull]) -> Array:
        """The grid, with points close on both sides of each corner or jump of the hulls."""
        corners = np.concatenate([hull.columns[0] for hull in hulls])
        corners = corners[(self.grid[0] < corners) & (corners < self.grid[-1])]
        hair = 1e-4 * (self.grid[1] - self.grid[0])
        return np.union1d(self.grid, np.append(corners - hair, corners + hair))

    def _readout(self, trials: Sequence[Trial], hull: Hull, fault: str, crossed: bool) -> Readout:
        values = {"Points": str(len(hull.x))}
        if not (fault or crossed):
            areas = np.array([self.target.view.log_mass, hull.log_lower_area])
            accepted, squeezed = np.exp(areas - hull.log_upper_area).clip(0, 1)
            values |= {"Acceptance rate": f"{accepted:.1%}", "Squeeze rate": f"{squeezed:.1%}"}
        values["Draws"] = str(sum(trial.fate != adaptive.REJECTED for trial in trials))

        if fault:
            note = f"The sampler stops: {fault}."
        elif crossed:
            note = (
                "The hull cuts the density (red): it is not log-concave, or the derivative is "
                "wrong. The sampler has not noticed yet; add a point there."
            )
        elif trials:
            last = trials[-1]
            note = f"Trial {len(trials)}, at Y = {last.y:.12e}, fell {STORIES[last.fate]}"
            if last.hull is not hull:
                note += " The dotted lines are the hulls that it was tested against."
        else:
            note = (
                "A trial in the purple zone is accepted at once. Green accepts and grey rejects, "
                "each at the cost of an evaluation. Add points, or press Next."
            )
        troubles = [self.target.h.complaint(self.window), self.target.remark]
        warning = bool(fault) or crossed or any(troubles)
        note = " ".join([*filter(None, troubles), note])
        return Readout(values, self.target.view.rounded(note), warning)


def adaptive_rejection(
    log_density: Callable[..., Any] | None = None,
    derivative: Callable[..., Any] | None = None,
    *,
    support: tuple[float, float] | None = None,
) -> Demo:
    """The hulls of adaptive rejection: add points by clicking, or step through a run.

    Parameters
    ----------
    log_density : callable, optional
        The logarithm of your own target, which need not be normalised. If it is not concave, the
        picture shows where the hull cuts it.
    derivative : callable, optional
        Its derivative. Without one the upper hull is made of secants.
    support : pair of floats, optional
        Where the target lives; by default the whole line.
    """
    return AdaptiveRejectionDemo(log_density, derivative, support)
