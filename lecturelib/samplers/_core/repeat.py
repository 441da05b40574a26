"""Repeat an accept test in batches until enough proposals pass, or until it is hopeless."""

import math
import time

import numpy as np
from numpy.random import Generator

from .draws import BLOCK, Block
from .errors import LowAcceptanceError
from .floats import Array

LOWEST_RATE = 1e-6
PATIENCE_PROPOSALS = 10**7  # enough to know a rate that low
PATIENCE_SECONDS = 4.0
STUCK = "most should be, so rng.random must return independent uniforms"


class UntilAccepted:
    """A block made from ``trials(m, rng)``, which returns those of m proposals that it accepts.

    ``advice`` ends the error for a hopeless rate. Without it, three proposals in four are known
    to pass, and the rate needs no estimate. Make one for each call of ``sample``: its batch sizes
    then depend on that call alone, so a seed gives the same draws whatever the sampler did before.
    """

    def __init__(self, trials: Block, advice: str = "") -> None:
        self.trials, self.advice = trials, advice
        self.proposed = self.accepted = 0
        self.spare: list[Array] = []
        self.start = time.monotonic()

    def __call__(self, n: int, rng: Generator) -> Array:
        parts = self.spare or [self._batch(min(n, 1) if self.advice else n, rng)]
        largest = max(1, min(2 * BLOCK, 16 * BLOCK // max(1, math.prod(parts[0].shape[1:]))))
        missing = n - len(parts[0])
        while missing > 0:
            self._check_hope()
            expected = math.ceil(missing * (self.proposed + 1) / (self.accepted + 1))
            # A batch at most doubles the work done, so a slow density stops near the time limit.
            m = min(expected, largest, self.proposed) if self.advice else 4 * missing // 3 + 8
            if len(part := self._batch(m, rng)):
                parts.append(part)
                missing -= len(part)
        draws = np.concatenate(parts)
        self.spare = [draws[n:]] if self.advice else []
        return draws[:n]

    def _batch(self, m: int, rng: Generator) -> Array:
        kept = self.trials(m, rng)
        self.proposed += m
        self.accepted += len(kept)
        return kept

    def _check_hope(self) -> None:
        n, seconds = self.proposed, time.monotonic() - self.start
        waited = seconds / PATIENCE_SECONDS
        if n >= PATIENCE_PROPOSALS and self.accepted < LOWEST_RATE * n:
            verdict = "a rate below the limit of 1e-6"
        elif not self.accepted and (n >= 10**5 and waited >= 1 or n >= 1000 and waited >= 8):
            verdict = f"so the rate is probably below {3 / n:.0e}, too low to wait for"
        else:
            return
        raise LowAcceptanceError(
            f"{self.accepted} of {n:,} proposals were accepted in {seconds:.1f} seconds, "
            f"{verdict}; {self.advice or STUCK}"
        )
