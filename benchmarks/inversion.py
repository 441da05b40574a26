"""Inversion, alias tables and composition against SciPy's compiled samplers."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special, stats
from scipy.stats import sampling

import lecturelib as ll
from benchmarks._race import Race

DRAWS = 10**6
CDF_DRAWS = 10**5
SLOW_PEER_DRAWS = 100


class NormalFromCdf(stats.rv_continuous):
    def _cdf(self, x: Any) -> Any:
        return special.ndtr(x)


class NormalDensity:
    def pdf(self, x: float) -> float:
        return float(np.exp(-x * x / 2))


def races() -> list[Race]:
    rng = np.random.default_rng(0)
    few, many = rng.random(1000), rng.random(10**6)
    histogram = np.histogram(rng.standard_normal(10**5), bins=3000)

    def alias() -> object:
        return ll.Alias(few).sample(DRAWS, rng=rng)

    def guide() -> object:
        return ll.DiscreteInverse(few).sample(DRAWS, rng=rng)

    def peer_set_up() -> object:
        # With this many weights, SciPy warns of round-off in its table.
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            return sampling.DiscreteAliasUrn(many, random_state=rng)

    def from_cdf() -> object:
        return ll.GeneralizedInverse(special.ndtr).sample(CDF_DRAWS, rng=rng)

    def countable() -> object:
        return ll.CountableInverse(lambda k: stats.poisson.pmf(k, 4)).sample(DRAWS, rng=rng)

    def transform() -> object:
        return ll.InverseTransform(lambda u: -np.log(u)).sample(DRAWS, rng=rng)

    def mixture() -> object:
        return ll.Mixture([1, 3], [stats.norm(-2), stats.norm(2)]).sample(DRAWS, rng=rng)

    def floor(work: str, ours: Callable[[], object], draws: int = DRAWS) -> Race:
        return Race(work, "rng.random", ours, lambda: rng.random(draws))

    return [
        Race(
            "Alias, 1,000 weights, 10⁶ draws",
            "DiscreteAliasUrn",
            alias,
            lambda: sampling.DiscreteAliasUrn(few, random_state=rng).rvs(DRAWS),
            bar=0.8,
        ),
        Race(
            "DiscreteInverse, 1,000 weights, 10⁶ draws",
            "DiscreteGuideTable",
            guide,
            lambda: sampling.DiscreteGuideTable(few, random_state=rng).rvs(DRAWS),
            bar=0.8,
        ),
        Race(
            "Tabulated.from_histogram, 3,000 bins, 10⁶ draws",
            "scipy.stats.rv_histogram",
            lambda: ll.Tabulated.from_histogram(*histogram).sample(DRAWS, rng=rng),
            lambda: stats.rv_histogram(histogram, density=False).rvs(size=DRAWS, random_state=rng),
            bar=0.5,
        ),
        Race(
            "Alias set-up, 10⁶ weights",
            "DiscreteAliasUrn",
            lambda: ll.Alias(many),
            peer_set_up,
            bar=5,
        ),
        Race(
            "GeneralizedInverse, normal cdf, 10⁵ draws",
            "rv_continuous given only _cdf",
            from_cdf,
            lambda: NormalFromCdf().rvs(size=SLOW_PEER_DRAWS, random_state=rng),
            bar=0.01,
            peer_scale=CDF_DRAWS / SLOW_PEER_DRAWS,
        ),
        Race(
            "GeneralizedInverse, normal cdf, 10⁵ draws",
            "NumericalInversePolynomial",
            from_cdf,
            lambda: sampling.NumericalInversePolynomial(NormalDensity(), random_state=rng).rvs(
                CDF_DRAWS
            ),
        ),
        floor("Alias, 1,000 weights, 10⁶ draws", alias),
        floor("DiscreteInverse, 1,000 weights, 10⁶ draws", guide),
        floor("CountableInverse, Poisson(4), 10⁶ draws", countable),
        floor("InverseTransform, exponential, 10⁶ draws", transform),
        floor("GeneralizedInverse, normal cdf, 10⁵ draws", from_cdf, CDF_DRAWS),
        floor("Mixture, two normals, 10⁶ draws", mixture),
    ]
