import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lecturelib.samplers.rejection._concave import LogConcave
from lecturelib.samplers.rejection._layers import Layers


def h(x):
    return -x * x / 2


def hull_on(target, points):
    return target.given(target.empty, points)


TANGENT, SECANT = LogConcave(h, np.negative), LogConcave(h)


def test_two_tangents_make_a_laplace_envelope():
    hull = hull_on(TANGENT, [-1, 1])
    assert hull.columns[:2].tolist() == [[-np.inf, -1, 0, 1], [-1, 0, 1, np.inf]]
    assert hull.log_upper_area == pytest.approx(np.log(2) + 0.5)
    assert hull.log_lower_area == pytest.approx(np.log(2) - 0.5)
    y, _, lower = zip(hull.propose(0.01, 0.5), hull.propose(0.99, 0.75), strict=True)
    assert y == pytest.approx([-1 - np.log(2), 1 + np.log(4)]) and lower == (-np.inf, -np.inf)


def test_secants_are_the_neighbouring_chords_extended():
    hull = hull_on(SECANT, [-2, -1, 1, 2])
    assert hull.upper([-3, -2, -1.5, 0, 1.5, 3]) == pytest.approx([-3.5, -2, -0.5, 1, -0.5, -3.5])


@pytest.mark.parametrize(
    ("target", "points"),
    [(TANGENT, [1, 2]), (TANGENT, [0]), (TANGENT, [-1, 0]), (SECANT, [-1, 1]), (SECANT, [1])],
)
def test_a_hull_that_is_no_envelope_has_infinite_area(target, points):
    hull = hull_on(target, points)
    assert hull.x == points and hull.log_upper_area == np.inf
    assert (hull.upper(np.linspace(-3, 3, 50)) >= h(np.linspace(-3, 3, 50))).all()
    with pytest.raises(ValueError, match="infinite area"):
        hull.propose(0.5, 0.5)


@given(st.lists(st.integers(-30, 30), min_size=3, max_size=9, unique=True), st.booleans())
def test_hulls_enclose_the_density_and_know_their_areas(tenths, tangents):
    hull = hull_on(LogConcave(h, np.negative if tangents else None, (-3, 3)), np.divide(tenths, 10))
    x = -3 + (np.arange(6000) + 0.5) / 1000
    upper, lower = hull.upper(x), hull.lower(x)
    assert (lower <= h(x) + 1e-12).all() and (h(x) <= upper + 1e-12).all()
    assert np.exp(upper).sum() / 1000 == pytest.approx(np.exp(hull.log_upper_area), rel=1e-4)
    assert np.exp(lower).sum() / 1000 == pytest.approx(np.exp(hull.log_lower_area), rel=1e-4)
    assert (Layers(hull).floors[np.searchsorted(hull.columns[1], x)] <= np.exp(lower - upper)).all()
    assert hull.upper(3.5) == -np.inf
