"""Sort the files of a download by student."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import groupby

from lecturelib.course.grade.intake._files import File, inside
from lecturelib.course.grade.intake._reading import Unreadable
from lecturelib.course.grade.intake.platforms._folder import timestamp, with_user_names
from lecturelib.course.grade.intake.platforms._known import FOLDER, owners
from lecturelib.course.grade.intake.platforms._platform import Owner

ENDINGS = re.compile(r"(\.(ipynb|json|txt|zip|py|pdf|html?|docx?|md|rar|7z|tar|gz))+$", re.I)
TEACHERS = re.compile(r".*\.(csv|tsv|xlsx?|ods)|index\.html|readme(\.\w+)?", re.I)
NO_NAME = r"untitled|copy( of)?|final|draft|new|old|hw|homework|problem|solutions?|answers?|v(?=\d)"


@dataclass
class Student:
    label: str  # unique in the class, even to a file system that ignores case
    files: list[tuple[Owner, File]]
    notes: list[str] = field(default_factory=list)

    @property
    def owner(self) -> Owner:
        return self.files[0][0]


def students(files: list[File], homework: str) -> tuple[list[Student], list[str]]:
    """The students in order of name, and the names of the files that are nobody's."""
    found: dict[tuple[str, ...], list[tuple[Owner, File]]] = {}
    owned, ignored = [], []
    for owner, file in _sorted_out(files, homework, ()):
        if owner is None:
            ignored.append(file.name)
        else:
            owned.append((owner, file))
    if all(owner.platform == FOLDER.name for owner, _ in owned):
        renamed = with_user_names([owner for owner, _ in owned])
        owned = [(owner, file) for owner, (_, file) in zip(renamed, owned, strict=True)]
    for owner, file in owned:
        found.setdefault(owner.identity, []).append((owner, file))
    everyone = sorted(
        (Student(own[0][0].label, own) for own in found.values()),
        key=lambda student: (student.label.casefold(), student.label),
    )
    counts, taken = Counter(student.label.casefold() for student in everyone), set()
    for student in everyone:
        name, number = student.label, 1
        while (low := student.label.casefold()) in taken or (number > 1 and low in counts):
            number += 1
            student.label = f"{name} ({number})"
        taken.add(student.label.casefold())
        if counts[name.casefold()] > 1:
            student.notes.append("duplicate name: two file names differ only in case or encoding")
    return everyone, ignored


def _sorted_out(
    files: list[File], homework: str, above: tuple[str, ...], sole: bool = True
) -> Iterator[tuple[Owner | None, File]]:
    """Each name at the top of ``files`` is a student's, or a folder round several of them."""
    in_order = sorted(files, key=lambda file: file.parts)
    groups = {name: list(own) for name, own in groupby(in_order, lambda file: file.parts[0])}
    if "submitted" in groups and len(groups["submitted"][0].parts) > 2:  # nbgrader's course folder
        groups = {"submitted": groups["submitted"]}
    groups.pop(".git", None)
    known = owners(files)
    flat = any(_is_notebook(name) for name in groups)
    alone = sole and sum(not TEACHERS.fullmatch(name) for name in groups) == 1
    for name, own in groups.items():
        is_folder, within = len(own[0].parts) > 1, [replace(f, parts=f.parts[1:]) for f in own]
        if name in known:
            yield from ((owner, file) for owner in known[name] for file in own)
            continue
        if not is_folder and TEACHERS.fullmatch(name):
            yield None, own[0]
            continue
        if not is_folder and alone and name.lower().endswith(".zip"):
            with suppress(Unreadable):
                within = [replace(f, parts=f.parts[1:]) for f in inside(own[0])]
        if within[0].parts and _holds_a_class(name, within, homework, alone, flat):
            yield from _sorted_out(within, homework, (*above, name) * (not alone), alone)
            continue
        person = name if is_folder else ENDINGS.sub("", name) or name
        when = timestamp(within, homework) if is_folder else ""
        # Two names that differ in how an accent is encoded have become equal, and stay two.
        for k, file in enumerate(own):
            key = "/".join([*above, person]) + "/" * (0 if is_folder else k)
            yield FOLDER.owner(key, person, when), file


def _holds_a_class(name: str, files: list[File], homework: str, alone: bool, flat: bool) -> bool:
    tops = {file.parts[0] for file in files}
    if name == "submitted" or "submitted" in tops or owners(files):
        return True
    if ".git" in tops or homework in tops:
        return False
    if alone and len(tops) == 1 and all(len(file.parts) > 1 for file in files):
        inner = [replace(file, parts=file.parts[1:]) for file in files]
        return _holds_a_class(min(tops), inner, homework, alone, flat)  # a folder in a folder
    nobody = rf"{re.escape(homework)}|{re.escape(name)}|{NO_NAME}|[\W\d_]"
    people = [
        bool(re.sub(nobody, "", ENDINGS.sub("", t), flags=re.I)) for t in tops if _is_notebook(t)
    ]
    if people:
        return all(people) and len(people) >= (1 if alone else 2 if flat else 4)
    with_work = {f.parts[0] for f in files if f.parts[-1].lower().endswith((".ipynb", ".zip"))}
    return alone and len(with_work) > 1 and "book" not in tops


def _is_notebook(name: str) -> bool:
    return ".ipynb" in name.lower()
