import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import lecturelib as ll
from lecturelib.samplers.inversion import _pmf
from tests.uniforms import TOP, Constant

U = np.random.default_rng(0).random(2000)


@pytest.mark.parametrize(
    ("pmf", "start", "law"),
    [
        (lambda k: 1 / 2**k, 1, stats.geom(0.5)),
        (lambda k: 1 / (1 << k), 1, stats.geom(0.5)),
        (lambda k: 99 ** (k - 1) / 100**k, 1, stats.geom(0.01)),
        (lambda k: math.exp(-20) * 20**k / math.factorial(k), 0, stats.poisson(20)),
        (lambda k: math.exp(-70) * 70**k / math.factorial(k), 0, stats.poisson(70)),
        (lambda k: np.exp(-70) * 70**k / special.factorial(k), 0, stats.poisson(70)),
        (lambda k: math.comb(100, k) / 2**100, 0, stats.binom(100, 0.5)),
        (lambda k: [0.25, 0.5, 0.25][k], 0, stats.binom(2, 0.5)),
        ({0: 0.25, 1: 0.5, 2: 0.25}.get, 0, stats.binom(2, 0.5)),
        (stats.poisson(3, loc=-5).pmf, -5, stats.poisson(3, loc=-5)),
        (stats.poisson(10**5).pmf, 0, stats.poisson(10**5)),
        (stats.geom(1e-4).pmf, 1, stats.geom(1e-4)),
    ],
)
def test_quantiles_agree_with_scipy(pmf, start, law):
    x = ll.CountableInverse(pmf, start=start).ppf(U)
    assert x.dtype == np.int64
    assert np.array_equal(x, law.ppf(U))


@given(st.lists(st.integers(0, 7), min_size=1, max_size=100), st.floats(5e-324, 1))
def test_the_quantile_is_at_most_t_exactly_when_u_is_at_most_F_of_t(counts, u):
    p = np.array([*counts, 1024 - sum(counts)]) / 1024
    F = p.cumsum()
    levels = np.append(F[F > 0], u)[:, None]
    x = ll.CountableInverse(lambda k: p[k]).ppf(levels)
    assert np.array_equal(x <= np.arange(len(p)), levels <= F)


@pytest.mark.parametrize("total", [1, 1 - 9e-9])
def test_a_sum_that_stops_short_of_one_still_ends(total):
    sampler = ll.CountableInverse(lambda k: total * math.exp(-4) * 4**k / math.factorial(k))
    assert 27 <= sampler.sample(rng=Constant(TOP)) <= 32


@pytest.mark.parametrize("scalar", [False, True])
def test_long_runs_of_zeros_are_crossed_and_never_drawn(scalar):
    def pmf(k):
        return 0.5 * (k in (1000, 100_000) if scalar else np.isin(k, (1000, 100_000)))

    sampler = ll.CountableInverse(pmf)
    assert sampler.ppf([0, 0.5, 0.51, TOP, 1]).tolist() == [1000] * 2 + [100_000] * 3


def test_a_heavy_tail_is_followed_as_far_as_the_limit():
    sampler = ll.CountableInverse(lambda k: 1 / (k * (k + 1)), start=1)
    assert sampler.ppf(1 - 1 / 500_000.5) == 500_000
    with pytest.raises(ValueError, match=r"10\*\*7 terms.*GeneralizedInverse"):
        sampler.ppf(1 - 1e-8)
    assert np.array_equal(sampler.ppf(U), np.ceil(U / (1 - U)))


@pytest.mark.parametrize(
    ("pmf", "start", "message"),
    [
        (lambda k: 1 / 2**k, 0, "sums to 1.5"),
        (lambda k: (1 + 1e-7) / 2**k, 1, "more than 1"),
        (lambda k: 1e308, 0, "more than 1"),
        (lambda k: 0.99 * (k == 3), 0, "sums to only 0.99"),
        (lambda k: 0.25 - k / 8, 0, r"pmf\(3\) is -0.125"),
        (lambda k: np.where(k == 2, np.nan, 0.5**k), 1, r"pmf\(2\) is nan"),
        (lambda k: math.exp(-200) * 200**k / math.factorial(k), 0, "OverflowError.*logarithms"),
        (lambda k: 1 / (k * (k + 1)), 0, "failed at 0: ZeroDivisionError"),
        (lambda k: "half", 0, "not one real number"),
        ([0.5, 0.5], 0, "pmf must be a function"),
        (lambda k: 1 / 2**k, 0.5, "start is 0.5"),
        (lambda k: 1 / 2**k, 2**63, "offset"),
    ],
)
def test_what_is_not_a_pmf_is_refused_at_set_up(pmf, start, message):
    with pytest.raises(ValueError, match=message):
        ll.CountableInverse(pmf, start=start)


def test_terms_that_grow_ever_slower_to_compute_do_not_hang(monkeypatch):
    monkeypatch.setattr(_pmf, "MAX_SECONDS", 0.05)
    with pytest.raises(ValueError, match="sums to only 0.367.*seconds"):
        ll.CountableInverse(lambda k: 20**k / math.factorial(k) * math.exp(-21))


def test_threads_that_share_a_sampler_get_the_serial_results():
    pmf = stats.nbinom(3, 1e-5).pmf
    serial = ll.CountableInverse(pmf)
    right = [serial.sample(1000, rng=seed) for seed in range(4)]
    for _ in range(3):
        shared = ll.CountableInverse(pmf)
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(lambda seed, s=shared: s.sample(1000, rng=seed), range(4)))
        assert np.array_equal(found, right)
