"""``lecturelib release``: nothing is written unless the set gives the marks that it should."""

from dataclasses import replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from lecturelib.course.common._disk import write_whole
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import holds_book
from lecturelib.course.grade import _sets
from lecturelib.course.grade._sets import HomeworkSet
from lecturelib.course.grade._trial import TIMEOUT, cells_of, failures, try_solutions
from lecturelib.course.grade.running._marking import Marker
from lecturelib.course.grade.running._sandbox import NoSandbox
from lecturelib.course.release import _fingerprints


def run(name: str, *, source: Path | None, out: Path | None) -> None:
    notebooks = _sets.load_all(name, source)
    out = out or Path("book/homework" if holds_book(Path.cwd()) else "release")
    targets = [
        out / (f"{name}.ipynb" if len(notebooks) == 1 else f"{name}/{notebook.path.name}")
        for notebook in notebooks
    ]
    for target in targets:
        _require_no_source_at(target, notebooks)
    # The code is the author's own, and the set may be one for `grade --unconfined`.
    marker = Marker(TIMEOUT, NoSandbox(), [out])
    finished = [_fingerprints.filled_in(marker, notebook) for notebook in notebooks]
    for notebook in finished:
        _try(marker, notebook)

    for before, notebook, target in zip(notebooks, finished, targets, strict=True):
        if notebook is not before:
            _write(notebook.source, notebook.path.resolve())
            print(f"The fingerprints are now filled in, in {notebook.path}")
        _write(notebook.released, target)
        print(f"The student copy is {target}")
    if files := marker.supporting_files(finished[0]):
        print(f"Hand out these with it, from the set's folder: {', '.join(p.name for p in files)}")


def _require_no_source_at(target: Path, notebooks: list[HomeworkSet]) -> None:
    is_this_source = any(target.resolve() == each.path.resolve() for each in notebooks)
    if is_this_source or (target.is_file() and b"BEGIN SOLUTION" in target.read_bytes()):
        raise CommandError(f"{target} holds solutions, and would be overwritten; change --out")


def _try(marker: Marker, homework: HomeworkSet) -> None:
    refusal = f"{homework.path} is not released"
    tested = [name for name in homework.points if name not in homework.marked_by_hand]
    total = sum(homework.points[name] for name in tested)
    print(f"Trying {homework.path.name}...", flush=True)

    solved = try_solutions(marker, homework)
    if failed := failures(homework, solved, tested):
        raise CommandError(f"{refusal}: its own solution fails {failed}")
    if solved.notes:
        raise CommandError(f"{refusal}: its solution does not run cleanly ({solved.notes[0]})")
    print(f"The solution earns {total:g} of {total:g} points, and the parts add up.", flush=True)

    if any("BEGIN HIDDEN TESTS" in cell.source for cell in homework.source.cells):
        visible = _without_hidden_tests(homework)
        if failed := failures(visible, try_solutions(marker, visible), tested):
            raise CommandError(f"{refusal}: without the hidden tests, its solution fails {failed}")

    empty = marker.mark(homework, cells_of(homework.released), {})
    if not empty.graded:
        raise CommandError(f"{refusal}: the empty copy cannot be graded ({empty.notes[0]})")
    if free := [name for name in tested if empty.marks[name]]:
        raise CommandError(
            f"{refusal}: the empty copy earns points for {', '.join(free)}. Does the test use the "
            "answer, and is the answer's cell marked as one?"
        )
    print("The empty copy earns none.")


def _without_hidden_tests(homework: HomeworkSet) -> HomeworkSet:
    """The solutions, under the tests as students get them."""
    pairs = zip(homework.source.cells, homework.released.cells, strict=True)
    cells = [handed_out if _sets.is_test(cell) else cell for cell, handed_out in pairs]
    return replace(homework, source=NotebookNode({**homework.source, "cells": cells}))


def _write(notebook: NotebookNode, path: Path) -> None:
    write_whole(path, f"{nbformat.writes(notebook)}\n".encode())
