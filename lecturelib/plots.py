"""The look of the book's figures: one palette, one style and two shapes.

The colours can be told apart under the common kinds of colour blindness, and each has one meaning.

============  ================================================================
``TARGET``    the law that we want, and what theory predicts
``PROPOSAL``  what we start from: proposals, envelopes, uniforms, priors
``ACCEPTED``  the draws that a sampler returns
``REJECTED``  draws that are thrown away, and anything else in the background
``ACCENT``    a further ingredient: a squeeze, an observation, a second method
``WRONG``     a broken assumption or a faulty sampler
``INK``       text and guide lines
============  ================================================================
"""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike

from lecturelib import _look
from lecturelib._palette import ACCENT, ACCEPTED, INK, PROPOSAL, REJECTED, TARGET, WRONG

__all__ = [
    "ACCENT",
    "ACCEPTED",
    "INK",
    "PROPOSAL",
    "REJECTED",
    "TARGET",
    "WRONG",
    "figure",
    "histogram",
    "label",
    "panels",
    "use_style",
]


def use_style() -> None:
    """Give all later figures the book's style. In a notebook they show sharp and uncropped."""
    from IPython import get_ipython

    shell = get_ipython()
    if shell is not None and hasattr(shell, "kernel"):
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        shell.run_line_magic("matplotlib", "inline")
        set_matplotlib_formats("retina", bbox_inches=None)
    matplotlib.rcParams.update({**_look.STYLE, "figure.dpi": _look.DPI / 2})


def figure(**labels: Any) -> Axes:
    """Start a figure of one plot, and return its axes. ``labels`` go to ``Axes.set``."""
    from matplotlib import pyplot

    return pyplot.figure(layout="constrained").add_subplot(**labels)


def panels() -> tuple[Axes, Axes]:
    """Start a figure of two plots side by side, and return their axes.

    On a phone the site cuts the figure down the middle and stacks the halves, so each half needs
    its own labels.
    """
    from matplotlib import pyplot

    return _look.add_panels(pyplot.figure())


def histogram(
    axes: Axes,
    draws: ArrayLike,
    bins: int | ArrayLike = 50,
    *,
    color: str = ACCEPTED,
    label: str | None = None,
) -> None:
    """Draw a histogram on the scale of a density.

    ``bins`` is a number of bins or their edges. Draws outside the edges still count towards the
    total, so the bars can be compared with a density whose tails are not in the picture.
    """
    values = np.ravel(draws)
    counts, edges = np.histogram(values, np.asarray(bins) if np.ndim(bins) else bins)
    heights = counts / (max(values.size, 1) * np.diff(edges))
    outline = np.column_stack([edges.repeat(2), np.pad(heights.repeat(2), 1)])
    bars = Polygon(outline, facecolor=(color, 0.35), edgecolor=color, linewidth=0.7, label=label)
    axes.add_artist(bars).sticky_edges.y.append(0)  # type: ignore[union-attr, unused-ignore]
    axes.update_datalim(outline)
    axes.autoscale_view()


def label(axes: Axes, x: float, y: float, text: str, color: str = INK, **options: Any) -> None:
    """Write ``text`` at (x, y), beside what it names and in its colour, in place of a legend."""
    darker = {PROPOSAL: "#a66500", ACCEPTED: "#007a59", REJECTED: "#666e79"}  # legible as type
    halo = [withStroke(linewidth=3, foreground="white")]
    look: dict[str, Any] = {"path_effects": halo, "zorder": 9, **options}
    axes.text(x, y, text, color=darker.get(color, color), **look)
