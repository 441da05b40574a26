"""What is public is kept for good, so a change to it has to be made here as well."""

import argparse
import ast
import inspect
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest
from scipy import stats

import lecturelib as ll
from lecturelib import data, demos, homework, plots, widgets
from lecturelib.course._cli import _parser

SAMPLE = "sample(size=None, *, rng=None)"

MODULES = {
    ll: [
        "AdaptiveRejection(log_density, derivative=None, *, support=(-inf, inf), points=None)",
        "Alias(weights, values=None)",
        "ConditionalChain(steps)",
        "Copula(marginals, corr, *, df=None)",
        "CountableInverse(pmf, *, start=0)",
        "DiscreteInverse(weights, values=None, *, search='guide')",
        "EnvelopeError",
        "Gaussian(mean, cov, *, method='auto')",
        "GeneralizedInverse(cdf, support=(-inf, inf))",
        "InverseTransform(ppf)",
        "LowAcceptanceError",
        "Mixture(weights, components)",
        "NotLogConcaveError",
        "NumericalInverse(density, support=(-inf, inf), *, tolerance=1e-10, points=None, "
        "log=False)",
        "Proposal(draw, pdf=None, *, logpdf=None)",
        "RatioOfUniforms(density, support=(-inf, inf), *, log=False)",
        "Rejection(density, proposal, C, *, squeeze=None, log=False)",
        "Report(reasons)",
        "Tabulated(x, density)",
        "bernoulli(p, size=None, *, rng=None)",
        "beta(a, b, size=None, *, rng=None)",
        "binomial(n, p, size=None, *, rng=None)",
        "box_muller(size=None, *, rng=None)",
        "check_sampler(draw, target=None, *, cdf=None, density=None, support=None, "
        "reference=None, n=200000, uniforms_only=False, rng=None)",
        "chi_square(df, size=None, *, rng=None)",
        "dirichlet(alpha, size=None, *, rng=None)",
        "envelope_constant(density, proposal, support)",
        "exponential(rate, size=None, *, rng=None)",
        "factorize(cov, method='auto')",
        "gamma(shape, rate, size=None, *, rng=None)",
        "geometric(p, size=None, *, rng=None)",
        "in_ball(d, size=None, *, rng=None)",
        "laplace(rate, size=None, *, rng=None)",
        "on_sphere(d, size=None, *, rng=None)",
        "order_statistics(n, size=None, *, rng=None)",
        "permutation(n, size=None, *, rng=None)",
        "poisson(mean, size=None, *, rng=None)",
        "poisson_process(rate, window, *, bound=None, rng=None)",
        "polar(size=None, *, rng=None)",
        "student_t(df, size=None, *, rng=None)",
        "truncated_normal(lower, upper, size=None, *, mean=0, sd=1, rng=None)",
        "ziggurat(size=None, *, rng=None)",
    ],
    plots: [
        *["ACCENT", "ACCEPTED", "INK", "PROPOSAL", "REJECTED", "TARGET", "WRONG"],
        "figure(**labels)",
        f"histogram(axes, draws, bins=50, *, color={plots.ACCEPTED!r}, label=None)",
        f"label(axes, x, y, text, color={plots.INK!r}, **options)",
        "panels()",
        "use_style()",
    ],
    data: ["load(name)"],
    widgets: [
        "Choice(key, label, values, default, *, new_axes=False)",
        "Demo()",
        "Points(key, label, candidates, default=(), *, panels=(0,))",
        "Readout(values=<factory>, note='', warning=False)",
        "Slider(key, label, values, default, *, step=None, live_max=None, format='g', "
        "buttons=False)",
    ],
    homework: [
        "check(tests)",
        "check_draw(draw, target=None, *, case='', mistakes=None, **options)",
        "expect(value, code, case, mistakes=None)",
        "fingerprint(value)",
        "forbid(call, *names, advice)",
        "part(name, points)",
    ],
}

DEMOS = [
    "adaptive_rejection(log_density=None, derivative=None, *, support=None)",
    "alias_table(weights=None)",
    "ball()",
    "box_muller()",
    "conditional_chain()",
    "conditioning()",
    "diagnostics()",
    "discrete_inverse(weights=None)",
    "factorization(cov=None)",
    "generalized_inverse(cdf=None, *, support=None)",
    "inverse_transform(cdf=None, *, support=None)",
    "low_rank()",
    "mixture()",
    "noisy_observations()",
    "normal_tail()",
    "order_statistics()",
    "rejection(density=None, proposal=None, *, support=None)",
    "shuffle()",
    "squeeze()",
    *["copula()", "field()", "ratio_of_uniforms()", "thinning()", "ziggurat()"],
    "numerical_inverse(density=None, *, support=None)",
]

INSTANCES = {
    "AdaptiveRejection": (
        lambda: ll.AdaptiveRejection(lambda x: -x * x),
        [
            "acceptance_rate",
            "add_point(z)",
            "evaluations",
            "lower(x)",
            "points",
            SAMPLE,
            "upper(x)",
        ],
    ),
    "Alias": (lambda: ll.Alias([1]), ["alias", SAMPLE, "threshold"]),
    "ConditionalChain": (lambda: ll.ConditionalChain([lambda x, g: g.random(len(x))]), [SAMPLE]),
    "CountableInverse": (lambda: ll.CountableInverse(lambda k: k == 0), ["ppf(u)", SAMPLE]),
    "Tabulated": (
        lambda: ll.Tabulated([0, 1], [1, 1]),
        ["cdf(x)", "from_histogram(counts, edges)", "ppf(u)", SAMPLE],
    ),
    "DiscreteInverse": (lambda: ll.DiscreteInverse([1]), ["ppf(u)", SAMPLE]),
    "Gaussian": (
        lambda: ll.Gaussian(0, [[2, 1], [1, 2]]).condition(0, 1),
        [
            "condition(indices, values, *, method='update')",
            "cov",
            "from_precision(mean, precision)",
            "mean",
            "observe(H, z, noise=None, *, method='update')",
            "on_grid(mean, kernel, shape, spacing=1)",
            SAMPLE,
            "stationary(mean, first_row)",
        ],
    ),
    "GeneralizedInverse": (lambda: ll.GeneralizedInverse(lambda x: x, (0, 1)), ["ppf(u)", SAMPLE]),
    "InverseTransform": (lambda: ll.InverseTransform(abs), [SAMPLE]),
    "Mixture": (lambda: ll.Mixture([1], [ll.polar]), [SAMPLE]),
    "Copula": (lambda: ll.Copula([stats.norm()], 1), [SAMPLE]),
    "NumericalInverse": (lambda: ll.NumericalInverse(abs, (0, 1)), ["ppf(u)", SAMPLE, "u_error"]),
    "RatioOfUniforms": (lambda: ll.RatioOfUniforms(abs, (0, 1)), ["acceptance_rate", SAMPLE]),
    "Proposal": (lambda: ll.Proposal(ll.polar, stats.norm.pdf), ["logpdf(x)", "pdf(x)", SAMPLE]),
    "Rejection": (
        lambda: ll.Rejection(abs, stats.uniform(), 1),
        ["acceptance_rate", "evaluations", SAMPLE, "trace(n, *, rng=None)"],
    ),
    "Report": (
        lambda: ll.check_sampler(ll.polar, stats.norm(), n=100, rng=1),
        ["passed", "reasons", "require()"],
    ),
    "a trace": (
        lambda: ll.Rejection(abs, stats.uniform(), 1).trace(1, rng=1),
        ["accepted", "proposals", "squeezed", "uniforms"],
    ),
}

COMMANDS = {
    "book": ["--no-serve", "--out", "--pdf", "--port"],
    "grade": [
        *["SET", "PATH", "--column", "--jobs", "--key", "--out", "--roster", "--source"],
        *["--timeout", "--unconfined", "--update"],
    ],
    "lab": ["[DIR]", "--no-serve", "--port"],
    "new": ["DIR", "--chapters", "--title"],
    "present": ["--port"],
    "release": ["SET", "--out", "--source"],
}

# The parts of the package that each part may import, besides itself.
MAY_IMPORT = {
    "samplers": set(),
    "_palette": set(),
    "_look": {"_palette"},
    "data": set(),
    "plots": {"_look", "_palette"},
    "checks": {"samplers", "plots", "_look", "_palette"},
    "widgets": {"_look", "_palette"},
    "demos": {"samplers", "checks", "widgets", "plots"},
    "homework": {"samplers", "checks"},
    "course": {"samplers", "checks", "widgets", "plots", "demos", "homework", "_palette"},
    "_projector": {"samplers", "widgets", "demos"},
}
PACKAGE = Path(ll.__file__).parent


def described(owner, name):
    """The name, with the public parameters if it can be called."""
    value = getattr(owner, name)
    if not callable(value) or (isinstance(value, type) and issubclass(value, ValueError)):
        return name
    parameters = inspect.signature(value).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if not p.name.startswith("_")]
    return f"{name}{inspect.Signature(bare)}"


def public(thing):
    return [name for name in dir(thing) if not name.startswith("_")]


def imports(part):
    """Each dotted name that the source of ``part`` imports, at any depth, with its file."""
    for path in [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]:
        package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((alias.name.split("."), path.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package).split(".")
                yield from (([*module, alias.name], path.name) for alias in node.names)


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_names_and_signatures(module):
    assert [described(module, name) for name in sorted(module.__all__)] == MODULES[module]


def test_the_demos():
    """A demo in the making, found by its file, breaks nothing; one that is listed must stay."""
    assert set(DEMOS) - {described(demos, name) for name in demos.__all__} == set()


@pytest.mark.parametrize("module", [plots, homework], ids=lambda module: module.__name__)
def test_a_module_defines_no_other_public_name(module):
    imported = {name[-1] for name, _ in imports(module.__name__.split(".")[1])} | {"np"}
    assert set(public(module)) - (imported - set(module.__all__)) == set(module.__all__)


def test_the_package_shows_no_other_name():
    assert set(public(ll)) == {*ll.__all__, "demos", "plots"}


def test_the_modules_behind_the_public_names_are_private():
    for part in ("samplers", "checks", "widgets", "demos", "course", "homework"):
        assert [path.name for path in PACKAGE.glob(f"{part}/[!_]*.py")] == []


@pytest.mark.parametrize("name", INSTANCES)
def test_attributes_and_methods(name):
    make, expected = INSTANCES[name]
    instance = make()
    if SAMPLE in expected:
        instance.sample(3, rng=1)  # which may set more attributes
    assert [described(instance, attribute) for attribute in public(instance)] == expected


def test_every_class_has_its_attributes_pinned():
    classes = {name for name in ll.__all__ if isinstance(getattr(ll, name), type)}
    errors = {name for name in classes if issubclass(getattr(ll, name), ValueError)}
    assert classes - errors <= set(INSTANCES)
    assert errors == {"EnvelopeError", "LowAcceptanceError", "NotLogConcaveError"}


def test_subcommands_and_flags():
    def arguments(parser):
        actions = [action for action in parser._actions if action.dest != "help"]
        places = [a for a in actions if not a.option_strings]
        flags = sorted(flag for action in actions for flag in action.option_strings)
        return [f"[{a.metavar}]" if a.nargs == "?" else a.metavar for a in places] + flags

    parser = _parser()
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    assert arguments(parser) == ["COMMAND", "--version"]
    assert {name: arguments(command) for name, command in commands.choices.items()} == COMMANDS


def test_every_part_has_a_place_in_the_order_of_imports():
    parts = {path.stem for path in PACKAGE.glob("*.py")} - {"__init__"}
    assert parts | {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(MAY_IMPORT)


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_imports_point_one_way(part):
    ours = [(name, file) for name, file in imports(part) if name[0] == "lecturelib"]
    allowed = {part, *MAY_IMPORT[part]}
    assert [(name, file) for name, file in ours if not allowed.intersection(name[1:2])] == []


def test_samplers_need_only_numpy_and_scipy():
    used = {name[0] for name, _ in imports("samplers")}
    assert used - sys.stdlib_module_names == {"lecturelib", "numpy", "scipy"}


def test_importing_and_checking_load_neither_matplotlib_nor_ipywidgets():
    code = (
        "import sys, lecturelib as ll\n"
        "assert ll.check_sampler(ll.polar, reference=ll.box_muller, n=100, rng=1).passed\n"
        "print(sorted({'matplotlib', 'ipywidgets'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
