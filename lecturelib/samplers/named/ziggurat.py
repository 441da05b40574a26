"""The ziggurat: composition, rejection and a squeeze in one, for normal variables."""

import math
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.random import Generator

from .._core.draws import BLOCK, Seed, Size, in_blocks
from .._core.floats import Array
from ._parameters import retry_rejected
from .truncated_normal import truncated_normal

LAYERS = 256
LONG = 8 * BLOCK  # values in a block: the rare steps cost little only if they come in bulk


def ziggurat(size: Size = None, *, rng: Seed = None) -> Any:
    r"""Draw standard normal variables by the ziggurat method.

    256 layers of equal area cover $\tilde f(x) = e^{-x^2/2}$. One uniform gives a layer, a sign
    and a place in the layer, and 98.5% of trials end there, after one comparison. The place has
    44 bits, so among $n$ draws about $n^2/10^{16}$ pairs are equal.

    Plain version, in the book's "All the algorithms": ``ziggurat_trial``.

    Parameters
    ----------
    size : int or tuple of int, optional
        The shape of the result; by default one value.
    rng : None, int or numpy.random.Generator, optional
        A seed, or the source of the uniforms.

    Examples
    --------
    >>> import lecturelib as ll
    >>> round(float(ll.ziggurat(100_000, rng=1).std()), 1)
    1.0
    """
    x, y = layers(LAYERS)

    def trials(m: int, rng: Generator) -> tuple[Array, Array]:
        # 1. X = S V x_I, for a layer I, a sign S and a uniform V.
        # 2. The core: X is accepted if |X| < x_{I+1}. The others are doubtful, in the layers i.
        X, doubtful, i = _first_two_steps(m, rng)
        tail = doubtful[i == 0]  # 3. The tail: beyond r = x_1, if the layer is the base.
        if len(tail):
            X[tail] = np.copysign(truncated_normal(x[1], np.inf, len(tail), rng=rng), X[tail])
        Y = y[i] + (y[i + 1] - y[i]) * rng.random(len(i))  # 4. A wedge: test a height Y.
        return X, doubtful[(i > 0) & (Y >= np.exp(-0.5 * X[doubtful] ** 2))]

    return in_blocks(partial(retry_rejected, trials), size, rng, rows=LONG)


@cache
def layers(count: int) -> tuple[Array, Array]:
    """Layer i is [0, x_i] × [y_i, y_{i+1}]. The base stands for a rectangle and the tail."""

    def stack(r: float) -> tuple[list[float], list[float]]:
        x, y = [0, r], [0, math.exp(-r * r / 2)]
        area = r * y[1] + math.sqrt(math.pi / 2) * math.erfc(r / math.sqrt(2))
        x[0] = area / y[1]
        while len(y) <= count and (top := y[-1] + area / x[-1]) < 1:
            x.append(math.sqrt(-2 * math.log(top)))
            y.append(top)
        return x, y

    low, high = 0.0, 10.0  # The larger r is, the thinner the layers. The last must just reach 1.
    while low < (r := (low + high) / 2) < high:
        low, high = (low, r) if len(stack(r)[0]) > count else (r, high)
    x, y = stack(low)
    return np.array([*x, 0]), np.array([*y, 1])


@cache
def _signed_tables() -> tuple[Array, Array]:
    x, _ = layers(LAYERS)
    return np.append(x[:-1], -x[:-1]), np.tile(x[1:] / x[:-1], 2)


def _first_two_steps(m: int, rng: Generator) -> tuple[Array, Array, Array]:
    """X = S V x_i, the places where it is not under the next layer, and their layers i.

    A uniform's first nine bits give the sign and i, and the rest V. Working in place, on
    pieces that fit in the cache, makes the whole sampler about twice as fast.
    """
    (width, core), X = _signed_tables(), rng.random(m)
    doubtful, layer = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)]
    for start in range(0, m, BLOCK):
        V = X[start : start + BLOCK]
        V *= 2 * LAYERS
        whole = np.floor(V)
        V -= whole
        j = whole.astype(np.intp)
        outside = (V >= core.take(j, mode="clip")).nonzero()[0]
        V *= width.take(j, mode="clip")
        doubtful.append(start + outside)
        layer.append(j[outside] % LAYERS)
    return X, np.concatenate(doubtful), np.concatenate(layer)
