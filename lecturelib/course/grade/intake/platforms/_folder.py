"""A folder of the teacher's own, of Git clones or of nbgrader's: a file or folder for each student.

Its name may be the student's name, number, user name or address, and nothing says which.
"""

import os
import re
from contextlib import suppress
from dataclasses import replace

from lecturelib.course.grade.intake._files import File
from lecturelib.course.grade.intake._reading import Unreadable, read_text
from lecturelib.course.grade.intake.platforms._platform import Owner, Platform


class Folder(Platform):
    name = "folder"
    knows_names = False

    def owner(self, path: str, name: str, when: str) -> Owner:
        return Owner(self.name, path, name, label=name, codes=(name,), when=when)


def timestamp(files: list[File], homework: str) -> str:
    """The time that nbgrader's exchange puts beside the work."""
    for file in files:
        if file.parts == (homework, "timestamp.txt"):
            with suppress(Unreadable):
                return re.sub(r"\.\d+", "", " ".join(read_text(file.read()).split()))[:40]
    return ""


def with_user_names(owners: list[Owner]) -> list[Owner]:
    """Clones are often named ``<assignment>-<user name>``, so look for what follows that too."""
    names = sorted({owner.name for owner in owners})
    start = os.path.commonprefix(names).rpartition("-")[0]
    # In a single name, only a number shows that the start is no first name.
    if not start or (len(names) == 1 and not re.search(r"\d", start)):
        return owners
    return [replace(each, codes=(each.name, each.name[len(start) + 1 :])) for each in owners]
