"""Where the book's sources are: a folder with ``_config.yml``, ``_toc.yml`` and ``book/``."""

import hashlib
import os
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

import yaml

from lecturelib.course.common._errors import CommandError

PACKAGE = Path(__file__).resolve().parents[2]
WHEEL = f"lecturelib-{metadata.version('lecturelib')}-py3-none-any.whl"
STAMP = ".lecturelib-site"  # Marks a site as ours to replace, and says what it was built from.
NOT_SOURCES = {"pyvenv.cfg", "conda-meta", ".jupyter_cache"}  # A folder with one is passed over.


def holds_book(folder: Path) -> bool:
    return (
        (folder / "_config.yml").is_file()
        and (folder / "_toc.yml").is_file()
        and (folder / "book").is_dir()
    )


def shipped() -> Path:
    """The sources that came with the package: in the wheel, or at the root of the checkout."""
    for folder in (PACKAGE / "_course", PACKAGE.parent):
        if holds_book(folder):
            return folder
    raise CommandError(f"the book's sources are missing from {PACKAGE}; reinstall lecturelib")


def nearest() -> Path:
    """The current folder if it holds a book of its own, and otherwise the shipped sources."""
    here = Path.cwd()
    return here if holds_book(here) else shipped()


def files_in(folder: Path) -> list[Path]:
    """Every file under a folder, but for hidden ones, environments, caches and built sites."""
    found = []
    for here, folders, names in os.walk(folder):
        if Path(here) != folder and NOT_SOURCES.intersection(names + folders):
            folders.clear()
            continue
        folders[:] = [f for f in folders if not f.startswith((".", "__pycache__", "_build"))]
        found += [Path(here, name) for name in names if not name.startswith(".")]
    return sorted(path for path in found if path.is_file())


def digest(parts: Iterable[str | bytes]) -> str:
    total = hashlib.sha256()
    for part in parts:
        total.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return total.hexdigest()[:20]


def digest_files(root: Path, paths: Iterable[Path]) -> str:
    return digest(part for p in paths for part in (p.relative_to(root).as_posix(), p.read_bytes()))


def read_yaml(path: Path, *, may_be_empty: bool = False) -> dict[str, Any]:
    try:
        content = yaml.safe_load(path.read_text(encoding="utf-8"))
    except (yaml.YAMLError, UnicodeError) as error:
        raise CommandError(f"{path} is not valid YAML: {error}") from None
    if content is None and may_be_empty:
        return {}
    if not isinstance(content, dict):
        raise CommandError(f"{path} must hold settings of the form 'name: value'")
    return content
