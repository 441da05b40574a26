"""Move the envelope constant, through its valid range and below it."""

import math
from collections.abc import Callable, Sequence
from decimal import ROUND_UP, Context
from functools import cache, cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy import stats

from lecturelib import plots
from lecturelib.demos._shared.densities import Forgiving, View
from lecturelib.demos._shared.drawing import dots, key, line, shade
from lecturelib.plots import ACCEPTED, PROPOSAL, REJECTED, TARGET, WRONG
from lecturelib.samplers._core.draws import open_uniforms
from lecturelib.samplers._core.errors import EnvelopeError
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers._core.inputs import as_support
from lecturelib.samplers.rejection.envelope_constant import MARGIN, envelope_constant
from lecturelib.samplers.rejection.proposal import as_proposal
from lecturelib.samplers.rejection.rejection import accepts
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

PROPOSALS, SHOWN = 50_000, 1_200
LINE = (-math.inf, math.inf)


def ripples(x: Array) -> Array:
    return (2 + np.sin(4 * x)) * np.exp(-(x**2) / 2) / 4


EXAMPLES = {
    "ripples": (ripples, stats.norm),
    "normal from Cauchy": (stats.norm.pdf, stats.cauchy),
    "normal from Laplace": (stats.norm.pdf, stats.laplace),
}


class Trials:
    """A target, a proposal, and one set of pairs (Y, U) that serves for every C."""

    def __init__(self, density: Callable[..., Any], proposal: Any, support: Any) -> None:
        self.support = as_support(support)
        self.density = Forgiving(density)
        view = View(self.density, self.support)
        self.window, self.mass = view.window, math.exp(view.log_mass)
        g = as_proposal(self._fitted(view) if proposal is None else proposal)

        self.x = np.linspace(*self.window, 502)[1:-1]
        self.f, self.g = self.target(self.x), g.pdf(self.x)
        if not self.g.any():
            raise ValueError("The proposal has no density where the target lives; move it there.")
        self.everywhere = view.x, self.target(view.x), g.pdf(view.x)
        rng = np.random.default_rng(1)
        self.y, self.u = g.sample(PROPOSALS, rng=rng), open_uniforms(PROPOSALS, rng)
        with np.errstate(divide="ignore"):
            self.log_f, self.log_g = np.log(self.target(self.y)), g.logpdf(self.y)
        try:
            self.best = self.typical = envelope_constant(self.target, g, self.support) / (
                1 + MARGIN
            )
        except EnvelopeError:
            self.best, self.typical = math.inf, 2 * self.f.max() / self.g.max()

    def target(self, x: Array) -> Array:
        inside = (self.support[0] < x) & (x < self.support[1])
        values = np.zeros(len(x))
        values[inside] = self.density(x[inside])
        return values

    def lost(self, C: float) -> float:
        """The share of the target's area above the envelope, in the picture or out of it."""
        x, f, g = self.everywhere
        return float(np.trapezoid(np.maximum(f - C * g, 0), x) / self.mass)

    def _fitted(self, view: View) -> Any:
        """A uniform proposal on a bounded support, or else one with heavy tails."""
        lower, upper = self.support
        if math.isfinite(upper - lower):
            return stats.uniform(lower, upper - lower)
        return stats.cauchy(view.median, 1.3 * view.spread)


@cache
def example(name: str) -> Trials:
    density, family = EXAMPLES[name]
    return Trials(density, family(), LINE)


class RejectionDemo(Demo):
    name = "rejection"
    title = "Move the envelope"

    def __init__(self, density: Callable[..., Any] | None, proposal: Any, support: Any) -> None:
        self.custom = any(given is not None for given in (density, proposal, support))
        self.given = ripples if density is None else density, proposal, support or LINE

    @cached_property
    def own(self) -> Trials:
        return Trials(*self.given)

    def trials(self, state: State) -> Trials:
        return self.own if self.custom else example(state["example"])

    def controls(self) -> Sequence[Control]:
        if self.custom:
            values = (self.own.typical * (np.arange(10, 101) / 50)).tolist()
            return [Slider("C", "Envelope constant C", values, values[50], format=".4g")]
        values = (np.arange(5, 31) / 10).tolist()
        return [
            Slider("C", "Envelope constant C", values, 2.2, step=0.02, format=".2f"),
            Choice("example", "Example", list(EXAMPLES), "ripples", new_axes=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        t = self.trials(state)
        tallest = (1.6 * t.typical if self.custom else 3.05) * t.g.max()
        top = np.clip(tallest, 1.4 * t.f.max(), (4 if self.custom else 3) * t.f.max())
        left.set(title="The proposals", xlabel="Y", ylabel="height  U·C·g(Y)")
        left.set(xlim=t.window, ylim=(0, top))
        key(left, {"$Cg$": (PROPOSAL, "-"), r"$\tilde f$": (TARGET, "-")}, "upper left")
        key(left, {"rejected": (REJECTED, "o"), "accepted": (ACCEPTED, "o")})
        right.set(title="The accepted draws", xlabel="X", ylabel="density")
        right.set(xlim=t.window, ylim=(0, 1.3 * t.f.max() / t.mass))
        key(right, {"target $f$": (TARGET, "-"), "draws": (ACCEPTED, "bar")}, "upper left")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        t, C = self.trials(state), state["C"]
        accepted = accepts(t.u, t.log_f, math.log(C) + t.log_g)
        envelope = C * t.g
        covered = np.minimum(t.f, envelope)
        lost = t.lost(C)

        y, height, kept = t.y[:SHOWN], C * t.u[:SHOWN] * np.exp(t.log_g[:SHOWN]), accepted[:SHOWN]
        shade(left, t.x, covered, envelope, PROPOSAL, 0.1)
        shade(left, t.x, covered, t.f, WRONG, 0.55)
        dots(left, y[~kept], height[~kept], REJECTED, 2.6)
        dots(left, y[kept], height[kept], ACCEPTED, 2.6)
        line(left, t.x, t.f, TARGET)
        line(left, t.x, envelope, PROPOSAL)

        plots.histogram(right, t.y[accepted], np.linspace(*t.window, 71))
        line(right, t.x, t.f / t.mass, TARGET)
        if t.best > C and lost < 1:
            line(right, t.x, covered / (t.mass * (1 - lost)), WRONG, dashes=(2.5, 1.5))
            place = {"transform": right.transAxes, "ha": "right", "va": "top", "size": 9.5}
            plots.label(right, 0.99, 0.98, "the law\ndrawn", WRONG, **place)
        return self._readout(t, C, accepted.mean(), lost)

    def _readout(self, t: Trials, C: float, rate: float, lost: float) -> Readout:
        best = Context(4, ROUND_UP).create_decimal(t.best * (1 - 1e-9))  # so that it is valid
        values = {
            "Best C": f"{float(best):.4g}" if t.best < math.inf else "none",
            f"Accepted, of {PROPOSALS:,}": f"{rate:.1%}",
            "Predicted, 1/(κC)": f"{t.mass / C:.1%}",
        }
        if complaint := t.density.complaint(t.window):
            return Readout(values, complaint, warning=True)
        if t.best == math.inf:
            note = "No C is large enough: the target over the proposal is unbounded."
            note += " The proposal needs tails as heavy as the target's, and any pole that it has."
            return Readout(values, note, warning=True)
        if t.best > C:
            share = f"{lost:.1%}" if lost >= 0.001 else "under 0.1%"
            note = f"C is too low: {share} of the target's area (red) lies above the envelope."
            note += " The draws follow the wrong law, and the prediction no longer holds."
            return Readout(values, note, warning=True)
        note = "The envelope covers the target, so the draws are exact."
        return Readout(values, f"{note} Each costs {C / t.mass:.3g} proposals on average.")


def rejection(
    density: Callable[..., Any] | None = None,
    proposal: Any = None,
    *,
    support: tuple[float, float] | None = None,
) -> Demo:
    """Acceptance-rejection as the envelope constant C moves, also below its valid range.

    Parameters
    ----------
    density : callable, optional
        Your own continuous target, which need not be normalised.
    proposal : SciPy distribution or Proposal, optional
        By default uniform on a bounded support, and otherwise a Cauchy law fitted to the target.
    support : pair of floats, optional
        Where the target lives; by default the whole line.
    """
    return RejectionDemo(density, proposal, support)
