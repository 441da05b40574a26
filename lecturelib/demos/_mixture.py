"""Composition for two normal components, beside two mistakes that look like it."""

from collections.abc import Sequence
from functools import cache, partial

import numpy as np
from matplotlib.axes import Axes
from numpy.random import Generator
from scipy import special

from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.demos._shared.held import replay
from lecturelib.plots import ACCENT, PROPOSAL, TARGET, WRONG
from lecturelib.samplers._core.draws import open_uniforms
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.inversion.discrete import DiscreteInverse
from lecturelib.samplers.inversion.mixture import Mixture
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

DRAWS, EVERY = 20_000, 80
MEANS, SDS, COLOURS = np.array([-2, 2]), np.array([0.8, 1]), (PROPOSAL, ACCENT)
X, BINS = np.linspace(-5, 5.5, 300), np.linspace(-5, 5.5, 43)
DENSITIES = np.exp(-(((X[:, None] - MEANS) / SDS) ** 2) / 2) / (SDS * np.sqrt(2 * np.pi))
COMPOSITION, SUM, GROUPED = "composition", "weighted sum", "grouped"
NOTES = {
    COMPOSITION: "Each draw picks its own component, so the law is right and there is no pattern.",
    SUM: "p₁X₁ + p₂X₂ has the right mean, but it is one narrow normal law, not the mixture.",
    GROUPED: "The histogram is right, but neighbours nearly always share a component.",
}


@cache
def held() -> tuple[Array, Array]:
    """For each draw, the uniform behind its index and a value from each component."""
    u = open_uniforms(3 * DRAWS, np.random.default_rng(5)).reshape(DRAWS, 3)
    return u[:, 0], MEANS + SDS * special.ndtri(u[:, 1:])


def draws(p: Array, method: str) -> tuple[Array, Array]:
    """The indices and the draws. A weighted sum makes no use of its indices."""
    u, values = held()
    index = DiscreteInverse(p).ppf(u)
    if method == SUM:
        return index, values @ p
    # Draw n keeps its own value from each component, so that a change of p moves only a few.
    components = [partial(_first, values[index == i, i]) for i in range(2)]
    x = Mixture(p, components).sample(DRAWS, rng=replay(u))
    rows = np.argsort(index, kind="stable") if method == GROUPED else np.arange(DRAWS)
    return index[rows], x[rows]


def _first(values: Array, size: int, rng: Generator) -> Array:
    return np.resize(values, size)


class MixtureDemo(Demo):
    name = "mixture"
    title = "Mix two laws"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("p", "Weight p₁", (np.arange(11) / 10).tolist(), 0.3, step=0.01, format=".2f"),
            Choice("method", "Method", list(NOTES), COMPOSITION),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title=f"Every {EVERY}th draw, in order", xlabel="draw number", ylabel="X")
        left.set(xlim=(0, DRAWS), ylim=(-5, 6.5), yticks=range(-4, 5, 2))
        left.set_xticks([0, 8_000, 16_000], ["0", "8,000", "16,000"])
        key(left, {"component 1": (PROPOSAL, "o")}, "upper left")
        key(left, {"component 2": (ACCENT, "o")})
        right.set(title="All the draws", xlabel="X", ylabel="density")
        right.set(xlim=(X[0], X[-1]), ylim=(0, 0.66))
        key(right, {"mixture": (TARGET, "-")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        p, method = np.array([state["p"], max(1 - state["p"], 0)]), state["method"]
        index, x = draws(p, method)
        mixed = p.min() > 1e-9
        if mixed and method == SUM:
            groups = {WRONG: np.full(DRAWS, True)}
        else:
            groups = {colour: index == i for i, colour in enumerate(COLOURS)}

        floor = np.zeros(len(BINS) - 1)
        for colour, members in groups.items():
            shown = EVERY * np.flatnonzero(members[::EVERY])
            dots(left, shown, x[shown], colour, 4.2)
            top = floor + np.histogram(x[members], BINS)[0] / (DRAWS * np.diff(BINS))
            shade(right, BINS.repeat(2)[1:-1], floor.repeat(2), top.repeat(2), colour, 0.55)
            floor = top
        line(right, X, DENSITIES @ p, TARGET)

        mean = p @ MEANS
        variance = p @ (SDS**2 + (MEANS - mean) ** 2)
        values = {
            "Mean": f"{x.mean():z.2f} (target {mean:z.2f})",
            "Variance": f"{x.var():.2f} (target {variance:.2f})",
            "Correlation of neighbours": f"{np.corrcoef(x[:-1], x[1:])[0, 1]:z.2f}",
        }
        if not mixed:
            return Readout(values, "One component has all the weight, so the three methods agree.")
        return Readout(values, NOTES[method], warning=method != COMPOSITION)


def mixture() -> Demo:
    """Composition for two normal components, against a weighted sum and grouped draws."""
    return MixtureDemo()
