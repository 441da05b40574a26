"""Two uniforms become one point: the first picks a slice, the second a place along it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import Polygon
from numpy.random import Generator

from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.plots import ACCEPTED, INK, PROPOSAL, REJECTED, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.vectors.chain import ConditionalChain
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

SHOWN = 450
BASE, SCALE, TOP = 1.04, 0.16, 1.44  # the marginal of X stands above the square, flattened
GRID = np.linspace(0, 1, 601)
RINGED = {"markeredgecolor": INK, "markeredgewidth": 1.3, "clip_on": False, "zorder": 5}
TINT = LinearSegmentedColormap.from_list("tint", ["white", "#a9c8ea"])


@dataclass(frozen=True)
class Law:
    """A density on the unit square, its two marginals, and the inverse cdf of each step."""

    joint: Callable[..., Array]
    f_x: Callable[..., Array]
    f_y: Callable[..., Array]
    first: Callable[..., Array]
    second: Callable[..., Array]
    widest: float
    note: str

    def sample(self, size: int) -> Array:
        def x_step(previous: Array, rng: Generator) -> Array:
            return self.first(rng.random(len(previous)))

        def y_step(previous: Array, rng: Generator) -> Array:
            return self.second(rng.random(len(previous)), previous[:, 0])

        return ConditionalChain([x_step, y_step]).sample(size, rng=10)


LAWS = {
    "x + y": Law(
        joint=lambda x, y: x + y,
        f_x=lambda x: x + 0.5,
        f_y=lambda y: y + 0.5,
        first=lambda u: (np.sqrt(1 + 8 * u) - 1) / 2,
        second=lambda u, x: np.sqrt(x**2 + (2 * x + 1) * u) - x,
        widest=2.1,
        note="The larger X is, the more even the slice, and the lower the same U₂ puts Y.",
    ),
    "triangle": Law(
        joint=lambda x, y: 2.0 * (y <= x),
        f_x=lambda x: 2 * x,
        f_y=lambda y: 2 * (1 - y),
        first=np.sqrt,
        second=lambda u, x: x * u,
        widest=4.7,
        note="Every slice is flat, but long slices hold more mass, so X is not uniform.",
    ),
}


class ConditionalChainDemo(Demo):
    name = "conditional_chain"
    title = "One component at a time"

    def controls(self) -> Sequence[Control]:
        first = [0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95]
        return [
            Slider("u1", "First uniform U₁", first, 0.35, step=0.01, format=".2f"),
            Slider("u2", "Second uniform U₂", first[::2], 0.65, step=0.01, format=".2f"),
            Choice("density", "Density", list(LAWS), "triangle", new_axes=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        law = LAWS[state["density"]]
        heights = law.joint(GRID, GRID[:, None])
        left.imshow(heights, TINT, origin="lower", extent=(0, 1, 0, 1), aspect="auto", vmin=0)
        x, y = law.sample(SHOWN).T
        dots(left, x, y, ACCEPTED, 2.6, alpha=0.75)
        line(left, GRID, BASE + SCALE * law.f_x(GRID), TARGET)
        line(left, [0, 1], [BASE, BASE], REJECTED, linewidth=0.8)
        key(left, {"marginal of X": (TARGET, "-"), "area U₁": (PROPOSAL, "bar")}, "upper left")
        left.set(title="1. Choose a slice", xlabel="x", xlim=(0, 1))

        line(right, law.f_y(GRID), GRID, REJECTED, dashes=(2, 1.5))
        key(right, {"Y given X": (TARGET, "-"), "area U₂": (PROPOSAL, "bar")}, "upper left")
        key(right, {"marginal of Y": (REJECTED, "--")})
        right.set(title="2. Draw along the slice", xlabel="density", xlim=(0, law.widest))
        for axes in (left, right):
            axes.set(ylim=(0, TOP), yticks=[0, 0.5, 1])
            axes.set_ylabel("y", y=0.5 / TOP)
            axes.spines["left"].set_bounds(0, 1)

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        law = LAWS[state["density"]]
        x = float(law.first(state["u1"]))
        y = float(law.second(state["u2"], x))

        before = GRID * x
        shade(left, before, BASE, BASE + SCALE * law.f_x(before), PROPOSAL, 0.45)
        line(left, [x, x], [0, BASE + SCALE * float(law.f_x(x))], INK, linewidth=1.5)
        dots(left, x, y, ACCEPTED, 11, **RINGED)

        conditional = law.joint(x, GRID) / law.f_x(x)
        width = float(law.joint(x, y) / law.f_x(x))
        under = [(0, 0), (conditional[0], 0), (width, y), (0, y)]  # each slice is a straight line
        right.add_artist(Polygon(under, facecolor=(PROPOSAL, 0.45), linewidth=0))
        line(right, conditional, GRID, TARGET, linewidth=2.4)
        line(right, [0, width], [y, y], INK, linewidth=1.5)
        dots(right, 0, y, ACCEPTED, 11, **RINGED)

        values = {"X": f"{x:.3f}", "Y": f"{y:.3f}", "Marginal density at X": f"{law.f_x(x):.3f}"}
        return Readout(values, law.note)


def conditional_chain() -> Demo:
    """A point of the plane drawn by two inversions: X from its marginal, then Y given X."""
    return ConditionalChainDemo()
