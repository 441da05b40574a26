"""Check the rate of a Poisson process, and choose how to draw from one that has no given bound."""

import math
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._core.draws import MAX_VALUES
from .._core.errors import EnvelopeError
from .._core.floats import Array
from .._core.functions import Pointwise
from .._core.inputs import as_real
from .._core.scan import summits
from .._core.survey import NoMassError, Survey
from ..inversion._fitting.polynomials import Polynomials
from ..inversion.interpolation import tabulate

EVEN_GRIDS = (2**17, 2**20)
MARGIN = 1.01
WASTE = 20  # candidates per event, beyond which a change of time is the better method
TOLERANCE = 1e-9


class Plan(NamedTuple):
    """A ``bound`` to thin from; or else the integral of the rate, and its normalised inverse."""

    bound: float
    mean: float = math.nan
    inverse: Polynomials | None = None


def plan_for(rate: Callable[..., Any], a: float, b: float) -> Plan:
    """Thinning is exact and copes with a rough rate, so it is chosen unless it is wasteful."""
    if a == b:
        return Plan(0)
    try:
        f = Survey(rate, (a, b), name="rate", even_grids=EVEN_GRIDS)
    except NoMassError:
        warnings.warn(
            "rate is 0 at every time that was tried, so there are no events; if it has a very "
            "short burst, give bound= or a narrower window",
            stacklevel=3,
        )
        return Plan(0)
    except ValueError as error:
        raise ValueError(
            f"{_cause(error)}; a rate must be a finite number, 0 or more, on the whole window. "
            "If its formula overflows or underflows, compute it as np.exp of its logarithm"
        ) from None

    height = math.inf if len(f.poles()) else _highest(f)
    bound = MARGIN * height * float(f.unit)
    candidates = bound * (b - a)
    if candidates <= WASTE * f.mass * f.unit + EVEN_GRIDS[0]:
        return Plan(bound)
    try:
        fit = tabulate(f, TOLERANCE)
    except ValueError as error:
        if candidates <= MAX_VALUES:
            return Plan(bound)
        raise EnvelopeError(
            f"{_cause(error)}, and it has no bound that is low enough for thinning; check that "
            "its integral is finite, or draw on several shorter windows"
        ) from None
    return Plan(bound, fit.mass * float(f.unit), Polynomials(fit))


def _highest(f: Survey) -> float:
    h = f.log_f.of(f.values)
    _, tops = summits(f.log_f, f.x, np.where(h > h.max() - 1, h, -np.inf), 1e-3)
    return float(max(f(tops).max(), f.y.max()))


def _cause(error: ValueError) -> str:
    """An error's words without their advice, which names arguments of the density samplers."""
    return str(error).partition("; ")[0]


def as_window(window: Any) -> tuple[float, float]:
    try:
        start, end = window if np.iterable(window) else (0, window)
    except ValueError:
        raise ValueError(f"window is {window!r}; give (start, end), or the end alone") from None
    start, end = as_real(start, "the start of window"), as_real(end, "the end of window")
    if not 0 <= end - start < math.inf:
        raise ValueError(f"window is ({start}, {end}); its start must not be after its end")
    return start, end


def checked_rates(rate: Pointwise, t: Array, bound: float | None) -> Array:
    values = rate(t)
    for i in np.flatnonzero(~(values >= 0))[:1]:
        raise ValueError(f"rate({t[i]}) is {values[i]}; a rate must be a number, 0 or more")
    if bound is not None and values[i := values.argmax()] > bound * (1 + 1e-12):
        raise EnvelopeError(
            f"rate({t[i]}) is {values[i]}, above the bound {bound}; give a bound that holds on the "
            "whole window"
        )
    return values
