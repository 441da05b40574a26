"""What a notebook's outputs and a demo's frames depend on, besides the notebook's own code."""

import re
from importlib import metadata
from pathlib import Path

from lecturelib.course.common._sources import PACKAGE, digest, digest_files, files_in
from lecturelib.demos import _catalog

NOT_DATA = (".md", ".ipynb", ".rst", ".bib", ".css", ".js")
TOOLS = ("course", "_course", "_projector")  # No notebook's result depends on these folders.


def _can_change_a_result(path: Path) -> bool:
    return path.relative_to(PACKAGE).parts[0] not in TOOLS and path.suffix not in NOT_DATA


def _files_of_demo(name: str, paths: list[Path]) -> list[Path]:
    """A demo is one module, or a folder of them."""
    folder = PACKAGE / "demos" / f"_{name}"
    return [p for p in paths if p == folder.with_suffix(".py") or p.is_relative_to(folder)]


class Keys:
    """Digests that change when a result goes stale. ``folder`` holds the pages and their data."""

    def __init__(self, folder: Path) -> None:
        library = [path for path in files_in(PACKAGE) if _can_change_a_result(path)]
        demo_files = [path for path in library if path.is_relative_to(PACKAGE / "demos")]
        own = {name: _files_of_demo(name, demo_files) for name in _catalog.available()}
        shared = [path for path in demo_files if not any(path in each for each in own.values())]
        core = [path for path in library if path not in demo_files]
        versions = map(metadata.version, ("numpy", "scipy", "matplotlib", "pillow"))
        self.core = digest([digest_files(PACKAGE, core), *versions])
        self.shared = digest_files(PACKAGE, shared)  # by the demos
        self.demos = {name: digest_files(PACKAGE, paths) for name, paths in own.items()}
        data = [p for p in files_in(folder) if p.suffix not in NOT_DATA]
        data = [p for p in data if p.name not in ("_config.yml", "_toc.yml")]
        self.data = digest_files(folder, data)
        self.helpers = "".join(p.read_text("utf-8", "replace") for p in data if p.suffix == ".py")
        self.everything = digest([self.core, self.shared, self.data, *self.demos.values()])

    def demo(self, name: str) -> str:
        return digest([self.core, self.shared, self.demos[name]])

    def notebook(self, code: str) -> str:
        words = set(re.findall(r"[a-zA-Z]\w*", f"{code} {self.helpers}"))
        named = sorted(words & set(self.demos)) if "demos" in words else []
        return digest([self.core, self.data, *map(self.demo, named)])
