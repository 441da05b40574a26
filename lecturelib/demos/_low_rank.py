"""A path takes shape as pivoted Cholesky adds one column after another."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from lecturelib import plots
from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.demos._shared.processes import KERNELS, T, covariance, path_axes
from lecturelib.plots import ACCENT, ACCEPTED, REJECTED, TARGET
from lecturelib.samplers.gaussian.factorize import factorize
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

LENGTH, MOST = 0.2, 16


class Columns:
    """The pivoted factor of one kernel. Row r of ``paths`` and ``left`` is for r + 1 columns."""

    def __init__(self, kernel: str) -> None:
        A = factorize(covariance(kernel, LENGTH), "pivoted")
        Z = np.random.default_rng(18).standard_normal(len(T))[: A.shape[1]]
        self.pivots = np.abs(A).argmax(axis=0)
        self.paths = np.cumsum(A * Z, axis=1).T
        self.left = np.maximum(1 - np.cumsum(A**2, axis=1).T, 0)
        self.largest = self.left.max(axis=1)


columns = cache(Columns)


class LowRankDemo(Demo):
    name = "low_rank"
    title = "Add one column at a time"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("rank", "Columns r", range(1, MOST + 1), 4, buttons=True),
            Choice("kernel", "Kernel", list(KERNELS), "smooth"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        path_axes(left)
        left.set(title="A path from r normals", xlim=(-0.02, 1.02), ylim=(-3.1, 4.5))
        key(left, {"r columns": (ACCEPTED, "-"), "all columns": (TARGET, "-")}, "upper left")
        key(left, {"pivots": (ACCENT, "o"), "±2 sd left out": (ACCEPTED, "bar")})
        right.set(title="What is left out", xlabel="columns r", ylabel="largest variance left")
        right.set(yscale="log", xlim=(0, MOST + 1), ylim=(1e-10, 30), xticks=[1, 4, 8, 12, 16])
        right.set_yticks([1, 1e-3, 1e-6, 1e-9])
        right.minorticks_off()
        for kernel, (x, y) in zip(KERNELS, [(8.3, 2e-7), (12.5, 4e-3), (13.2, 1)], strict=True):
            line(right, np.arange(1, MOST + 1), columns(kernel).largest[:MOST], REJECTED)
            plots.label(right, x, y, kernel)

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        c, r = columns(state["kernel"]), state["rank"]
        path, sd, pivots = c.paths[r - 1], np.sqrt(c.left[r - 1]), c.pivots[:r]
        shade(left, T, path - 2 * sd, path + 2 * sd, ACCEPTED, 0.18)
        line(left, T, path, ACCEPTED, linewidth=2.6)
        line(left, T, c.paths[-1], TARGET, linewidth=1.1)
        edged = {"markeredgecolor": "white", "markeredgewidth": 0.8}
        dots(left, T[pivots], path[pivots], ACCENT, 7, **edged)
        line(right, np.arange(1, r + 1), c.largest[:r], ACCEPTED, linewidth=3)
        dots(right, r, c.largest[r - 1], ACCEPTED, 10, **edged)

        values = {
            "Normals used": f"{r} for {len(T)} values",
            "Variance captured": f"{1 - c.left[r - 1].mean():.2%}",
            "Largest variance left": f"{c.largest[r - 1]:.2g}",
        }
        if c.largest[r - 1] < 1e-3:
            return Readout(values, "The paths now agree by eye: further columns add very little.")
        note = "The path is final at the pivots. The next goes where the band is widest."
        return Readout(values, note)


def low_rank() -> Demo:
    """A path of a Gaussian process, from the first r columns of the pivoted Cholesky factor."""
    return LowRankDemo()
