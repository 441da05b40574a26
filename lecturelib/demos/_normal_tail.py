"""Three proposals for the tail of a normal law, as the threshold moves out."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter
from scipy import special

from lecturelib import plots
from lecturelib.demos._shared.drawing import dots, key, line
from lecturelib.plots import ACCEPTED, INK, PROPOSAL, REJECTED, TARGET
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.named.exponential import exponential
from lecturelib.samplers.rejection.proposal import Proposal
from lecturelib.samplers.rejection.rejection import Rejection
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

PROPOSALS, SHOWN = 20_000, 700
NORMAL, UNIT, BEST = "N(0, 1)", "a + Exp(1)", "a + Exp(best λ)"
NOTES = {
    NORMAL: "Every proposal to the left of a is wasted, and as a grows that is nearly all of them.",
    UNIT: "No proposal falls short of a, but for large a the tail drops much faster than rate 1.",
    BEST: "The rate λ = {:.2f} follows the slope of the tail, so the fit improves as a grows.",
}
THRESHOLDS = np.linspace(0, 4, 81)


def phi(x: Array | float) -> Array:
    return np.exp(-np.square(x) / 2) / math.sqrt(2 * math.pi)


def best_rate(a: float) -> float:
    return (a + math.sqrt(a * a + 4)) / 2


def envelope(kind: str, a: float) -> tuple[Proposal, float]:
    """The proposal of this kind for the tail beyond a, and its best constant."""
    if kind == NORMAL:
        return Proposal(lambda size, rng: rng.standard_normal(size), phi), 1.0
    rate = 1.0 if kind == UNIT else best_rate(a)
    g = Proposal(
        lambda size, rng: a + exponential(rate, size, rng=rng),
        lambda x: np.where(x >= a, rate * np.exp(-rate * (x - a)), 0),
    )
    peak = max(a, rate)  # of the ratio of the target to g
    return g, float(phi(peak) / g.pdf(peak))


def acceptance(kind: str, a: float) -> float:
    return special.ndtr(-a) / envelope(kind, a)[1]


class NormalTail(Demo):
    name = "normal_tail"
    title = "A proposal for the normal tail"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("a", "Threshold a", THRESHOLDS[::5].tolist(), 1.0, step=0.05, format=".2f"),
            Choice("proposal", "Proposal", [NORMAL, UNIT, BEST], UNIT),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="The proposals", xlabel="Y − a", ylabel="height, in units of φ(a)")
        left.set(xlim=(-1, 3), ylim=(0, 1.7))
        marks = {"$Cg$": (PROPOSAL, "-"), r"$\tilde f$": (TARGET, "-")}
        key(left, marks | {"rejected": (REJECTED, "o"), "accepted": (ACCEPTED, "o")})
        right.set(
            title="Acceptance rate", xlabel="threshold a", xlim=(-0.1, 4.1), ylim=(-0.03, 1.1)
        )
        right.yaxis.set_major_formatter(PercentFormatter(1))
        self.curves = {kind: [acceptance(kind, a) for a in THRESHOLDS] for kind in NOTES}
        for kind, curve in self.curves.items():
            line(right, THRESHOLDS, curve, REJECTED, linewidth=1.3)
            plots.label(right, 4, max(curve[55:]) + 0.045, kind, ha="right", size=9.5)

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        a, kind = state["a"], state["proposal"]
        g, C = envelope(kind, a)
        trace = Rejection(lambda x: phi(x) * (x >= a), g, C).trace(PROPOSALS, rng=6)

        y, kept = trace.proposals[:SHOWN], trace.accepted[:SHOWN]
        height = trace.uniforms[:SHOWN] * C * g.pdf(y) / phi(a)
        dots(left, y[~kept] - a, height[~kept], REJECTED, 2.6)
        dots(left, y[kept] - a, height[kept], ACCEPTED, 2.6)
        x = a + np.concatenate([np.linspace(-1, -1e-9, 60), np.linspace(0, 3, 200)])
        line(left, x - a, C * g.pdf(x) / phi(a), PROPOSAL, linewidth=2.8)
        line(left, x - a, phi(x) * (x >= a) / phi(a), TARGET, linewidth=1.7)

        rate = acceptance(kind, a)
        line(right, THRESHOLDS, self.curves[kind], PROPOSAL, linewidth=2.5)
        dots(right, [a], [rate], INK, 8)
        values = {
            "Best C": f"{C:.4g}",
            f"Accepted, of {PROPOSALS:,}": f"{100 * trace.accepted.mean():.3g}%",
            "Predicted, 1/(κC)": f"{100 * rate:.3g}%",
            "Proposals per draw": f"{1 / rate:,.{2 if rate > 0.01 else 0}f}",
        }
        return Readout(values, NOTES[kind].format(best_rate(a)))


def normal_tail() -> Demo:
    """Rejection for a normal variable beyond a threshold, with three proposals."""
    return NormalTail()
