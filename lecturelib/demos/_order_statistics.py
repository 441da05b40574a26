"""Step down from the maximum of n uniforms, with the right exponent or a wrong one."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from scipy import stats

from lecturelib import plots
from lecturelib.demos._shared.drawing import dots, key, line
from lecturelib.demos._shared.held import replay
from lecturelib.plots import ACCEPTED, INK, PROPOSAL, REJECTED, TARGET, WRONG
from lecturelib.samplers._core.draws import open_uniforms
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.vectors import order_statistics as sampler
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

N, RUNS = 6, 20_000
J = np.arange(1, N + 1)
SHOWN_RUN = (0.45, 0.3, 0.7, 0.25, 0.4, 0.6)  # U_1 to U_n, chosen to keep the marks apart
RIGHT = "1/j"
POWERS = {RIGHT: J, "1/n": np.full(N, N), "1": np.ones(N)}  # step j has the cdf (z/x)^power
FAULTS = {
    "1/n": "The exponent 1/n acts as if all n values were still to come, so the steps are short.",
    "1": "The exponent 1 acts as if only one value were still to come, so the steps are long.",
}
GRID = np.linspace(0, 1, 201)


@cache
def runs(exponent: str) -> Array:
    """A run in each row, from the same uniforms whatever the exponent."""
    u = open_uniforms((RUNS, N), np.random.default_rng(10))
    u[0] = SHOWN_RUN
    return sampler.order_statistics(N, RUNS, rng=replay(u ** (J / POWERS[exponent])))


class OrderStatistics(Demo):
    name = "order_statistics"
    title = "Sorted, with no sort"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("step", f"Values drawn, of n = {N}", J.tolist(), 3, buttons=True),
            Choice("exponent", "Exponent", list(POWERS), RIGHT),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="One run", xlabel="z", ylabel="cdf of the next value")
        left.set(xlim=(0, 1.02), ylim=(-0.15, 1.05), yticks=[0, 0.5, 1])
        line(left, [0, 1], [0, 0], REJECTED, linewidth=0.8)
        right.set(title=f"{RUNS:,} runs", xlabel="X(j)", ylabel="density")
        right.set(xlim=(0, 1), ylim=(0, 6.6))
        self.betas = stats.beta.pdf(GRID, J[:, None], N + 1 - J[:, None])
        for density in self.betas:
            line(right, GRID, density, REJECTED, linewidth=0.9, alpha=0.7)
        marks = {"Beta(j, n − j + 1)": (TARGET, "-"), "other j": (REJECTED, "-")}
        key(right, marks, "upper center")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        j, exponent = N + 1 - state["step"], state["exponent"]
        power, draws = POWERS[exponent], runs(exponent)[:, j - 1]
        run = np.append(runs(exponent)[0], 1)
        u, value, above = SHOWN_RUN[j - 1], run[j - 1], run[j]
        valid = (power[j - 1 :] == J[j - 1 :]).all()

        for i in range(j, N):
            line(left, GRID * run[i + 1], GRID ** power[i], REJECTED, linewidth=0.9, alpha=0.7)
        z, cdf = np.append(GRID * above, 1), np.append(GRID ** power[j - 1], 1)
        line(left, z, cdf, TARGET if valid else WRONG, linewidth=2.4)
        line(left, [above, above], [0, 1], INK, linewidth=1, dashes=(2, 2))
        line(left, [0, value, value], [u, u, 0], PROPOSAL)
        plots.label(left, 0.02, u + 0.03, f"U{'₀₁₂₃₄₅₆'[j]}", PROPOSAL)
        dots(left, run[j:N], np.zeros(N - j), ACCEPTED, 8, clip_on=False)
        look = {"markeredgecolor": INK, "markeredgewidth": 1.3, "clip_on": False}
        dots(left, value, 0, ACCEPTED, 11, **look)
        plots.label(left, max(value, 0.07), -0.115, f"X({j})", ACCEPTED, ha="center", size=10)

        plots.histogram(right, draws, np.linspace(0, 1, 41), color=ACCEPTED if valid else WRONG)
        line(right, GRID, self.betas[j - 1], TARGET, linewidth=2.4)

        values = {
            "j": str(j),
            "This run": f"{above:.3f} × {u:.2f}^({exponent.replace('j', str(j))}) = {value:.3f}",
            "Mean of X(j)": f"{draws.mean():.3f}",
            "Predicted, j/(n + 1)": f"{j / (N + 1):.3f}",
        }
        if not valid:
            return Readout(values, FAULTS[exponent], warning=True)
        what = f"the largest of {j} uniforms" if j > 1 else "one uniform"
        return Readout(values, f"X({j}) is {what} between 0 and the dashed line.")


def order_statistics() -> Demo:
    """Six sorted uniforms drawn from the largest down, each from its law given the one above."""
    return OrderStatistics()
