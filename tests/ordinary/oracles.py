"""Independent routes to the laws that the tests in this folder draw from."""

from collections import Counter

import numpy as np
from scipy import integrate, stats

import lecturelib as ll

INF = np.inf
LINE = (-INF, INF)


def gen(seed=0):
    return np.random.default_rng(seed)


def fits(x, cdf):
    assert stats.kstest(x, cdf).pvalue > 1e-5


def table_cdf(f, a, b, log=False, n=4001):
    grid = np.linspace(a, b, n)
    y = np.array([float(f(t)) for t in grid])
    y = np.exp(y - y.max()) if log else y / y.max()
    area = integrate.cumulative_trapezoid(y, grid, initial=0)
    return lambda x: np.interp(x, grid, area / area[-1])


def fits_counts(x, values, p):
    p = np.asarray(p, float) / np.sum(p)
    seen = Counter(np.asarray(x).tolist())
    counts = np.array([seen[v] for v in values])
    assert counts.sum() == len(x)
    low, high = stats.binom.interval(1 - 1e-7, len(x), p)
    assert np.all((low <= counts) & (counts <= high))


def fits_gaussian(x, mean, cov):
    sd = np.sqrt(np.diag(cov))
    error = 6 / np.sqrt(len(x))
    assert np.all(np.abs(x.mean(axis=0) - mean) <= error * sd + 1e-6 * sd.max())
    bound = 1.5 * error * np.outer(sd, sd) + 1e-12 * sd.max() ** 2
    assert np.all(np.abs(np.cov(x.T) - cov) <= bound)


def reject(f, g, support, n=5000):
    return ll.Rejection(f, g, ll.envelope_constant(f, g, support)).sample(n, rng=1)


def rbf(a, b, length=1.0):
    return np.exp(-0.5 * (np.subtract.outer(a, b) / length) ** 2)


def u_error(sampler, cdf):
    u = (np.arange(20_000) + 0.5) / 20_000
    return float(np.abs(cdf(sampler.ppf(u)) - u).max())


class Counted:
    """A function that counts its evaluations. SciPy's samplers call it as ``pdf``."""

    def __init__(self, function):
        self.function, self.count = function, 0

    def __call__(self, x):
        self.count += np.size(x)
        return self.function(x)

    pdf = __call__
