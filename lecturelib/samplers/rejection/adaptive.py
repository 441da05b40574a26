"""Adaptive rejection: rejection from a hull of log f, which every evaluation of f tightens."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import MAX_VALUES, SMALLEST_UNIFORM, Seed, Size, in_blocks
from .._core.errors import LowAcceptanceError
from .._core.floats import Array
from .._core.inputs import as_real
from ._concave import LogConcave
from ._layers import Layers, squeeze_rate
from ._start import HOPELESS, first_hull, out_of_a_rut
from .hull import Hull

SQUEEZED, ACCEPTED, REJECTED = "squeezed", "accepted", "rejected"
MANY = 100  # draws, from which arrays repay their set-up
PATIENCE = 1000  # trials in a row with nothing accepted, each of which should improve the hull


def trial(h: LogConcave, hull: Hull, u: float, v: float, U: float) -> tuple[Any, ...]:
    """One trial, from three uniforms: Y, T less the hull's offset, its fate, and the next hull."""
    Y, upper, lower = hull.propose(u, v)  # 1. Y from exp(h⁺)
    T = upper + math.log(max(U, SMALLEST_UNIFORM))
    if T <= lower:  # 2. T <= h⁻(Y)
        return Y, T, SQUEEZED, hull
    (hY,) = h([Y])  # 3. T <= h(Y)
    fate = ACCEPTED if T <= hY - hull.offset else REJECTED
    tighter = h.join(hull, [Y], [hY])  # 4. either way, Y joins the points
    if upper - (hY - hull.offset) > HOPELESS:
        tighter = out_of_a_rut(h, hull, tighter, Y)
    return Y, T, fate, tighter


class AdaptiveRejection:
    r"""Draw from a log-concave density $f$, known up to a constant, with no envelope to find.

    Lines above $h = \log f$ give a piecewise exponential envelope, and chords below it a squeeze.
    Each point at which $h$ is evaluated joins both, so $n$ draws take of the order of $n^{1/3}$
    evaluations, and one draw from a new sampler about four if $f$ is near 0 and of unit scale.
    The draws are exact and independent, although the envelope changes.

    Concavity is checked, to within 0.001, at every point evaluated, and nowhere else. A second
    mode that no proposal visits goes unseen, and a few draws may not reveal a slightly wrong
    derivative.

    Plain versions, in the book's "All the algorithms": ``adaptive_rejection``, ``propose``.

    Parameters
    ----------
    log_density : callable
        $h$, which may be -inf outside an interval, and may fail or give NaN beyond its mass.
    derivative : callable, optional
        $h'$; at a kink, either one-sided slope. With it the upper hull is made of tangents, and
        without it of extended chords.
    support : pair of float
        The interval to draw from, whose ends may be infinite.
    points : array_like, optional
        Starting points. More are added if the envelope needs them to have a finite area.

    Attributes
    ----------
    points : ndarray
        The points of the hull, in increasing order.
    acceptance_rate : float
        The share of all proposals so far that were accepted, or NaN before the first.
    evaluations : int
        The number of values of $h$ computed, with set-up and the few that a batch repeats.

    Raises
    ------
    NotLogConcaveError
        If the values seen are not those of a concave function with that derivative. The sampler
        keeps the last hull that was consistent.

    Examples
    --------
    >>> import numpy as np
    >>> import lecturelib as ll
    >>> gamma = ll.AdaptiveRejection(lambda x: 2 * np.log(x) - x, support=(0, np.inf))
    >>> round(float(gamma.sample(100_000, rng=1).mean()), 1)
    3.0
    >>> gamma.evaluations < 1000, gamma.acceptance_rate > 0.99
    (True, True)
    """

    def __init__(
        self,
        log_density: Callable[..., Any],
        derivative: Callable[..., Any] | None = None,
        *,
        support: tuple[float, float] = (-np.inf, np.inf),
        points: ArrayLike | None = None,
    ) -> None:
        self._h = LogConcave(log_density, derivative, support)
        with np.errstate(all="ignore"):
            self._hull = first_hull(self._h, points)
        self._layers: Layers | None = None
        self._proposed = self._accepted = 0

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw from $f$, and learn. ``size`` and ``rng`` mean what they mean in NumPy."""

        def block(n: int, rng: Generator) -> Array:
            X, done, failures = np.empty(n), 0, 0
            while done < n:
                if n >= MANY and (self._layers or squeeze_rate(self._hull) > 0.2):
                    trials, kept = self._in_bulk(X[done:], rng)
                else:
                    uniforms = rng.random(3).tolist()
                    X[done], _, fate, self._hull = trial(self._h, self._hull, *uniforms)
                    trials, kept = 1, fate != REJECTED
                done, failures = done + kept, 0 if kept else failures + 1
                self._proposed, self._accepted = self._proposed + trials, self._accepted + kept
                if failures == PATIENCE:
                    raise LowAcceptanceError(
                        f"nothing was accepted in {PATIENCE} tries, near x = {X[done]}; the "
                        "density may be narrower than the floats there, so shift or rescale x"
                    )
            return X

        with np.errstate(all="ignore"):
            return in_blocks(block, size, rng, rows=MAX_VALUES)  # it makes its own batches

    def _in_bulk(self, X: Array, rng: Generator) -> tuple[int, int]:
        """The same trials in arrays. Any earlier hull is valid, so tables are made anew rarely."""
        layers = self._layers
        if layers is None or layers.trials_left <= 0:
            layers = self._layers = Layers(self._hull)
        Y = X[: max(layers.trials_left, 1)]  # Another thread may have used the last ones.
        kept, points, values = layers.trials(self._h, Y, rng)
        self._hull = self._h.join(self._hull, points, values) if points else self._hull
        return len(Y), kept

    def add_point(self, z: float) -> None:
        """Evaluate $h$ at ``z`` and add it to the hull. If that raises, the hull is unchanged."""
        with np.errstate(all="ignore"):
            self._hull = self._h.given(self._hull, as_real(z, "z"))

    def upper(self, x: ArrayLike) -> Any:
        """The upper hull $h^+$ at ``x``, on the log scale: -inf outside the support."""
        return self._hull.upper(x)

    def lower(self, x: ArrayLike) -> Any:
        """The lower hull $h^-$ at ``x``, on the log scale: -inf beyond the outer points."""
        return self._hull.lower(x)

    @property
    def points(self) -> Array:
        return np.array(self._hull.x)

    @property
    def acceptance_rate(self) -> float:
        return self._accepted / self._proposed if self._proposed else math.nan

    @property
    def evaluations(self) -> int:
        return self._h.h.evaluations
