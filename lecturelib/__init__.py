"""Samplers, a checker and demos for a course on non-uniform random variate generation."""

import importlib as _importlib
import typing as _typing

from lecturelib.samplers._core.errors import EnvelopeError, LowAcceptanceError, NotLogConcaveError
from lecturelib.samplers.gaussian.factorize import factorize
from lecturelib.samplers.gaussian.gaussian import Gaussian
from lecturelib.samplers.inversion.alias import Alias
from lecturelib.samplers.inversion.countable import CountableInverse
from lecturelib.samplers.inversion.discrete import DiscreteInverse
from lecturelib.samplers.inversion.generalized import GeneralizedInverse
from lecturelib.samplers.inversion.mixture import Mixture
from lecturelib.samplers.inversion.numerical import NumericalInverse
from lecturelib.samplers.inversion.tabulated import Tabulated
from lecturelib.samplers.inversion.transform import InverseTransform
from lecturelib.samplers.named.discrete import bernoulli, binomial, geometric
from lecturelib.samplers.named.exponential import exponential, laplace
from lecturelib.samplers.named.gamma import beta, dirichlet, gamma, student_t
from lecturelib.samplers.named.normals import box_muller, chi_square, polar
from lecturelib.samplers.named.permutation import permutation
from lecturelib.samplers.named.poisson import poisson
from lecturelib.samplers.named.poisson_process import poisson_process
from lecturelib.samplers.named.truncated_normal import truncated_normal
from lecturelib.samplers.named.ziggurat import ziggurat
from lecturelib.samplers.rejection.adaptive import AdaptiveRejection
from lecturelib.samplers.rejection.envelope_constant import envelope_constant
from lecturelib.samplers.rejection.proposal import Proposal
from lecturelib.samplers.rejection.ratio_of_uniforms import RatioOfUniforms
from lecturelib.samplers.rejection.rejection import Rejection
from lecturelib.samplers.vectors.chain import ConditionalChain
from lecturelib.samplers.vectors.copula import Copula
from lecturelib.samplers.vectors.order_statistics import order_statistics
from lecturelib.samplers.vectors.sphere import in_ball, on_sphere

__all__ = [
    "AdaptiveRejection",
    "Alias",
    "ConditionalChain",
    "Copula",
    "CountableInverse",
    "DiscreteInverse",
    "EnvelopeError",
    "Gaussian",
    "GeneralizedInverse",
    "InverseTransform",
    "LowAcceptanceError",
    "Mixture",
    "NotLogConcaveError",
    "NumericalInverse",
    "Proposal",
    "RatioOfUniforms",
    "Rejection",
    "Report",
    "Tabulated",
    "bernoulli",
    "beta",
    "binomial",
    "box_muller",
    "check_sampler",
    "chi_square",
    "dirichlet",
    "envelope_constant",
    "exponential",
    "factorize",
    "gamma",
    "geometric",
    "in_ball",
    "laplace",
    "on_sphere",
    "order_statistics",
    "permutation",
    "poisson",
    "poisson_process",
    "polar",
    "student_t",
    "truncated_normal",
    "ziggurat",
]

# These load on first use: matplotlib and scipy.stats each take longer to import than all the rest.
if _typing.TYPE_CHECKING:
    from lecturelib import demos as demos
    from lecturelib import plots as plots
    from lecturelib.checks._check import check_sampler
    from lecturelib.checks._report import Report
else:

    def __getattr__(name: str) -> object:
        if name in ("demos", "plots"):
            return _importlib.import_module(f"lecturelib.{name}")
        if name in ("check_sampler", "Report"):
            return getattr(_importlib.import_module("lecturelib.checks._check"), name)
        raise AttributeError(f"module 'lecturelib' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "demos", "plots"]
