"""Uniform points on the unit sphere and in the unit ball, from a normal vector."""

import numpy as np
from numpy.random import Generator

from .._core.draws import Seed, Size, in_blocks, open_uniforms
from .._core.floats import Array
from .._core.inputs import as_whole

LARGEST_RADIUS = 1 - 2.0**-46  # leaves room for the rounding in a direction's length


def on_sphere(d: int, size: Size = None, *, rng: Seed = None) -> Array:
    r"""Draw a uniform point on the unit sphere of $ℝ^d$, as $Z/\|Z\|$ with $Z ∼ N(0, I)$.

    A point costs ``d`` normals from ``rng.standard_normal``. Its length is 1 up to rounding.

    Plain version, in the book's "All the algorithms": ``ball_point``.

    Parameters
    ----------
    d : int
        The number of coordinates, from 1: 2 gives the circle.
    size : int or tuple of int, optional
        The shape of the result, before its last axis; by default one vector.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of randomness.

    Returns
    -------
    ndarray
        The last axis has length ``d``.

    Examples
    --------
    >>> import lecturelib as ll
    >>> x = ll.on_sphere(3, 2, rng=1)
    >>> (x**2).sum(axis=1).round(12).tolist()
    [1.0, 1.0]
    """
    d = as_whole(d, "d", least=1)

    def block(n: int, rng: Generator) -> Array:
        Z = rng.standard_normal((n, d))  # 1. d standard normals
        length = np.sqrt(np.einsum("ij,ij->i", Z, Z))
        if not length.all():  # Z = 0 has probability 0, so any direction will do for it
            Z[length == 0, 0] = length[length == 0] = 1
        Z /= length[:, None]  # 2. W = Z/‖Z‖
        return Z

    return in_blocks(block, size, rng, dim=d)


def in_ball(d: int, size: Size = None, *, rng: Seed = None) -> Array:
    r"""Draw a uniform point in the unit ball of $ℝ^d$, as $U^{1/d} Z/\|Z\|$.

    A point costs ``d`` normals from ``rng.standard_normal`` and one uniform. Nothing is rejected,
    so the method is as good in a thousand dimensions as in three.

    Plain version, in the book's "All the algorithms": ``ball_point``.

    Parameters
    ----------
    d : int
        The number of coordinates, from 1: 2 gives the disc.
    size : int or tuple of int, optional
        The shape of the result, before its last axis; by default one vector.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of randomness.

    Returns
    -------
    ndarray
        The last axis has length ``d``.

    Examples
    --------
    A quarter of the disc lies within ½ of its centre.

    >>> import lecturelib as ll
    >>> x = ll.in_ball(2, 100_000, rng=1)
    >>> round(float(((x**2).sum(axis=1) < 0.5**2).mean()), 2)
    0.25
    """
    d = as_whole(d, "d", least=1)

    def block(n: int, rng: Generator) -> Array:
        W = on_sphere(d, n, rng=rng)  # 1 and 2. W = Z/‖Z‖
        U = open_uniforms(n, rng)
        W *= np.minimum(U ** (1 / d), LARGEST_RADIUS)[:, None]  # 3. U^(1/d) W
        return W

    return in_blocks(block, size, rng, dim=d)
