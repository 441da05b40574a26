"""Keep each notebook's marks, so that grading again skips what has not changed."""

import json
import sys
from dataclasses import asdict
from importlib import metadata
from pathlib import Path

from lecturelib.course.common._sources import PACKAGE, digest, digest_files, files_in
from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade.intake._choosing import Attempt
from lecturelib.course.grade.running._marking import Marker
from lecturelib.course.grade.running._output import Outcome
from lecturelib.course.grade.running._scoring import Marked


class MarkCache:
    """An entry is named by a digest of the work, the set, the options and all that is installed."""

    def __init__(self, folder: Path, marker: Marker) -> None:
        self.folder, self.marker = folder, marker
        self.recalled: list[str] = []
        installed = sorted(f"{d.name} {d.version}" for d in metadata.distributions())
        options = f"{sys.version} {marker.timeout} {type(marker.sandbox).__name__}"
        self.machine = digest([options, *installed, digest_files(PACKAGE, files_in(PACKAGE))])
        folder.mkdir(exist_ok=True)

    def mark(self, homework: HomeworkSet, attempt: Attempt) -> Marked:
        if attempt.fault:
            return Marked(dict.fromkeys(homework.points, 0.0), [attempt.fault])
        beside = self.marker.supporting_files(homework)
        data = [f for p in beside for f in (files_in(p) if p.is_dir() else [p])]
        given = digest_files(homework.path.parent, [homework.path, *data])
        key = digest([self.machine, given, ascii(attempt.cells), ascii(attempt.modules)])
        try:
            kept = json.loads((self.folder / f"{key}.json").read_bytes())
            cells = [(name, source, Outcome(**rest)) for name, source, rest in kept.pop("cells")]
            marked = Marked(**kept, cells=cells)
            self.recalled.append(key)
        except (OSError, ValueError, TypeError, KeyError, AttributeError):
            marked = self.marker.mark(homework, attempt.cells, attempt.modules)
            if marked.settled:  # Half a file is no JSON, and so is as good as none.
                (self.folder / f"{key}.json").write_text(json.dumps(asdict(marked)))
        return marked
