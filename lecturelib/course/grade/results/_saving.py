"""The output folder holds the results of one run, or none, and nothing in it is ever lost."""

import io
import itertools
import os
import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from lecturelib.course.common._disk import is_disk_full
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._signals import uninterrupted
from lecturelib.course.common._sources import digest

# What a run writes, and so what the next run moves away if it does not write it again.
RESULTS = ("upload.csv", "grades.csv", "grades-unfinished.csv", "report.html", "feedback.zip")
IN_FOLDERS = ("feedback/*.html", ".record/*")


@contextmanager
def output_folder(folder: Path) -> Iterator["OutputFolder"]:
    """The folder, which no other run can use meanwhile."""
    lock = FileLock(folder / ".lock")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=False)
    except Timeout:
        raise CommandError(
            f"another run is grading into {folder}; wait for it, or choose another --out"
        ) from None
    except OSError as error:
        if is_disk_full(error):
            raise
        raise CommandError(
            f"cannot write in {folder} ({error.strerror}); choose another folder with --out"
        ) from error
    output = OutputFolder(folder)
    try:
        output.discard_drafts()  # of a run that was killed
        yield output
    finally:
        output.discard_drafts()
        lock.release()


class OutputFolder:
    """Files are written as drafts, and `publish` puts them all in place by renaming them."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.drafts = folder, folder / ".drafts"
        self.earlier: Path | None = None  # where the replaced files went

    def discard_drafts(self) -> None:
        shutil.rmtree(self.drafts, ignore_errors=True)

    def write(self, name: str, content: bytes) -> None:
        path = self.drafts / _local(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)

    def write_to_record(self, page_part: bytes) -> str:
        """Keep part of a feedback page for later runs, and return its name."""
        self.write(name := f".record/{digest([page_part])}.html", page_part)
        return name

    def read(self, name: str) -> bytes:
        """The draft. If there is none, the published file becomes one, and so is kept."""
        if not (draft := self.drafts / _local(name)).exists():
            self.write(name, (self.folder / _local(name)).read_bytes())
        return draft.read_bytes()

    def write_archive(self, name: str, entries: dict[str, str]) -> None:
        """A zip of drafts under other names. With no dates, it changes only if they do."""
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            for entry, draft in entries.items():
                archive.writestr(zipfile.ZipInfo(entry), self.read(draft), zipfile.ZIP_DEFLATED)
        self.write(name, content.getvalue())

    def publish(self) -> None:
        """Replace the last run's results with the drafts."""
        published = (
            path.relative_to(self.folder)
            for pattern in (*RESULTS, *IN_FOLDERS)
            for path in self.folder.glob(pattern)
        )
        self._replace(list(published))

    def publish_alone(self, name: str, content: bytes) -> None:
        """Add one file, and leave the last run's results as they are."""
        self.discard_drafts()
        self.write(name, content)
        self._replace([Path(name)] if (self.folder / name).exists() else [])

    def _replace(self, old: list[Path]) -> None:
        """All the old files go before any new one comes, so that the two never mix."""
        new = [path.relative_to(self.drafts) for path in self.drafts.rglob("*") if path.is_file()]
        same = {name for name in set(old) & set(new) if self._is_unchanged(name)}
        folders = (self.folder / "earlier" / str(count) for count in itertools.count(1))
        earlier = next(folder for folder in folders if not folder.exists())
        leaving = [(self.folder / name, earlier / name) for name in old if name not in same]
        coming = [(self.drafts / name, self.folder / name) for name in new if name not in same]
        with uninterrupted():
            _move_all_or_none([*leaving, *coming], earlier)
            self.earlier = earlier if leaving else None

    def _is_unchanged(self, name: Path) -> bool:
        old = self.folder / name
        return old.is_file() and old.read_bytes() == (self.drafts / name).read_bytes()


def _move_all_or_none(moves: list[tuple[Path, Path]], earlier: Path) -> None:
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except OSError as error:
        for origin, moved in reversed(done):
            moved.replace(origin)
        shutil.rmtree(earlier, ignore_errors=True)  # Every file has gone back out of it.
        if is_disk_full(error):
            raise
        raise CommandError(
            f"cannot replace {source.name} ({error.strerror}), so the results are as they were. "
            "If it is open in a spreadsheet program, close it. Grading again will be quick"
        ) from error


def _local(name: str) -> Path:
    return Path(os.fsdecode(name.encode()))  # valid under any locale
