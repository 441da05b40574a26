"""Place observations, and see a prior path corrected to pass through them."""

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
from lecturelib.plots import ACCENT, ACCEPTED, PROPOSAL, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.gaussian.gaussian import Gaussian
from lecturelib.widgets._controls import Choice, Control, Points
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

CANDIDATES = ((0.1, -1.0), (0.3, 1.2), (0.55, -1.2), (0.62, 0.8), (0.9, 0.0))
LENGTHS = {"smooth": 0.12, "rough": 0.4}
PATHS, SEED, TOP = 5, 3, 3.8
WILD, NOISE_SD = 3 * TOP, 0.2  # a conditional mean beyond WILD leaves nothing to see


def observed(process: Gaussian, at: Array, z: Array) -> tuple[Gaussian, float]:
    """The law given X[at] = z, and the sd of the noise that was needed to make sense of z."""
    H = np.eye(len(T))[at]
    try:
        exact = process.observe(H, z)
    except ValueError:  # the observations contradict each other
        exact = None
    if exact is not None and np.abs(exact.mean).max() <= WILD:
        return exact, 0.0
    return process.observe(H, z, noise=NOISE_SD**2), NOISE_SD


class ConditioningDemo(Demo):
    name = "conditioning"
    title = "Place the observations"

    def controls(self) -> Sequence[Control]:
        return [
            Points("points", "Observations", CANDIDATES, CANDIDATES[1:3], panels=(0, 1)),
            Choice("kernel", "Prior", list(LENGTHS), "smooth"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        for axes in (left, right):
            path_axes(axes, TOP)
        left.set_title("One path and its correction")
        key(left, {"prior path": (PROPOSAL, "-"), "corrected": (ACCEPTED, "-")}, "upper left")
        key(left, {"observed": (ACCENT, "o")})
        right.set_title("The conditional law")
        key(right, {"corrected paths": (ACCEPTED, "-")}, "lower left")
        key(right, {"mean ± 2 sd": (TARGET, "bar")}, "lower right")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        process, X = prior(state["kernel"], LENGTHS[state["kernel"]], PATHS, SEED)
        t, z = np.reshape(state["points"], (-1, 2)).T
        at = np.abs(T - t[:, None]).argmin(axis=1)
        law, noise_sd = observed(process, at, z)
        noise = np.random.default_rng(SEED).standard_normal((len(at) * (noise_sd > 0), PATHS)).T
        corrected = corrected_paths(law, PATHS, SEED, noise)

        shade(left, T, X[0], corrected[0], ACCEPTED, 0.12)
        line(left, T, X[0], PROPOSAL, linewidth=3 if state["kernel"] == "smooth" else 2)
        line(left, T, corrected[0], ACCEPTED, linewidth=1.7)
        gaps = np.column_stack([X[0, at], z])
        lines(left, T[at, None], gaps, ACCENT, linewidth=1.5, dashes=(2, 1.2))
        draw_paths(right, corrected, ACCEPTED)
        draw_law(right, law)
        for axes in (left, right):
            dots(axes, T[at], z, ACCENT, 9, markeredgecolor="white", markeredgewidth=1, zorder=5)

        values = {
            "Observations": str(len(at)),
            "Largest correction": f"{np.abs(corrected[0] - X[0]).max():.2f}",
            "Prior variance left": f"{law.cov.diagonal().mean():.0%}",
        }
        if noise_sd:
            note = "No plausible path of this prior passes through all these points, so they are"
            return Readout(values, f"{note} treated as noisy, with sd {noise_sd}.", warning=True)
        return Readout(values, _note(len(at), np.abs(law.mean).max() - np.abs(z).max(initial=0)))


def _note(count: int, overshoot: float) -> str:
    if not count:
        return "Nothing is observed, so nothing is corrected. Click to add an observation."
    if overshoot > 0.6:
        return "A smooth path cannot turn sharply, so to pass through these points it overshoots."
    return "Each dashed gap is closed exactly. The covariance spreads the correction sideways."


def conditioning() -> Demo:
    """Click to observe a Gaussian process, and see a prior path corrected to fit."""
    return ConditioningDemo()
