"""What rejection assumes at every point: 0 <= squeeze <= density <= envelope, as logarithms."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._core.errors import EnvelopeError
from .._core.floats import Array
from .._core.functions import Pointwise
from .._core.underflow import LOG_UNDERFLOW, Logarithm, check_no_mass_is_lost

ROUNDING = 1e-10
SPOT_CHECKS = 100
WATCHED = 500  # proposals


def exceeds(a: Array, b: Array, magnitude: float = 0.0) -> Array:
    """Where the logarithm a is above b by more than rounding in terms of that magnitude."""
    with np.errstate(invalid="ignore"):
        above = a > b + ROUNDING
        if above.any():
            above &= np.isinf(a) | (a - b > 4e-15 * (np.abs(a) + magnitude))
    return above


def check_envelope(y: Array, log_f: Array, log_g: Array, log_C: float, log: bool) -> None:
    """Raise if f > C g anywhere, naming the worst point and the C that it needs."""
    broken = exceeds(log_f, log_C + log_g, abs(log_C))
    if not log:
        broken &= log_f > LOG_UNDERFLOW
    if not broken.any():
        if not log:
            _check_no_underflow(y, log_C + log_g)
        return
    y, log_f, log_g = y[broken], log_f[broken], log_g[broken]
    i = np.argmax(log_f - log_g)
    if log_f[i] == np.inf:
        raise EnvelopeError(
            f"density is infinite at x = {y[i]}, where no C can cover it; use a proposal with "
            "the same pole or, if the density overflowed, logarithms and log=True"
        )
    if log_g[i] == -np.inf:
        raise EnvelopeError(
            f"the proposal drew x = {y[i]}, where its own density is 0 and the target's is not; "
            "make its draw and its pdf describe one law (if the pdf underflowed, give logpdf)"
        )
    needed = log_f[i] - log_g[i]
    name, have, need = "log C", log_C, needed
    if not log and needed < 700:
        name, have, need = "C", np.exp(log_C), np.exp(needed)
    where = f"{y[i]:.12g}" if y.ndim == 1 and y.dtype.kind == "f" else y[i]
    raise EnvelopeError(
        f"the envelope C g is below the density at x = {where}: {name} is {have:.12g} and that "
        f"point needs {name} >= {need:.12g}; raise C (envelope_constant searches for the best), "
        "or use a proposal with heavier tails"
    )


def check_squeeze(y: Array, log_squeeze: Array, log_f: Array, log: bool) -> None:
    """Raise if the squeeze is above the density anywhere."""
    broken = exceeds(log_squeeze, log_f)
    if not log:
        broken &= log_squeeze > LOG_UNDERFLOW
    if broken.any():
        i = broken.argmax()
        with np.errstate(over="ignore"):
            s, f = (log_squeeze[i], log_f[i]) if log else np.exp([log_squeeze[i], log_f[i]])
        raise EnvelopeError(
            f"squeeze is {s:.12g} at x = {y[i]}, above the density's {f:.12g}; "
            "lower it: a squeeze must nowhere exceed the density"
        )


def suspects(log_squeeze: Array, log_envelope: Array, log_C: float, seen: int) -> Array:
    """Proposals at which the squeeze accepts whatever U is, and so could hide a fault."""
    found = exceeds(log_squeeze, log_envelope, abs(log_C))
    touching = np.flatnonzero(log_squeeze > log_envelope - ROUNDING)
    found[touching[: max(0, SPOT_CHECKS - seen)]] = True
    return found


def _check_no_underflow(y: Array, log_envelope: Array) -> None:
    """Raise if many proposals fall where a density under the envelope is rounded towards 0."""
    lost = (log_envelope < LOG_UNDERFLOW) & (log_envelope > -np.inf)
    if np.count_nonzero(lost) > len(y) / 100:
        raise ValueError(
            f"the envelope C g underflows at x = {y[lost.argmax()]}, and so would the density; "
            "give the logarithms of the density and of C, with log=True"
        )


class Density(Pointwise):
    """``function``, which is a density or (with ``log``) the logarithm of one.

    A ``signed`` function is a lower bound, whose negative values count as zero.
    """

    def __init__(
        self, function: Callable[..., Any], name: str, *, log: bool = False, signed: bool = False
    ) -> None:
        super().__init__(function, name)
        self.is_log, self.signed = log, signed

    def log(self, x: Array) -> Array:
        """The logarithm at n points. It may be infinite, but never NaN.

        A point that overflowed is no value of any law, so the density there counts as 0.
        """
        if x.dtype.kind == "f" and np.isinf(x).any():
            finite = ~np.isinf(x).reshape(len(x), -1).any(axis=1)
            logs = np.full(len(x), -np.inf)
            logs[finite] = self.log(x[finite])
            return logs
        values = self(x)
        logs = self._logarithm(values)
        if np.isnan(logs).any():
            i = np.isnan(logs).argmax()
            zero = "-inf" if self.is_log else "0"
            rule = "a number" if np.isnan(values[i]) else "non-negative"
            hint = "" if np.isnan(values[i]) else " (is it a logarithm?)"
            raise ValueError(
                f"{self.name} is {values[i]} at x = {x[i]}{hint}; it must be {rule} everywhere, "
                f"and {zero} outside its support"
            )
        return logs

    def log_or_nan(self, x: Array) -> Array:
        """As `log`, with NaN in place of an error: for a search that may stray."""
        return self._logarithm(self.or_nan(x))

    def _logarithm(self, values: Array) -> Array:
        if self.is_log:
            return values
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.log(np.maximum(values, 0) if self.signed else values)


class UnderflowWatch:
    """Collects a density's first values in one real variable, and then looks for lost mass."""

    def __init__(self, f: Density) -> None:
        self.log_f = Logarithm(f, f.is_log)
        self.seen: dict[float, float] | None = {}

    def add(self, y: Array, log_f: Array) -> None:
        seen = self.seen
        if seen is None or y.ndim != 1 or y.dtype.kind != "f":
            return
        seen.update(zip(y[:WATCHED].tolist(), log_f[:WATCHED].tolist(), strict=True))
        if len(seen) >= WATCHED:
            x, h = np.array(sorted(seen.items())).T
            if h.min() == -np.inf:
                check_no_mass_is_lost(self.log_f, x[np.isfinite(x)], h[np.isfinite(x)])
            self.seen = None


def off_poles(g: Density, y: Array, log_g: Array) -> tuple[Array, Array]:
    """Move draws that were rounded onto a pole of g, where f/g means nothing, by one float."""
    y, log_g = y.copy(), log_g.copy()
    for side in (1, -1) if y.ndim == 1 and y.dtype.kind == "f" else ():
        at = np.flatnonzero(log_g == np.inf)
        moved = y[at] + side * np.maximum(np.abs(np.spacing(y[at])), 1e-300)
        there = g.log_or_nan(moved)
        inside = np.isfinite(there)
        y[at[inside]], log_g[at[inside]] = moved[inside], there[inside]
    if (log_g == np.inf).any():
        raise ValueError(
            f"the proposal's density is infinite at its own draw x = {y[log_g.argmax()]}; "
            "it must be finite there (if it overflowed, give logpdf)"
        )
    return y, log_g
