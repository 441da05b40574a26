"""Build an alias table, one pairing at a time."""

from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from lecturelib.demos._shared.drawing import dots, key, line
from lecturelib.demos._shared.tiles import COLOURS, arrow, boxes, digits
from lecturelib.plots import ACCEPTED, INK, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.inversion._weights import as_weights
from lecturelib.samplers.inversion.alias import Alias
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

DRAWS, WIDTH = 60_000, 0.9
EXAMPLES = {
    "uneven": [7, 15, 2, 19, 4, 13],
    "one giant": [5, 7, 4, 28, 9, 7],
    "one dwarf": [2, 11, 12, 11, 12, 12],
}


def filling_order(alias: Array) -> list[int]:
    """The columns in the order of their pairings: a giver follows the last column that it fills."""
    paired = alias != np.arange(len(alias))
    to_fill = np.bincount(alias[paired], minlength=len(alias))
    order = []
    for k in np.flatnonzero(to_fill == 0).tolist():
        while paired[k] and to_fill[k] == 0:
            order.append(k)
            k = int(alias[k])
            to_fill[k] -= 1
    return order


class Construction:
    """The library's table for some weights, taken apart into its pairings."""

    def __init__(self, weights: ArrayLike) -> None:
        w = as_weights(weights)
        self.n, self.p = len(w), w / w.sum()
        if not 2 <= self.n <= len(COLOURS):
            raise ValueError(f"The picture holds 2 to {len(COLOURS)} weights, not {self.n}.")
        self.table = Alias(w)
        self.order = filling_order(self.table.alias)
        self.x = self.n * np.random.default_rng(4).random(DRAWS)

    def heights(self, steps: int) -> Array:
        """How much of its own outcome each column holds after so many pairings."""
        done = self.order[:steps]
        given = np.bincount(self.table.alias[done], 1 - self.table.threshold[done], self.n)
        return self.n * self.p - given

    def shares(self, steps: int) -> Array:
        """The share of each outcome in the draws, if the columns not yet paired keep their own."""
        column = self.x.astype(int)
        threshold, done = np.ones(self.n), self.order[:steps]
        threshold[done] = self.table.threshold[done]
        draws = np.where(self.x - column < threshold[column], column, self.table.alias[column])
        return np.bincount(draws, minlength=self.n) / DRAWS


@cache
def example(name: str) -> Construction:
    return Construction(EXAMPLES[name])


class AliasTable(Demo):
    name = "alias_table"
    title = "Build an alias table"

    def __init__(self, weights: ArrayLike | None) -> None:
        self.weights, self.custom = weights, weights is not None

    @cached_property
    def own(self) -> Construction:
        assert self.weights is not None
        return Construction(self.weights)

    def construction(self, state: State) -> Construction:
        return self.own if self.custom else example(state["weights"])

    def controls(self) -> Sequence[Control]:
        if self.custom:
            return [Slider("step", "Pairings", range(self.own.n), 0, buttons=True)]
        return [
            Slider("step", "Pairings", range(len(EXAMPLES["uneven"])), 2, buttons=True),
            Choice("weights", "Weights", list(EXAMPLES), "uneven", new_axes=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        c = self.construction(state)
        across = {"xlim": (-0.6, c.n - 0.4), "xticks": range(c.n)}
        left.set(title="The columns", xlabel="column", ylabel="height", **across)
        left.set(ylim=(0, max(1.08 * c.n * c.p.max(), 1.45)))
        right.set(title="Draws from the table so far", xlabel="outcome", ylabel="share", **across)
        right.set(ylim=(0, 1.3 * c.p.max()))
        left.locator_params("y", nbins=6, steps=[1, 5, 10])
        right.locator_params("y", nbins=6, steps=[1, 2, 10])
        key(right, {"target": (TARGET, "o")}, "upper left")
        key(right, {"draws": (ACCEPTED, "bar")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        c = self.construction(state)
        steps = min(state["step"], len(c.order))
        columns, P = np.arange(c.n), c.heights(steps)
        done = np.array(c.order[:steps], dtype=int)

        x, outcome = np.append(columns, done), np.append(columns, c.table.alias[done])
        low, high = np.append(np.zeros(c.n), P[done]), np.append(P, np.ones(steps))
        boxes(left, x, low, high, WIDTH, facecolor=COLOURS[outcome], edgecolor="white")
        roomy = high - low > 0.055 * left.get_ylim()[1]
        middle = (low + np.minimum(high, 1)) / 2
        digits(left, x[roomy], middle[roomy], outcome[roomy], 8.5)
        line(left, left.get_xlim(), [1, 1], INK, linewidth=0.9, dashes=(4, 3))
        finished = columns if steps == len(c.order) else done
        boxes(left, finished, 0, 1, WIDTH, facecolor="none", edgecolor=INK, linewidth=1.5)
        if steps:
            self._show_move(left, done[-1], c.table.alias[done[-1]], P)

        bars = {"facecolor": (ACCEPTED, 0.35), "edgecolor": ACCEPTED}
        boxes(right, columns, 0, c.shares(steps), 0.75, **bars)
        dots(right, columns, c.p, TARGET, 9)
        return self._readout(c, steps, P, set(finished.tolist()))

    def _show_move(self, axes: Axes, k: int, m: int, P: Array) -> None:
        """Outline where the last piece was, and point to where it went."""
        piece = 1 - P[k]
        look = {"facecolor": (COLOURS[m], 0.2), "edgecolor": INK, "linestyle": ":"}
        boxes(axes, m, P[m], P[m] + piece, WIDTH, **look)
        start = m, max(P[m] + piece / 2, (1 + P[m] + piece) / 2)
        arrow(axes, start, (k, 1), 0.4 * np.sign(m - k) / abs(m - k) ** 0.5)

    def _readout(self, c: Construction, steps: int, P: Array, finished: set[int]) -> Readout:
        values = {
            "Thresholds": ", ".join(f"{t:.2g}" if j in finished else "?" for j, t in enumerate(P)),
            "Aliases": ", ".join(
                str(a) if j in finished else "?" for j, a in enumerate(c.table.alias)
            ),
        }
        if not c.order:
            return Readout(values, "Every column has height 1 already, so none needs a partner.")
        if steps == 0:
            note = f"Column i starts at {c.n} times the probability of i, so the mean height is 1."
            return Readout(values, f"{note} With no aliases yet, the draws are uniform.")
        k = c.order[steps - 1]
        m = c.table.alias[k]
        note = f"Column {k} takes {1 - P[k]:.2g} from column {m}, which falls to {P[m]:.3g}"
        if steps == len(c.order):
            return Readout(values, f"{note}. The table is complete, and the draws fit the target.")
        fate = "is now short, so it is filled next" if c.order[steps] == m else "is still tall"
        return Readout(values, f"{note} and {fate}. Outcome {k} now has its right share.")


def alias_table(weights: ArrayLike | None = None) -> Demo:
    """The construction of an alias table, one pairing at a time, and the draws that it gives.

    Parameters
    ----------
    weights : array_like, optional
        Your own weights, from 2 to 10 of them. They are normalised.
    """
    return AliasTable(weights)
