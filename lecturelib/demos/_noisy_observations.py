"""Correct paths towards noisy observations, with the fresh noise and without it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from lecturelib.demos._shared.drawing import dots, key, line, lines, shade
from lecturelib.demos._shared.processes import (
    T,
    corrected_paths,
    draw_law,
    draw_paths,
    path_axes,
    prior,
)
from lecturelib.plots import ACCENT, ACCEPTED, TARGET, WRONG
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

AT, Z = np.array([30, 100, 170]), np.array([1.2, -1.0, 0.7])
REACH = {"points": 0, "averages": 25}  # grid points on each side of the centre
LENGTH, DRAWS, SHOWN = 0.09, 2_000, 8
NOISE_SDS = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0]


class NoisyObservationsDemo(Demo):
    name = "noisy_observations"
    title = "Observe through noise"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("noise", "Noise sd", NOISE_SDS, 0.5, step=0.01, format=".2f"),
            Choice("kind", "Observe", list(REACH), "points"),
            Choice("eta", "Fresh η", ["on", "off"], "on"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        path_axes(left, 3.6)
        left.set_title("Corrected paths")
        key(left, {"z ± noise sd": (ACCENT, "o")}, "lower left")
        key(left, {"mean ± 2 sd": (TARGET, "bar")}, "lower right")
        right.set(title="Their variance", xlabel="t", ylabel="variance of X(t)")
        right.set(xlim=(0, 1), ylim=(0, 1.25), yticks=[0, 0.5, 1])
        key(right, {"theory": (TARGET, "-")}, "upper left")
        key(right, {f"{DRAWS:,} draws": (ACCEPTED, "bar")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        process, _ = prior("smooth", LENGTH, DRAWS, 2)
        sd, reach, fresh = state["noise"], REACH[state["kind"]], state["eta"] == "on"
        H = (np.abs(np.arange(len(T)) - AT[:, None]) <= reach) / (2 * reach + 1)
        law = process.observe(H, Z, noise=sd**2)
        noise = np.random.default_rng(1).standard_normal((DRAWS, len(Z) * (sd > 0)))
        corrected = corrected_paths(law, DRAWS, 2, noise * fresh)
        due, seen, wrong = law.cov.diagonal(), corrected.var(axis=0), sd > 0 and not fresh

        draw_paths(left, corrected[:SHOWN], WRONG if wrong else ACCEPTED, 0.55)
        draw_law(left, law)
        lines(left, T[AT, None], Z[:, None] + [-sd, sd], ACCENT, zorder=4)
        if reach:
            lines(left, T[AT[:, None] + [-reach, reach]], Z[:, None], ACCENT, lw=3.5, zorder=4)
        dots(left, T[AT], Z, ACCENT, 9, markeredgecolor="white", markeredgewidth=1, zorder=5)
        shade(right, T, 0, seen, ACCEPTED, 0.3)
        if wrong:
            shade(right, T, np.minimum(seen, due), due, WRONG, 0.5)
        line(right, T, seen, ACCEPTED, linewidth=1.2)
        line(right, T, due, TARGET)

        values = {
            "Variance at t = 0.5, theory": f"{due[AT[1]]:.3f}",
            "In the draws": f"{seen[AT[1]]:.3f}",
        }
        return Readout(values, _note(sd, reach, wrong), warning=wrong)


def _note(sd: float, reach: int, wrong: bool) -> str:
    if wrong:
        return "Without η the mean is right, but the paths are too alike: KΓKᵀ (red) is lost."
    if sd > 0:
        return "Each path is pulled towards its own noisy copy of z, which gives the right spread."
    if reach:
        return "Every path has exactly these averages, yet no single value of it is fixed."
    return "With no noise η is 0, and every path passes through the observations."


def noisy_observations() -> Demo:
    """Paths given noisy values or averages, and the variance lost without fresh noise."""
    return NoisyObservationsDemo()
