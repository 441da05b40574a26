"""``lecturelib lab``: a student's own copy of the notebooks, open in JupyterLab."""

import os
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._extras import origin_of_package
from lecturelib.course.common._sources import nearest
from lecturelib.course.live import _jupyter
from lecturelib.course.live._copies import copy_pages
from lecturelib.course.model._book import Book
from lecturelib.course.notebooks._making import Maker

FRONT_PAGE = "lab/tree/index.ipynb"
# Jupyter's settings that switch off nbgrader's menus for instructors. Its Validate button stays.
# They also stop scrolling past a notebook's end, where a citation's link would land on blank space.
STUDENT_SETTINGS = Path(__file__).with_name("student")


def run(directory: Path, *, serve: bool, port: int | None) -> None:
    if directory.exists() and not directory.is_dir():
        raise CommandError(f"{directory} is a file; name a folder for the notebooks")
    if directory.exists() and not os.access(directory, os.W_OK):
        raise CommandError(f"{directory} is read-only, so no work could be saved; name another")

    book = Book(nearest())
    for name in book.missing[:1]:
        raise CommandError(f"_toc.yml lists {name}, but there is no such page in {book.root}")
    outcome = copy_pages(Maker(book, _library_address()).folder(), directory)
    print(f"Your notebooks are in {directory.resolve()} ({len(outcome.copied)} files copied).")
    if outcome.outdated:
        print(f"Kept, though the book has a newer version: {', '.join(outcome.outdated)}.")
    if outcome.unknown:
        print(f"Kept, though different from the book's version: {', '.join(outcome.unknown)}.")
    if outcome.outdated or outcome.unknown:
        print("To get the book's version of a file, rename yours and run this again.")
    if serve:
        _open_lab(directory, port)


def _library_address() -> str:
    """Where pip found the wheel that is installed here, if it did and the wheel is still there."""
    address = origin_of_package().get("url", "")
    url = urlsplit(address)
    is_there = url.scheme != "file" or os.path.exists(url2pathname(url.path))
    return address if address.endswith(".whl") and is_there else ""


def _open_lab(directory: Path, port: int | None) -> None:
    options = [
        f"--ServerApp.ip={_jupyter.HOST}",
        f"--ServerApp.root_dir={directory.resolve()}",
        "--ServerApp.port_retries=0",
        "--ServerApp.allow_root=True",  # containers often have no other user
        f"--LabApp.default_url=/{FRONT_PAGE}",
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    folders = filter(None, [os.environ.get("JUPYTER_CONFIG_PATH"), str(STUDENT_SETTINGS)])
    environment = {"JUPYTER_CONFIG_PATH": os.pathsep.join(folders)}
    with _jupyter.running(
        "jupyterlab", options, port, page=FRONT_PAGE, environment=environment
    ) as server:
        print(f"JupyterLab is at {server.address} (Ctrl-C stops)", flush=True)
        server.wait()
