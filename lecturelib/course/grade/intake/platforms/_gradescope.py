"""Gradescope: a folder ``submission_<id>`` for each, and a file that says whose each one is.

Gradescope takes no upload of marks, so the roster is always from somewhere else.
"""

import re
from typing import Any

import yaml

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade.intake._files import File, plain
from lecturelib.course.grade.intake._reading import Unreadable, read_text
from lecturelib.course.grade.intake.platforms._platform import Owner, Platform, top_names

METADATA = "submission_metadata.yml"


class Gradescope(Platform):
    name = "Gradescope"

    def owners(self, files: list[File]) -> dict[str, list[Owner]]:
        metadata = next((file for file in files if file.parts == (METADATA,)), None)
        if metadata is None:
            return {}
        submissions = _read(metadata)
        found: dict[str, list[Owner]] = {METADATA: []}
        for folder in top_names(files):
            match submissions.get(folder):
                case {":submitters": [*people], **rest} if people:
                    time = re.sub(r"\.\d+", "", str(rest.get(":created_at", "")))
                    known = [person for person in people if isinstance(person, dict)]
                    found[folder] = [self._owner(person, folder, time) for person in known]
        return found

    def _owner(self, person: dict[str, Any], folder: str, time: str) -> Owner:
        name, number, address = (
            plain(str(person.get(key, ""))) for key in (":name", ":sid", ":email")
        )
        codes = tuple(code for code in (number, address) if code not in ("", "null", "~"))
        own_id = codes[0] if codes else folder
        return Owner(
            self.name,
            own_id,
            name,
            label=f"{name} ({own_id})",
            codes=codes,
            team=folder,
            attempt=time,
            when=time,
        )


def _read(file: File) -> dict[str, Any]:
    """Every value stays text, so that a student number keeps its leading zeros."""
    try:
        content = yaml.load(read_text(file.read()), yaml.BaseLoader)
    except (yaml.YAMLError, Unreadable):
        content = None
    if not isinstance(content, dict):
        raise CommandError(f"{METADATA} is damaged, so nobody's work is known; export it again")
    return content
