"""The region of the ratio of uniforms and its box, as the shift moves."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from lecturelib import plots
from lecturelib.demos._shared.drawing import dots, key, line
from lecturelib.plots import ACCENT, ACCEPTED, PROPOSAL, REJECTED, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.rejection.proposal import Proposal
from lecturelib.samplers.rejection.ratio_of_uniforms import RatioOfUniforms
from lecturelib.samplers.rejection.rejection import Rejection
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

TRIALS, SHOWN, MODE = 20_000, 900, 2.0
LINE = MODE + np.tan(np.linspace(-1, 1, 1601) * (math.pi / 2 - 1e-6))  # reaches far into the tails
VIEW = np.linspace(-3, 9, 301)


class Target(NamedTuple):
    """A density that is highest at MODE, where it is 1, so that the box has u_max = 1."""

    f_tilde: Callable[[Array], Array]
    integral: float
    note: str


def bell(x: Array) -> Array:
    return np.exp(-((x - MODE) ** 2) / 2)


def gamma_3(x: Array) -> Array:
    x = np.maximum(x, 0)
    return (x / 2) ** 2 * np.exp(2 - x)


TARGETS = {
    "normal": Target(
        bell, math.sqrt(2 * math.pi), "The box is smallest at the mode, m = 2, by symmetry."
    ),
    "Cauchy": Target(
        lambda x: 1 / (1 + (x - MODE) ** 2),
        math.pi,
        "Tails like 1/x² are the heaviest that fit, and give the region a flat side.",
    ),
    "gamma": Target(
        gamma_3, math.e**2 / 2, "For this skewed law the mode, m = 2, is nearly the best shift."
    ),
    "two peaks": Target(
        lambda x: bell(3 * x - 4) + bell(3 * x - 13) / 2,
        math.sqrt(math.pi / 2),
        "Each peak makes a lobe, and no shift removes the gap between them.",
    ),
}


@cache
def library_rate(name: str) -> float:
    sampler = RatioOfUniforms(TARGETS[name].f_tilde)
    sampler.sample(TRIALS, rng=16)
    return sampler.acceptance_rate


def trials(target: Target, m: float, v_min: float, v_max: float) -> tuple[Array, Array, Array]:
    """U, V and which are accepted. `RatioOfUniforms` takes no shift, so this is plain rejection."""
    box = Proposal(
        lambda size, rng: (0, v_min) + (1 - rng.random((size, 2))) * (1, v_max - v_min),
        lambda points: np.full(len(points), 1 / (v_max - v_min)),
    )

    def inside(points: Array) -> Array:
        u, v = points.T
        return 1.0 * (u * u <= target.f_tilde(m + v / u))

    trace = Rejection(inside, box, v_max - v_min).trace(TRIALS, rng=16)
    return trace.proposals[:, 0], trace.proposals[:, 1], trace.accepted


class RatioRegion(Demo):
    name = "ratio_of_uniforms"
    title = "The ratio of uniforms"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("m", "Shift m", np.linspace(0, 4, 9).tolist(), 0.0, step=0.05, format=".2f"),
            Choice("target", "Target", list(TARGETS), "normal", new_axes=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="The region in its box", xlabel="v", ylabel="u")
        left.set(xlim=(-2.7, 3.9), ylim=(0, 1.3), yticks=[0, 0.5, 1])
        key(left, {"rejected": (REJECTED, "o"), "accepted": (ACCEPTED, "o")})
        right.set(title="The draws", xlabel="X = m + V/U", ylabel="density")
        right.set(xlim=(VIEW[0], VIEW[-1]), ylim=(0, 1.4 / TARGETS[state["target"]].integral))
        key(right, {"target": (TARGET, "-"), "envelope": (PROPOSAL, "-"), "m": (ACCENT, "--")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        m, target = state["m"], TARGETS[state["target"]]
        u = np.sqrt(target.f_tilde(LINE))
        v = (LINE - m) * u
        v_min, v_max = float(v.min()), float(v.max())
        U, V, kept = trials(target, m, v_min, v_max)

        left.add_artist(Polygon(np.column_stack([v, u]), facecolor=(ACCEPTED, 0.12), linewidth=0))
        for chosen, color in [(~kept[:SHOWN], REJECTED), (kept[:SHOWN], ACCEPTED)]:
            dots(left, V[:SHOWN][chosen], U[:SHOWN][chosen], color, 2.4)
        line(left, [v_min, v_min, v_max, v_max], [0, 1, 1, 0], PROPOSAL)
        line(left, v, u, TARGET)

        plots.histogram(right, m + V[kept] / U[kept], VIEW[::5])
        side = np.where(m < VIEW, v_max, v_min)
        envelope = np.minimum(1, side**2 / np.maximum((VIEW - m) ** 2, 1e-12))
        line(right, VIEW, envelope / target.integral, PROPOSAL)
        line(right, VIEW, target.f_tilde(VIEW) / target.integral, TARGET, linewidth=1.7)
        line(right, [m, m], [0, 1 / target.integral], ACCENT, linestyle="--", linewidth=1.3)

        values = {
            "Area of the region": f"{target.integral / 2:.3f}",
            "Area of the box": f"{v_max - v_min:.3f}",
            "Their ratio": f"{target.integral / 2 / (v_max - v_min):.1%}",
            "Accepted": f"{kept.mean():.1%}",
            "Library, at the mode": f"{library_rate(state['target']):.1%}",
        }
        return Readout(values, target.note)


def ratio_of_uniforms() -> Demo:
    """The region of the ratio of uniforms and its box, for four targets and any shift."""
    return RatioRegion()
