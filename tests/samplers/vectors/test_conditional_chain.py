import numpy as np
import pytest
from scipy import stats

import lecturelib as ll


def uniform(previous, rng):
    return rng.random(len(previous))


def test_the_density_x_plus_y():
    def first(previous, rng):
        return (np.sqrt(1 + 8 * uniform(previous, rng)) - 1) / 2

    def second(previous, rng):
        x = previous[:, 0]
        return np.sqrt(x**2 + (2 * x + 1) * uniform(previous, rng)) - x

    n = 200_000
    x, y = ll.ConditionalChain([first, second]).sample(n, rng=1).T
    counts = np.histogram2d(x, y, bins=5, range=[(0, 1), (0, 1)])[0]
    middles = np.arange(0.1, 1, 0.2)
    expected = n * np.add.outer(middles, middles) / 25
    assert stats.chisquare(counts.ravel(), expected.ravel()).pvalue > 1e-6


def test_each_step_sees_all_earlier_components():
    steps = [lambda previous, rng: 1 + previous.sum(axis=1, keepdims=True)] * 4
    assert ll.ConditionalChain(iter(steps)).sample(2).tolist() == [[1, 2, 4, 8]] * 2


def test_one_step_still_gives_vectors():
    assert ll.ConditionalChain([uniform]).sample(3).shape == (3, 1)


def test_a_step_cannot_change_earlier_components():
    def doubling(previous, rng):
        previous *= 2
        return previous[:, 0]

    x = ll.ConditionalChain([uniform, doubling]).sample(10, rng=2)
    assert (x[:, 0] == np.random.default_rng(2).random(10)).all()
    assert (x[:, 1] == 2 * x[:, 0]).all()


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda previous, rng: rng.random(), r"returned shape \(\)"),
        (lambda previous, rng: rng.random(1), r"returned shape \(1,\)"),
        (lambda previous, rng: previous + rng.random(5), r"returned shape \(5, 5\)"),
        (lambda previous, rng: None, "returned shape"),
        (lambda previous, rng: [0, 0, np.nan, 0, 0], "returned nan given"),
        (lambda previous, rng: [np.inf] * 5, "returned inf given"),
        (lambda previous, rng: previous[:, 0] * 1j, "returned complex"),
        (lambda previous, rng: previous[:, 1], "failed with IndexError"),
        (lambda previous: previous, r"failed with TypeError.*step\(previous, rng\)"),
    ],
)
def test_a_faulty_step_is_named(step, message):
    with pytest.raises(ValueError, match=r"steps\[1\] " + message):
        ll.ConditionalChain([uniform, step]).sample(5)


@pytest.mark.parametrize(
    ("steps", "message"), [([], "list"), (uniform, "list"), ([uniform, 3], r"steps\[1\] is 3")]
)
def test_bad_steps(steps, message):
    with pytest.raises(ValueError, match=message):
        ll.ConditionalChain(steps)


def test_steps_may_be_the_keys_of_a_dict():
    def start(previous, rng):
        return np.ones(len(previous))

    def double(previous, rng):
        return 2 * previous[:, 0]

    described = {start: "one", double: "twice that"}
    for steps in (described.keys(), described):
        assert ll.ConditionalChain(steps).sample().tolist() == [1, 2]
    with pytest.raises(ValueError, match=r"list\(d.values\(\)\)"):
        ll.ConditionalChain({"x": start, "y": double})
