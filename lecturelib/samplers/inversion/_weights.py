"""Check a list of weights, and what they choose among: values, or the laws of a mixture."""

import math
import numbers
from collections.abc import Mapping, ValuesView
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.floats import Array
from .._core.inputs import as_list, check_unmasked
from .._core.laws import Source

RULE = "every weight must be a finite, non-negative number"


def as_weights(weights: ArrayLike) -> Array:
    """A new array of floats in the proportions of ``weights``, the largest between 1/2 and 1.

    Their sum can then neither overflow nor underflow. The scale is a power of two, which rounds
    nothing, so the partial sums of counts are still exact.
    """
    check_unmasked(weights, "weights")
    if isinstance(weights, Mapping):
        raise ValueError(
            "weights is a dict; give a flat list, list(d.values()), and for outcomes list(d.keys())"
        )
    if isinstance(weights, ValuesView):  # as from a Counter
        weights = list(weights)
    try:
        w = np.asarray(weights)
    except ValueError:
        raise ValueError("weights holds sequences; give a flat list of numbers") from None
    if w.ndim != 1:
        found = f"has shape {w.shape}" if w.ndim else f"is {weights!r}"
        raise ValueError(f"weights {found}; give a flat list of numbers, one for each outcome")
    if w.size == 0:
        raise ValueError("weights is empty; give at least one positive weight")
    if w.dtype.kind in "biuf":
        w = w.astype(np.promote_types(w.dtype, float), copy=False)
    else:
        w = _over_largest(np.asarray(weights, dtype=object))

    largest = w.max()
    if not (w.min() >= 0 and largest < np.inf):
        i = np.argmin((w >= 0) & (w < np.inf))
        raise ValueError(f"weights[{i}] is {w[i]}; {RULE}")
    if largest == 0:
        raise ValueError("every entry of weights is 0; give at least one positive weight")
    with np.errstate(under="ignore"):
        return np.ldexp(w, -np.frexp(largest)[1]).astype(float, copy=False)


def _over_largest(weights: Array) -> Array:
    """Divide by the largest in exact arithmetic, for numbers like 200! that no float holds."""
    exact = [_as_fraction(weight, i) for i, weight in enumerate(weights)]
    largest = max(exact) or 1
    return np.array([float(weight / largest) for weight in exact])


def _as_fraction(weight: Any, i: int) -> Fraction:
    number = weight.item() if isinstance(weight, np.generic) else weight
    try:
        if isinstance(number, numbers.Rational | Decimal):
            exact = Fraction(number)
        elif isinstance(number, numbers.Real):
            exact = Fraction(float(number))
        else:
            raise ValueError
        if exact < 0:
            raise ValueError
    except (ValueError, OverflowError):
        raise ValueError(f"weights[{i}] is {weight!r}; {RULE}") from None
    return exact


class Table:
    """A finite law: ``weights``, and a map from indices to a copy of the values, if any."""

    def __init__(self, weights: ArrayLike, values: Any) -> None:
        self.weights = as_weights(weights)
        self.values = None if values is None else _as_values(values)
        self.dim = 1 if self.values is None else math.prod(self.values.shape[1:])
        if self.values is not None and len(self.values) != len(self.weights):
            raise ValueError(
                f"there are {len(self.weights)} weights but {len(self.values)} values; "
                "give one value for each weight"
            )

    def __getitem__(self, indices: Array) -> Array:
        return indices if self.values is None else self.values.take(indices, axis=0)


def _as_values(values: Any) -> Array:
    """An array of ``values``, of objects if any other type would change one of them."""
    if isinstance(values, set | frozenset):
        raise ValueError("values is a set, which has no order; list them as the weights are listed")
    if not np.iterable(values):
        raise ValueError(f"values is {values!r}; give a list with one value for each weight")
    if hasattr(values, "__array__"):
        return np.array(np.asarray(values))
    items = list(values)
    try:
        array = np.array(items)
        given = np.array(items, dtype=object)
        # NumPy turns [1, "a"] into two strings, and rounds the integer in [2**53 + 1, 0.5].
        if array.dtype.kind in "biuO" or np.all((array == given) | (array != array)):
            return array
    except ValueError:  # rows of different lengths
        pass
    return np.fromiter(items, dtype=object, count=len(items))


class Components:
    """The k laws of a mixture, held to one shape and brought to one type.

    Trial draws from those of positive weight give the type and ``dim``.
    """

    def __init__(self, laws: Any, weights: Array) -> None:
        named = as_list(laws, "components", "one law for each weight")
        self.sources = [Source(law, name) for law, name in named]
        self.k = len(self.sources)
        if self.k != len(weights):
            raise ValueError(
                f"there are {len(weights)} weights but {self.k} components; "
                "give one component for each weight"
            )
        trial, used = np.random.default_rng(0), np.flatnonzero(weights)
        self.empty = self.sources[used[0]](3, trial)[:0]  # no draws, but their shape and type
        for i in used[1:]:
            self.empty = self.join([self.draw(i, 3, trial)])[:0]
        self.dim = math.prod(self.empty.shape[1:])

    def draw(self, i: int, n: int, rng: Generator) -> Array:
        x = self.sources[i](n, rng)
        if x.shape[1:] != self.empty.shape[1:]:
            raise ValueError(
                f"components[{i}] gives {_describe(x)}, but the mixture began with "
                f"{_describe(self.empty)}; every component must give draws of one shape"
            )
        return x

    def join(self, parts: list[Array]) -> Array:
        """Concatenate, without letting NumPy turn numbers into text to match a part that is."""
        parts = [self.empty, *parts]
        kinds = {"number" if part.dtype.kind in "biufc" else part.dtype.kind for part in parts}
        return np.concatenate(parts, dtype=object if len(kinds) > 1 else None)


def _describe(x: Array) -> str:
    return "single values" if x.ndim == 1 else f"vectors of length {x.shape[1]}"
