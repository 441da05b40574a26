"""Adaptive rejection one trial at a time, keeping every hull for a picture to show."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from lecturelib.demos._shared.densities import Forgiving, View
from lecturelib.samplers._core.errors import NotLogConcaveError
from lecturelib.samplers._core.floats import Array
from lecturelib.samplers._core.inputs import as_support
from lecturelib.samplers.rejection._concave import LogConcave
from lecturelib.samplers.rejection._start import first_hull
from lecturelib.samplers.rejection.adaptive import trial
from lecturelib.samplers.rejection.hull import Hull


class Lenient(LogConcave):
    """Notes a ``fault`` of concavity and goes on, so that a picture can show it."""

    fault = ""

    def checked(self, hull: Hull) -> Hull:
        try:
            return super().checked(hull)
        except NotLogConcaveError as error:
            self.fault = self.fault or str(error)
            return hull


class Target:
    """A log density, where its mass lies, and a hull to ``start`` from."""

    def __init__(
        self,
        log_density: Callable[..., Any],
        derivative: Callable[..., Any] | None,
        support: Any,
        points: Sequence[float] | None = None,
    ) -> None:
        self.h = Forgiving(log_density, log=True)
        self.view = View(self.h, as_support(support))
        self.remark = ""
        try:
            self._begin(derivative, support, points)
        except ValueError as error:
            if derivative is None:
                raise
            self.remark = f"Your {error}. The hull is made without it."
            self._begin(None, support, points)

    @np.errstate(all="ignore")
    def _begin(self, derivative: Any, support: Any, points: Sequence[float] | None) -> None:
        levels = [0.04, 0.3, 0.7, 0.96] if derivative is None else [0.06, 0.9]
        x = self.view.quantile(levels) if points is None else np.array(points)
        self.checked = Lenient(self.h, derivative, support)
        try:
            self.start = first_hull(LogConcave(self.h, derivative, support), x)
            self.fault = ""
        except NotLogConcaveError as error:
            self.start = self.checked.given(self.checked.empty, x[self.h(x) > -np.inf])
            self.fault = str(error)


@dataclass(frozen=True)
class Trial:
    """A proposal y, the log of U times the envelope there, its fate, and the hull it came from."""

    y: float
    height: float
    fate: str
    hull: Hull


class Run:
    """The trials that follow from the starting hull plus ``points``.

    Each row of ``uniforms`` makes one trial. The run ends early at a fault, as the sampler would.
    """

    def __init__(self, target: Target, points: Sequence[float], uniforms: Array) -> None:
        self.h, self.uniforms = target.checked, uniforms
        self.trials: list[Trial] = []
        self.hull, self.fault = target.start, target.fault
        for point in points:
            with self._noting_faults():
                self.hull = self.h.given(self.hull, point)

    def after(self, count: int) -> tuple[list[Trial], Hull, str]:
        """The first ``count`` trials, the hull that they leave, and the fault if they met one."""
        while len(self.trials) < count and not self.fault:
            with self._noting_faults():
                hull = self.hull
                y, T, fate, self.hull = trial(
                    self.h, hull, *self.uniforms[len(self.trials)].tolist()
                )
                self.trials.append(Trial(y, T + hull.offset, fate, hull))
        if count < len(self.trials):
            return self.trials[:count], self.trials[count].hull, ""
        return self.trials[:], self.hull, self.fault

    @contextmanager
    def _noting_faults(self) -> Iterator[None]:
        self.h.fault = ""
        try:
            with np.errstate(all="ignore"):
                yield
        except ValueError as error:
            self.h.fault = str(error)
        self.fault = self.fault or self.h.fault
