"""A patch of the unit square, and its image under the Box-Muller map."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon

from lecturelib.demos._shared.drawing import dots, line
from lecturelib.demos._shared.held import replay
from lecturelib.plots import ACCENT, ACCEPTED, PROPOSAL, REJECTED
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers.named import normals
from lecturelib.widgets._controls import Control, Slider
from lecturelib.widgets._demo import Demo, State
from lecturelib.widgets._readout import Readout

POINTS, WIDTH, HEIGHT = 500, 0.2, 0.1
U_CUTS, V_CUTS = np.arange(6) / 5, np.arange(11) / 10
REACH = 2.8


@cache
def held_points() -> Array:
    return np.random.default_rng(8).random((2, POINTS))


def outline(u: float, v: float) -> tuple[Array, Array]:
    """The patch with this lower left corner. Its upright sides become arcs, so need many points."""
    up = np.linspace(v, v + HEIGHT, 25)
    return np.repeat([u, min(u + WIDTH, 1)], 25), np.append(up, up[::-1])


def image(u: Array, v: Array) -> tuple[Array, Array]:
    """The two normals that each point (u, v) of the unit square gives."""
    z = normals.box_muller((len(u), 2), rng=replay(np.column_stack([u, v])))
    return z[:, 0], z[:, 1]


class BoxMuller(Demo):
    name = "box_muller"
    title = "From the square to the plane"

    def controls(self) -> Sequence[Control]:
        return [
            Slider("u", "Left edge, U", U_CUTS[:-1].tolist(), 0.2, step=0.01, format=".2f"),
            Slider("v", "Lower edge, V", V_CUTS[:-1].tolist(), 0.1, step=0.01, format=".2f"),
        ]

    def setup(self, left: Axes, right: Axes, state: State) -> None:
        left.set(title="Two uniforms", xlabel="U", ylabel="V", xlim=(0, 1), ylim=(0, 1))
        wide = REACH * right.bbox.width / right.bbox.height  # so that circles are round
        right.set(title="Two normals", xlabel="$Z_1$", ylabel="$Z_2$")
        right.set(xlim=(-wide, wide), ylim=(-REACH, REACH))
        u, v = held_points()
        dots(left, u, v, PROPOSAL, 3, alpha=0.45)
        dots(right, *image(u, v), ACCEPTED, 3, alpha=0.45)
        along = np.linspace(0, 1, 121)
        cuts = [(np.full(121, cut), along) for cut in U_CUTS[1:]]
        cuts += [(along, np.full(121, cut)) for cut in V_CUTS[1:]]
        for u, v in cuts:
            line(left, u, v, REJECTED, linewidth=0.7, clip_on=False)
            line(right, *image(u, v), REJECTED, linewidth=0.7)

    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        a, b = state["u"], state["v"]
        u, v = held_points()
        inside = (a <= u) & (u < a + WIDTH) & (b <= v) & (v < b + HEIGHT)
        edge, points = outline(a, b), (u[inside], v[inside])
        views = [(left, edge, points), (right, image(*edge), image(*points))]
        for axes, corners, held in views:
            axes.add_artist(Polygon(np.column_stack(corners), fc=(ACCENT, 0.2), ec=ACCENT, lw=1.8))
            dots(axes, *held, ACCENT, 4)

        outer, inner = np.hypot(*image(edge[0][[0, -1]], np.zeros(2)))
        area = math.pi * HEIGHT * (outer**2 - inner**2)
        values = {
            "Radius": f"{inner:.2f} to {outer:.2f}" if a else f"beyond {inner:.2f}",
            "Angle": f"{360 * b:.0f}° to {360 * (b + HEIGHT):.0f}°",
            "Area of image": f"{area:.2f}" if a else "infinite",
            "Points": f"{inside.sum()} ({POINTS * WIDTH * HEIGHT:.0f} expected)",
        }
        note = f"The patch and its image both have probability {WIDTH * HEIGHT:.0%}."
        if a:
            note += f" Over this area, that is a mean density of {WIDTH * HEIGHT / area:.3f}."
        else:
            note += " The edge U = 0 goes to infinity, so the tails come from the smallest U."
        return Readout(values, note)


def box_muller() -> Demo:
    """The Box-Muller map: U sets the radius and V the angle, and probability is preserved."""
    return BoxMuller()
