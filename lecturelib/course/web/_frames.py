"""The recorded demos, which are kept beside the cache of notebooks.

One of the book's own is kept under its name, and recorded by the build. Any other exists only in
its notebook, so it records itself there, under a digest.
"""

import shutil
import traceback
from pathlib import Path

from lecturelib.course.common._errors import CommandError
from lecturelib.course.web._keys import Keys


class Frames:
    def __init__(self, folder: Path, keys: Keys, reuse: bool) -> None:
        self.folder, self.keys, self.reuse = folder, keys, reuse

    def is_fresh(self, name: str) -> bool:
        if name not in self.keys.demos:
            return (self.folder / name).is_dir()
        key = self.folder / name / ".key"
        return key.is_file() and (self.reuse or key.read_text() == self.keys.demo(name))

    def record(self, name: str) -> None:
        from lecturelib.demos._catalog import load
        from lecturelib.widgets._recorded import record

        shutil.rmtree(self.folder / name, ignore_errors=True)
        try:
            record(load(name), self.folder / name)
        except OSError:
            raise
        except Exception as error:
            where = "".join(traceback.format_exception(error, limit=-4))
            raise CommandError(f"the demo {name} failed. {where.strip()}") from None
        (self.folder / name / ".key").write_text(self.keys.demo(name))

    def keep_only(self, names: set[str]) -> None:
        for entry in self.folder.iterdir():
            if entry.name not in names:
                shutil.rmtree(entry, ignore_errors=True)
