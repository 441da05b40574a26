"""How many draws each test needs to expose a sampler that is nearly right."""

import math
from collections.abc import Sequence
from functools import cache
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from lecturelib import plots
from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.plots import ACCENT, ACCEPTED, INK, PROPOSAL, TARGET, WRONG
from lecturelib.samplers._core.draws import in_blocks
from lecturelib.samplers._core.floats import Array
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

SIZES = [100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000]
LEVEL, FLOOR = 1e-3, 1e-8
BAND = math.sqrt(math.log(2 / LEVEL) / 2)  # the half-width of the DKW band, times √n
GRID, EDGES = np.linspace(-4, 4, 321), np.linspace(-4, 4, 33)
TESTS = {"Kolmogorov-Smirnov": (INK, "o"), "chi-square": (ACCENT, "s"), "lag 1": (PROPOSAL, "D")}
SAMPLERS = {
    "right": "These are independent draws from N(0, 1).",
    "shifted": "The mean is 0.02 instead of 0.",
    "too wide": "The standard deviation is 1.03 instead of 1.",
    "no tails": "Values beyond ±3 are left out.",
    "sum of 12": "Each draw is a sum of twelve uniforms, less 6.",
    "correlated": "Each draw is exactly N(0, 1), but neighbours have correlation 0.03.",
}


def draws(sampler: str, n: int) -> Array:
    """n draws that are meant to be iid N(0, 1)."""
    rng = np.random.default_rng(2)
    if sampler == "sum of 12":
        return in_blocks(lambda rows, rng: rng.random((rows, 12)) @ np.ones(12) - 6, n, rng)
    z = rng.standard_normal(n + n // 100 + 100)
    if sampler == "no tails":
        return z[np.abs(z) < 3][:n]
    if sampler == "correlated":
        return (z[:n] + 0.03 * z[1 : n + 1]) / math.hypot(1, 0.03)
    return z[:n] * (1.03 if sampler == "too wide" else 1) + (0.02 if sampler == "shifted" else 0)


def kolmogorov_smirnov(ordered: Array) -> float:
    """The p-value from the limiting law, with a correction that serves from n = 100."""
    n = len(ordered)
    excess = np.arange(1, n + 1) / n - special.ndtr(ordered)
    distance = max(excess.max(), 1 / n - excess.min())
    return special.kolmogorov(math.sqrt(n) * distance + 1 / (6 * math.sqrt(n)))


def chi_square(ordered: Array) -> float:
    """The p-value for bins of width 1/2, out as far as each tail expects five draws."""
    n, cuts = len(ordered), EDGES[::2]
    cuts = np.concatenate([[-np.inf], cuts[n * special.ndtr(-np.abs(cuts)) >= 5], [np.inf]])
    found, due = np.diff(np.searchsorted(ordered, cuts)), n * np.diff(special.ndtr(cuts))
    return special.chdtrc(len(due) - 1, np.sum((found - due) ** 2 / due))


def lag_one(x: Array) -> float:
    """The p-value of the correlation between neighbours."""
    x = x - x.mean()
    return 2 * special.ndtr(-math.sqrt(len(x)) * abs(x[:-1] @ x[1:]) / (x @ x))


class Summary:
    """All that the picture shows of a sample, so that painting does not depend on its size."""

    def __init__(self, x: Array) -> None:
        n, ordered = len(x), np.sort(x)
        self.heights = np.diff(np.searchsorted(ordered, EDGES)) / (n * np.diff(EDGES))
        self.error = math.sqrt(n) * (np.searchsorted(ordered, GRID) / n - special.ndtr(GRID))
        self.p = kolmogorov_smirnov(ordered), chi_square(ordered), lag_one(x)


@cache
def summaries(sampler: str) -> list[Summary]:
    """One for each size. A larger sample begins with the smaller ones."""
    x = draws(sampler, SIZES[-1])
    return [Summary(x[:n]) for n in SIZES]


class Diagnostics(Demo):
    name = "diagnostics"
    title = "How many draws expose a fault?"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("n", "Draws n", SIZES, 300_000, format=","),
            Choice("sampler", "Sampler", list(SAMPLERS), "too wide"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        self.summaries = {sampler: summaries(sampler) for sampler in SAMPLERS}
        left.set_title("The draws against N(0, 1)")
        left.set_axis_off()
        top, bottom = left.inset_axes((0, 0.64, 1, 0.36)), left.inset_axes((0, 0, 1, 0.58))
        top.set(xlim=(-4, 4), ylim=(0, 0.6), yticks=[0, 0.4], xticklabels=[], ylabel="density")
        bottom.set(xlim=(-4, 4), ylim=(-9.5, 9.5), yticks=[-6, 0, 6], xlabel="x")
        bottom.set_ylabel(r"$\sqrt{n}\,(F_n - \Phi)$")
        shade(bottom, [-4, 4], -BAND, BAND, TARGET, 0.14)
        plots.label(bottom, -3.9, -BAND - 0.3, "DKW band", TARGET, size=9.5, va="top")

        right.set(title="Three tests", xlabel="draws n", ylabel="p-value")
        right.set(xscale="log", yscale="log", xlim=(70, 1.4e6), ylim=(FLOOR / 2.5, 2.5))
        right.set_yticks([1, LEVEL, 1e-6, FLOOR], ["1", "10⁻³", "10⁻⁶", "≤10⁻⁸"])
        right.minorticks_off()
        shade(right, [70, 1.4e6], FLOOR / 2.5, LEVEL, WRONG, 0.07)
        line(right, [70, 1.4e6], [LEVEL, LEVEL], WRONG, linewidth=0.8)
        plots.label(right, 85, LEVEL / 1.5, "fails", WRONG, size=9.5, va="top")
        names = ["KS", *list(TESTS)[1:]]
        marks = [(color, "-") for color, _ in TESTS.values()]
        key(right, dict(zip(names, marks, strict=True)), "lower left")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        sampler, count = state["sampler"], SIZES.index(state["n"]) + 1
        history = self.summaries[sampler][:count]
        now, (top, bottom) = history[-1], cast(list[Axes], left.child_axes)
        outline = EDGES.repeat(2), np.pad(now.heights.repeat(2), 1)
        shade(top, outline[0], 0, outline[1], ACCEPTED, 0.35)
        line(top, *outline, ACCEPTED, linewidth=0.7)
        line(top, GRID, np.exp(-(GRID**2) / 2) / math.sqrt(2 * math.pi), TARGET, linewidth=1.4)
        line(bottom, GRID, now.error, ACCEPTED, linewidth=1.6)
        line(bottom, GRID, np.where(np.abs(now.error) > BAND, now.error, np.nan), WRONG)

        values, failed = {}, []
        for i, (test, (color, marker)) in enumerate(TESTS.items()):
            p = np.maximum([summary.p[i] for summary in history], FLOOR)
            line(right, SIZES[:count], p, color, linewidth=1.7)
            dots(right, [state["n"]], p[-1:], color, 9.5 - 2 * i, marker=marker, zorder=3)
            values[f"p, {test}"] = f"{p[-1]:.2g}" if p[-1] > FLOOR else "below 10⁻⁸"
            failed += [test] * int(p[-1] <= LEVEL)
        verdict = f"Failed at level {LEVEL}: {', '.join(failed)}." if failed else "No test objects."
        return Readout(values, f"{SAMPLERS[sampler]} {verdict}", warning=bool(failed))


def diagnostics() -> Demo:
    """Three tests on a right normal sampler and five nearly right ones, as the sample grows."""
    return Diagnostics()
