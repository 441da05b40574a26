"""The gamma law, by rejection from a cubed normal, and the laws that are built from it."""

from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._core.draws import BLOCK, Seed, Size, as_shape, in_blocks, open_uniforms
from .._core.floats import Array
from ._guards import LARGEST_SHAPE, as_dirichlet_shapes, as_gamma_shape, as_rate
from ._parameters import Parameter, Stream, at, broadcast, either, retry_rejected, size_for
from .ziggurat import ziggurat

ROWS = 2 * BLOCK  # The few rejected trials are repeated together, which costs less in a long block.


def gamma(shape: ArrayLike, rate: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from the density in proportion to $x^{a-1} e^{-λx}$, by Marsaglia and Tsang's method.

    A trial costs a normal and a uniform, and at least 95% are accepted, whatever the shape. With a
    tiny shape most of the law lies below the smallest float, and those draws are 0.

    Plain version, in the book's "All the algorithms": ``cubed_normal``.

    Parameters
    ----------
    shape : float or array_like
        $a$, from 1e-300 to 1e300. A shape of 0 gives 0.
    rate : float or array_like
        $λ$. The mean is $a/λ$; NumPy and SciPy take the scale $1/λ$ instead.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.gamma(3, 2, 100_000, rng=1).mean()), 1)
    1.5
    """
    a = as_gamma_shape(shape, "shape", zero=True)
    rate = as_rate(rate, largest=2 * np.max(a, initial=0) + 1000)

    def large_shape(n: int, rng: Generator, a: Parameter, rate: Parameter) -> Array:
        return retry_rejected(cubed_normals, n, rng, a) / rate

    def small_shape(n: int, rng: Generator, a: Parameter, rate: Parameter) -> Array:
        return np.exp(log_gammas(a, n, rng) - np.log(rate))

    def block(n: int, rng: Generator, a: Parameter, rate: Parameter) -> Array:
        return either(a >= 1, large_shape, small_shape, n, rng, a, rate)

    return broadcast(block, size, rng, rows=ROWS, shape=a, rate=rate)


def cubed_normals(n: int, rng: Generator, a: Parameter) -> tuple[Array, Array]:
    """n trials for a shape a >= 1 and the rate 1: the proposals, and which are rejected."""
    d = a - 1 / 3
    Z, U = ziggurat(n, rng=rng), rng.random(n)  # 1. a normal and a uniform
    T = Z * (1 / np.sqrt(9 * d))
    root = 1 + T
    Y = root * root * root  # 2. Y = (1 + Z/√(9d))³
    # 3. The squeeze U < 1 - 0.0331 Z⁴ accepts most trials. The others need the full test.
    doubtful = np.flatnonzero(U >= 1 - 0.0331 * (Z * Z) ** 2)
    accepted = _passes_test(*at(doubtful, U, T, d))
    return d * Y, doubtful[~accepted]


@np.errstate(divide="ignore", invalid="ignore")
def _passes_test(U: Array, T: Array, d: Parameter) -> Array:
    """Whether Y > 0 and log U < Z²/2 + d(1 - Y + log Y), where Y = (1 + T)³ and Z² = 9dT².

    The right side is written in T, because for a huge shape its terms in Y would cancel. If
    Y <= 0, the logarithm is NaN or -inf and the comparison is false.
    """
    return np.log(U) < 3 * d * (np.log1p(T) - T + T * T * (1 / 2 - T / 3))


def log_gammas(a: Parameter, n: int, rng: Generator) -> Array:
    """log G_a for any a >= 0, from G_a = G_{a+1} U^(1/a). G_a itself may underflow."""
    G = retry_rejected(cubed_normals, n, rng, a + 1)
    with np.errstate(divide="ignore"):
        return np.log(G) + np.log(open_uniforms(n, rng)) / np.abs(a)  # abs, for a shape of -0.0


def beta(a: ArrayLike, b: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from the density in proportion to $x^{a-1}(1 - x)^{b-1}$, as $G_a/(G_a + G_b)$.

    The gamma variables are kept as logarithms, so tiny shapes give no 0/0. A draw that is nearer
    to 0 or 1 than to any other float is that end.

    Plain version, in the book's "All the algorithms": ``beta``.

    Parameters
    ----------
    a, b : float or array_like
        The shapes, from 1e-300 to 1e300.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.beta(1, 3, 100_000, rng=1).mean()), 2)
    0.25
    """
    a, b = as_gamma_shape(a, "a"), as_gamma_shape(b, "b")

    def block(n: int, rng: Generator, a: Parameter, b: Parameter) -> Array:
        log_Ga, log_Gb = log_gammas(a, n, rng), log_gammas(b, n, rng)
        # The smaller of X and 1 - X keeps all its digits, so the other is computed from it.
        ratio = np.exp(-np.abs(log_Ga - log_Gb))
        smaller = ratio / (1 + ratio)
        return np.where(log_Ga < log_Gb, smaller, 1 - smaller)  # G_a / (G_a + G_b)

    return broadcast(block, size, rng, rows=ROWS, a=a, b=b)


def dirichlet(alpha: ArrayLike, size: Size = None, *, rng: Seed = None) -> Array:
    r"""Draw proportions that add up to 1: independent gamma variables, divided by their sum.

    Plain version, in the book's "All the algorithms": ``dirichlet``.

    Parameters
    ----------
    alpha : array_like, shape (d,) or (..., d)
        The shapes, each from 1e-300 to 1e300. A shape of 0 gives a component that is always 0.
        Each row of an array is the parameter of one vector.
    size : int or tuple of int, optional
        The shape of the result, before its last axis; by default one vector for each row.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> ll.dirichlet([1, 2, 7], 100_000, rng=1).mean(axis=0).round(2).tolist()
    [0.1, 0.2, 0.7]
    """
    shapes = as_dirichlet_shapes(alpha)
    d, size = shapes.shape[-1], size_for(size, shapes.shape[:-1])
    stream = Stream(shapes, (*as_shape(size), d))

    def block(n: int, rng: Generator) -> Array:
        log_G = log_gammas(stream.take(n * d), n * d, rng).reshape(n, d)
        return _proportions(log_G)  # G_i / (G_1 + ... + G_d)

    return in_blocks(block, size, rng, dim=d)


def _proportions(log_G: Array) -> Array:
    """Each row of G over its sum, rounded correctly even where one entry has nearly all of it."""
    largest = np.arange(len(log_G)), log_G.argmax(axis=1)
    G = np.exp(log_G - log_G[largest][:, None])  # The common factor cancels, and the largest is 1.
    G[largest] = 0
    others = G.sum(axis=1)
    X = G / (1 + others[:, None])
    X[largest] = np.where(others < 1, 1 - others / (1 + others), 1 / (1 + others))
    return X


def student_t(df: ArrayLike, size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw from Student's t law, as $Z/\sqrt{χ^2_ν/ν}$, where $χ^2_ν = 2G_{ν/2}$.

    Below about 0.05 degrees of freedom some draws would be beyond the floats, and stop near 1e300.

    Plain version, in the book's "All the algorithms": ``student_t``.

    Parameters
    ----------
    df : float or array_like
        The degrees of freedom $ν$, which need not be a whole number. Infinity gives a normal.
    size : int or tuple of int, optional
        The shape of the result; by default one draw for each value of the parameters.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.student_t(12, 100_000, rng=1).var()), 1)
    1.2
    """
    df = as_gamma_shape(df, "df", infinite=True)

    def block(n: int, rng: Generator, df: Parameter) -> Array:
        return ziggurat(n, rng=rng) * t_scales(df, n, rng)  # Z / √(χ²/ν)

    return broadcast(block, size, rng, rows=ROWS, df=df)


def t_scales(df: Parameter, n: int, rng: Generator) -> Array:
    """n values of √(ν / χ²). For a huge or infinite ν they are all 1."""
    a = np.minimum(df, LARGEST_SHAPE) / 2
    return np.exp(np.minimum((np.log(a) - log_gammas(a, n, rng)) / 2, 690))
