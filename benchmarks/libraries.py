"""The methods of Part III against the libraries that use them, and a field against GSTools."""

import math
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.stats import sampling

import lecturelib as ll
from benchmarks._race import Race, seconds
from benchmarks.rejection import Normal

N, SIDE, LENGTH = 10**6, 256, 20
CELLS, VALUES = np.random.default_rng(0).permutation(SIDE**2)[:100], np.sin(np.arange(100))


def bell(x: np.ndarray) -> np.ndarray:
    return np.exp(-x * x / 2)


def fields(side: int = SIDE) -> object:
    prior = ll.Gaussian.on_grid(0, lambda s, t: np.exp(-np.hypot(s, t) / LENGTH), (side, side))
    return prior.condition(CELLS * (side // SIDE) ** 2, VALUES).sample(10, rng=0)


def fields_by_gstools() -> object:
    import gstools

    model = gstools.Exponential(dim=2, var=1, len_scale=LENGTH)
    field = gstools.CondSRF(gstools.krige.Simple(model, np.divmod(CELLS, SIDE), VALUES))
    field.set_pos([np.arange(SIDE)] * 2, "structured")
    return [field(seed=seed) for seed in range(10)]


def races() -> list[Race]:
    rng, v = np.random.default_rng(0), math.sqrt(2 / math.e)
    return [
        Race(
            "`ziggurat`, 10⁶ draws",
            "`Generator.standard_normal`",
            partial(ll.ziggurat, N, rng=rng),
            partial(rng.standard_normal, N),
            bar=1.1,
        ),
        Race(
            "`gamma(2.5, 1)`, 10⁶ draws",
            "`Generator.standard_gamma`",
            partial(ll.gamma, 2.5, 1, N, rng=rng),
            partial(rng.standard_gamma, 2.5, N),
            bar=1.6,
        ),
        Race(
            "`NumericalInverse`, normal, 10⁶ draws",
            "`NumericalInversePolynomial`",
            lambda: ll.NumericalInverse(bell).sample(N, rng=rng),
            lambda: sampling.NumericalInversePolynomial(Normal(), random_state=rng).rvs(N),
            bar=1.0,
        ),
        Race(
            "`RatioOfUniforms`, normal, 10⁶ draws",
            "`RatioUniforms`, given its box",
            lambda: ll.RatioOfUniforms(bell).sample(N, rng=rng),
            lambda: sampling.RatioUniforms(bell, umax=1, vmin=-v, vmax=v, random_state=rng).rvs(N),
            bar=1.1,
        ),
    ]


def report() -> list[str]:
    ours, large = min(seconds(fields) for _ in range(3)), seconds(partial(fields, 1024))
    line = f"10 fields of 256 × 256 on 100 observations: {ours:.2f} s"
    if find_spec("gstools"):
        line += f", {ours / seconds(fields_by_gstools):.2g} of GSTools' time (bar 0.03)"
    else:
        line += " (pip install gstools for the peer)"
    return [f"{line}; {large / ours:.0f} times as long at 1,024 × 1,024"]
