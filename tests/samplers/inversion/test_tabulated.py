import numpy as np
import pytest
from scipy import integrate, stats

import lecturelib as ll

U = np.linspace(0, 1, 20_001)


def test_quantiles_worked_by_hand():
    triangle = ll.Tabulated([0, 1, 3], [0, 4, 0])
    assert triangle.ppf([0, 1 / 12, 1 / 3, 5 / 6, 1]) == pytest.approx([0, 0.5, 1, 2, 3])
    assert triangle.cdf([-np.inf, 0, 0.5, 2, 3, np.inf]) == pytest.approx(
        [0, 0, 1 / 12, 5 / 6, 1, 1]
    )
    assert (type(triangle.cdf(1)), type(triangle.ppf(0.5))) == (float, float)


@pytest.mark.parametrize("scale", [1e-310, 1, 1e308])
def test_a_table_is_inverted_exactly(scale):
    rng = np.random.default_rng(1)
    x, y = np.sort(rng.normal(size=5000)), rng.random(5000) * (rng.random(5000) < 0.6)
    table = ll.Tabulated(x, scale * y)
    fine = np.sort([*x, *rng.uniform(x[0], x[-1], 5000)])
    F = integrate.cumulative_trapezoid(np.interp(fine, x, y), fine, initial=0)
    np.testing.assert_allclose(table.cdf(fine), F / F[-1], atol=1e-12)
    np.testing.assert_allclose(table.cdf(table.ppf(U)), U, atol=1e-12)
    assert np.all(np.diff(table.ppf(U)) >= 0)
    assert np.interp(table.sample(100_000, rng=1), x, y).min() > 0


@pytest.mark.parametrize("bins", [3000, [-9, -2, -1.9, 0, 0.001, 3, 8, 9]])
def test_a_histogram_with_empty_or_uneven_bins(bins):
    counts, edges = np.histogram(np.random.default_rng(3).normal(size=100_000), bins)
    ours, theirs = (
        ll.Tabulated.from_histogram(counts, edges),
        stats.rv_histogram((counts, edges), density=False),
    )
    np.testing.assert_allclose(theirs.cdf(ours.ppf(U)), U, atol=1e-12)
    np.testing.assert_allclose(ours.cdf(edges), theirs.cdf(edges), atol=1e-12)
    ll.check_sampler(ours, cdf=theirs.cdf, uniforms_only=True, rng=1).require()


def test_a_gap_is_skipped_and_the_table_is_copied():
    counts, edges = np.array([0.0, 1, 0, 1, 0]), np.arange(6.0)
    bins = ll.Tabulated.from_histogram(counts, edges)
    counts[:] = edges[:] = 7
    assert bins.ppf([0, 0.5, 0.75, 1]).tolist() == [1, 2, 3.5, 4]


HEIGHTS = np.histogram([0.5, 2, 3], [0, 1, 5], density=True)


@pytest.mark.parametrize(
    "make, arguments, words",
    [
        (ll.Tabulated, ([0, 2, 1], [1, 1, 1]), r"increasing, but x\[1\] is 2.0 and x\[2\] is 1"),
        (ll.Tabulated, ([0, 1, 1], [1, 1, 1]), "each place once"),
        (ll.Tabulated, ([0, 1], [1, -1]), r"density\[1\] is -1.0, which is negative"),
        (ll.Tabulated, ([0, 1, 2], [1, 1]), "length 3 and density has length 2.*from_histogram"),
        (ll.Tabulated, ([0, 1], [0, 0]), "every entry of density is 0"),
        (ll.Tabulated, ([0], [1]), "at least two"),
        (ll.Tabulated, ([0, np.inf], [1, 1]), r"x\[1\] is inf"),
        (ll.Tabulated, ([0, 1], [1, np.nan]), r"density\[1\] is nan"),
        (ll.Tabulated, ([[0, 1]], [[1, 1]]), "flat list"),
        (ll.Tabulated, ([0, 1], np.exp), "array of real numbers"),
        (ll.Tabulated, ([-1e308, 1e308], [1, 1]), "change units"),
        (ll.Tabulated.from_histogram, ([0, 1, 2], [5, 6]), "counts first"),
        (ll.Tabulated.from_histogram, ([5, 6], [2, 1, 0]), "edges must be increasing"),
        (ll.Tabulated.from_histogram, ([5, -6], [0, 1, 2]), r"counts\[1\] is -6"),
        (ll.Tabulated.from_histogram, HEIGHTS, r"density=True; give counts \* np.diff"),
        (ll.Tabulated([0, 1], [1, 1]).cdf, ([np.nan],), "nan"),
    ],
)
def test_a_bad_table_is_named(make, arguments, words):
    with pytest.raises(ValueError, match=words):
        make(*arguments)
