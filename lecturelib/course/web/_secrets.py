"""Stop a build that would publish a homework's solutions or a class's marks."""

import re
from pathlib import Path

from sphinx.application import Sphinx

from lecturelib.course.building._stopping import stops_the_build
from lecturelib.course.common._errors import CommandError

SOLUTION = re.compile(rb"BEGIN (SOLUTION|HIDDEN TESTS)")


def check(name: str, content: bytes) -> None:
    if name.endswith(".ipynb") and b'"nbgrader"' in content and SOLUTION.search(content):
        secret = "a homework's solutions"
    elif name.endswith(".md") and content.startswith(b"<!-- BEGIN SOLUTION"):
        secret = "the solutions of assigned exercises"
    elif name.endswith(".csv") and b"student,score,max_score,status" in content[:40]:
        secret = "students' marks"
    else:
        return
    raise CommandError(f"{name} holds {secret}, which must not be published; move it out")


@stops_the_build
def _check_pages(app: Sphinx, env: object, pages: list[str]) -> None:
    for path in (Path(app.env.doc2path(page)) for page in pages):
        check(str(path), path.read_bytes())


@stops_the_build
def _check_site(app: Sphinx, error: Exception | None) -> None:
    """Downloads and extra files are not pages, and Sphinx keeps whatever an older build left."""
    for path in [] if error else Path(app.outdir).rglob("*"):
        if path.suffix in (".ipynb", ".md", ".csv") and path.is_file():
            check(str(path), path.read_bytes())


def setup(app: Sphinx) -> None:
    app.connect("env-before-read-docs", _check_pages, priority=100)
    app.connect("build-finished", _check_site, priority=950)
