"""Write a reveal.js deck for each page with a file of its name in the folder of slides.

The setting ``lecturelib_slides`` names that folder. A deck is ``slides/PAGE.html`` on the site.
"""

import json
import re
import shutil
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from docutils import nodes
from jinja2 import Environment, FileSystemLoader
from sphinx.application import Sphinx
from sphinx.config import Config

from lecturelib.course.building._cover import cover
from lecturelib.course.building._links import link_under_title
from lecturelib.course.building._model import book_of, name_of, page_of
from lecturelib.course.building._stopping import once_written
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import digest, digest_files, files_in
from lecturelib.course.lecture._chapter import Chapter
from lecturelib.course.lecture._outline import MARKDOWN, Reference, read
from lecturelib.course.model._book import Book, target_of
from lecturelib.course.model._markdown import INLINE, map_prose
from lecturelib.course.model._mentions import follow_the_edition
from lecturelib.course.model._page import Page

HERE = Path(__file__).parent
TEMPLATES = Environment(loader=FileSystemLoader(HERE), autoescape=True)
REVEAL = ["dist/reveal.css", "dist/reveal.js", "plugin/notes/notes.js", "LICENSE"]


def _list_decks(app: Sphinx, config: Config) -> None:
    if config.lecturelib_slides:
        folder = Path(app.confdir, config.lecturelib_slides)
        sources = (path.relative_to(folder) for path in files_in(folder) if path.suffix == ".md")
        pages = (path.with_suffix("").as_posix() for path in sources)
        left_out = book_of(app).left_out
        config.lecturelib_decks = [page for page in pages if name_of(app, page) not in left_out]
        config.html_static_path = [*config.html_static_path, str(HERE / "static")]


def _link_to_deck(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if page in app.config.lecturelib_decks:
        link_under_title(app, doctree, page, "Slides for this chapter", f"slides/{page}.html")


def _write_decks(app: Sphinx) -> None:
    if not app.config.lecturelib_decks:
        return
    code = digest_files(HERE.parent, files_in(HERE.parent))
    for page in app.config.lecturelib_decks:
        target = Path(app.outdir, "slides", f"{page}.html")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(_deck(app, page, code), "utf-8")
    package = find_spec("sphinx_revealjs")  # It carries reveal.js.
    if package is None or package.origin is None:
        raise CommandError("slides need sphinx-revealjs, which comes with the 'book' extra")
    target = Path(app.outdir, "_static", "reveal")
    target.mkdir(exist_ok=True)
    for name in REVEAL:
        source = Path(package.origin).parent / "_static" / "revealjs" / name
        shutil.copyfile(source, target / source.name)


def _deck(app: Sphinx, page: str, code: str) -> str:
    """Reading a chapter is slow, so a deck is kept under a digest of all that it is made from."""
    name = f"{app.config.lecturelib_slides}/{page}.md"
    if page not in app.env.found_docs:
        raise CommandError(f"{name} is named after no page of the book; rename it or move it out")
    try:
        outline = Path(app.confdir, name).read_text("utf-8-sig")
    except UnicodeError:
        raise CommandError(f"{name} is not in UTF-8; save it in that encoding") from None
    if source := page_of(app, page):
        outline = _in_this_edition(book_of(app), source, outline, name)
    built = Path(app.builder.get_outfilename(page))  # type: ignore[attr-defined]
    root, mathjax = "../" * (page.count("/") + 1), app.config.mathjax_path
    address = root + app.builder.get_target_uri(page)
    settings = {
        **cover(app, f"{root}_static"),
        "language": app.config.language,
        "static": f"{root}_static",
        "mathjax": mathjax if "://" in mathjax else f"{root}_static/{mathjax}",
        "tex": (app.config.mathjax3_config or {}).get("tex", {}),
    }
    key = digest([code, outline, built.read_bytes(), address, ascii(settings)])
    kept = Path(app.doctreedir, f"{page}.deck")
    with suppress(OSError, ValueError, KeyError):
        return json.loads(kept.read_bytes())[key]
    deck = _render(name, outline, Chapter(built, address), settings)
    kept.write_text(json.dumps({key: deck}))
    return deck


def _in_this_edition(book: Book, page: Page, outline: str, name: str) -> str:
    """A deck mentions chapters as its page does, with links to notebooks. They become words."""

    def unlinked(mark: re.Match[str]) -> str:
        target = mark["target"] or ""
        if not target.endswith(".ipynb") or "/" in target:
            return mark[0]
        if not book.find(target_of(page, target) or ""):
            raise CommandError(f"{name} links to {target}, which is no page of the book")
        return mark["text"]

    outline = follow_the_edition(book, page, outline)
    return (
        map_prose(outline, lambda text: INLINE.sub(unlinked, text)) if book.is_edition else outline
    )


def _render(name: str, outline: str, chapter: Chapter, settings: dict[str, object]) -> str:
    def html(part: str | Reference) -> str:
        if isinstance(part, str):
            return MARKDOWN.render(part)
        try:
            return chapter.find(part.text)
        except LookupError as missing:
            raise CommandError(f"{name}, line {part.line}: @ {part.text}: {missing}") from None

    return TEMPLATES.get_template("deck.html").render(
        settings, slides=read(outline), html=html, inline=MARKDOWN.renderInline, chapter=chapter
    )


def setup(app: Sphinx) -> None:
    app.add_config_value("lecturelib_slides", "", "")
    app.add_config_value("lecturelib_decks", [], "html")  # A new deck has its page written again.
    app.connect("config-inited", _list_decks, priority=945)  # once the contents are read
    app.connect("doctree-resolved", _link_to_deck)
    once_written(app, _write_decks)
