"""The gamma law, by rejection from a cubed normal, and the laws that are built from it."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy import special

from .._core.draws import BLOCK, Seed, Size, in_blocks, open_uniforms
from .._core.floats import Array
from .._core.repeat import refilled
from ._guards import as_rate, as_shape_parameter, as_shape_parameters
from .ziggurat import ziggurat

ROWS = 4 * BLOCK
MANY = 1000  # draws, from which `cubed_normals` is the quicker
HUGE = 1e6  # a shape, from which the plain test loses too many digits to cancellation


def gamma(shape: float, rate: float, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from the density in proportion to $x^{a-1} e^{-λx}$, by Marsaglia and Tsang's method.

    A trial costs a normal and a uniform, and at least 95% are accepted, whatever the shape. With a
    tiny shape most of the law lies below the smallest float, and those draws are 0.

    Parameters
    ----------
    shape : float
        $a$, from 1e-300 to 1e300.
    rate : float
        $λ$. The mean is $a/λ$; NumPy and SciPy take the scale $1/λ$ instead.
    size : int or tuple of int, optional
        The shape of the result; by default one value.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.gamma(3, 2, 100_000, rng=1).mean()), 1)
    1.5
    """
    a = as_shape_parameter(shape, "shape")
    rate = as_rate(rate, largest=2 * a + 1000)

    def trials(places: Any, m: int, rng: Generator) -> tuple[Array, Array]:
        d = a - 1 / 3
        Z, U = ziggurat(m, rng=rng), rng.random(m)  # 1.
        Y = (1 + Z / math.sqrt(9 * d)) ** 3  # 2.
        with np.errstate(divide="ignore", invalid="ignore"):
            accepted = (Y > 0) & (np.log(U) < Z**2 / 2 + d * (1 - Y + np.log(Y)))  # 3.
        return d * Y, (~accepted).nonzero()[0]

    def block(n: int, rng: Generator) -> Array:
        if a < 1:
            return np.exp(log_gammas(a, n, rng) - math.log(rate))
        G = refilled(trials, n, rng) if n < MANY and a < HUGE else cubed_normals(a, n, rng)
        return np.divide(G, rate, out=G)

    return in_blocks(block, size, rng, rows=ROWS)


def cubed_normals(a: Any, n: int, rng: Generator) -> Array:
    """The same draws at rate 1, for one shape a >= 1 or an array of n.

    A squeeze spares most logarithms, which halves the time, and a huge shape loses no digits.
    """

    def trials(places: Any, m: int, rng: Generator) -> tuple[Array, Array]:
        d = (a[places] if np.ndim(a) else a) - 1 / 3
        Z, U = ziggurat(m, rng=rng), rng.random(m)  # 1.
        T = Z * (1 / np.sqrt(9 * d))  # 2. Y = (1 + T)³
        Z *= Z
        Z *= Z
        Z *= 0.0331
        Z += U
        k = (Z >= 1).nonzero()[0]  # 3. The squeeze U < 1 - 0.0331 Z⁴ accepts the rest.
        t, d_k = T[k], d[k] if np.ndim(d) else d
        with np.errstate(divide="ignore", invalid="ignore"):
            # Z²/2 + d(1 - Y + log Y), with the terms that cancel taken out. It is NaN if Y < 0.
            accepted = np.log(U[k]) < 3 * d_k * (np.log1p(t) - t + t * t * (1 / 2 - t / 3))
        T += 1
        X = np.multiply(d, T, out=Z)  # dY, in an array that is no longer needed
        X *= T
        X *= T
        return X, k[~accepted]

    return refilled(trials, n, rng)


def log_gammas(a: Any, n: int, rng: Generator) -> Array:
    """log G_a for any a > 0, from G_a = G_{a+1} U^(1/a). G_a itself may underflow."""
    return np.log(cubed_normals(a + 1, n, rng)) + np.log(open_uniforms(n, rng)) / a


def beta(a: float, b: float, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from the density in proportion to $x^{a-1}(1 - x)^{b-1}$, as $G_a/(G_a + G_b)$.

    The gamma variables are kept as logarithms, so tiny shapes give no 0/0. A draw that is nearer
    to 0 or 1 than to any other float is that end.

    Parameters
    ----------
    a, b : float
        The shapes, from 1e-300 to 1e300.
    size : int or tuple of int, optional
        The shape of the result; by default one value.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.beta(1, 3, 100_000, rng=1).mean()), 2)
    0.25
    """
    a, b = as_shape_parameter(a, "a"), as_shape_parameter(b, "b")

    def block(n: int, rng: Generator) -> Array:
        log_Ga, log_Gb = log_gammas(a, n, rng), log_gammas(b, n, rng)
        return special.expit(log_Ga - log_Gb)  # 1 / (1 + G_b / G_a)

    return in_blocks(block, size, rng, rows=ROWS)


def dirichlet(alpha: ArrayLike, size: Size = None, *, rng: Seed = None) -> Array:
    r"""Draw shares that add up to 1: independent gamma variables, divided by their sum.

    Parameters
    ----------
    alpha : array_like, shape (d,)
        The shapes, each from 1e-300 to 1e300.
    size : int or tuple of int, optional
        The shape of the result, before its last axis; by default one vector.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.dirichlet([1, 2, 7], 100_000, rng=1).mean(axis=0).round(2).tolist()
    [0.1, 0.2, 0.7]
    """
    shapes = as_shape_parameters(alpha)
    d = len(shapes)

    def block(n: int, rng: Generator) -> Array:
        log_G = log_gammas(np.tile(shapes, n), n * d, rng).reshape(n, d)
        G = np.exp(log_G - log_G.max(axis=1, keepdims=True))  # The common factor cancels.
        return G / G.sum(axis=1, keepdims=True)

    return in_blocks(block, size, rng, dim=d)


def student_t(df: float, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from Student's t law, as $Z/\sqrt{χ^2_ν/ν}$, where $χ^2_ν = 2G_{ν/2}$.

    Below about 0.05 degrees of freedom some draws would be beyond the floats, and stop near 1e300.

    Parameters
    ----------
    df : float
        The degrees of freedom $ν$, which need not be a whole number.
    size : int or tuple of int, optional
        The shape of the result; by default one value.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.student_t(12, 100_000, rng=1).var()), 1)
    1.2
    """
    df = as_shape_parameter(df, "df")

    def block(n: int, rng: Generator) -> Array:
        return ziggurat(n, rng=rng) * t_scales(df, n, rng)  # Z / √(χ²/ν)

    return in_blocks(block, size, rng, rows=ROWS)


def t_scales(df: float, n: int, rng: Generator) -> Array:
    """n values of √(ν / χ²)."""
    return np.exp(np.minimum((math.log(df / 2) - log_gammas(df / 2, n, rng)) / 2, 690))
