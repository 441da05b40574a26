"""``lecturelib present``: the demos alone, live, served by Voilà."""

import json
import os
import tempfile
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from jupyter_core.paths import jupyter_data_dir

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import nearest
from lecturelib.course.live import _jupyter
from lecturelib.course.model._book import Book
from lecturelib.course.model._demos import offered

PROJECTOR = Path(__file__).parent  # holds our page template, laid out as Jupyter data
EXTENSIONS = [
    "@voila-dashboards/widgets-manager8",
    "@jupyter-widgets/jupyterlab-manager",
    "ipyevents",
]
CHOOSER = "from lecturelib._projector._chooser import Chooser\nChooser({demos!r}).widget"


def run(*, port: int | None) -> None:
    offers = offered(Book(nearest()))
    if not offers:
        raise CommandError("no chapter that _toc.yml lists has one of the book's demos")
    demos = [(offer.name, offer.number) for offer in offers]
    with showing(CHOOSER.format(demos=demos), port) as server:
        print(f"The demos are at {server.address} (Ctrl-C stops)", flush=True)
        threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.wait()


@contextmanager
def showing(code: str, port: int | None) -> Iterator[_jupyter.Server]:
    """Serve a page that shows the output of ``code``."""
    # On a machine that has never run Jupyter, older versions of Voilà fail for want of this folder.
    Path(jupyter_data_dir()).mkdir(parents=True, exist_ok=True)
    search_path = os.pathsep.join(filter(None, [str(PROJECTOR), os.environ.get("JUPYTER_PATH")]))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "demos.ipynb")
        path.write_text(_notebook(code), encoding="utf-8")
        options = [
            str(path),
            "--no-browser",
            "--template=lecturelib",
            f"--Voila.ip={_jupyter.HOST}",
            "--Voila.port_retries=0",
            "--Voila.auto_token=True",
            *(f"--VoilaConfiguration.extension_allowlist={name}" for name in EXTENSIONS),
        ]
        environment = {"JUPYTER_PATH": search_path}
        with _jupyter.running("voila", options, port, environment=environment) as server:
            yield server


def _notebook(code: str) -> str:
    """Written by hand, because importing nbformat would delay the start."""
    cell = {"cell_type": "code", "source": code, "metadata": {}, "outputs": []}
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return json.dumps(
        {
            "cells": [cell | {"id": "page", "execution_count": None}],
            "metadata": {"kernelspec": kernel, "title": "lecturelib demos"},
            "nbformat": 4,
            "nbformat_minor": 5,
        }
    )
