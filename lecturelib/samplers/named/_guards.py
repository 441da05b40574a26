"""Check the parameters of the named distributions, and keep their work and digits within bounds."""

import math
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from .._core.draws import BLOCK, MAX_VALUES, Seed, Size, as_shape, check_total
from .._core.floats import Array
from ._parameters import Parameter, as_parameter, at, broadcast, common_shape, require, size_for

LARGEST_EXPONENTIAL = 36.74  # -log(1 - U) at the largest uniform, rounded up
LARGEST_FLOAT = sys.float_info.max
SMALLEST_P = 4e-18  # the largest geometric draw, 36.74 / p, is then just below 2**63
SMALLEST_SHAPE, LARGEST_SHAPE = 1e-300, 1e300
REACH = 40  # this many standard deviations past its peak, the density is below the smallest float


def as_bounded(value: Any, name: str, least: float, most: float) -> Parameter:
    """Numbers from ``least`` to ``most``."""
    x = as_parameter(value, name)
    require((least <= x) & (x <= most), f"it must lie between {least:g} and {most:g}", **{name: x})
    return x


def as_count(value: Any, name: str, least: int) -> Parameter:
    """Whole numbers, from ``least``."""
    count = as_parameter(value, name)
    require(count % 1 == 0, "it must be a whole number", **{name: count})
    require(count >= least, f"it must be at least {least}", **{name: count})
    return count


def as_success_chance(value: Any) -> Parameter:
    """Probabilities at which no count of trials can overflow."""
    p = as_bounded(value, "p", 0, 1)
    require(p > 0, "it must be positive, or the first success never comes", p=p)
    require(
        p >= SMALLEST_P,
        f"it must be at least {SMALLEST_P}, or a draw might not fit in an int64. "
        "For a smaller p, exponential(p) gives the same distribution in floats",
        p=p,
    )
    return p


def as_rate(value: Any, largest: float = LARGEST_EXPONENTIAL) -> Parameter:
    """Rates at which no draw can overflow, if none at the rate 1 exceeds ``largest``."""
    rate = as_parameter(value, "rate")
    require(rate > 0, "it must be positive", rate=rate)
    require(
        rate > largest / LARGEST_FLOAT,
        "a draw could exceed the largest float, so change units",
        rate=rate,
    )
    return rate


def as_gamma_shape(
    value: Any, name: str, *, zero: bool = False, infinite: bool = False
) -> Parameter:
    """Shapes of gamma variables. Some distributions have a limit at 0 or at infinity."""
    a = as_parameter(value, name, infinite=infinite)
    if zero:
        require(a >= 0, "it cannot be negative", **{name: a})
    else:
        require(a > 0, "it must be positive", **{name: a})
    usable = (SMALLEST_SHAPE <= a) & (a <= LARGEST_SHAPE) | (a == 0) | (a == math.inf)
    require(usable, f"it must lie between {SMALLEST_SHAPE:g} and {LARGEST_SHAPE:g}", **{name: a})
    return a


def as_dirichlet_shapes(alpha: Any) -> Array:
    """Shapes whose last axis runs over the components of a vector."""
    shapes = np.asarray(as_gamma_shape(alpha, "alpha", zero=True))
    if not shapes.ndim or not shapes.shape[-1]:
        raise ValueError(
            f"alpha has shape {shapes.shape}; give a list, with a number for each component"
        )
    for row in np.argwhere(~shapes.any(axis=-1))[:1]:
        name = f"alpha{row.tolist()}" if len(row) else "alpha"
        raise ValueError(f"every entry of {name} is 0; at least one must be positive")
    return shapes


def as_truncation(lower: Any, upper: Any, mean: Any, sd: Any) -> dict[str, Parameter]:
    """The parameters of `truncated_normal`, by name."""
    lower = as_parameter(lower, "lower", infinite=True)
    upper = as_parameter(upper, "upper", infinite=True)
    mean, sd = as_parameter(mean, "mean"), as_parameter(sd, "sd")
    common_shape(lower=lower, upper=upper, mean=mean, sd=sd)
    require(sd > 0, "it must be positive", sd=sd)
    require(lower < upper, "lower must be below upper", lower=lower, upper=upper)
    return {"lower": lower, "upper": upper, "mean": mean, "sd": sd}


class Interval(NamedTuple):
    """The interval [a, a + width] of Z, reflected if need be so that a is the end nearer to 0.

    The user's variable is ``mean + scale * Z``, and runs from ``near`` to ``far``.
    """

    a: Parameter
    width: Parameter
    near: Parameter
    far: Parameter
    mean: Parameter
    scale: Parameter


@np.errstate(over="ignore")
def standardised(lower: Parameter, upper: Parameter, mean: Parameter, sd: Parameter) -> Interval:
    """The interval of a truncated normal in standard units. Every field of it is finite."""
    peak = np.minimum(np.maximum(mean, lower), upper)
    lower, upper = np.maximum(lower, peak - REACH * sd), np.minimum(upper, peak + REACH * sd)
    length = upper - lower
    if np.isinf(length).any():
        raise ValueError(
            f"sd is as large as {np.max(sd)}, so the draws could span more than the largest "
            "float; change units to make them smaller"
        )
    rightwards = peak - lower <= upper - peak
    near: Parameter = np.where(rightwards, lower, upper)
    far: Parameter = np.where(rightwards, upper, lower)
    scale = np.where(rightwards, sd, -sd)
    a = (near - mean) / scale
    if np.isinf(a).any():  # The difference may overflow although the quotient does not.
        halved = (0.5 * near - 0.5 * mean) / scale
        a = np.where(np.isinf(a), np.minimum(2 * halved, LARGEST_FLOAT), a)
    a = np.where(length > 0, a, 0)  # With no length, every draw rounds to the same float.
    return Interval(a, length / sd, near, far, mean, scale)


def sums(
    terms: Callable[..., Array], size: Size, rng: Seed, dtype: type, **parameters: Parameter
) -> Any:
    """Draws that each add up some terms. The first of the parameters says how many.

    ``terms((k, n), rng, *others)`` makes k terms for each of n draws, from the other parameters.
    """
    _check_terms(size, parameters)

    def block(n: int, rng: Generator, count: Parameter, *others: Parameter) -> Array:
        total: Array = np.zeros(n, dtype)
        done = 0
        for stop in map(int, np.unique(count)):  # Some draws are complete at each stop.
            places: Any = np.flatnonzero(count >= stop) if np.ndim(count) else slice(None)
            m = len(total[places])
            step = max(1, BLOCK // m) if m else MAX_VALUES
            for start in range(done, stop, step):
                shape = (min(step, stop - start), m)
                total[places] += terms(shape, rng, *at(places, *others)).sum(axis=0)
            done = stop
        return total

    return broadcast(block, size, rng, **parameters)


def _check_terms(size: Size, parameters: dict[str, Parameter]) -> None:
    name, count = next(iter(parameters.items()))
    draws = math.prod(as_shape(size_for(size, common_shape(**parameters))))
    check_total(draws)
    repeats = max(draws, 1) / max(np.size(count), 1)
    if np.minimum(count, 2.0 * MAX_VALUES).sum() * repeats > MAX_VALUES:
        raise ValueError(
            f"{name} reaches {np.max(count):,.12g}, so {max(draws, 1):,} draw(s) would add up more "
            "terms than the limit of 10**9; make smaller calls, or use numpy.random.Generator, "
            f"whose cost does not grow with {name}"
        )
