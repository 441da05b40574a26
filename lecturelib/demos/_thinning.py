"""Thinning a Poisson process, as the bound moves above and below the peak of the rate."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes

from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.plots import ACCEPTED, PROPOSAL, REJECTED, TARGET, WRONG
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.named.poisson_process import poisson_process
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

END, PEAK, CEILING, RUNS, SEED = 12, 9, 14, 400, 18
RATES: dict[str, Callable[[Array], Array]] = {
    "waves": lambda t: 5 + 4 * np.sin(t),
    "decay": lambda t: 9 * np.exp(-t / 4),
    "spike": lambda t: 1 + 8 * np.exp(-2 * (t - 6) ** 2),
}
GRID, EDGES = np.linspace(0, END, 361), np.linspace(0, END, 49)
MIDPOINTS = (np.arange(2400) + 0.5) * END / 2400


def pooled(rate: Callable[[Array], Array]) -> Array:
    """The times of all the runs together, which are one process at RUNS times the rate.

    Every call thins the same points, so a change in the rate moves no point that it need not.
    """
    return poisson_process(lambda t: RUNS * rate(t), END, bound=RUNS * CEILING, rng=SEED)


class Thinning(Demo):
    name = "thinning"
    title = "Thinning a Poisson process"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("bound", "Bound λ*", range(2, CEILING + 1), 10, step=0.25),
            Choice("rate", "Rate", list(RATES), "waves"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="One run", xlabel="time t", ylabel="height")
        right.set(title=f"The average of {RUNS} runs", xlabel="time t")
        right.set(ylabel="points per unit of time")
        for axes in (left, right):
            axes.set(xlim=(0, END), ylim=(0, 17.5), yticks=range(0, 16, 3))
        key(left, {"bound λ*": (PROPOSAL, "-"), "rate λ(t)": (TARGET, "-")}, "upper left")
        key(left, {"rejected": (REJECTED, "o"), "kept": (ACCEPTED, "o")})
        key(right, {"rate λ(t)": (TARGET, "-"), "kept": (ACCEPTED, "bar")})

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        bound, rate = state["bound"], RATES[state["rate"]]
        curve, too_low = rate(GRID), bound < PEAK

        # The candidates are those points of one fixed scatter that lie below the bound.
        rng = np.random.default_rng(SEED)
        t = poisson_process(CEILING, END, rng=rng)
        height = CEILING * rng.random(len(t))
        t, height = t[height < bound], height[height < bound]
        kept = height < rate(t)
        dots(left, t[~kept], height[~kept], REJECTED, 4)
        dots(left, t[kept], height[kept], ACCEPTED, 4)
        line(left, [0, END], [bound, bound], PROPOSAL)

        # The library refuses a rate above its bound, so it is given the rate that results.
        times = pooled(lambda t: np.minimum(rate(t), bound))
        bars = np.histogram(times, EDGES)[0] / (RUNS * np.diff(EDGES))
        shade(right, EDGES.repeat(2)[1:-1], 0, bars.repeat(2), ACCEPTED, 0.35)
        line(right, EDGES.repeat(2)[1:-1], bars.repeat(2), ACCEPTED, linewidth=0.7)
        for axes in (left, right):
            if too_low:
                shade(axes, GRID, np.minimum(curve, bound), curve, WRONG, 0.35)
            line(axes, GRID, curve, TARGET)

        wanted = END * rate(MIDPOINTS).mean()
        reached = END * np.minimum(rate(MIDPOINTS), bound).mean()
        values = {
            "Candidates per run, λ*b": f"{bound * END:g}",
            "Kept per run": f"{len(times) / RUNS:.1f}",
            "Predicted": f"{reached:.1f}",
            "Wanted, Λ(b)": f"{wanted:.1f}",
        }
        if too_low:
            note = (
                "The bound is too low: no candidate can land in the red area. The result has the "
                f"rate min(λ, λ*), and lacks {1 - reached / wanted:.1%} of the points."
            )
        else:
            note = (
                f"The bound holds, and {wanted / (bound * END):.0%} of the candidates are kept on "
                "average. Raising it adds only rejected points."
            )
        return Readout(values, note, warning=too_low)


def thinning() -> Demo:
    """A Poisson process with a varying rate, thinned from a bound that may be too low."""
    return Thinning()
