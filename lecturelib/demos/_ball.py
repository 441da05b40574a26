"""Two right and two wrong ways to fill a ball, as the dimension grows."""

import math
from collections.abc import Sequence
from functools import cache
from typing import cast

import numpy as np
from matplotlib.axes import Axes

from lecturelib import plots
from lecturelib.demos._shared.drawing import dots, line
from lecturelib.demos._shared.held import replay
from lecturelib.plots import ACCEPTED, REJECTED, TARGET, WRONG
from lecturelib.samplers._core.draws import open_uniforms
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.vectors.sphere import in_ball
from lecturelib.widgets._controls import Choice, Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

POINTS, SHOWN, LARGEST = 30_000, 650, 10
REJECTION, DIRECT = "rejection", "direction × radius"
FLAT, CUBE = "uniform radius", "cube direction"
NOTES = {
    DIRECT: "Nothing is rejected. As d grows, the volume of the ball moves out to its surface.",
    FLAT: "The radius is U instead of U^(1/d), which puts too many points near the centre.",
    CUBE: "The direction is that of a point of the cube, which favours the diagonals.",
}
GRID = np.linspace(0, 1, 201)


@cache
def held() -> tuple[Array, Array, Array]:
    """Normal vectors, points of the cube and uniforms. Dimension d takes the first d columns."""
    rng = np.random.default_rng(11)
    shape = (POINTS, LARGEST)
    return rng.standard_normal(shape), 2 * rng.random(shape) - 1, open_uniforms(POINTS, rng)


def points(method: str, d: int) -> Array:
    """The method's draws; for rejection, its proposals."""
    normal, cube, u = held()
    if method == REJECTION:
        return cube[:, :d]
    # Each mistake is the real sampler on the wrong numbers. It takes them a block at a time.
    z, u = (cube if method == CUBE else normal)[:, :d], u**d if method == FLAT else u
    blocks = zip(np.split(z, 30), np.split(u, 30), strict=True)
    return np.vstack([in_ball(d, len(U), rng=replay(Z, U)) for Z, U in blocks])


@cache
def flattened(method: str, d: int) -> tuple[Array, Array]:
    """The length of each point, and the angle of its first two coordinates."""
    x = points(method, d)
    return np.linalg.norm(x, axis=1), np.arctan2(x[:, 1], x[:, 0])


def share_of_cube(d: int) -> float:
    return math.pi ** (d / 2) / math.gamma(d / 2 + 1) / 2**d


class Ball(Demo):
    name = "ball"
    title = "Fill a ball"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("d", "Dimension d", list(range(2, LARGEST + 1)), 5),
            Choice("method", "Method", [REJECTION, DIRECT, FLAT, CUBE], REJECTION, new_axes=True),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        reach, ticks = (
            (2.3, [-2, -1, 0, 1, 2]) if state["method"] == REJECTION else (1.06, [-1, 0, 1])
        )
        wide = reach * left.bbox.width / left.bbox.height
        left.set(title="Each point at its true radius", xticks=ticks, yticks=ticks)
        left.set(xlabel="radius × cos(angle)", ylabel="radius × sin(angle)")
        left.set(xlim=(-wide, wide), ylim=(-reach, reach))

        right.set(title="The draws, against theory")
        right.set_axis_off()
        radii = right.inset_axes((0, 0.55, 1, 0.45))
        radii.set(xlim=(0, 1), ylim=(0, LARGEST + 0.5), xticks=[0, 0.5, 1], ylabel="density")
        radii.set_xlabel("radius", labelpad=1)
        angles = right.inset_axes((0, 0, 1, 0.33))
        angles.set(xlim=(-math.pi, math.pi), ylim=(0, 0.3), yticks=[0, 0.2], ylabel="density")
        angles.set_xticks([-math.pi, 0, math.pi], ["−π", "0", "π"])
        angles.set_xlabel("angle of the first two coordinates")

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        d, method = state["d"], state["method"]
        radius, angle = flattened(method, d)
        kept, wrong = radius <= 1, method in (FLAT, CUBE)

        r, theta, inside = radius[:SHOWN], angle[:SHOWN], kept[:SHOWN]
        x, y = r * np.cos(theta), r * np.sin(theta)
        dots(left, x[~inside], y[~inside], REJECTED, 3)
        dots(left, x[inside], y[inside], WRONG if wrong else ACCEPTED, 3.2)
        line(left, np.cos(2 * math.pi * GRID), np.sin(2 * math.pi * GRID), TARGET, linewidth=1.6)

        radii, angles = cast(list[Axes], right.child_axes)
        colour = WRONG if method == FLAT else ACCEPTED
        plots.histogram(radii, radius[kept], np.linspace(0, 1, 41), color=colour)
        line(radii, GRID, d * GRID ** (d - 1), TARGET)
        colour = WRONG if method == CUBE else ACCEPTED
        bins = min(max(len(angle[kept]) // 25, 4), 40)  # few draws would make the bars leap
        plots.histogram(angles, angle[kept], np.linspace(-math.pi, math.pi, bins + 1), color=colour)
        line(angles, [-math.pi, math.pi], [1 / (2 * math.pi)] * 2, TARGET)

        if method == REJECTION:
            return self._cost(d, int(kept.sum()))
        values = {
            "Radius above 0.9": f"{np.mean(radius > 0.9):.1%}",
            "Predicted, 1 − 0.9^d": f"{1 - 0.9**d:.1%}",
        }
        return Readout(values, NOTES[method], warning=wrong)

    def _cost(self, d: int, accepted: int) -> Readout:
        rate = share_of_cube(d)
        values = {
            f"Accepted, of {POINTS:,}": f"{accepted:,}",
            "Predicted": f"{POINTS * rate:,.0f}",
            "Proposals per draw": f"{1 / rate:,.{2 if rate > 0.01 else 0}f}",
        }
        note = f"The draws are exact, but the ball fills {100 * rate:.3g}% of the cube"
        return Readout(values, f"{note}, whose corners lie at distance {math.sqrt(d):.2f}.")


def ball() -> Demo:
    """Uniform points in a ball of 2 to 10 dimensions, by two right methods and two wrong ones."""
    return Ball()
