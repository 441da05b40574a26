"""The ratio of uniforms: V/U has density f if (U, V) is uniform on {0 < u <= √f(v/u)}."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from .._core.draws import Seed, Size, in_blocks
from .._core.floats import Array
from .._core.repeat import UntilAccepted
from .._core.survey import Survey
from ._box import check_box, find_box

ROWS = 2**17  # Blocks this long need few short batches to top them up.
ADVICE = "the box is nearly empty, as when modes lie far apart, so use NumericalInverse"


class RatioOfUniforms:
    r"""Draw from a density $\tilde f$ as $m + V/U$, by rejection from a box that it finds itself.

    With $m$ the mode, the box has $U ≤ \sup \sqrt{\tilde f}$, and $V$ between the extremes of
    $(x - m)\sqrt{\tilde f(x)}$. So $\tilde f$ and $x^2 \tilde f$ must be bounded. The search is
    that of `NumericalInverse`, and the box is checked again at every proposal. A narrow peak that
    neither visits goes unseen.

    Plain version, in the book's "All the algorithms": ``ratio_of_uniforms``.

    Parameters
    ----------
    density : callable
        $\tilde f$, which need not be normalised.
    support : pair of float
        The interval to draw from, whose ends may be infinite.
    log : bool
        Whether ``density`` is the logarithm of $\tilde f$. Use it for a posterior from many
        observations, whose likelihood underflows.

    Attributes
    ----------
    acceptance_rate : float
        The share of all proposals so far that were accepted, or NaN before the first.

    Raises
    ------
    EnvelopeError
        If there is no box, or a proposal shows that the one found is too small.

    Examples
    --------
    >>> import numpy as np
    >>> import lecturelib as ll
    >>> normal = ll.RatioOfUniforms(lambda x: np.exp(-((x - 100) ** 2) / 2))
    >>> round(float(normal.sample(100_000, rng=1).mean()), 1), round(normal.acceptance_rate, 2)
    (100.0, 0.73)
    """

    def __init__(
        self,
        density: Callable[..., Any],
        support: tuple[float, float] = (-math.inf, math.inf),
        *,
        log: bool = False,
    ) -> None:
        self._f = Survey(density, support, log=log)
        self._box = find_box(self._f)
        self._proposed = self._accepted = 0

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one value, or an array of shape ``size``; ``rng`` is a seed or a Generator."""
        f, (m, u_max, v_min, v_max) = self._f, self._box

        def trials(n: int, rng: Generator) -> Array:
            U = u_max * (1 - rng.random(n))  # 1. a point of the box
            V = v_min + (v_max - v_min) * rng.random(n)
            X = m + V / U  # 2. X = m + V/U
            if f.lower > -math.inf or f.upper < math.inf:
                inside = (f.lower < X) & (X < f.upper)
                U, X = U[inside], X[inside]
            root = np.sqrt(f(X))
            check_box(self._box, X, root)
            X = X.compress(U <= root)  # 3. U <= √f(X)
            self._proposed, self._accepted = self._proposed + n, self._accepted + len(X)
            return X

        return in_blocks(UntilAccepted(trials, ADVICE), size, rng, rows=ROWS)

    @property
    def acceptance_rate(self) -> float:
        return self._accepted / self._proposed if self._proposed else math.nan
