"""Answers to hw6. They are model-written, and their kinds are model-labelled."""

HALF_WIDTH = """
def half_width(p):
    x = (2 / p) ** (1 / p)
    return x * np.exp(-(x**p) / 2)
"""
FAR_TAIL = """
def far_tail(p, a, size, rng):
    slope = p * a ** (p - 1)
    draws = []
    while len(draws) < size:
        u, v = 1 - rng.random(2 * size), rng.random(2 * size) / slope
        y = v / u
        draws.extend(a + y[u * u <= np.exp(a**p - (a + y) ** p)])
    return np.array(draws[:size])
"""
TAIL_SHARE = """
def tail_share(r):
    tail = np.pi / 2 - np.arctan(r)
    return tail / (tail + r / (1 + r * r))
"""
BASE_EDGE = """
from scipy.optimize import brentq
def base_edge(n):
    def excess(r):
        area = r / (1 + r * r) + np.pi / 2 - np.arctan(r)
        x, y = r, 1 / (1 + r * r)
        for layer in range(1, n):
            y += area / x
            if y >= 1:
                return y - 1 + (n - 1 - layer)
            x = (1 / y - 1) ** 0.5
        return y - 1
    return brentq(excess, 0.01, 1e5, xtol=1e-12)
"""
SHOCK = """
def common_shock(alpha, beta, size, rng):
    e = -np.log(1 - rng.random((size, 3)))
    x = np.minimum(e[:, 0] / (1 / alpha - 1), e[:, 2])
    y = np.minimum(e[:, 1] / (1 / beta - 1), e[:, 2])
    return np.stack([np.exp(-x / alpha), np.exp(-y / beta)], axis=1)
"""
MEAN_SEEDS = """
def mean_seeds(c, gamma, R):
    power = 2 - gamma
    return 2 * np.pi * c / power * R**power
"""
SEEDS = """
def seeds(c, gamma, R, rng):
    count = rng.poisson(mean_seeds(c, gamma, R))
    z = rng.standard_normal((count, 2))
    distance = R * rng.power(2 - gamma, count)
    return z * (distance / np.linalg.norm(z, axis=1))[:, None]
"""
STEP_COVARIANCE = """
def step_covariance(k, H):
    g = lambda t: np.abs(t) ** (2.0 * H)
    return 0.5 * (g(k + 1) + g(k - 1)) - g(k)
"""
FRACTIONAL = """
def fractional(n, H, size, rng):
    row = step_covariance(np.arange(n + 1), H)
    eigenvalues = np.fft.fft(np.concatenate([row, row[-2:0:-1]])).real.clip(0)
    z = rng.standard_normal((size, 2 * n)) + 1j * rng.standard_normal((size, 2 * n))
    steps = np.fft.fft(z * np.sqrt(eigenvalues / (2 * n))).real[:, :n]
    return np.cumsum(steps, axis=1) * n**-H
"""

ANSWERS = [
    (1, "right", "a box that is larger than it need be", HALF_WIDTH + FAR_TAIL),
    (
        1,
        "right",
        "one point at a time, and a numerical maximum",
        """
import math
from scipy.optimize import minimize_scalar
def half_width(p):
    edge = lambda x: -x * math.exp(-(x**p) / 2)
    return -minimize_scalar(edge, bounds=(0, 40 if p < 1 else 3), method="bounded").fun
def far_tail(p, a, size, rng):
    width, out = 2 / math.e / (p * a ** (p - 1)), []
    while len(out) < size:
        u = 1 - rng.uniform()
        x = a + rng.uniform(0, width) / u
        if x**p - a**p <= -2 * math.log(u):
            out.append(x)
    return out
""",
    ),
    (
        1,
        "wrong",
        "a ratio of densities that underflow",
        HALF_WIDTH + FAR_TAIL.replace("a**p - (a + y) ** p)", "-((a + y) ** p)) / np.exp(-(a**p))"),
    ),
    (
        1,
        "wrong",
        "a box that is too narrow",
        HALF_WIDTH + FAR_TAIL.replace("/ slope", "/ slope / 2"),
    ),
    (
        1,
        "lazy",
        "the tangent's exponential, with no rejection",
        HALF_WIDTH
        + """
def far_tail(p, a, size, rng):
    return a - np.log1p(-rng.random(size)) / (p * a ** (p - 1))
""",
    ),
    (
        1,
        "lazy",
        "gennorm.isf",
        HALF_WIDTH
        + """
def far_tail(p, a, size, rng):
    return stats.gennorm.isf(rng.random(size) * stats.gennorm.sf(a, p), p)
""",
    ),
    (2, "right", "Brent's method", TAIL_SHARE + BASE_EDGE),
    (
        2,
        "right",
        "quadrature, and bisection on the number of layers",
        """
from scipy.integrate import quad
def tail_share(r):
    tail = quad(lambda x: 1 / (1 + x**2), r, np.inf, epsabs=1e-13)[0]
    return 1 / (1 + r / (1 + r**2) / tail)
def base_edge(n):
    lo, hi = 0.0, 10.0 * n
    while hi - lo > 1e-9:
        r = (lo + hi) / 2
        height, layers = 1 / (1 + r**2), 1
        area = r * height + np.arctan(1 / r)
        while height < 1 and layers <= n:
            height, layers = height + area * np.sqrt(height / (1 - height)), layers + 1
        if layers <= n:
            lo = r
        else:
            hi = r
    return lo
""",
    ),
    (
        2,
        "wrong",
        "n layers on the base",
        TAIL_SHARE + BASE_EDGE.replace("    def ex", "    n += 1\n    def ex"),
    ),
    (
        2,
        "wrong",
        "a base without its tail",
        TAIL_SHARE + BASE_EDGE.replace(" + np.pi / 2 - np.arctan(r)", ""),
    ),
    (2, "lazy", "two figures", TAIL_SHARE + BASE_EDGE.replace("xtol=1e-12", "rtol=0.1")),
    (3, "right", "three exponential clocks", SHOCK),
    (
        3,
        "right",
        "the conditional distribution of V",
        """
def common_shock(alpha, beta, size, rng):
    u, w = 1 - rng.random(size), rng.random(size)
    curve = u ** (alpha / beta)
    below, above = (1 - alpha) * u**-alpha * curve, curve ** (1 - beta)
    branches = [w * u**alpha / (1 - alpha), w ** (1 / (1 - beta))]
    v = np.select([w < below, w > above], branches, curve)
    return np.c_[u, v]
""",
    ),
    (3, "wrong", "alpha and beta exchanged", SHOCK.replace("(alpha, beta,", "(beta, alpha,")),
    (3, "wrong", "no transform to uniforms", SHOCK.replace("-x / alpha", "-x")),
    (
        3,
        "lazy",
        "rng.exponential",
        SHOCK.replace("-np.log(1 - rng.random((size, 3)))", "rng.exponential(size=(size, 3))"),
    ),
    (
        3,
        "lazy",
        "independent uniforms",
        """
def common_shock(alpha, beta, size, rng):
    return rng.random((size, 2))
""",
    ),
    (
        4,
        "right",
        "truncexpon for the first point",
        """
def claims(mu, size, rng):
    left = mu - stats.truncexpon.ppf(rng.random(size), mu)
    return rng.poisson(left.clip(0)) + 1
""",
    ),
    (
        4,
        "right",
        "a table for small means and rejection for large ones",
        """
def claims(mu, size, rng):
    if mu < 5:
        k = np.arange(1, 60)
        weights = np.cumprod(mu / k)
        return rng.choice(k, size, p=weights / weights.sum())
    x = rng.poisson(mu, size)
    while (zero := x == 0).any():
        x[zero] = rng.poisson(mu, zero.sum())
    return x
""",
    ),
    (
        4,
        "wrong",
        "one more than a Poisson number",
        """
def claims(mu, size, rng):
    return 1 + rng.poisson(mu, size)
""",
    ),
    (
        4,
        "wrong",
        "a uniform first point",
        """
def claims(mu, size, rng):
    return 1 + rng.poisson(mu * rng.random(size))
""",
    ),
    (
        4,
        "lazy",
        "zeros turned into ones",
        """
def claims(mu, size, rng):
    return rng.poisson(mu, size).clip(1)
""",
    ),
    (5, "right", "directions from normals", MEAN_SEEDS + SEEDS),
    (
        5,
        "right",
        "gaps in the mean count, outwards from the tree",
        """
def mean_seeds(c, gamma, R):
    return c * np.pi * R**2 * R**-gamma / (1 - gamma / 2)
def seeds(c, gamma, R, rng):
    total, points = mean_seeds(c, gamma, R), []
    level = rng.exponential()
    while level < total:
        r, angle = R * (level / total) ** (1 / (2 - gamma)), rng.uniform(0, 2 * np.pi)
        points.append((r * np.cos(angle), r * np.sin(angle)))
        level += rng.exponential()
    return np.reshape(points, (-1, 2))
""",
    ),
    (
        5,
        "right",
        "thinning a process with a steeper intensity",
        MEAN_SEEDS
        + """
def seeds(c, gamma, R, rng):
    steeper = 1 + gamma / 2
    n = rng.poisson(mean_seeds(c * R ** (steeper - gamma), steeper, R))
    r = R * rng.random(n) ** (1 / (2 - steeper))
    r = r[rng.random(n) < (r / R) ** (steeper - gamma)]
    z = r * np.exp(2j * np.pi * rng.random(len(r)))
    return np.array([z.real, z.imag]).T
""",
    ),
    (5, "wrong", "uniform in the disc", MEAN_SEEDS + SEEDS.replace("2 - gamma, count", "2, count")),
    (
        5,
        "wrong",
        "a generator of its own",
        MEAN_SEEDS + SEEDS.replace("    count =", "    rng = np.random.default_rng()\n    count ="),
    ),
    (5, "lazy", "always the mean number", MEAN_SEEDS + SEEDS.replace("rng.poisson(", "round(")),
    (6, "right", "a circulant embedding by hand", STEP_COVARIANCE + FRACTIONAL),
    (
        6,
        "right",
        "the covariance scaled first",
        """
def step_covariance(k, H):
    k = np.asarray(k, dtype=float)
    return np.abs(k[:, None] + [-1, 0, 1]) ** (2 * H) @ [0.5, -1, 0.5]
def fractional(n, H, size, rng):
    noise = ll.Gaussian.stationary(0, step_covariance(range(n), H) / n ** (2 * H))
    return np.add.accumulate(noise.sample(size, rng=rng), axis=-1)
""",
    ),
    (6, "wrong", "Brownian scaling", STEP_COVARIANCE + FRACTIONAL.replace("n**-H", "n**-0.5")),
    (
        6,
        "lazy",
        "independent steps",
        STEP_COVARIANCE
        + """
def fractional(n, H, size, rng):
    return rng.standard_normal((size, n)).cumsum(axis=1) / n**H
""",
    ),
]
