"""Normal variables in pairs, by Box-Muller and by the polar method, and their sums of squares."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import SMALLEST_UNIFORM, Seed, Size, in_blocks
from .._core.floats import Array
from .._core.repeat import UntilAccepted
from ._guards import as_count, sums


def box_muller(size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw standard normal variables by the Box-Muller transform.

    With $ρ = \sqrt{-2 \log U}$ and $Θ = 2πV$, the values $ρ \cos Θ$ and $ρ \sin Θ$ are independent
    and normal. They stand side by side in the result. A pair costs two uniforms, a logarithm, a
    square root, a cosine and a sine. No draw is further than 8.66 from 0.

    Plain version, in the book's "All the algorithms": ``box_muller``.

    Parameters
    ----------
    size : int or tuple of int, optional
        The shape of the result; by default one value.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Returns
    -------
    float or ndarray

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.box_muller(2, rng=1).round(3).tolist()
    [1.102, -0.354]
    """

    def block(n: int, rng: Generator) -> Array:
        U, V = rng.random(((n + 1) // 2, 2)).T  # 1. two uniforms a pair
        rho = np.sqrt(-2 * np.log(np.maximum(U, SMALLEST_UNIFORM)))  # 2. the radius
        Theta = 2 * np.pi * V  # and the angle
        Z = np.column_stack([rho * np.cos(Theta), rho * np.sin(Theta)])  # 3. the pair
        return Z.ravel()[:n]  # if n is odd, half of the last pair is dropped

    return in_blocks(block, size, rng)


def polar(size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw standard normal variables by the polar method.

    For $V$ uniform in the unit disc and $S = \|V\|^2$, the components of $V \sqrt{-2 \log S / S}$
    are independent and normal. $V$ comes by rejection from a square, so a pair costs $8/π ≈ 2.55$
    uniforms on average, a logarithm and a square root, but no sine or cosine. No draw is further
    than 12.01 from 0.

    Plain version, in the book's "All the algorithms": ``polar``.

    Parameters
    ----------
    size : int or tuple of int, optional
        The shape of the result; by default one value.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Returns
    -------
    float or ndarray

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.polar(100_000, rng=1).std()), 1)
    1.0
    """

    def trials(m: int, rng: Generator) -> Array:
        V = 2 * rng.random(((m + 1) // 2, 2)) - 1  # 1. a point of the square
        S = V[:, 0] ** 2 + V[:, 1] ** 2  # 2. keep it if it is in the disc
        inside = np.flatnonzero((S > 0) & (S < 1))
        V, S = V.take(inside, axis=0), S.take(inside)
        return V.ravel() * np.sqrt(-2 * np.log(S) / S).repeat(2)  # 3. the pair

    return in_blocks(UntilAccepted(trials), size, rng)


def chi_square(df: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    """Draw from the $χ^2$ law, by adding the squares of ``df`` standard normal variables.

    A draw costs ``df`` Box-Muller normals, so the method suits a small ``df``, and a call that
    needs more than $10^9$ normals in all is refused. Memory does not grow with ``df``.

    Plain version, in the book's "All the algorithms": ``chi_square``.

    Parameters
    ----------
    df : int or array_like
        The degrees of freedom, a whole number from 1.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Returns
    -------
    float or ndarray

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.chi_square(3, 100_000, rng=1).mean()), 1)
    3.0
    """
    df = as_count(df, "df", least=1)

    def squares(shape: tuple[int, int], rng: Generator) -> Array:
        return box_muller(shape, rng=rng) ** 2  # of iid N(0, 1)

    return sums(squares, size, rng, float, df=df)  # Z₁² + ... + Zₙ²
