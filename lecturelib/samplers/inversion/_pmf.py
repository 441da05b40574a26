"""Sum a user's pmf without integer overflow, without hanging, and to a total of 1."""

import math
import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from .._core.draws import BLOCK
from .._core.floats import Array, accurate_cumsum
from .._core.functions import Pointwise
from .._core.inputs import as_whole

TOLERANCE = 1e-8
FIRST_TERMS, SET_UP_TERMS, MAX_TERMS = 64, 2**14, 10**7
SET_UP_SECONDS, MAX_SECONDS = 0.05, 4.0


class PartialSums:
    """A table ``F`` of the cdf from ``start`` on. It has ``ended`` if no more mass is in sight."""

    def __init__(self, pmf: Callable[..., Any], start: int) -> None:
        self.pmf = Pointwise(pmf, "pmf")
        self.start = as_whole(start, "start", least=None)
        if abs(self.start) > 2**52:
            raise ValueError(
                f"start is {start}, beyond the limit of 2**52 in size; "
                "start from 0 and add the offset to the draws"
            )
        self.F: Array = np.empty(0)
        self.total, self.ended = 0.0, False
        self.lock = threading.Lock()  # held while the table is read or doubled
        # Sum while it is cheap, so that a wrong total shows now and not at some unlucky draw.
        # A sum that has stalled short of 1 is followed as far as the limits allow.
        began = time.process_time()
        while not self.ended:
            grew = self.double(began)
            cheap = len(self.F) < SET_UP_TERMS and time.process_time() < began + SET_UP_SECONDS
            if grew and not cheap:
                break

    def __getstate__(self) -> dict[str, Any]:
        with self.lock:
            return {name: value for name, value in vars(self).items() if name != "lock"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, lock=threading.Lock())

    def double(self, began: float) -> bool:
        """Double the length of the table, and say whether its sum grew."""
        n = len(self.F)
        if n >= MAX_TERMS:
            raise self._short("that is the limit of 10**7 terms")
        ks = range(self.start + n, self.start + min(max(2 * n, FIRST_TERMS), MAX_TERMS))
        parts = [self._terms(ks[:BLOCK], began)]
        while len(parts[-1]) == BLOCK and (done := BLOCK * len(parts)) < len(ks):
            parts.append(self._terms(ks[done : done + BLOCK], began))
        p = np.concatenate(parts)
        for i in np.flatnonzero(p < 0)[:1]:
            raise ValueError(
                f"pmf({ks[i]}) is {p[i]}; a probability cannot be negative, so check the formula "
                "and start, and return 0 outside the support"
            )
        F = self.total + accurate_cumsum(np.minimum(p, 1e100))
        for i in np.flatnonzero(F > 1 + TOLERANCE)[:1]:
            raise ValueError(
                f"pmf sums to {F[i]:.10g} over k = {self.start}, ..., {ks[i]}, which is more "
                "than 1; check start, and divide the pmf by its total"
            )
        total = float(F[-1]) if len(F) else self.total
        broke_off, grew, complete = len(p) < len(ks), total > self.total, total >= 1 - TOLERANCE
        if broke_off and not complete:
            raise ValueError(
                f"{self.pmf.fault(ks[len(p)])}, and the terms before it sum to {total:.10g}, "
                "not 1; check start and the normalising constant, and if the formula overflows, "
                "write it with logarithms (math.lgamma)"
            )
        self.F, self.total = np.concatenate([self.F, F]), total
        self.ended = complete and (broke_off or not grew)
        return grew

    @np.errstate(all="ignore")
    def _terms(self, ks: range, began: float) -> Array:
        """The terms up to the first that is not finite, from floats or else Python's integers."""
        self._check_time(began)
        p = self.pmf.at_once(np.arange(ks.start, ks.stop, dtype=float))
        if p is not None and np.isfinite(p).all():
            return p
        exact = []
        for k in ks:
            if k % 64 == 0:
                self._check_time(began)
            if not math.isfinite(term := self.pmf.at_or_nan(k)):
                break
            exact.append(term)
        rounded = np.empty(0) if p is None else p[: np.isfinite(p).argmin()]
        return max(np.array(exact), rounded, key=len)

    def _check_time(self, began: float) -> None:
        if time.process_time() > began + MAX_SECONDS:
            raise self._short("more would pass the limit of four seconds")

    def _short(self, limit: str) -> ValueError:
        return ValueError(
            f"pmf sums to only {self.total:.15g} over {len(self.F):,} terms from "
            f"k = {self.start}, and {limit}; check that it sums to 1 and that start is where "
            "its mass begins, or for a very long tail give the cdf to GeneralizedInverse"
        )
