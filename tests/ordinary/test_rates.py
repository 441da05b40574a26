"""Rates of events as people have them: bursts, aftershocks, decays and tables."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

import lecturelib as ll
from tests.ordinary.oracles import Counted

DAY, YEAR = 86_400, 365 * 86_400
STARTS = np.random.default_rng(1).uniform(0, DAY, 9)
HOURLY = np.random.default_rng(2).exponential(size=8760)


def bursts(height, length, *starts):
    """A rate and its integral."""
    return (
        lambda t: height * sum((t > start) & (t < start + length) for start in starts),
        lambda t: height * sum(np.clip(t - start, 0, length) for start in starts),
    )


def omori(start):
    return (
        lambda t: np.where(t > start, 100 / (np.abs(t - start) + 0.01) ** 1.1, 0),
        lambda t: 1000 * (0.01**-0.1 - (np.maximum(t - start, 0) + 0.01) ** -0.1),
    )


RATES = {
    "ten seconds in a day": (*bursts(10.0, 10, 43_200), DAY),
    "nine seconds apart in a day": (*bursts(100.0, 1, *STARTS), DAY),
    "three minutes apart in a year": (*bursts(5.0, 60, *365 * STARTS[:3]), YEAR),
    "ten seconds in a year": (*bursts(50.0, 10, 365 * STARTS[0]), YEAR),
    "aftershocks": (*omori(0), 365),
    "aftershocks of a later quake": (*omori(123.4), 365),
    "a decay in a long window": (lambda t: 2000 * np.exp(-t), lambda t: -2000 * np.expm1(-t), 1e6),
    "a pole": (lambda t: 0.175 * t**-0.65, lambda t: 0.5 * t**0.35, 1e6),
    "a pole inside": (
        lambda t: 100 / np.sqrt(np.abs(t - 3)),
        lambda t: 200 * (np.sign(t - 3) * np.sqrt(np.abs(t - 3)) + 3**0.5),
        10,
    ),
    "a table of hours": (
        lambda t: HOURLY[np.asarray(t).astype(int)],
        lambda t: np.interp(t, np.arange(8761), np.append(0, HOURLY.cumsum())),
        8760,
    ),
}


@pytest.mark.parametrize("name", RATES)
def test_the_events_are_there_at_a_modest_cost(name):
    rate, integral, end = RATES[name]
    rate = Counted(rate)
    times = ll.poisson_process(rate, end, rng=1)
    assert abs(len(times) - integral(end)) < 5 * integral(end) ** 0.5
    assert stats.kstest(integral(times) / integral(end), "uniform").pvalue > 1e-6
    assert np.all(np.diff(times) >= 0)
    assert rate.count < (5e6 if end == YEAR else 2e6)


@pytest.mark.parametrize("bound", [1e4, None])
def test_memory_does_not_grow_with_the_candidates(bound):
    tracemalloc.start()
    times = ll.poisson_process(lambda t: 1e4 * np.exp(-t), (0, 500), bound=bound, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * 2**20 and np.all(np.diff(times) >= 0)
    assert len(times) == pytest.approx(1e4, abs=500) and stats.kstest(times, "expon").pvalue > 1e-6


def test_running_out_of_memory_is_not_a_reason_to_go_point_by_point():
    def rate(t):
        if np.size(t) > 100:
            raise MemoryError
        return 1 + 0 * t

    with pytest.raises(MemoryError):
        ll.poisson_process(rate, 1000, bound=1, rng=1)
