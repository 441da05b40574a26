"""The output folder: ``html`` is the last good site, and ``.lecturelib`` is the build's own."""

import itertools
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import PACKAGE, STAMP

PATIENCE = 5  # seconds; on Windows a virus scanner holds new files for a moment


class Output:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.site = self.folder / "html"
        self.work = self.folder / ".lecturelib"
        self.cache = self.folder / ".jupyter_cache"  # where Jupyter Book has it
        self.scratch = self.work / "scratch"
        self._previous = self.work / "previous"
        self._stuck = False

    @contextmanager
    def claimed(self, sources: Path) -> Iterator[None]:
        """Hold the folder for one build, with an empty scratch folder."""
        self._check(sources)
        for folder in (self.cache, self.work):
            folder.mkdir(parents=True, exist_ok=True)
        with _locked(self.work / "lock"):
            self._tidy()
            self.scratch.mkdir()
            try:
                yield
            finally:
                self._tidy(keep_new=self._stuck)

    def is_built_from(self, inputs: str) -> bool:
        stamp = self.site / STAMP
        return stamp.is_file() and stamp.read_text() == inputs

    def publish(self, new_site: Path, inputs: str) -> None:
        (new_site / STAMP).write_text(inputs)
        try:
            if self.site.exists():
                _rename(self.site, self._previous)
            _rename(new_site, self.site)
        except PermissionError:
            self._stuck = True
            raise CommandError(
                f"{self.site} cannot be replaced; close any program that has it open. "
                f"Until the next build, the new site is in {new_site}"
            ) from None

    def _tidy(self, keep_new: bool = False) -> None:
        if self._previous.exists() and not self.site.exists():  # Stopped between two renames.
            _rename(self._previous, self.site)
        for folder in [self._previous] if keep_new else [self._previous, self.scratch]:
            if folder.exists():
                shutil.rmtree(folder)

    def _check(self, sources: Path) -> None:
        for taken in (PACKAGE, (sources / "book").resolve()):
            if self.folder.is_relative_to(taken):
                raise CommandError(f"{self.folder} is in {taken}; choose another folder with --out")
        if self.site.is_symlink() or (
            self.site.exists() and not (self.site / STAMP).exists() and any(self.site.iterdir())
        ):
            raise CommandError(
                f"{self.site} was not made by lecturelib, and a build would replace it; "
                "move it, or choose another folder with --out"
            )


def _rename(folder: Path, target: Path) -> None:
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with suppress(PermissionError):
            folder.rename(target)
            return
        time.sleep(0.1)
    folder.rename(target)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """SQLite's lock works on every system, and is released even if the process is killed."""
    path.touch()
    with closing(sqlite3.connect(path, timeout=0.5)) as lock:
        for attempt in itertools.count():
            try:
                lock.execute("BEGIN EXCLUSIVE")
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise CommandError(
                        f"cannot lock {path} ({error}); choose another folder with --out"
                    ) from None
                if attempt == 0:
                    print("Waiting for another build in this folder to end...", flush=True)
        yield
