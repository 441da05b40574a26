"""Pick a factorisation: the same normal points under four maps, up to a singular matrix."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from lecturelib import plots
from lecturelib.demos._factorization._attempt import Attempt
from lecturelib.demos._factorization._matrices import arrow, matrix, number, write
from lecturelib.demos._shared.drawing import dots, line
from lecturelib.plots import ACCENT, ACCEPTED, INK, PROPOSAL, REJECTED, TARGET, WRONG
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.gaussian._covariance import Symmetric, as_symmetric
from lecturelib.samplers.gaussian.factorize import factorize
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

METHODS = {
    "Cholesky": "cholesky",
    "spectral": "spectral",
    "symmetric": "sqrt",
    "pivoted": "pivoted",
}
CORRELATIONS = [-1.0, -0.99, -0.95, *(np.arange(-9, 10) / 10).tolist(), 0.95, 0.99, 1.0]
POINTS, MARKED = 340, (-1.1, 1.3)
WHEEL = LinearSegmentedColormap.from_list("wheel", [PROPOSAL, ACCENT, TARGET, ACCEPTED, PROPOSAL])
DISC = Path.circle(radius=0.5)
COLUMNS = ("#a66500", "#86307b")  # the wheel's colours along the two axes, darkened
HALF_WIDTH, HALF_HEIGHT = 4.13, 3.0  # equal scales, on panels widened by WIDER
WIDER = 0.03


class FactorizationDemo(Demo):
    name = "factorization"
    title = "Pick the factorisation"

    def __init__(self, cov: ArrayLike | None) -> None:
        self.custom, self.given = cov is not None, cov
        self.complaint = ""
        self.attempts: dict[str, Attempt] = {}

    @cached_property
    def own(self) -> Symmetric | None:
        """The reader's matrix. If it is not a covariance, `complaint` says why."""
        if not self.custom:
            return None
        try:
            cov = as_symmetric(self.given, "cov")
            if not cov.entries.size:
                raise ValueError("cov is empty; give at least one variance")
            factorize(cov)
        except ValueError as error:
            self.complaint = f"Your matrix is not a covariance: {str(error).rstrip('.')}."
            return None
        return cov

    @property
    def n(self) -> int:
        return 2 if self.own is None else len(self.own.entries)

    @property
    def standardised(self) -> bool:
        """Whether to plot in standard deviations, as no one scale would suit the components."""
        if self.own is None:
            return False
        sd = self.own.sd
        return self.n > 2 or not 0.5 <= sd.max() <= min(40, 5 * sd.min())

    @cached_property
    def Z(self) -> Array:
        Z = np.random.default_rng(12).standard_normal((max(self.n, 2), POINTS)).T
        Z[0, :2] = MARKED
        return Z

    @cached_property
    def colors(self) -> Array:
        return WHEEL(np.arctan2(self.Z[:, 1], self.Z[:, 0]) / (2 * np.pi) % 1)

    def attempt(self, state: State) -> Attempt:
        method = METHODS[state["method"]]
        if self.own is not None:
            if method not in self.attempts:
                self.attempts[method] = Attempt(self.own, method)
            return self.attempts[method]
        covariance = 1.5 * round(state["rho"], 9)
        attempt = Attempt(Symmetric(np.array([[2.25, covariance], [covariance, 1]])), method)
        if method == "spectral" and attempt.A[1, 1] < 0:
            attempt.A[:, 1] *= -1  # either sign is right; this one does not flip at ρ = 0
        return attempt

    def controls(self) -> Sequence[Control]:
        method = Choice("method", "Factorisation", list(METHODS), "Cholesky")
        if self.own is None:
            rho = Slider("rho", "Correlation ρ", CORRELATIONS, 0.7, step=0.01, format=".2f")
            return [method, rho]
        if self.n <= 2:
            return [method]
        numbers = range(1, self.n + 1)
        across = Slider("across", "Component across", numbers, 1, step=1)
        return [method, across, Slider("up", "Component up", numbers, 2, step=1)]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        right.set_title("X = AZ")
        for axes in (left, right):
            x, y, width, height = axes.get_position().bounds
            axes.set_position((x - 0.024, y, width + WIDER, height))
            axes.set(xlim=(-HALF_WIDTH, HALF_WIDTH), ylim=(-HALF_HEIGHT, HALF_HEIGHT))
            axes.set(xticks=[-2, 0, 2], yticks=[-2, 0, 2])
        left.set(title="Standard normals Z", xlim=(-2.75, 2 * HALF_WIDTH - 2.75), ylabel="$Z_2$")
        if self.own is None and self.complaint:
            left.set_title("Not your matrix: see the note", color=WRONG)
        left.set_xlabel("$Z_1$", x=2.75 / (2 * HALF_WIDTH))
        left.spines["bottom"].set_bounds(-2.75, 2.5)
        inside = self.Z[:, 0] < 2.5
        self._cloud(left, self.Z[inside, :2], self.colors[inside])
        _contours(left, np.eye(2))
        for k, color in enumerate(COLUMNS[: self.n]):
            arrow(left, np.eye(2)[k], color, str(k + 1))

        right.set(xlabel="$X_1$", ylabel="$X_2$" if self.n > 1 else "")
        if self.n > 2:
            right.set(xlabel="component across, in sds", ylabel="component up, in sds")
        elif self.standardised:
            right.set(xlabel="$X_1$, in sds", ylabel="$X_2$, in sds" if self.n > 1 else "")
        elif self.own is not None:
            zoom = max(self.own.sd / [1.5, 1][: self.n])
            right.set(
                xlim=zoom * np.array(right.get_xlim()), ylim=zoom * np.array(right.get_ylim())
            )
            ticks = float(f"{2 * zoom:.1g}") * np.array([-1, 0, 1])
            right.set(xticks=ticks, yticks=ticks)

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        attempt = self.attempt(state)
        A, cov = attempt.A, attempt.cov
        self._matrices(left, attempt)

        view = np.eye(2, self.n)  # from X to the plane of the picture
        if self.n > 2:
            view = 1.0 * (np.arange(1, self.n + 1) == [[state["across"]], [state["up"]]])
        if self.standardised:
            view /= np.where(cov.sd > 0, cov.sd, 1)
        columns = view @ A
        _contours(right, view @ cov.entries @ view.T)
        for k in 2 + np.argsort(-np.hypot(*columns[:, 2:]))[:10]:
            arrow(right, columns[:, k], INK, width=2)
        _numbered_arrows(right, columns.T[:2])
        if attempt.failed:
            falling = bool(columns[0] @ columns[1] < 0)
            _failure(right, A.shape[1] + 1, "1 − ρ² = 0" if self.own is None else "0", falling)
        else:
            self._cloud(right, self.Z[:, : A.shape[1]] @ columns.T, self.colors)
        return self._readout(attempt)

    def _cloud(self, axes: Axes, points: Array, colors: Array) -> None:
        x, y = points.T
        cloud = PathCollection([DISC], [14], facecolors=colors, alpha=0.7, linewidths=0, zorder=2.5)
        cloud.set(offsets=points, offset_transform=axes.transData, transform=IdentityTransform())
        axes.add_artist(cloud)  # ``scatter`` takes several times as long
        star = {"marker": "*", "markeredgecolor": "white", "markeredgewidth": 0.8, "zorder": 9}
        dots(axes, x[0], y[0], INK, 15, **star)

    def _matrices(self, axes: Axes, attempt: Attempt) -> None:
        A, n = attempt.A, self.n
        if attempt.failed:  # the columns that were never reached are marked as missing
            unknown = np.triu(np.full((n, n), np.nan)).T
            A = np.hstack([A, unknown[:, A.shape[1] :]])
        A = np.where(np.abs(A) < 1e-12 * attempt.cov.sd[:, None], 0, A)
        height = 1.35 if n <= 2 else 2.15
        for name, entries, top, colors in (
            ("Σ", attempt.cov.entries, 1.25 + height / 2, ()),
            ("A", A, -1.75 + height / 2, COLUMNS),
        ):
            write(axes, 4.08, top + 0.35, name, INK, 12)
            matrix(axes, entries, (2.76, 5.4, top - height, top), colors)

    def _readout(self, attempt: Attempt) -> Readout:
        n, columns = attempt.A.shape
        if attempt.failed:
            values = {"Columns finished": f"{columns} of {n}", "Error in AAᵀ": "no factor"}
        else:
            values = {"Rank": f"{attempt.rank} of {n}", "Error in AAᵀ": f"{attempt.error:.1g}"}
            if n == 2:
                x, y = attempt.A @ self.Z[0, :columns]
                values["The star lands at"] = f"({number(x)}, {number(y)})"
        if self.complaint:
            return Readout(values, f"{self.complaint} This is the book's example.", warning=True)
        note = _note(attempt)
        if self.standardised and attempt.method == "spectral" and attempt.rank > 1:
            note += " This view rescales or omits components, so it does not keep right angles."
        return Readout(values, note, warning=attempt.failed)


def _numbered_arrows(axes: Axes, tips: Array) -> None:
    """If the two tips nearly meet, the number of the longer arrow moves out of the way."""
    close = len(tips) == 2 and np.hypot(*(tips[0] - tips[1])) < 0.1 * axes.get_xlim()[1]
    for k, tip in enumerate(tips):
        moved = close and k == np.hypot(*tips.T).argmax()
        arrow(axes, tip, COLUMNS[k], str(k + 1), gap=24 if moved else 9)


def _note(attempt: Attempt) -> str:
    n, columns = attempt.A.shape
    if attempt.failed:
        k = columns + 1
        why = "X₁ fixes X₂" if k == 2 else f"Component {k} is fixed by those before it"
        if attempt.cov.sd[columns] == 0:
            why = f"Component {k} is constant"
        return (
            f"{why}, so pivot {k}, the variance left over, is 0 "
            "to rounding. Cholesky divides each column by the root of its pivot, and must stop. "
            "The law exists: try any other factor."
        )
    if attempt.rank < n:
        shapes = {0: "are all the same", 1: "lie on a line", 2: "lie in a plane"}
        flat = "the draws " + shapes.get(attempt.rank, f"fill only {attempt.rank} dimensions")
        if attempt.method == "pivoted":
            return f"Σ is singular, so {flat}. Pivoting stops at the rank and needs fewer normals."
        if attempt.method == "spectral":
            return f"Σ is singular, so {flat}. An eigenvalue of 0 just gives a column of zeros."
        return f"Σ is singular, so {flat}. The symmetric root exists, with dependent columns."
    pivoted = "Cholesky, taking next the component with the largest share of its variance left."
    return {
        "cholesky": "A is lower triangular: X₁ uses Z₁ alone, and each later component adds one "
        "new normal. The arrows are the columns of A.",
        "spectral": "The columns of A are orthogonal: they lie along the axes of the law, the "
        "longest first. The normals are stretched and then turned.",
        "sqrt": "A is symmetric: it stretches along the axes of the law without turning, so the "
        "colours stay nearest to where they began.",
        "pivoted": pivoted + " With two components, that changes nothing until |ρ| = 1." * (n == 2),
    }[attempt.method]


def _contours(axes: Axes, cov: Array) -> None:
    """The ellipses at one and two standard deviations, found from ``cov`` and not from A."""
    sd = np.sqrt(np.maximum(cov.diagonal(), 0))
    phase = np.arccos(np.clip(cov[0, 1] / (sd.prod() or 1), -1, 1))
    angle = np.linspace(0, 2 * np.pi, 121)
    x, y = sd[0] * np.cos(angle), sd[1] * np.cos(angle + phase)
    line(axes, x, y, REJECTED, linewidth=0.9, zorder=2)
    line(axes, 2 * x, 2 * y, INK, linewidth=1.2, zorder=2)


def _failure(axes: Axes, pivot: int, value: str, falling: bool) -> None:
    dots(axes, 0, 0, WRONG, 13, marker="X", markeredgecolor="white", markeredgewidth=1, zorder=9)
    x, side = (0.98, "right") if falling else (0.03, "left")
    text = f"Cholesky stops:\npivot {pivot} is {value}"
    plots.label(axes, x, 0.98, text, WRONG, transform=axes.transAxes, ha=side, va="top")


def factorization(cov: ArrayLike | None = None) -> Demo:
    """The same normal points under each factor A of a covariance matrix, definite or singular.

    Parameters
    ----------
    cov : array_like, shape (n, n), optional
        Your own matrix, of any order. Above order 2 you choose the two components to plot, and
        above order 3 the matrices are shown in colours: blue for positive entries and orange
        for negative ones. If it is not a covariance, the demo says why.
    """
    return FactorizationDemo(cov)
