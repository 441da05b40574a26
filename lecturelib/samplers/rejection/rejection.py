"""Acceptance-rejection: draw Y from g and a uniform U, until U <= f(Y) / (C g(Y))."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from .._core.draws import Seed, Size, as_generator, check_total, in_blocks, open_uniforms
from .._core.floats import Array
from .._core.inputs import as_positive, as_real, as_whole
from .._core.repeat import UntilAccepted
from ._guards import Density, UnderflowWatch, check_envelope, check_squeeze, suspects
from .proposal import as_proposal, propose

ADVICE = (
    "move the proposal to where the density has its mass, lower C if it is larger than needed, "
    "or use log=True if the density underflows"
)


def accepts(u: Array, log_f: Array, log_envelope: Array) -> Array:
    """The bare test U <= f(Y) / (C g(Y)), with no check that C g covers f. 0/0 is rejected."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return (np.log(u) <= log_f - log_envelope) & (log_f > -np.inf)


@dataclass(frozen=True, eq=False)
class Trace:
    """The fate of n proposals: each Y, its U, whether it was accepted, and whether by squeeze."""

    proposals: Array
    uniforms: Array
    accepted: Array
    squeezed: Array


class Rejection:
    r"""Draw from a density $f$ by thinning proposals from $g$, where $f ≤ Cg$.

    If $f$ integrates to $1/κ$, a draw costs $κC$ proposals on average. The law drawn is $f$
    restricted to the support of $g$. The bounds are checked wherever $f$ is evaluated, and nowhere
    else: a peak above the envelope that no proposal visits goes unseen.

    Plain version, in the book's "All the algorithms": ``rejection``.

    Parameters
    ----------
    density : callable
        $f$, which need not be normalised. It is a mass function if the proposal is discrete. If
        that draws vectors, it takes one vector or an (n, d) array of them.
    proposal : SciPy distribution or Proposal
        The law $g$.
    C : float
        The envelope constant, at least $\sup f/g$. See `envelope_constant`.
    squeeze : callable, optional
        A cheap lower bound on $f$, which may be negative. A proposal under it is accepted without
        evaluating $f$.
    log : bool
        Whether ``density``, ``C`` and ``squeeze`` are logarithms.

    Attributes
    ----------
    acceptance_rate : float
        The share of all proposals so far that passed the test, or NaN before the first. Proposals
        come in batches, so it counts a few accepted ones that were not needed.
    evaluations : int
        The number of values of $f$ computed, with the few that each batch repeats as a check.
        A squeeze that touches the envelope would hide $f$, so up to 100 such proposals count too.

    Raises
    ------
    EnvelopeError
        On drawing, if $f$ is above $Cg$, or below the squeeze, at a point where it is evaluated.
    LowAcceptanceError
        On drawing, if the rate is below 1e-6 after $10^7$ proposals, or none passes in a long wait.

    Examples
    --------
    >>> import lecturelib as ll
    >>> from scipy import stats
    >>> sampler = ll.Rejection(lambda x: 2 * x, stats.uniform(), C=2)
    >>> x = sampler.sample(100_000, rng=1)
    >>> round(float(x.mean()), 2), round(sampler.acceptance_rate, 2)
    (0.67, 0.5)
    """

    def __init__(
        self,
        density: Callable[..., Any],
        proposal: Any,
        C: float,
        *,
        squeeze: Callable[..., Any] | None = None,
        log: bool = False,
    ) -> None:
        self._f = Density(density, "density", log=log)
        self._watch = UnderflowWatch(self._f)
        self._g = as_proposal(proposal)
        self._log_C = as_real(C, "C") if log else math.log(as_positive(C, "C"))
        self._squeeze = (
            None if squeeze is None else Density(squeeze, "squeeze", log=log, signed=True)
        )
        self._proposed = self._accepted = 0
        self.evaluations = 0

    def _trials(self, n: int, rng: Generator) -> Trace:
        Y, log_g = propose(self._g, n, rng)  # 1. Y from g
        U = open_uniforms(n, rng)  # 2. an independent U
        log_Cg = self._log_C + log_g
        if self._squeeze is None:
            squeezed = np.zeros(n, bool)
            accepted = accepts(U, self._log_f(Y, log_g), log_Cg)  # 3. U <= f(Y) / (C g(Y))
        else:  # the same verdicts, from fewer values of f
            log_squeeze = self._squeeze.log(Y)
            squeezed = accepts(U, log_squeeze, log_Cg)  # U C g(Y) <= ĝ(Y)
            rest = ~squeezed | suspects(log_squeeze, log_Cg, self._log_C, self._proposed)
            log_f = self._log_f(Y[rest], log_g[rest])
            check_squeeze(Y[rest], log_squeeze[rest], log_f, self._f.is_log)
            accepted = squeezed.copy()
            accepted[rest] |= accepts(U[rest], log_f, log_Cg[rest])
        self._proposed += n
        self._accepted += int(np.count_nonzero(accepted))
        return Trace(Y, U, accepted, squeezed)

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw from $f$. ``size`` and ``rng`` mean what they mean in NumPy."""

        def survivors(n: int, rng: Generator) -> Array:
            trace = self._trials(n, rng)
            return trace.proposals.compress(trace.accepted, axis=0)

        return in_blocks(UntilAccepted(survivors, ADVICE), size, rng, dim=None)

    def trace(self, n: int, *, rng: Seed = None) -> Trace:
        """Make n proposals, and record the fate of each.

        Returns
        -------
        Trace
            Four arrays of length n: ``proposals``, ``uniforms``, and the masks ``accepted`` and
            ``squeezed`` (accepted by the squeeze).
        """
        n = as_whole(n, "n")
        check_total(n)
        return self._trials(n, as_generator(rng))

    @property
    def acceptance_rate(self) -> float:
        return self._accepted / self._proposed if self._proposed else math.nan

    def _log_f(self, y: Array, log_g: Array) -> Array:
        before = self._f.evaluations
        log_f = self._f.log(y)
        try:
            check_envelope(y, log_f, log_g, self._log_C, self._f.is_log)
            self._watch.add(y, log_f)
        finally:
            self.evaluations += self._f.evaluations - before
        return log_f
