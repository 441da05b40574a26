"""Parameters that may be arrays: one mechanism for all the named distributions.

A sampler supplies ``block(n, rng, *parameters)``, which makes n draws. Each parameter reaches it
as one number for all of them, or as an array of n numbers. NumPy's arithmetic treats the two
alike, so every algorithm is written once.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.random import Generator

from .._core.draws import Seed, Size, as_shape, check_total, in_blocks
from .._core.errors import LowAcceptanceError
from .._core.floats import Array
from .._core.inputs import as_real, check_unmasked
from .._core.repeat import STUCK

Parameter: TypeAlias = Any  # a float, or an array of floats
MOST_TRIALS = 200


def as_parameter(value: Any, name: str, *, infinite: bool = False) -> Parameter:
    """One real number or an array of them, finite unless ``infinite`` allows otherwise."""
    if isinstance(value, str | bytes) or not np.iterable(value):
        return as_real(value, name, infinite=infinite)
    check_unmasked(value, name)
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "biufO":
            raise TypeError
        array = array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(
            f"{name} is {value!r:.60}; it must be a real number, or an array of real numbers"
        ) from None
    require(~np.isnan(array), "it must be a number", **{name: array})
    if not infinite:
        require(np.isfinite(array), "it must be a finite number", **{name: array})
    return array


def require(holds: Any, rule: str, **parameters: Parameter) -> None:
    """Unless a condition ``holds`` everywhere, raise an error that names the first bad entry."""
    if holds is True or np.all(holds):
        return
    place = np.unravel_index(np.argmin(holds), np.shape(holds))
    entries = [_describe(name, value, place) for name, value in parameters.items()]
    raise ValueError(f"{' and '.join(entries)}; {rule}")


def _describe(name: str, value: Parameter, place: tuple[Any, ...]) -> str:
    """Words such as "p[3] is 1.5", for the entry that broadcasting brings to ``place``."""
    shape = np.shape(value)
    own_axes = place[len(place) - len(shape) :]
    index = tuple(i if length > 1 else 0 for i, length in zip(own_axes, shape, strict=True))
    entry = f"{name}[{', '.join(map(str, index))}]" if index else name
    return f"{entry} is {str(float(np.asarray(value)[index])).removesuffix('.0')}"


def common_shape(**parameters: Parameter) -> tuple[int, ...]:
    """The shape that the parameters broadcast to."""
    shapes = {name: getattr(value, "shape", ()) for name, value in parameters.items()}
    try:
        return np.broadcast_shapes(*shapes.values()) if any(shapes.values()) else ()
    except ValueError:
        found = " and ".join(f"{name} has shape {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(
            f"{found}; give arrays that NumPy can broadcast together, such as arrays of one shape"
        ) from None


def size_for(size: Size, shape: tuple[int, ...]) -> Size:
    """The size of the result, for parameters of that shape. By default, one draw for each."""
    if size is None or not shape:
        return shape or size
    asked = as_shape(size)
    axes = zip(shape[::-1], asked[::-1], strict=False)
    if len(shape) > len(asked) or any(given not in (1, wanted) for given, wanted in axes):
        raise ValueError(
            f"size is {size!r}, but the parameters have shape {shape}; leave size out for one "
            f"draw from each, or give size={(*asked, *shape)} for that many from each"
        )
    return asked


class Stream:
    """The entries of a parameter, in the order of the draws, a block at a time.

    The parameter is never repeated to the full size of the result.
    """

    def __init__(self, value: Parameter, shape: tuple[int, ...]) -> None:
        self.value, self.done = value, 0
        if isinstance(value, np.ndarray):
            check_total(math.prod(shape))
            whole = np.broadcast_to(value, shape)
            self.entries = whole.reshape(-1) if whole.flags.c_contiguous else whole.flat

    def take(self, n: int) -> Parameter:
        if not isinstance(self.value, np.ndarray):
            return self.value
        self.done += n
        return self.entries[self.done - n : self.done]


def broadcast(
    block: Callable[..., Array],
    size: Size,
    rng: Seed,
    *,
    rows: int | None = None,
    **parameters: Parameter,
) -> Any:
    """Like `in_blocks`, with the parameters broadcast against each other and against ``size``."""
    size = size_for(size, common_shape(**parameters))
    shape = as_shape(size)
    streams = [Stream(value, shape) for value in parameters.values()]

    def next_block(n: int, rng: Generator) -> Array:
        return block(n, rng, *(stream.take(n) for stream in streams))

    return in_blocks(next_block, size, rng, rows=rows)


def at(places: Array, *parameters: Parameter) -> Iterator[Parameter]:
    """Each parameter, for only some of the draws of a block."""
    return (value[places] if getattr(value, "ndim", 0) else value for value in parameters)


def either(
    condition: Any,
    if_true: Callable[..., Array],
    if_false: Callable[..., Array],
    n: int,
    rng: Generator,
    *parameters: Parameter,
) -> Array:
    """n draws, each made by the one of two blocks that suits its own parameters."""
    if np.all(condition):
        return if_true(n, rng, *parameters)
    if not np.any(condition):
        return if_false(n, rng, *parameters)
    these, others = np.flatnonzero(condition), np.flatnonzero(~condition)
    first = if_true(len(these), rng, *at(these, *parameters))
    X = np.empty(n, first.dtype)
    X[these] = first
    X[others] = if_false(len(others), rng, *at(others, *parameters))
    return X


def retry_rejected(
    trials: Callable[..., tuple[Array, Array]], n: int, rng: Generator, *parameters: Parameter
) -> Array:
    """n draws by a method that rejects few proposals. Each rejected place is tried again.

    ``trials(m, rng, *parameters)`` returns m proposals, and the indices of those that it rejects.
    """
    X, places = trials(n, rng, *parameters)
    for _ in range(MOST_TRIALS):
        if not len(places):
            return X
        X[places], rejected = trials(len(places), rng, *at(places, *parameters))
        places = places[rejected]
    raise LowAcceptanceError(f"{MOST_TRIALS} proposals in a row were rejected; {STUCK}")
