"""The ziggurat with few layers or many: the law stays the same, and the slow steps grow rare."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes

from lecturelib import plots
from lecturelib.demos._shared.drawing import dots, key, line, lines, shade
from lecturelib.plots import ACCENT, ACCEPTED, PROPOSAL, REJECTED, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.named.truncated_normal import truncated_normal
from lecturelib.samplers.named.ziggurat import layers
from lecturelib.widgets._controls import Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

TRIALS, SHOWN = 50_000, 1_500
COUNTS = [2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 256]
REACH = 4.2
BINS = np.linspace(0, REACH, 43)


def f_tilde(x: Array) -> Array:
    return np.exp(-(x**2) / 2)


@cache
def uniforms() -> Array:
    return np.random.default_rng(15).random((3, TRIALS))


def trials(count: int) -> tuple[Array, Array, Array, Array]:
    """Each trial's |X| and height, whether step 2 accepts it, and whether any step does."""
    (x, y), (U, V, W) = layers(count), uniforms()
    i = (count * U).astype(np.intp)
    X, Y = V * x[i], y[i] + W * (y[i + 1] - y[i])
    quick = x[i + 1] > X
    tail = ~quick & (i == 0)
    X[tail] = truncated_normal(x[1], math.inf, int(tail.sum()), rng=15)
    Y[tail] = W[tail] * f_tilde(X[tail])
    return X, Y, quick, f_tilde(X) > Y


class Ziggurat(Demo):
    name = "ziggurat"
    title = "The layers of a ziggurat"

    def controls(self) -> Sequence[Control]:
        return [Slider("layers", "Layers n", COUNTS, 6)]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="The trials", xlabel="|X|", ylabel="height")
        left.set(xlim=(0, REACH), ylim=(0, 1.04))
        marks = {"one comparison": (ACCEPTED, "o"), "wedge or tail": (ACCENT, "o")}
        key(left, marks | {"rejected": (REJECTED, "o")})
        right.set(title="The draws", xlabel="|X|", ylabel="density", xlim=(0, REACH), ylim=(0, 0.9))
        marks = {"half-normal": (TARGET, "-"), "all draws": (ACCEPTED, "bar")}
        key(right, marks | {"wedge or tail": (ACCENT, "bar")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        count = state["layers"]
        (x, y), (X, Y, quick, kept) = layers(count), trials(count)
        slow, width = kept & ~quick, min(1.3, 24 / count)

        floors = np.column_stack([np.zeros(count), x[1:-1].repeat([2] + [1] * (count - 2))])
        lines(left, floors, y[1:, None], PROPOSAL, linewidth=width)
        line(left, x[1:-1].repeat(2), y[1:].repeat(2)[1:-1], PROPOSAL, linewidth=1.3)
        for which, color, size in ((quick, ACCEPTED, 2.2), (~kept, REJECTED, 3), (slow, ACCENT, 3)):
            dots(left, X[:SHOWN][which[:SHOWN]], Y[:SHOWN][which[:SHOWN]], color, size)
        grid = np.linspace(0, REACH, 150)
        line(left, grid, f_tilde(grid), TARGET, linewidth=1.4)

        plots.histogram(right, X[kept], BINS)
        heights = np.histogram(X[slow], BINS)[0] / (kept.sum() * BINS[1])
        for color, alpha in (("white", 1), (ACCENT, 0.45)):  # white hides the green beneath
            shade(right, BINS.repeat(2)[1:-1], 0, heights.repeat(2), color, alpha)
        line(right, grid, f_tilde(grid) * math.sqrt(2 / math.pi), TARGET)

        rate = math.sqrt(math.pi / 2) / (count * x[0] * y[1])
        values = {
            "Tail begins at r": f"{x[1]:.3f}",
            "One comparison": f"{quick.mean():.1%} (theory {np.mean(x[1:] / x[:-1]):.1%})",
            "Accepted": f"{kept.mean():.1%} (theory {rate:.1%})",
        }
        note = "The draws are exact with any number of layers."
        return Readout(values, f"{note} More layers only make the slow steps rarer.")


def ziggurat() -> Demo:
    """The ziggurat for normal variables, as the number of layers grows from 2 to 256."""
    return Ziggurat()
