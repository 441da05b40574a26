"""What we hand out declares what it imports, and holds no solution and no student's work."""

import ast
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = {
    "book": "book",
    "site": "book",
    "web": "book",
    "building": "book",
    "_projector": "lab",
    "lecture": "book",
    "printed": "pdf",
    "live": "lab",
    "grade": "grade",
    "release": "grade",
}
SHARED = {
    "_execute.py": "book",
    "_kernels.py": "grade",
    "_browser.py": "pdf",
}


def names(requirements):
    return {re.match(r"[\w.-]+", text)[0].lower().replace("_", "-") for text in requirements}


def required_by(extra):
    own = PROJECT["optional-dependencies"].get(extra, [])
    return own + (required_by("book") if "lecturelib[book]" in own else [])


def test_every_import_is_declared_in_the_extra_that_needs_it():
    providers = metadata.packages_distributions()
    for path in (ROOT / "lecturelib").rglob("*.py"):
        extra = next(
            (EXTRAS[p] for p in path.relative_to(ROOT).parts if p in EXTRAS), None
        ) or SHARED.get(path.name)
        declared = names(PROJECT["dependencies"] + required_by(extra))
        used = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                used |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                used.add(node.module.partition(".")[0])
        for module in used - sys.stdlib_module_names - {"lecturelib"}:
            assert names(providers[module]) & declared, (path.name, module)


@pytest.mark.parametrize("kind", ["wheel", "sdist"])
def test_a_clone_that_has_graded_a_class_packs_none_of_it(kind, tmp_path):
    clone = shutil.copytree(ROOT, tmp_path / "clone", ignore=shutil.ignore_patterns(".*", "_build"))
    for folder in ("grades/hw1", "submissions", "week 3", "book/submissions", "book/grades"):
        (clone / folder).mkdir(parents=True, exist_ok=True)
        (clone / folder / "work.ipynb").write_text("the work of a student")
    build = [sys.executable, "-m", "hatchling", "build", "-t", kind, "-d", tmp_path]
    subprocess.run(build, cwd=clone, check=True, capture_output=True)
    if kind == "wheel":
        with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
    else:
        with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as archive:
            files = {entry.name: archive.extractfile(entry).read() for entry in archive}
    notebooks = b"".join(content for name, content in files.items() if name.endswith(".ipynb"))
    assert b"YOUR CODE HERE" in notebooks
    assert not re.search(rb"BEGIN SOLUTION|BEGIN HIDDEN|the work of a student", notebooks)
    assert not [name for name in files if "/tests/" in name or "/exercises/" in name]
    assert [name for name in files if name.endswith("slides/06-rejection.md")]
