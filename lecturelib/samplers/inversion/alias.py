"""The alias method: n outcomes packed into n equal columns of at most two outcomes each."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, in_blocks
from .._core.floats import Array, accurate_cumsum
from ._weights import Table


def alias_table(P: Array) -> tuple[Array, Array]:
    """Thresholds and aliases for columns of heights P_i = n p_i.

    The lecture pairs a short column k with a tall one m: k gets threshold P_k and alias m, and
    P_m becomes P_m + P_k - 1. Take both kinds from left to right, and let a tall column give
    until it is short itself, when the next tall one tops it up before anything else:

    >>> P, alias, short, tall = [0.25, 0.75, 1.25, 1.75], [0, 1, 2, 3], [0, 1], [2, 3]
    >>> while short:
    ...     k, m = short.pop(0), tall[0]
    ...     alias[k], P[m] = m, P[m] + P[k] - 1
    ...     if P[m] < 1:
    ...         short.insert(0, tall.pop(0))
    >>> [P, alias] == [part.tolist() for part in alias_table(np.array([1, 3, 5, 7]) / 4)]
    True

    The same table comes without the loop, several times faster if it is long. Write D_k for the
    total that the first k short columns lack, and S_m for the total that the first m tall ones can
    spare. With k short columns filled, the m-th tall one, if it is the one giving, stands at
    1 + S_m - D_k. So the k-th short column is filled by the first m with S_m >= D_{k-1}, and the
    m-th tall column turns short at the first k with D_k > S_m.
    """
    is_tall = min(1, P.max()) <= P  # rounding can leave every column just under 1
    short, tall = np.flatnonzero(~is_tall), np.flatnonzero(is_tall)
    D = accurate_cumsum(np.append(0, 1 - P[short]))
    S = accurate_cumsum(P[tall[:-1]] - 1)  # the last tall column fills all that remain
    threshold, alias = np.minimum(P, 1), np.arange(len(P))

    alias[short] = tall[np.searchsorted(S, D[:-1], side="left")]

    k = np.searchsorted(D, S, side="right")
    m = np.flatnonzero(k < len(D))  # the tall columns that do turn short
    threshold[tall[m]] = np.clip(1 + (S[m] - D[k[m]]), 0, 1)
    alias[tall[m]] = tall[m + 1]
    return threshold, alias


class Alias:
    r"""Draw from finitely many outcomes in constant time, with an alias table.

    Pick one of $n$ columns with equal chances. Keep its own outcome i with chance
    ``threshold[i]``, and otherwise take outcome ``alias[i]``. One uniform does both: the whole
    part of $nU$ is the column and the fractional part is the coin.

    Plain versions, in the book's "All the algorithms": ``alias_table``, ``alias_draw``.

    Parameters
    ----------
    weights : array_like, shape (n,)
        Finite, non-negative numbers with a positive sum. They are normalised.
    values : sequence, optional
        The n outcomes, by default $0, …, n - 1$. They may be numbers, vectors or any other
        objects, and may repeat. They are copied.

    Attributes
    ----------
    threshold : ndarray of float, shape (n,)
        The chance of keeping each column. Read-only.
    alias : ndarray of int, shape (n,)
        The index taken when the column is not kept. Read-only.

    Notes
    -----
    A draw costs $O(1)$. The table is the one that the $O(n)$ pairing of short and tall columns
    builds; it is found here from two cumulative sums and two sorted searches, which is
    $O(n \log n)$ but far quicker than a Python loop.

    Each probability is right to about 1e-16, so a smaller one is not resolved. An outcome of
    weight zero is never drawn. The draw is not monotone in $U$: for common or antithetic random
    numbers use `DiscreteInverse`.

    Examples
    --------
    >>> import lecturelib as ll
    >>> table = ll.Alias([1, 3, 5, 7])
    >>> table.threshold.tolist(), table.alias.tolist()
    ([0.25, 0.75, 0.5, 1.0], [2, 3, 3, 3])
    >>> table.sample(5, rng=1).tolist()
    [2, 3, 2, 3, 1]
    """

    def __init__(self, weights: ArrayLike, values: Any = None) -> None:
        self._x = Table(weights, values)
        w = self._x.weights
        self.threshold, self.alias = alias_table(len(w) * w / w.sum())
        self.threshold.flags.writeable = self.alias.flags.writeable = False
        j = np.arange(len(w))
        self._cut = j + self.threshold  # with the columns laid end to end on (0, n)
        self._pairs = np.column_stack([j, self.alias]).ravel()  # 0, a_0, 1, a_1, ...

    def sample(self, size: Size = None, *, rng: Seed = None) -> Any:
        """Draw one outcome, or an array of shape ``size``; ``rng`` is a seed or a Generator."""

        def block(count: int, rng: Generator) -> Array:
            nU = len(self.alias) * rng.random(count)  # 1.
            J = nU.astype(np.intp)  # 2. the column; the height is V = nU - J
            use_alias = nU >= self._cut.take(J)  # 3. V >= t_J
            return self._x[self._pairs.take(2 * J + use_alias)]  # J or a_J, with no branch

        return in_blocks(block, size, rng, dim=self._x.dim)
