"""Three copulas with the same Kendall's τ, in the unit square and with marginals put on."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from scipy import special, stats

from lecturelib.demos._shared.drawing import dots, key
from lecturelib.plots import ACCENT, ACCEPTED, PROPOSAL
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.named.exponential import exponential
from lecturelib.samplers.named.gamma import gamma
from lecturelib.samplers.vectors.copula import Copula
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

DRAWS, SHOWN, DEGREES, TAIL = 10_000, 2000, 3, 0.05
GAUSSIAN, STUDENT, CLAYTON = "Gaussian", f"t, ν = {DEGREES}", "Clayton"
NOTES = {
    GAUSSIAN: "The two corners are alike, and far enough out the extremes come singly.",
    STUDENT: "One χ² scales both components, so extremes come together in both corners.",
    CLAYTON: "A small frailty drags both components down, but nothing lifts both as firmly.",
}
INDEPENDENT = f"At τ = 0 this copula is independence, so each tail figure is near {TAIL:.0%}."
UNCORRELATED = "Here τ = 0, yet the components are dependent: all four corners are crowded."

# A quantile function, and the range of its axis.
Law = tuple[Callable[[Array], Array], tuple[float, float]]
NORMAL: Law = (special.ndtri, (-4, 4))
EXPONENTIAL: Law = (lambda u: -np.log1p(-u), (-0.2, 8))
LOGNORMAL: Law = (lambda u: np.exp(special.ndtri(u)), (-0.5, 20))
MARGINALS = {
    "normal": (NORMAL, NORMAL),
    "exponential": (EXPONENTIAL, EXPONENTIAL),
    "normal and lognormal": (NORMAL, LOGNORMAL),
}
UNIFORM = stats.uniform()


def clayton(tau: float) -> Array:
    rng = np.random.default_rng(17)
    Y, boost = exponential(1, (DRAWS, 2), rng=rng), 1 - rng.random((DRAWS, 1))
    if tau == 0:
        return np.exp(-Y)
    theta = 2 * tau / (1 - tau)
    # Shape 1/θ always comes from shape 1/θ + 1, so that the points do not jump as θ passes 1.
    G = gamma(1 / theta + 1, 1, (DRAWS, 1), rng=rng) * boost**theta
    return (1 + Y / G) ** (-1 / theta)


@lru_cache(maxsize=64)
def uniforms(family: str, tau: float) -> tuple[Array, float]:
    """Draws from the copula, a pair to a row, and their observed τ."""
    if family == CLAYTON:
        U = clayton(tau)
    else:
        df = DEGREES if family == STUDENT else None
        U = Copula([UNIFORM] * 2, math.sin(math.pi * tau / 2), df=df).sample(DRAWS, rng=17)
    return U, float(stats.kendalltau(*U.T).statistic)


class CopulaDemo(Demo):
    name = "copula"
    title = "A copula and its marginals"

    def controls(self) -> Sequence[Control]:
        return [
            Choice("family", "Family", list(NOTES), GAUSSIAN),
            Slider("tau", "Kendall's τ", [0.0, 0.2, 0.4, 0.6, 0.8], 0.4, step=0.02, format=".2f"),
            Choice("marginals", "Marginals", list(MARGINALS), "normal", new_axes=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="The copula", xlabel="U₁", ylabel="U₂")
        left.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
        (_, across), (_, up) = MARGINALS[state["marginals"]]
        right.set(title="With the marginals", xlabel="X₁", ylabel="X₂", xlim=across, ylim=up)
        key(right, {"both low or both high": (ACCENT, "o")}, "upper left")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        family, tau = state["family"], state["tau"]
        U, seen = uniforms(family, tau)
        laws = MARGINALS[state["marginals"]]
        X = np.column_stack([quantile(u) for (quantile, _), u in zip(laws, U.T, strict=True)])

        low, high = U <= TAIL, U > 1 - TAIL
        together = np.logical_or(low[:SHOWN].all(axis=1), high[:SHOWN].all(axis=1))
        for axes, points, color in [(left, U[:SHOWN], PROPOSAL), (right, X[:SHOWN], ACCEPTED)]:
            dots(axes, points[~together, 0], points[~together, 1], color, 2.2)
            dots(axes, points[together, 0], points[together, 1], ACCENT, 3)

        values = {
            "Observed τ": f"{seen:z.2f}",
            "Pearson's correlation": f"{np.corrcoef(X.T)[0, 1]:z.2f}",
            "X₂ low, given X₁ low": f"{low[low[:, 0], 1].mean():.0%}",
            "X₂ high, given X₁ high": f"{high[high[:, 0], 1].mean():.0%}",
        }
        if tau == 0:
            return Readout(values, UNCORRELATED if family == STUDENT else INDEPENDENT)
        return Readout(values, NOTES[family])


def copula() -> Demo:
    """Gaussian, t and Clayton copulas at one Kendall's τ, with a choice of marginals."""
    return CopulaDemo()
