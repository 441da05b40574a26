"""Raise a squeeze under the normal density: the same draws, from fewer evaluations."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.plots import ACCENT, ACCEPTED, PROPOSAL, REJECTED, TARGET, WRONG
from lecturelib.samplers._core.draws import open_uniforms
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.named.exponential import laplace
from lecturelib.samplers.rejection.rejection import accepts
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

PROPOSALS, SHOWN = 50_000, 400
X = np.linspace(-3.495, 3.495, 700)  # the sides of the box fall midway between two points
EDGES = np.linspace(-3.5, 3.5, 57)
C, MASS = 2 * math.sqrt(math.e), math.sqrt(2 * math.pi)  # the areas under envelope and target

# Lower bounds on exp(-t), where t = x²/2. The last two are its Taylor polynomials.
SHAPES: dict[str, Callable[[Array], Array]] = {
    "box": lambda t: math.exp(-0.5) * (t <= 0.5),
    "parabola": lambda t: 1 - t,
    "degree 6": lambda t: 1 - t * (1 - t / 2 * (1 - t / 3)),
}


def bound(x: Array, state: State) -> Array:
    return state["height"] * np.maximum(SHAPES[state["shape"]](x**2 / 2), 0)


def log_envelope(x: Array) -> Array:
    return 0.5 - np.abs(x)


@cache
def held_trials() -> tuple[Array, Array, Array]:
    """Y, U, and whether the full test accepts them."""
    rng = np.random.default_rng(7)
    y, u = laplace(1, PROPOSALS, rng=rng), open_uniforms(PROPOSALS, rng)
    return y, u, accepts(u, -(y**2) / 2, log_envelope(y))


class Squeeze(Demo):
    name = "squeeze"
    title = "Raise the squeeze"

    def controls(self) -> Sequence[Control]:
        heights = (np.arange(14) / 10).tolist()
        return [
            Slider("height", "Scale the squeeze by", heights, 1.0, step=0.02, format=".2f"),
            Choice("shape", "Shape", list(SHAPES), "parabola"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="The proposals", xlabel="Y", ylabel="height", xlim=X[[0, -1]], ylim=(0, 1.7))
        curves = {"envelope": (PROPOSAL, "-"), "target": (TARGET, "-"), "squeeze": (ACCENT, "-")}
        key(left, curves, "upper left")
        fates = {"rejected": REJECTED, "accepted": ACCEPTED, "squeezed": ACCENT}
        key(left, {fate: (color, "o") for fate, color in fates.items()})
        right.set(title="The draws", xlabel="X", ylabel="density", xlim=X[[0, -1]], ylim=(0, 0.52))
        key(right, {"target": (TARGET, "-")}, "upper left")
        key(right, {"evaluated": (ACCEPTED, "bar"), "squeezed": (ACCENT, "bar")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        y, u, passes = held_trials()
        with np.errstate(divide="ignore"):
            squeezed = accepts(u, np.log(bound(y, state)), log_envelope(y))
        accepted = squeezed | passes
        f, envelope, low = np.exp(-(X**2) / 2), np.exp(log_envelope(X)), bound(X, state)

        shade(left, X, f, np.maximum(f, low), WRONG, 0.3)
        zones = [~accepted, passes & ~squeezed, passes & squeezed, squeezed & ~passes]
        for zone, color in zip(zones, [REJECTED, ACCEPTED, ACCENT, WRONG], strict=True):
            i = np.flatnonzero(zone[:SHOWN])
            dots(left, y[i], u[i] * np.exp(log_envelope(y[i])), color, 3)
        line(left, X, envelope, PROPOSAL)
        line(left, X, np.where(low > 0, low, -0.02), ACCENT)
        line(right, X, f / MASS, TARGET, zorder=3)
        line(left, X, f, TARGET)

        base, unit = np.zeros(2 * len(EDGES) - 2), accepted.sum() * (EDGES[1] - EDGES[0])
        for zone, color in [(zones[2], ACCENT), (zones[1], ACCEPTED), (zones[3], WRONG)]:
            if zone.any():
                top = base + np.histogram(y[zone], EDGES)[0].repeat(2) / unit
                shade(right, EDGES.repeat(2)[1:-1], base, top, color, 0.45)
                base = top
        share = np.trapezoid(np.minimum(low, envelope), X) / C
        return self._readout(state, int(accepted.sum()), int((~squeezed).sum()), share)

    def _readout(self, state: State, draws: int, evaluations: int, share: float) -> Readout:
        values = {
            f"Draws, from {PROPOSALS:,} trials": f"{draws:,}",
            "Evaluations": f"{evaluations:,}",
            "Predicted": f"{round(PROPOSALS * (1 - share), -1):,.0f}",
        }
        if state["height"] > 1:
            note = "The squeeze is above the target, and accepts points (red) that the full test"
            return Readout(values, f"{note} would reject. The law is wrong.", warning=True)
        if state["height"] == 0:
            return Readout(values, "With no squeeze, every trial evaluates the target.")
        note = f"The squeeze settles {share:.0%} of the trials with no evaluation of the target."
        return Readout(values, f"{note} The draws are the very same as without it.")


def squeeze() -> Demo:
    """A cheap lower bound accepts most proposals, and changes no draw unless it is too high."""
    return Squeeze()
