"""Checks on the numbers that users pass in."""

import math
import numbers
from collections.abc import Collection, KeysView, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .floats import Array


def as_real(value: Any, name: str, *, infinite: bool = False) -> float:
    """One real number, finite unless ``infinite`` allows otherwise."""
    try:
        plain = isinstance(value, float | int)
        if not plain and (
            np.ndim(value) or isinstance(value, str | bytes) or np.iscomplexobj(value)
        ):
            raise TypeError
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} is {value!r}; it must be a single real number") from None
    if math.isnan(number) or (math.isinf(number) and not infinite):
        raise ValueError(f"{name} is {number}; it must be a {'' if infinite else 'finite '}number")
    return number


def as_positive(value: Any, name: str) -> float:
    """One finite number above zero."""
    number = as_real(value, name)
    if number <= 0:
        raise ValueError(f"{name} is {value}; it must be positive")
    return number


def as_between(value: Any, name: str, least: float, most: float) -> float:
    """One number from ``least`` to ``most``."""
    number = as_real(value, name)
    if not least <= number <= most:
        raise ValueError(f"{name} is {value}; it must lie between {least:g} and {most:g}")
    return number


def as_whole(value: Any, name: str, *, least: int | None = 0) -> int:
    """One whole number, which may be written as a float."""
    number = value if isinstance(value, numbers.Integral) else as_real(value, name)
    if number != int(number):
        raise ValueError(f"{name} is {value}; it must be a whole number")
    if least is not None and int(number) < least:
        raise ValueError(f"{name} is {value}; it must be at least {least}")
    return int(number)


def as_choice(value: Any, name: str, choices: Collection[str]) -> str:
    """One of a few words."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} is {value!r}; choose from {', '.join(map(repr, choices))}")
    return value


def as_list(values: Any, name: str, wanted: str) -> list[tuple[Any, str]]:
    """One thing or more, in an order of the user's, each with its name for errors."""
    if isinstance(values, Mapping):
        raise ValueError(
            f"{name} is a dict; give list(d.keys()) or list(d.values()), a list with {wanted}"
        )
    unordered = isinstance(values, Set) and not isinstance(values, KeysView)
    ordered = np.iterable(values) and not unordered and not isinstance(values, str)
    if not (ordered and (things := list(values))):
        raise ValueError(f"{name} is {values!r:.60}; give a list with {wanted}")
    return [(thing, f"{name}[{i}]") for i, thing in enumerate(things)]


def as_support(support: Any) -> tuple[float, float]:
    """The two ends of an interval, either of which may be infinite."""
    try:
        lower, upper = support
    except (TypeError, ValueError):
        raise ValueError(f"support is {support!r}; give a pair (lower, upper)") from None
    lower = as_real(lower, "the lower end of support", infinite=True)
    upper = as_real(upper, "the upper end of support", infinite=True)
    if not lower < upper:
        raise ValueError(f"support is ({lower}, {upper}); the lower end must be below the upper")
    return lower, upper


def as_finite_array(values: ArrayLike, name: str) -> Array:
    """An array of finite floats. It may share memory with ``values``."""
    check_unmasked(values, name)
    try:
        if np.iscomplexobj(values):
            raise TypeError("it holds complex numbers")
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        cause = "its rows differ in length" if "inhomogeneous" in str(error) else error
        raise ValueError(f"{name} must be an array of real numbers: {cause}") from None
    if not np.isfinite(array).all():
        at = tuple(np.argwhere(~np.isfinite(array))[0])
        entry = f"{name}[{', '.join(map(str, at))}]" if at else name
        raise ValueError(f"{entry} is {array[at]}; every entry must be finite")
    return array


def one_each(values: ArrayLike, name: str, n: int, each: str) -> Array:
    """A new array of n finite floats, given as one for all or as one for each."""
    array = as_finite_array(values, name)
    if array.shape not in ((), (n,)):
        raise ValueError(
            f"{name} has shape {array.shape}; give one number, or {n}, one for each {each}"
        )
    return np.full(n, array)


def check_unmasked(values: Any, name: str) -> None:
    """``np.asarray`` would drop a mask, and so use the very entries that it hides."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; leave them out, or fill them in")
