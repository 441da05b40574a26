"""List the files of a folder or a zip. No archive is unpacked, so none can write anywhere."""

import os
import re
import sys
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import IO

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake._reading import Unreadable

MOST_FILES, MOST_BYTES = 20_000, 2 * 10**9  # in an archive, unpacked
LARGEST = 200 * 10**6  # one file, or all that one student's own zip holds
LITTER = re.compile(r"\.|~\$|__MACOSX$|__pycache__$|Thumbs\.db$|desktop\.ini$|site-packages$")


@dataclass(frozen=True)
class File:
    parts: tuple[str, ...]
    open: Callable[[], IO[bytes]]
    changed: float = 0

    @property
    def name(self) -> str:
        return "/".join(self.parts)

    def read(self) -> bytes:
        try:
            with self.open() as stream:
                data = stream.read(LARGEST + 1)
        except Exception as error:  # Each way to compress has errors of its own.
            cause = "it needs a password" if "encrypted" in str(error) else error
            raise Unreadable(f"unreadable: {getattr(error, 'strerror', None) or cause}") from error
        if len(data) > LARGEST:
            raise Unreadable(f"unreadable: the file is over {LARGEST // 10**6} MB")
        return data


@contextmanager
def listed(path: Path, ours: list[Path]) -> Iterator[list[File]]:
    """The files of a download, but for litter and for ``ours``. A clone's ``.git`` is one file."""
    with ExitStack() as stack:
        if path.is_dir():
            yield list(_in_folder(path, {p.resolve() for p in ours}))
        elif not path.exists():
            raise CommandError(
                f"there is no {path}; give a folder of notebooks, a zip or a notebook"
            )
        elif path.suffix.lower() == ".zip" or zipfile.is_zipfile(path):
            try:
                files = _in_archive(stack.enter_context(path.open("rb")), MOST_BYTES)
            except Unreadable as error:
                raise CommandError(f"{path} is {error}") from None
            yield files
        else:
            yield [File((plain(path.name),), partial(_open, path, True))]


def inside(archive: File) -> list[File]:
    """The files of a student's own zip."""
    files = _in_archive(BytesIO(archive.read()), LARGEST)
    return [replace(file, parts=(*archive.parts, *file.parts)) for file in files]


def plain(name: str) -> str:
    """Composed accents, and no control character or byte that is not text."""
    # Under an ASCII locale, the bytes of a UTF-8 name arrive as surrogates.
    name = name.encode(errors=sys.getfilesystemencodeerrors()).decode(errors="replace")
    characters = unicodedata.normalize("NFC", name)
    return "".join("\ufffd" if unicodedata.category(c) == "Cc" else c for c in characters)


def _in_folder(root: Path, ours: set[Path]) -> Iterator[File]:
    def unreadable(error: OSError) -> None:
        raise error

    for here, folders, names in os.walk(root, onerror=unreadable):
        folder = Path(here)
        links = [name for name in folders if (folder / name).is_symlink()]
        for name in sorted(names + links + [".git"] * (".git" in folders)):
            path = folder / name
            parts = tuple(map(plain, path.relative_to(root).parts))
            if name == ".git" or not (LITTER.match(name) or path.resolve() in ours):
                yield File(parts, partial(_open, path, folder == root), path.lstat().st_mtime)
        folders[:] = sorted(
            name
            for name in folders
            if not (LITTER.match(name) or (folder / name).resolve() in ours)
        )


def _open(path: Path, is_the_teachers: bool) -> IO[bytes]:
    """A link in a student's folder could point at the solutions, or at another student's work."""
    if (path.is_symlink() and not is_the_teachers) or not path.is_file():
        raise OSError("it is a link, or not an ordinary file")
    return path.open("rb")


def _in_archive(stream: IO[bytes], most: int) -> list[File]:
    try:
        archive = zipfile.ZipFile(stream)
    except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError):
        raise Unreadable("unreadable: the zip is damaged or cut short") from None
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    size = sum(entry.file_size for entry in entries)
    if len(entries) > MOST_FILES or size > most:
        raise Unreadable(
            f"too large: a zip may hold {MOST_FILES:,} files and {most // 10**6:,} MB, "
            f"and this has {len(entries):,} and {size // 10**6:,} MB"
        )
    files = []
    for entry in entries:
        name, changed = entry.filename, 0.0
        with suppress(ValueError):  # Many programs write UTF-8 and do not say so.
            name = name if entry.flag_bits & 0x800 else name.encode("cp437").decode()
        with suppress(ValueError, OSError):
            changed = datetime(*entry.date_time).timestamp()
        parts = [plain(part) for part in re.split(r"[/\\]", name) if part.strip(".")]
        parts = parts[: parts.index(".git") + 1] if ".git" in parts else parts
        if parts and not any(part != ".git" and LITTER.match(part) for part in parts):
            files.append(File(tuple(parts), partial(archive.open, entry), changed))
    return sorted(files, key=lambda file: file.parts)
