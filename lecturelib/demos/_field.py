"""Observe a random field on a map, and compare a conditional draw with the kriging mean."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from scipy import linalg, sparse, special

from lecturelib.demos._shared.drawing import dots
from lecturelib.plots import ACCENT, ACCEPTED, INK, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.gaussian.gaussian import Gaussian
from lecturelib.widgets._controls import Choice, Control, Points, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

KERNELS: dict[str, Callable[[Array, Array], Array]] = {  # of the lags, in units of the length
    "rough": lambda a, b: np.exp(-np.hypot(a, b)),
    "smooth": lambda a, b: np.exp(-(a**2 + b**2) / 2),
    "tilted": lambda a, b: np.exp(-((a + b) ** 2 + 9 * (a - b) ** 2) / 4),
}
CANDIDATES = ((0.3, 0.35), (0.55, 0.6))
AXIS = np.linspace(0, 1, 61)
# The map is a corner of a larger grid, on which no kernel needs padding. So every state has
# the same torus, and the same normals stand for the same waves.
SIDE = 90
VALUE, LEVEL, SEED = 2.0, 1.5, 14
NOISE = 1e-8  # a variance too small to see, which lets the clicks crowd together
SHADES = (-99, -1.5, -0.5, 0.5, LEVEL, 99)
INKS = (0.03, 0.14, 0.3, 0.52, 0.9)  # the strength of the colour between them


@lru_cache(maxsize=16)
def prior(kernel: str, length: float) -> Gaussian:
    return Gaussian.on_grid(0, KERNELS[kernel], (SIDE, SIDE), AXIS[1] / length)


def on_map(values: Array) -> Array:
    return values.reshape(SIDE, SIDE)[: len(AXIS), : len(AXIS)]


def kriging_sd(kernel: str, length: float, i: Array, j: Array) -> Array:
    """The standard deviation at each point of the map, given the values at the cells (i, j)."""
    if not len(i):
        return np.ones((len(AXIS), len(AXIS)))
    across, up = ((AXIS - AXIS[cells, None]) / length for cells in (i, j))
    cross = KERNELS[kernel](across[:, :, None], up[:, None, :])
    L = linalg.cholesky(cross[:, i, j] + NOISE * np.eye(len(i)), lower=True)
    explained = (linalg.solve_triangular(L, cross.reshape(len(i), -1), lower=True) ** 2).sum(axis=0)
    return np.sqrt(np.maximum(1 - explained, NOISE)).reshape(cross.shape[1:])


def draw_map(axes: Axes, values: Array, color: str) -> None:
    """A few flat shades, which also keep the recorded frames small."""
    # This is what `contourf` does, in a third of the time.
    contours = contour_generator(AXIS, AXIS, values.T, fill_type="ChunkCombinedCode")
    bands: Any = contours.multi_filled(SHADES)
    for ([points], [codes]), low, ink in zip(bands, SHADES[:-1], INKS, strict=True):
        if points is not None:
            shade, top = 1 - ink * (1 - np.array(to_rgb(color))), low == LEVEL
            band = PathPatch(Path(points, codes), fc=shade, ec=INK, lw=0.9 * top, aa=top)
            axes.add_artist(band)


class FieldDemo(Demo):
    name = "field"
    title = "Observe a field"

    def controls(self) -> Sequence[Control]:
        return [
            Points("points", "Observations", CANDIDATES, CANDIDATES[:1], panels=(0, 1)),
            Choice("kernel", "Kernel", list(KERNELS), "smooth"),
            Slider("length", "Length ℓ", [0.06, 0.12, 0.18], 0.12, step=0.01, format=".2f"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        for axes, title in [(left, "One draw"), (right, "The kriging mean")]:
            axes.set(title=title, xlabel="east", ylabel="north", xlim=(0, 1), ylim=(0, 1))
            axes.set(xticks=[0, 0.5, 1], yticks=[0, 0.5, 1], aspect="equal")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        kernel, length = state["kernel"], state["length"]
        nearest = np.abs(np.reshape(state["points"], (-1, 2, 1)) - AXIS).argmin(axis=2)
        i, j = np.unique(nearest, axis=0).T
        law = prior(kernel, length)
        if len(i):
            H = sparse.eye_array(SIDE**2, format="csr")[i * SIDE + j]
            law = law.observe(H, VALUE, noise=NOISE)
        X, mean = on_map(law.sample(rng=SEED)), on_map(law.mean)

        for axes, heights, color in [(left, X, ACCEPTED), (right, mean, TARGET)]:
            draw_map(axes, heights, color)
            dots(axes, AXIS[i], AXIS[j], ACCENT, 7, markeredgecolor="white", markeredgewidth=1)

        expected = special.ndtr((mean - LEVEL) / kriging_sd(kernel, length, i, j)).mean()
        values = {
            f"Area above {LEVEL}, this draw": f"{(X > LEVEL).mean():.1%}",
            "Expected over all draws": f"{expected:.1%}",
            "Area of the mean": f"{(mean > LEVEL).mean():.1%}",
        }
        if not len(i):
            note = f"With no data the mean is flat. Click to observe the value {VALUE:g} there."
            return Readout(values, note)
        note = f"Each dot observes the value {VALUE:g}, and the outlined shade is above {LEVEL}."
        return Readout(values, f"{note} Far from the dots only the draw has hills.")


def field() -> Demo:
    """Click to observe a random field on a map, and compare a draw with the kriging mean."""
    return FieldDemo()
