"""A vector drawn one component at a time, each given those before it."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import BLOCK, Seed, Size, in_blocks
from .._core.floats import Array
from .._core.inputs import as_list
from ._steps import Step


class ConditionalChain:
    """Draw $X_1$ from its marginal law, $X_2$ given $X_1$, $X_3$ given both, and so on.

    Each step is called once for a whole block of vectors. It gets its own copy of the earlier
    components, so $d$ steps copy $d^2/2$ values a vector besides their own work. A step that is
    seen to mix the vectors, as ``previous.sum()`` does, or to give them one random number, as
    ``rng.normal()`` does, is called for one at a time. The chain cannot see whether
    the steps are the conditionals of the law that you have in mind.

    Plain version, in the book's "All the algorithms": ``by_conditionals``.

    Parameters
    ----------
    steps : sequence of callable
        ``steps[i](previous, rng)`` takes the first i components of n vectors, as an (n, i) array
        of floats, and a Generator. It returns the n values of the next component. The first step
        gets an (n, 0) array, so n is always ``len(previous)``.

    Examples
    --------
    $X$ is uniform on $(0, 1)$, and $Y$ given $X$ is uniform on $(0, X)$.

    >>> import lecturelib as ll
    >>> chain = ll.ConditionalChain([
    ...     lambda previous, rng: rng.random(len(previous)),
    ...     lambda previous, rng: previous[:, 0] * rng.random(len(previous)),
    ... ])
    >>> chain.sample(100_000, rng=1).mean(axis=0).round(2).tolist()
    [0.5, 0.25]
    """

    def __init__(self, steps: Iterable[Callable[[Array, Generator], ArrayLike]]) -> None:
        if isinstance(steps, Mapping) and all(map(callable, steps)):
            steps = steps.keys()
        named = as_list(steps, "steps", "one function for each component")
        self._steps = [Step(step, name) for step, name in named]

    def sample(self, size: Size = None, *, rng: Seed = None) -> Array:
        """Draw vectors.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the result, before its last axis; by default one vector.
        rng : None, int or numpy.random.Generator, optional
            A seed, or the source of randomness.

        Returns
        -------
        ndarray
            Floats, with one entry of the last axis for each step.
        """
        d = len(self._steps)

        def block(n: int, rng: Generator) -> Array:
            X = np.empty((n, d))
            for i, step in enumerate(self._steps if n else ()):
                X[:, i] = step(X[:, :i], rng)  # 1 and 2. X_i given X_1, ..., X_{i-1}
            return X  # 3.

        return in_blocks(block, size, rng, dim=d, rows=max(256, BLOCK // d))
