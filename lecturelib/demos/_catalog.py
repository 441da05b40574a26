"""Finds the demos: the module ``_NAME`` in this folder defines the function ``NAME``."""

import importlib
import pkgutil
from collections.abc import Callable
from pathlib import Path

from lecturelib.widgets._demo import Demo


def available() -> list[str]:
    """The names in alphabetical order, found without importing any demo."""
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return sorted(m.name[1:] for m in modules if m.name not in ("_catalog", "_shared"))


def function(name: str) -> Callable[..., Demo]:
    return getattr(importlib.import_module(f"lecturelib.demos._{name}"), name)


def load(name: str) -> Demo:
    """The demo as the book shows it."""
    return function(name)()


def label(name: str, chapter: int | None) -> str:
    """Its line in a menu."""
    return f"{chapter}. {load(name).title}" if chapter else load(name).title
