"""What a student's code may read: Python, the system's programs, and nothing of the teacher's."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from lecturelib.course.common._kernels import LAUNCHER, scratch_folder
from lecturelib.course.common._sources import PACKAGE

SYSTEM = [
    *("/usr/bin", "/usr/lib", "/usr/lib64", "/usr/libexec", "/usr/share", "/usr/local/lib"),
    *("/bin", "/lib", "/lib64", "/nix/store", "/proc", "/sys/devices/system", "/sys/fs/cgroup"),
    *("/dev/zero", "/dev/random", "/dev/urandom"),
    *(f"/etc/{name}" for name in ("ld.so.cache", "localtime", "fonts", "passwd", "mime.types")),
]
SETTINGS = ("PATH", "LANG", "LC_ALL", "TZ", "LD_LIBRARY_PATH", "PYTHONPATH", "PYTHONHOME")


class NoSandbox:
    """A kernel with all the teacher's rights."""

    def launcher(self, scratch: Path) -> list[str]:
        return list(LAUNCHER)

    def environment(self, scratch: Path) -> dict[str, str]:
        return dict(os.environ)


class Sandbox:
    """``secrets`` stay unreadable even where they lie inside a readable folder."""

    def __init__(self, secrets: list[Path]) -> None:
        hidden = [path.resolve() for path in secrets]
        prefixes = {sys.prefix, sys.base_prefix}
        parts = ("bin", "lib", "lib64", "share", "pyvenv.cfg")
        # A checkout is on the path too, and there the solutions lie beside the library.
        own = [p for p in map(Path, filter(None, sys.path)) if not _holds(p, [PACKAGE, Path.cwd()])]
        own += [p for p in map(Path, sys.path) if p.name in ("site-packages", "dist-packages")]
        own += _shared_library_folders()
        roots = [*map(Path, SYSTEM), *(Path(p, part) for p in prefixes for part in parts), *own]
        distinct = dict.fromkeys(root.resolve() for root in [*roots, PACKAGE])
        self.readable = [str(p) for root in distinct for p in _less(root, hidden)]
        # The list can be too long for a command line, and must lie where no kernel can write.
        self._listing = tempfile.NamedTemporaryFile(buffering=0)  # noqa: SIM115
        self._listing.write(json.dumps(self.readable).encode())

    def obstacle(self) -> str:
        """Why this machine cannot confine a kernel, if it cannot."""
        with scratch_folder() as scratch:
            trial = subprocess.run([sys.executable, *self.launcher(scratch)], capture_output=True)
        last = trial.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return (last.removeprefix("OSError: ") or "the trial failed") if trial.returncode else ""

    def launcher(self, scratch: Path) -> list[str]:
        jail = Path(__file__).with_name("_jail.py")
        return [str(jail), str(scratch), self._listing.name]

    def environment(self, scratch: Path) -> dict[str, str]:
        """None of the teacher's keys and tokens, a home of its own, and a way to the library."""
        import matplotlib.font_manager  # lists the fonts once, to spare each kernel that

        for path in Path(matplotlib.get_cachedir()).glob("fontlist-*.json"):
            shutil.copy(path, scratch)
        (scratch / "lib").mkdir()
        (scratch / "lib" / PACKAGE.name).symlink_to(PACKAGE)
        kept = {name: os.environ[name] for name in SETTINGS if name in os.environ}
        search = [scratch / "lib", *(p for p in sys.path if p in self.readable)]
        own = dict.fromkeys(("HOME", "TMPDIR", "MPLCONFIGDIR"), str(scratch))
        return kept | own | {"PYTHONPATH": os.pathsep.join(map(str, search))}


def _shared_library_folders() -> list[Path]:
    """Those in LD_LIBRARY_PATH, as on a cluster, but for any that holds the teacher's own files."""
    folders = map(Path, os.environ.get("LD_LIBRARY_PATH", "").split(os.pathsep))
    private = [PACKAGE, Path.cwd(), Path(os.path.expanduser("~"))]
    return [folder for folder in folders if folder.is_absolute() and not _holds(folder, private)]


def _holds(folder: Path, paths: list[Path]) -> bool:
    return any(path.is_relative_to(folder.resolve()) for path in paths)


def _less(root: Path, hidden: list[Path]) -> Iterator[Path]:
    """Paths that together cover ``root``, but for the hidden ones in it."""
    if not _holds(root, hidden):
        yield root
    elif root not in hidden:
        for child in root.iterdir():
            yield from () if child.is_symlink() else _less(child, hidden)
