"""Call a step of a user's chain, and see that it gives each vector a number of its own."""

import math
from collections.abc import Callable
from contextlib import suppress
from itertools import cycle
from typing import Any

import numpy as np
from numpy.random import Generator

from .._core.floats import Array


class _Counting(Generator):
    """Counts the calls that return a single number."""

    singles = 0

    def __getattribute__(self, name: str) -> Any:
        def counted(*args: Any, **options: Any) -> Any:
            value = method(*args, **options)
            self.singles += np.isscalar(value)
            return value

        method = super().__getattribute__(name)
        return counted if callable(method) and not name.startswith("_") else method


class Step:
    """``function(previous, rng)``, on all the rows at once unless it lets one affect another."""

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        if not callable(function):
            raise ValueError(f"{name} is {function!r}; it must be a function step(previous, rng)")
        self.function, self.name = function, name
        self.by_row = self.probed = False  # Mixing cannot show until two rows differ.

    def __call__(self, previous: Array, rng: Generator) -> Array:
        if not self.probed and len(previous) > 1:
            self.by_row = self.by_row or self._shares(previous[0]) or self._mixes(previous)
            self.probed = self.by_row or bool((previous != previous[0]).any()) or not previous.size
        if self.by_row:
            return np.concatenate([self._values(row[None], rng) for row in previous])
        return self._values(previous, rng)

    def _shares(self, row: Array) -> bool:
        """Whether one random number serves all the rows, as that of ``rng.normal()`` does."""

        def run(n: int) -> tuple[int, Array]:
            rng = _Counting(np.random.PCG64(0))
            values = self._values(np.tile(row, (n, 1)), rng)
            return rng.singles, values

        with suppress(ValueError):
            (few, first), (many, second) = run(16), run(32)
            # The second test is for a generator of the step's own, which we cannot watch.
            return 0 < few == many or bool(np.ptp(first * 1.0) == 0 and first[0] != second[0])
        return False

    def _mixes(self, previous: Array) -> bool:
        """Whether a row's value changes with its neighbour, under the same random numbers."""

        def first(*rows: int) -> tuple[float, float]:
            rng = np.random.default_rng(rows[0])
            return self._values(previous[list(rows)], rng)[0], rng.random()

        with suppress(ValueError):  # the real call will say what is wrong
            low, high = np.argsort(previous.sum(axis=1))[[0, -1]].tolist()
            for i, j in zip([high, low, *range(min(6, len(previous)))], cycle([low, high])):
                (a, after_a), (b, after_b) = first(i, i), first(i, j)
                if after_a == after_b and not math.isclose(a, b) and first(i, i)[0] == a:
                    return True
        return False

    def _values(self, previous: Array, rng: Generator) -> Array:
        n = len(previous)
        try:
            values = np.asarray(self.function(previous.copy(), rng))
        except Exception as error:
            raise ValueError(
                f"{self.name} failed with {type(error).__name__}: {error}. It is called as "
                f"step(previous, rng), where previous has shape {previous.shape}, one row a vector"
            ) from error
        if values.shape not in {(n,), (n, 1)}:
            raise ValueError(
                f"{self.name} returned shape {values.shape}; it must return shape ({n},), one "
                "value for each row of previous, as rng.random(len(previous)) does"
            )
        if values.dtype.kind not in "biuf":
            raise ValueError(
                f"{self.name} returned {values.dtype} values; it must return real numbers"
            )
        values = values.reshape(n)
        if not np.isfinite(values).all():
            row = np.argmin(np.isfinite(values))
            raise ValueError(
                f"{self.name} returned {values[row]} given the components {previous[row]}; "
                "every value must be finite"
            )
        return values
