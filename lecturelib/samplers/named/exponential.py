"""The exponential law by inversion, and the Laplace law by composition."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import Seed, Size, open_uniforms
from .._core.floats import Array
from ._guards import as_rate
from ._parameters import Parameter, broadcast


def exponential(rate: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from the exponential law with mean $1/λ$, by inversion: $-\log(1 - U)/λ$.

    A draw costs one uniform and one logarithm. None exceeds ``36.74 / rate``: the tail beyond
    has probability 1e-16, which is the spacing of the uniforms.

    Plain version, in the book's "All the algorithms": ``exponential``.

    Parameters
    ----------
    rate : float or array_like
        The rate $λ$, above 0. NumPy and SciPy take the scale $1/λ$ instead.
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
    >>> round(float(ll.exponential(4, 100_000, rng=1).mean()), 2)
    0.25
    """

    def block(n: int, rng: Generator, rate: Parameter) -> Array:
        U = open_uniforms(n, rng)
        return np.log1p(-U) / -rate  # F⁻¹(U) = -log(1 - U) / λ

    return broadcast(block, size, rng, rate=as_rate(rate))


def laplace(rate: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    """Draw from the density $(λ/2) e^{-λ|x|}$, as an exponential with a random sign.

    A draw costs two uniforms and one logarithm. None is further than ``36.74 / rate`` from 0.

    Plain version, in the book's "All the algorithms": ``laplace``.

    Parameters
    ----------
    rate : float or array_like
        The rate $λ$, above 0. The variance is $2/λ^2$.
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
    >>> round(float(ll.laplace(2, 100_000, rng=1).var()), 1)
    0.5
    """

    def block(n: int, rng: Generator, rate: Parameter) -> Array:
        B = open_uniforms(n, rng) > 0.5  # which half
        Y = exponential(rate, n, rng=rng)
        return (2.0 * B - 1) * Y

    return broadcast(block, size, rng, rate=as_rate(rate))
