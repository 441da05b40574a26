"""Move U up the staircase of partial sums, and watch two searches find its step."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from lecturelib import plots
from lecturelib.demos._shared.cdf_graphs import across_and_down
from lecturelib.demos._shared.drawing import dots, line, shade
from lecturelib.plots import ACCENT, ACCEPTED, INK, PROPOSAL, REJECTED, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.inversion._weights import as_weights
from lecturelib.samplers.inversion.discrete import DiscreteInverse, partial_sums
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

DIE = (6, 9, 31, 22, 0, 17, 10, 5)
MOST_OUTCOMES = 12
GIVEN, SORTED = "as given", "likeliest first"
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def comparisons(F: Array, u: float, search: str) -> list[tuple[int, int, int]]:
    """Triples (a, m, b): positions a + 1, ..., b are in play, and u is compared with F_m."""
    if search == "linear":
        return [(a, a + 1, len(F)) for a in range(np.count_nonzero(u > F) + 1)]
    steps, a, b = [], 0, len(F)
    while b - a > 1:
        m = (a + b) // 2
        steps.append((a, m, b))
        a, b = (m, b) if u > F[m - 1] else (a, m)
    return steps


def indexed(letter: str, i: int) -> str:
    return letter + str(i).translate(SUBSCRIPTS)


class DiscreteInverseDemo(Demo):
    name = "discrete_inverse"
    title = "Up the staircase"

    def __init__(self, weights: ArrayLike | None) -> None:
        self.custom = weights is not None
        self.weights = as_weights(DIE if weights is None else weights)
        n = len(self.weights)
        if not 2 <= n <= MOST_OUTCOMES:
            raise ValueError(
                f"weights has length {n}; the picture has room for 2 to {MOST_OUTCOMES} outcomes"
            )
        self.first_row = {"linear": 0, "bisection": n + 1.4}
        self.rows = {"linear": n, "bisection": (n - 1).bit_length()}

    def controls(self) -> Sequence[Control]:
        return [
            Slider(
                "u", "Uniform U", (np.arange(1, 25) / 25).tolist(), 0.76, step=0.01, format=".2f"
            ),
            Choice("order", "Order of the table", [GIVEN, SORTED], GIVEN, new_axes=True),
        ]

    def table(self, state: State) -> tuple[Array, Array]:
        """The outcomes 1, ..., n and their weights, in the order chosen."""
        order = np.arange(len(self.weights))
        if state["order"] == SORTED:
            order = np.argsort(-self.weights, kind="stable")
        return order + 1, self.weights[order]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        x, w = self.table(state)
        n, F = len(x), np.append(0, partial_sums(w))
        for axes in (left, right):
            axes.set_xticks(np.arange(1, n + 1), [str(value) for value in x])
            axes.set_xlabel("outcome")
        left.set(title="The partial sums", ylabel="U", xlim=(0.2, n + 0.7), ylim=(-0.06, 1.04))
        for i in range(1, n + 1):
            shade(
                left, [0.2, i], F[i - 1], F[i], REJECTED, 0.07 + 0.1 * (np.count_nonzero(w[:i]) % 2)
            )
            line(left, [i, i], F[i - 1 : i + 1], TARGET, linewidth=4, solid_capstyle="butt")
            line(left, [i, i + 1], [F[i], F[i]], TARGET, linewidth=1.2)

        bottom = self.first_row["bisection"] + self.rows["bisection"]
        right.set(title="Two ways to find the step", xlim=(0.4, n + 0.6), ylim=(bottom + 0.7, -0.9))
        right.set_ylabel("comparison")
        ticks = {}
        for search, first in self.first_row.items():
            plots.label(right, 0.55, first + 0.2, search, size=9.5, weight="bold")
            for row in range(1, self.rows[search] + 1):
                ticks[first + row] = str(row)
                dots(right, np.arange(1, n + 1), np.full(n, first + row), REJECTED, 2.5)
        right.set_yticks(list(ticks), list(ticks.values()))
        right.tick_params(axis="y", length=0, labelsize=8.5)
        right.spines["left"].set_visible(False)
        plots.label(right, 0.62 * n + 0.6, 0.2, "▶ U > Fᵢ", ACCENT, size=9.5, ha="right")
        plots.label(right, n + 0.55, 0.2, "◀ U ≤ Fᵢ", INK, size=9.5, ha="right")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        (x, w), u = self.table(state), round(state["u"], 2)
        F, i = partial_sums(w), DiscreteInverse(w).ppf(u) + 1
        low, high = np.append(0, F.clip(0))[i - 1 : i + 1]
        shade(left, [0.2, i], low, high, PROPOSAL, 0.22)
        across_and_down(left, u, i)

        values = {"X": str(x[i - 1])}
        for search, first in self.first_row.items():
            steps, last = comparisons(F, u, search), first + self.rows[search]
            shade(right, [i - 0.45, i + 0.45], first + 0.55, last + 0.45, ACCEPTED, 0.25)
            for row, (a, m, b) in enumerate(steps, 1):
                y, beyond = first + row, u > F[m - 1]
                shade(right, [a + 0.55, b + 0.45], y - 0.38, y + 0.38, TARGET, 0.16)
                dots(right, [m], [y], ACCENT if beyond else INK, 9, marker=">" if beyond else "<")
            mean = np.average([len(comparisons(F, top, search)) for top in F], weights=w)
            values[f"Comparisons, {search}"] = f"{len(steps)} (mean {mean:.2f})"
        step = f"{indexed('F', i - 1)} = {low:.2f} < U ≤ {indexed('F', i)} = {high:.2f}"
        note = f"{step}, so X = {indexed('x', i)} = {x[i - 1]}."
        return Readout(values, f"{note} A share {high - low:.2f} of all uniforms meets this step.")


def discrete_inverse(weights: ArrayLike | None = None) -> Demo:
    """Inversion for a finite law as U moves, with the steps of linear search and of bisection.

    Parameters
    ----------
    weights : array_like, optional
        Your own weights for the outcomes 1, ..., n, with n from 2 to 12.
    """
    return DiscreteInverseDemo(weights)
