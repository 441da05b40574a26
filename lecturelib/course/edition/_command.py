"""``lecturelib new``: make an edition in a folder, or bring corrections to the one there."""

import os
import shlex
from dataclasses import dataclass, field
from pathlib import Path

from lecturelib.course.common._disk import write_whole
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import shipped
from lecturelib.course.edition._files import edition_files, read_choice
from lecturelib.course.edition._gaps import gaps_in
from lecturelib.course.edition._record import (
    RECORD,
    Record,
    fingerprint,
    read_record,
    save_record,
)
from lecturelib.course.model._book import CHAPTERS, Book, recorded_outlines
from lecturelib.course.model._contents import matches


@dataclass
class Outcome:
    added: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)  # by the lecturer alone
    changed_by_both: list[str] = field(default_factory=list)


def run(folder: Path, *, chapters: str | None, title: str | None) -> None:
    sources = shipped()
    if any(matches(name, CHAPTERS) for name in recorded_outlines(sources)):
        raise CommandError(
            "this lecturelib came from the site of an edition, and lacks some chapters; install "
            "it from a clone of the project, or from the site of the whole book"
        )
    if title is not None and not (title.strip() and title.isprintable()):
        raise CommandError(f"--title is {title!r}; give one line of text")
    choice = None if chapters is None else read_choice(chapters, sources)
    earlier = _earlier_edition(folder)
    record = earlier or Record()
    if choice not in (None, record.chapters):
        _refuse_if_changed(folder, record, "_toc.yml", "--chapters")
        record.chapters = choice
    if title not in (None, record.title):
        _refuse_if_changed(folder, record, "_config.yml", "--title")
        record.title = title

    outcome = _write(folder, edition_files(sources, record.chapters, record.title), record)
    if earlier:
        _report_update(outcome)
    book = Book(folder)
    print(f"The edition in {folder} has these chapters:")
    print(*(f"{page.number or '':4}  {page.title}" for page in book.chapters), sep="\n")
    print("\n".join([*gaps_in(book), "", "To change the list, edit _toc.yml. To read the book:"]))
    print(f"  cd {_quoted(folder)}\n  lecturelib book")


def _quoted(folder: Path) -> str:
    return f'"{folder}"' if os.name == "nt" else shlex.quote(str(folder))


def _earlier_edition(folder: Path) -> Record | None:
    if folder.exists() and not folder.is_dir():
        raise CommandError(f"{folder} is a file; name a folder for the edition")
    record = read_record(folder)
    visible = sorted(path.name for path in folder.glob("[!.]*"))
    if record is None and visible:
        raise CommandError(
            f"{folder} already holds {visible[0]}, and is not an edition that lecturelib made "
            f"(it has no {RECORD}); name a new or empty folder"
        )
    return record


def _refuse_if_changed(folder: Path, record: Record, name: str, option: str) -> None:
    path = folder / name
    if path.is_file() and fingerprint(path.read_bytes()) != record.files.get(name):
        raise CommandError(
            f"you have changed {path}, and {option} would undo that; edit the file yourself, and "
            f"leave {option} out"
        )


def _write(folder: Path, files: dict[str, bytes], record: Record) -> Outcome:
    outcome = Outcome()
    save_record(folder, record)  # If we are stopped, the folder is still known to be ours.
    try:
        for name, content in files.items():
            path, new, old = folder / name, fingerprint(content), record.files.get(name)
            there = fingerprint(path.read_bytes()) if path.is_file() else None
            if there == new:
                record.files[name] = new
            elif not os.path.lexists(path) or (there and there == old and not path.is_symlink()):
                write_whole(path, content)
                record.files[name] = new
                (outcome.replaced if there else outcome.added).append(name)
            else:
                (outcome.changed if new == old else outcome.changed_by_both).append(name)
    finally:
        save_record(folder, record)
    return outcome


def _report_update(outcome: Outcome) -> None:
    for words, names in [
        ("Replaced with a newer version", outcome.replaced),
        ("Added", outcome.added),
        ("Kept, because you have changed them", outcome.changed),
        ("Kept with your changes, though the book has a newer version", outcome.changed_by_both),
    ]:
        if names:
            print(f"{words}:", *names, sep="\n  ")
    if outcome.changed_by_both:
        print("To get the book's version of a file, move yours away and run this again.")
    elif not (outcome.added or outcome.replaced):
        print("There are no corrections.")
    print()
