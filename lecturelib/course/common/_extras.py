"""Check that a command's optional dependencies are there, and say how to install them."""

import json
import os
import shlex
import subprocess
import sys
from importlib import metadata, util
from urllib.parse import urlsplit
from urllib.request import url2pathname

from lecturelib.course.common._errors import CommandError

MODULES = {
    "book": [
        "jupyter_book",
        "sphinx_proof",
        "sphinx_exercise",
        "sphinx-mathjax-offline",
        "sphinx_revealjs",
        "ipykernel",
        "nbclient",
        "hatchling",
    ],
    "pdf": ["playwright", "pypdf"],
    "lab": ["jupyterlab", "jupyterlab_myst", "voila", "lark"],
    "grade": ["nbgrader", "babel", "filelock", "yaml"],
}


def require(extra: str) -> None:
    missing = [name for name in MODULES[extra] if util.find_spec(name) is None]
    if missing:
        raise CommandError(
            f"this command needs the '{extra}' extra ({missing[0]} is missing). Install it with: "
            + install_line(extra, origin_of_package())
        )


def origin_of_package() -> dict:
    return json.loads(metadata.distribution("lecturelib").read_text("direct_url.json") or "{}")


def install_line(extra: str, origin: dict) -> str:
    """The command that adds an extra from where the package came, as ``direct_url.json`` has it.

    lecturelib is on no package index, so its bare name must never be offered to an installer.
    """
    url = origin.get("url")
    if url is None:
        target = [f"PATH/TO/lecturelib[{extra}]"]
    elif vcs := origin.get("vcs_info"):
        url = url.replace("file:///", "file://localhost/")  # pip 23 wants a host there
        target = [f"lecturelib[{extra}] @ {vcs['vcs']}+{url}@{vcs['commit_id']}"]
    elif origin.get("dir_info", {}).get("editable"):
        target = ["-e", f"{url2pathname(urlsplit(url).path)}[{extra}]"]
    else:
        target = [f"lecturelib[{extra}] @ {url}"]
    if util.find_spec("pip") is None:  # An environment made by uv.
        words = ["uv", "pip", "install", "--python", sys.executable, *target]
    else:
        words = [sys.executable, "-m", "pip", "install", *target]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
