"""Check a table of a density, or a histogram."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._core.floats import Array
from .._core.inputs import as_finite_array, check_unmasked


def as_table(x: ArrayLike, density: ArrayLike) -> tuple[Array, Array]:
    """The places, and the heights over the largest of them."""
    places, heights = _column(x, "x"), _column(density, "density")
    if len(places) != len(heights):
        hint = ", or for a histogram use Tabulated.from_histogram(counts, edges)"
        raise ValueError(
            f"x has length {len(places)} and density has length {len(heights)}; give one height "
            f"for each place{hint * (abs(len(places) - len(heights)) == 1)}"
        )
    _check_places(places, "x", "sort the rows by x, and give each place once")
    _check_heights(heights, "density")
    return places, heights / heights.max()


def as_histogram(counts: ArrayLike, edges: ArrayLike) -> tuple[Array, Array]:
    weights, places = _column(counts, "counts"), _column(edges, "edges")
    if len(places) != len(weights) + 1:
        raise ValueError(
            f"counts has length {len(weights)} and edges has length {len(places)}; give the "
            "counts first, and then one more edge than there are bins, as np.histogram does"
        )
    _check_places(places, "edges", "sort the bins, and give each edge once")
    _check_heights(weights, "counts")
    if _are_heights(weights, np.diff(places)):
        raise ValueError(
            "counts times the widths of the bins add up to 1, so these look like the heights "
            "from density=True; give counts * np.diff(edges) or, if they really are the weights "
            "of the bins, 2 * counts"
        )
    return weights, places


def as_positions(x: ArrayLike) -> Array:
    """The arguments of a cdf, which may be infinite."""
    check_unmasked(x, "x")
    try:
        positions = np.asarray(x, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"x is {x!r:.60}; give a number or an array of numbers") from None
    if np.isnan(positions).any():
        raise ValueError("x holds nan; give numbers")
    return positions


@np.errstate(over="ignore")
def _are_heights(counts: Array, widths: Array) -> bool:
    """Whether a histogram was normalised to the area 1. That matters only if its bins differ."""
    uneven = np.ptp(widths[counts > 0]) > 1e-6 * widths.max()
    plain_weights = np.all(counts % 1 == 0) or math.isclose(counts.sum(), 1)
    return bool(uneven and not plain_weights and math.isclose(counts @ widths, 1, rel_tol=1e-6))


def _column(values: ArrayLike, name: str) -> Array:
    column = as_finite_array(values, name)
    if column.ndim != 1:
        raise ValueError(f"{name} has shape {column.shape}; give a flat list of numbers")
    return column


def _check_places(x: Array, name: str, way_out: str) -> None:
    if len(x) < 2:
        raise ValueError(f"{name} has length {len(x)}; it needs at least two numbers")
    for i in np.flatnonzero(x[1:] <= x[:-1])[:1]:
        raise ValueError(
            f"{name} must be increasing, but {name}[{i}] is {x[i]} and {name}[{i + 1}] is "
            f"{x[i + 1]}; {way_out}"
        )
    if math.isinf(float(x[-1]) - float(x[0])):
        raise ValueError(f"{name} spans more than the largest float; change units")


def _check_heights(y: Array, name: str) -> None:
    for i in np.flatnonzero(y < 0)[:1]:
        raise ValueError(
            f"{name}[{i}] is {y[i]}, which is negative; correct it or, if it is noise in a "
            f"measurement, give np.maximum({name}, 0)"
        )
    if not y.any():
        raise ValueError(f"every entry of {name} is 0; at least one must be positive")
