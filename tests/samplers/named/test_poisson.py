import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

import lecturelib as ll


@pytest.mark.parametrize("mean", [0.3, 49.9, 50, 1234.5])
def test_every_count_has_its_share(mean):
    k = ll.poisson(mean, 2 * 10**6, rng=1)
    low, high = stats.binom.interval(1 - 1e-8, len(k), stats.poisson.pmf(np.arange(2000), mean))
    counts = np.bincount(k, minlength=2000)
    assert np.all((low <= counts) & (counts <= high))
    ll.check_sampler(
        partial(ll.poisson, mean), stats.poisson(mean), uniforms_only=True, rng=1
    ).require()


def test_the_ends_of_the_range():
    k = ll.poisson(1e14, 10**6, rng=1)
    assert stats.kstest((k - 10**14) / 1e7, "norm").pvalue > 1e-6
    assert stats.chisquare(np.bincount(k % 8)).pvalue > 1e-6
    assert not ll.poisson(0, 9).any() and len(ll.poisson_process(0, 5)) == 0


@pytest.mark.parametrize(
    "rate, bound, integral",
    [
        (3, None, lambda t: 3 * t),
        (3, 10, lambda t: 3 * t),
        (lambda t: 1 + math.sin(t), 2, lambda t: t - np.cos(t)),
        (lambda t: 1 + np.sin(t), None, lambda t: t - np.cos(t)),
    ],
)
def test_in_its_own_clock_a_process_has_exponential_gaps(rate, bound, integral):
    t = ll.poisson_process(rate, (5, 20_000), bound=bound, rng=1)
    assert 5 <= t[0] and t[-1] <= 20_000
    assert stats.kstest(np.diff(integral(t)), "expon").pvalue > 1e-6


def test_the_number_of_points_is_poisson():
    rng = np.random.default_rng(1)
    counts = [len(ll.poisson_process(abs, 3, bound=5, rng=rng)) for _ in range(3000)]
    assert (np.mean(counts), np.var(counts)) == pytest.approx((4.5, 4.5), rel=0.12)


@pytest.mark.parametrize(
    "rate, bound, error, words",
    [
        (abs, 0.5, ll.EnvelopeError, "above the bound 0.5"),
        (abs, 0, ll.EnvelopeError, "above the bound 0"),
        (2, 1, ll.EnvelopeError, "above the bound"),
        (lambda t: 1 / t, None, ll.EnvelopeError, "infinite integral.*no bound"),
        (lambda t: t - 0.5, None, ValueError, "negative; a rate must be"),
        (lambda t: np.sqrt(t - 0.5), None, ValueError, "is nan.*a rate must be"),
        (lambda t: t - 0.5, 1, ValueError, "0 or more"),
        (-1, None, ValueError, "0 or more"),
    ],
)
def test_a_rate_that_cannot_be_thinned_is_refused(rate, bound, error, words):
    with pytest.raises(error, match=words):
        ll.poisson_process(rate, (0, 1), bound=bound, rng=1)


def test_no_rate_or_no_time_gives_no_points():
    with pytest.warns(UserWarning, match="0 at every time.*bound="):
        assert ll.poisson_process(lambda t: 0 * t, 5).size == 0
    assert ll.poisson_process(lambda t: t, (3, 3)).size == 0


def test_the_bound_of_a_short_burst_is_found():
    times = ll.poisson_process(lambda t: 1000 * stats.norm(17, 0.03).pdf(t), 24, rng=1)
    assert len(times) == pytest.approx(1000, abs=130)
    assert stats.kstest(times, stats.norm(17, 0.03).cdf).pvalue > 1e-3
