"""Put the library's wheel on the site, and link to it wherever a page says how to install it."""

import os
import re
import shutil
import tempfile
import zipfile
from pathlib import Path

from docutils import nodes
from hatchling.builders.wheel import WheelBuilder
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from lecturelib.course.building._model import book_of
from lecturelib.course.building._stopping import once_written
from lecturelib.course.common._sources import PACKAGE, WHEEL, files_in, shipped
from lecturelib.course.model._book import LEFT_OUT, Book
from lecturelib.course.model._contents import SUFFIXES
from lecturelib.course.web._secrets import check

INSTALL = re.compile(r"(%?pip install )lecturelib-[\w.]+-py3-none-any\.whl")


def _link_install_lines(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Without ``html.baseurl`` only the browser knows the site's address: see ``book.js``."""
    for code in list(doctree.findall(nodes.literal)):
        if app.builder.format == "html" and (line := INSTALL.fullmatch(code.astext())):
            base = app.config.html_baseurl
            address = relative_uri(app.builder.get_target_uri(page), WHEEL)
            text = f"{base.rstrip('/')}/{WHEEL}" if base else WHEEL
            link = nodes.reference("", text, refuri=address, classes=["ll-wheel"])
            code.parent["classes"].append("ll-install")
            code.parent.replace(code, nodes.inline("", line[1], link, classes=["ll-command"]))


def _lay_out(book: Book, project: Path) -> None:
    """A project to build the wheel from: the library, and this edition as its book.

    A book that has none of our chapters hands on the one that came with the package.
    """
    ours = shipped()
    unwanted = shutil.ignore_patterns("_course", "__pycache__")
    shutil.copytree(PACKAGE, project / PACKAGE.name, ignore=unwanted)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copyfile(ours / name, project / name)
    book = book if book.is_edition else Book(ours)
    inside = project / PACKAGE.name / "_course"
    for path in _sources_of(book):
        file = path.relative_to(book.root)
        # pyproject.toml moves these into the package. Any other file is put there directly.
        is_usual = file.parts[0] in ("book", "slides", "_config.yml", "_toc.yml")
        target = (project if is_usual else inside) / file
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    if book.left_out:
        inside.mkdir(exist_ok=True)
        (inside / LEFT_OUT).write_text(book.record_of_left_out(), "utf-8")


def _sources_of(book: Book) -> list[Path]:
    pages = book.built_pages
    slides = book.root / (book.setting("sphinx", "config", "lecturelib_slides") or "slides")
    paths = [book.root / "_config.yml", book.root / "_toc.yml", *(page.path for page in pages)]
    paths += [path for path in files_in(book.root / "book") if path.suffix not in SUFFIXES]
    paths += [slides / f"{page.name.removeprefix('book/')}.md" for page in pages]
    paths += book.named_files("logo") + book.named_files("bibtex_bibfiles")
    inside = (Path(os.path.normpath(path)) for path in paths if path.is_file())
    return [path for path in inside if path.is_relative_to(book.root)]


def _add_wheel(app: Sphinx) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        project = Path(scratch, "project")
        _lay_out(book_of(app), project)
        (wheel,) = WheelBuilder(str(project)).build(directory=scratch, versions=["standard"])
        with zipfile.ZipFile(wheel) as archive:
            for name in archive.namelist():
                check(f"the wheel's {name}", archive.read(name))
        shutil.copyfile(wheel, app.outdir / WHEEL)


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _link_install_lines)
    once_written(app, _add_wheel)
