"""The style that `plots`, the demos and the checker share."""

from typing import Any

from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lecturelib._palette import ACCENT, ACCEPTED, INK, PROPOSAL, REJECTED, TARGET, WRONG

DPI = 200
PANEL = (3.9, 3.3)  # inches; at 100 CSS pixels an inch, one panel fills a phone and two a page
STYLE: dict[Any, Any] = {
    "figure.facecolor": "white",
    "figure.figsize": (5.2, 3.3),
    "font.family": "DejaVu Sans",
    "font.size": 10.5,
    "text.color": INK,
    "mathtext.fontset": "dejavusans",
    "axes.facecolor": "white",
    "axes.edgecolor": "#7b828c",
    "axes.labelcolor": INK,
    "axes.labelpad": 3,
    "axes.linewidth": 0.8,
    "axes.grid": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,
    "axes.titlepad": 9,
    "axes.prop_cycle": cycler(color=[TARGET, PROPOSAL, ACCEPTED, ACCENT, WRONG, REJECTED]),
    "xtick.color": "#7b828c",
    "ytick.color": "#7b828c",
    "xtick.labelcolor": "#4b525c",
    "ytick.labelcolor": "#4b525c",
    "xtick.labelsize": 9.5,
    "ytick.labelsize": 9.5,
    "lines.linewidth": 2,
    "lines.solid_capstyle": "round",
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "legend.handlelength": 1.4,
}


def add_panels(fig: Figure) -> tuple[Axes, Axes]:
    width, height = PANEL
    left, right, bottom, top = 0.7, 0.16, 0.54, 0.38
    fig.set_size_inches(2 * width, height)
    size = ((width - left - right) / (2 * width), (height - bottom - top) / height)
    first, second = (
        fig.add_axes((half + left / (2 * width), bottom / height, *size)) for half in (0, 0.5)
    )
    return first, second
