"""One fair shuffle and two biased ones: a single run, and the tally of many."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from lecturelib.demos._shared.drawing import dots, key, line
from lecturelib.demos._shared.held import replay
from lecturelib.demos._shared.tiles import COLOURS, arrow, boxes, digits
from lecturelib.plots import ACCEPTED, INK, TARGET, WRONG
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.named.permutation import permutation
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

COUNTS = [100, 300, 1_000, 10_000, 100_000]
POOL, ANY, EARLIER = "the pool", "any place", "an earlier place"
TILE_WIDTH, TILE_HEIGHT = 0.8, 0.52
CUT = 2  # a taller bar stops here, under an arrowhead


@cache
def held(n: int) -> Array:
    return np.random.default_rng(9).random((COUNTS[-1], n))


def choices(rule: str, n: int) -> Array:
    """Among how many places each step picks. Step i swaps its pick with place n - 1 - i."""
    m = np.arange(n, 0, -1)
    return {POOL: m, ANY: np.full(n, n), EARLIER: np.maximum(m - 1, 1)}[rule]


def after_swaps(picks: Array, n: int) -> Array:
    """For each row of picks, what its swaps make of 0, ..., n - 1."""
    rows, x = np.arange(len(picks)), np.tile(np.arange(n), (len(picks), 1))
    for step, k in enumerate(picks.T):
        last = n - 1 - step
        x[rows, k], x[rows, last] = x[rows, last], x[rows, k]
    return x


@cache
def ranks(rule: str, n: int) -> Array:
    """The result of each held shuffle, as its position in the dictionary order."""
    if rule == POOL:
        x = permutation(n, len(held(n)), rng=replay(held(n)))
        x = x[:, ::-1]  # in place, the picks gather from the right
    else:
        x = after_swaps((held(n) * choices(rule, n)).astype(int), n)
    powers = n ** np.arange(n)[::-1]
    return np.searchsorted(np.array(list(permutations(range(n)))) @ powers, x @ powers)


def explanation(rule: str, n: int) -> str:
    paths, orders = math.prod(choices(rule, n).tolist()), math.factorial(n)
    reason = {
        POOL: f"one for each of the {orders} orders. Only chance makes the bars differ.",
        ANY: f"which {orders} orders cannot share equally. More shuffles only expose the bias.",
        EARLIER: f"too few for {orders} orders. No entry can end where it began.",
    }[rule]
    return f"There are {paths:,} equally likely sequences of picks, {reason}"


class Shuffle(Demo):
    name = "shuffle"
    title = "Fair and unfair shuffles"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("count", "Shuffles", COUNTS, 10_000, format=","),
            Choice("rule", "Pick from", [POOL, ANY, EARLIER], POOL),
            Choice("n", "Entries", ["3", "4", "5"], "4", new_axes=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        n = int(state["n"])
        left.set(title="The latest shuffle", xlabel="place", xticks=range(n))
        left.set(xlim=(-0.55, n - 0.45), ylim=(n + 0.4, -0.7))
        left.set_yticks(range(n + 1), [*(f"step {i + 1}" for i in range(n)), "result"])
        left.spines[:].set_visible(False)
        left.tick_params(length=0)

        names = ["".join(map(str, order)) for order in permutations(range(n))]
        ticks = range(0, len(names), 1 if n == 3 else len(names) // n)
        right.set(title="How often each order came", xlabel="order", ylabel="count ÷ fair share")
        right.set(xlim=(-0.5 - len(names) / 50, len(names) - 0.5), ylim=(0, 1.18 * CUT))
        right.set_xticks(ticks, [names[i] for i in ticks])
        key(right, {"fair": (TARGET, "-")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        n, rule, count = int(state["n"]), state["rule"], state["count"]
        self._show_run(left, held(n)[count - 1], choices(rule, n))

        orders = math.factorial(n)
        ratio = np.bincount(ranks(rule, n)[:count], minlength=orders) * orders / count
        colour = ACCEPTED if rule == POOL else WRONG
        heights, over = np.minimum(ratio, CUT), np.flatnonzero(ratio > CUT)
        boxes(right, np.arange(orders), 0, heights, 0.8, facecolor=(colour, 0.6), linewidth=0)
        dots(right, over, heights[over] + 0.04, colour, 7, marker="^")
        line(right, right.get_xlim(), [1, 1], TARGET)

        values = {
            "Orders seen": f"{np.count_nonzero(ratio)} of {orders}",
            "Rarest": f"{ratio.min():.2f} × fair",
            "Commonest": f"{ratio.max():.2f} × fair",
            "Chi-square p-value": self._p_value(ratio, count / orders),
        }
        return Readout(values, explanation(rule, n), warning=rule != POOL)

    def _show_run(self, axes: Axes, u: Array, sizes: Array) -> None:
        """A row for each step, coloured where it may pick, and a last row for the result."""
        n, picks = len(u), (u * sizes).astype(int)
        entries = np.concatenate([after_swaps(picks[None, :i], n)[0] for i in range(n + 1)])
        row, place = np.divmod(np.arange(entries.size), n)
        offered = place < np.append(sizes, n)[row]
        low, high = row - TILE_HEIGHT / 2, row + TILE_HEIGHT / 2
        fill, edge = np.where(offered, COLOURS[entries], "white"), COLOURS[entries]
        boxes(axes, place, low, high, TILE_WIDTH, facecolor=fill, edgecolor=edge)
        digits(axes, place, row, entries)
        boxes(axes, picks, low[:-n:n], high[:-n:n], TILE_WIDTH, facecolor="none", ec=INK, lw=2)
        for step, k in enumerate(picks.tolist()):
            start, end = (k, high[n * step]), (n - 1 - step, low[n * (step + 1)])
            arrow(axes, start, end, shrinkA=0, shrinkB=0, linewidth=1.2, mutation_scale=10)

    def _p_value(self, ratio: Array, expected: float) -> str:
        if expected < 4:
            return "too few shuffles"
        p = special.chdtrc(len(ratio) - 1, expected * np.sum((ratio - 1) ** 2))
        return f"{p:.2g}" if p >= 1e-4 else "under 0.0001"


def shuffle() -> Demo:
    """A fair shuffle and two biased ones, step by step and over many runs."""
    return Shuffle()
