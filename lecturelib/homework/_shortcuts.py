"""Notice an answer that has a library do the very thing that it was to build."""

import sys
from collections.abc import Callable
from types import FrameType
from typing import Any
from unittest import mock

import numpy as np
from numpy.random import PCG64, Generator

from lecturelib import samplers
from lecturelib.checks._progress import progress
from lecturelib.samplers._core.signatures import Draw

WAITING = "A few draws are taking long. If your loop never accepts a point, interrupt it. So far"


def forbid(call: Callable[[Generator], Any], *names: str, advice: str) -> None:
    """Inside `check`, fail if ``call(rng)`` uses one of ``names``, and give the ``advice``.

    A name is that of a function, class, module or distribution of NumPy, SciPy or lecturelib, or
    of a method of ``rng``. This stops a shortcut taken in good faith, and not cheating.
    """
    used: set[str] = set()

    class Watched(Generator):
        def __getattribute__(self, name: str) -> Any:
            used.add(name)
            return super().__getattribute__(name)

    with progress(WAITING):
        call(np.random.default_rng(0))  # so that the imports in it are over
    for module, owner, function in _calls(lambda: call(Watched(PCG64(0))))[0]:
        if module.partition(".")[0] in ("numpy", "scipy", "lecturelib"):
            used |= {*module.split("."), owner.removesuffix("_gen"), function}
    for name in (name for name in names if name in used):
        raise AssertionError(f"This uses {name}. {advice}")


def _calls(run: Callable[[], Any]) -> tuple[set[tuple[str, str, str]], Any]:
    """The module, class and name of each Python function that ``run`` calls, and its result."""
    calls, profiler = set(), sys.getprofile()

    def watch(frame: FrameType, event: str, arg: object) -> None:
        if event == "call":
            owner = (
                frame.f_locals["self"]
                if frame.f_code.co_varnames[:1] == ("self",) and frame.f_code.co_argcount
                else None
            )
            module = frame.f_globals.get("__name__") or ""
            calls.add((module, type(owner).__name__, frame.f_code.co_name))

    sys.setprofile(watch)
    try:
        return calls, run()
    finally:
        sys.setprofile(profiler)


def require_own_work(draw: Callable[..., Any]) -> None:
    """Catch the ready-made samplers that a generator with only `random` does not stop."""
    rng = np.random.default_rng(0)
    with mock.patch.object(np.random, "default_rng", wraps=np.random.default_rng) as made:
        calls, values = _calls(lambda: draw(128, rng))
    for module, _, function in sorted(calls):
        if (
            module.startswith(samplers.__name__)
            and module != Draw.__module__
            and function != "<module>"
        ):
            raise AssertionError("This calls a sampler from lecturelib: use uniforms alone.")
        if module.startswith("scipy.stats") and function in ("rvs", "sample"):
            raise AssertionError("This calls a sampler from SciPy: use uniforms alone.")
    seeds = [seed for call in made.call_args_list for seed in (*call.args, *call.kwargs.values())]
    if (
        any(seed is not rng for seed in seeds)
        # If 128 draws took 1 to 15 uniforms, those were only the seed of another generator.
        or rng.random() in np.random.default_rng(0).random(16)[1:]
        or repr(values) != repr(draw(128, np.random.default_rng(0)))
    ):
        raise AssertionError(
            "This uses a generator other than rng, global or its own: "
            "take every random number from rng.random."
        )
