"""A proposal is a law that we can both draw from and evaluate."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, in_blocks
from .._core.floats import Array
from .._core.laws import Source, belongs_to
from ._guards import Density, off_poles


class Proposal:
    """A proposal law written by hand: a way to draw from it, and its density $g$.

    A SciPy distribution needs no such wrapping. Nothing checks that ``draw`` follows $g$: if it
    does not, rejection draws the wrong law without an error. `check_sampler` tests the pair.

    Parameters
    ----------
    draw : callable
        ``draw(size, rng=...)`` returns ``size`` draws, with shape (size,) or (size, d).
    pdf : callable, optional
        The density $g$, or the mass function of a discrete law.
    logpdf : callable, optional
        Its logarithm, which does not underflow in far tails or many dimensions. Give at least
        one of the two.

    Examples
    --------
    >>> import numpy as np
    >>> import lecturelib as ll
    >>> g = ll.Proposal(lambda size, rng: 1 - np.log1p(-rng.random(size)),
    ...                 logpdf=lambda x: np.where(x >= 1, 1 - x, -np.inf))
    >>> g.pdf([0, 1, 2]).round(4).tolist()
    [0.0, 1.0, 0.3679]
    """

    def __init__(
        self,
        draw: Callable[..., Any],
        pdf: Callable[..., Any] | None = None,
        *,
        logpdf: Callable[..., Any] | None = None,
    ) -> None:
        self._draw = Source(draw, "the proposal's draw")
        if logpdf is not None:
            self._density = Density(logpdf, "the proposal's logpdf", log=True)
        elif pdf is not None:
            self._density = Density(pdf, "the proposal's pdf")
        else:
            raise ValueError("a proposal needs its density: give pdf or logpdf as well as draw")

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw from $g$. ``size`` and ``rng`` mean what they mean in NumPy."""
        return in_blocks(self._draw, size, rng, dim=None)

    def pdf(self, x: ArrayLike) -> Any:
        """$g$ at one number, at n numbers, or at the n rows of an (n, d) array."""
        return np.exp(self.logpdf(x))

    def logpdf(self, x: ArrayLike) -> Any:
        r"""$\log g$ at one number, at n numbers, or at the n rows of an (n, d) array."""
        values = self._density.log(np.atleast_1d(x))
        return values if np.ndim(x) else float(values[0])


def propose(g: Proposal, n: int, rng: Generator) -> tuple[Array, Array]:
    """n draws from g, and log g at each."""
    y = g._draw(n, rng)
    if y.dtype.kind == "f" and np.isnan(y).any():
        raise ValueError("the proposal drew nan; its draws must be numbers")
    log_g = g._density.log(y)
    return off_poles(g._density, y, log_g) if (log_g == np.inf).any() else (y, log_g)


def density_of(g: Proposal) -> Density:
    return g._density


def as_proposal(law: Any) -> Proposal:
    """A `Proposal` from one written by hand, or from a SciPy distribution of either style."""
    if isinstance(law, Proposal):
        return law
    source = Source(law, "proposal")
    if belongs_to(law, "DiscreteDistribution"):
        return Proposal(partial(_as_integers, source), logpdf=law.logpmf)
    if belongs_to(law, "dirichlet_frozen") or belongs_to(law, "gaussian_kde"):
        return Proposal(source, logpdf=partial(_by_columns, law.logpdf))
    pdf = getattr(law, "pdf", getattr(law, "pmf", None))
    logpdf = getattr(law, "logpdf", getattr(law, "logpmf", None))
    if pdf is None and logpdf is None:
        raise ValueError(
            f"proposal is {law!r}, which has no density; give a SciPy distribution, "
            "or Proposal(draw, pdf)"
        )
    return Proposal(source, pdf, logpdf=logpdf)


def _as_integers(source: Source, size: int, rng: Generator) -> Array:
    """SciPy's new discrete laws draw floats."""
    return source(size, rng).astype(np.int64)


def _by_columns(function: Callable[..., Any], x: Array) -> Any:
    """SciPy's Dirichlet law and kernel estimates take their points as columns."""
    return function(x.T)
