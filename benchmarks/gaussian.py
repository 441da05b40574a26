"""Gaussian vectors against NumPy's, and the cost of conditioning a large field."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse

import lecturelib as ll
from benchmarks._race import Race, seconds

ORDER = DRAWS = 1000


def races() -> list[Race]:
    t = np.linspace(0, 1, ORDER)
    d = np.abs(t[:, None] - t) / 0.1
    return [
        _race("exponential kernel", np.exp(-d), "cholesky", bar=1.0),
        _race("squared-exponential kernel (singular)", np.exp(-(d**2) / 2), "eigh", bar=0.15),
    ]


def report() -> list[str]:
    """Time and peak memory to set up a field, condition it on 50 values and draw it 20 times."""
    lines = []
    for name, field in (("Stationary", _stationary), ("Markov", _markov)):
        small, large = (partial(_condition_and_draw, field, n) for n in (10**5, 10**6))
        time, longer = (min(seconds(work) for _ in range(3)) for work in (small, large))
        lines.append(
            f"{name} field, 50 observations, 20 draws: {time:.2f} s and {_peak_mb(small):.0f} MB "
            f"at 100,000 points; {longer / time:.1f} times as long at 1,000,000"
        )
    return lines


def _race(kernel: str, cov: np.ndarray, peer_method: str, bar: float) -> Race:
    mean, rng = np.zeros(ORDER), np.random.default_rng(0)
    return Race(
        f"Gaussian, order {ORDER:,}, {kernel}, {DRAWS:,} draws",
        f'Generator.multivariate_normal(method="{peer_method}")',
        lambda: ll.Gaussian(mean, cov).sample(DRAWS, rng=rng),
        partial(rng.multivariate_normal, mean, cov, DRAWS, method=peer_method),  # type: ignore[arg-type]
        bar,
    )


def _stationary(n: int) -> ll.Gaussian:
    return ll.Gaussian.stationary(0, np.exp(-np.linspace(0, 20, n)))


def _markov(n: int) -> ll.Gaussian:
    """The same law as `_stationary`, from its tridiagonal precision."""
    rho = np.exp(-20 / (n - 1))
    diagonal, beside = np.r_[1, np.full(n - 2, 1 + rho**2), 1], np.full(n - 1, -rho)
    Q = sparse.diags_array([beside, diagonal, beside], offsets=[-1, 0, 1]) / (1 - rho**2)
    return ll.Gaussian.from_precision(0, Q)


def _condition_and_draw(field: Callable[[int], ll.Gaussian], n: int) -> None:
    indices = np.linspace(0, n - 1, 50).astype(int)
    field(n).condition(indices, np.sin(10 * indices / n)).sample(20, rng=0)


def _peak_mb(work: Callable[[], None]) -> float:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
