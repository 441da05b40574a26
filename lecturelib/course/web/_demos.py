"""Put recorded demos into pages: where a notebook left a mark, and in the gallery of them all."""

import re
import shutil
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective
from sphinx.util.osutil import relative_uri

from lecturelib.course.building._model import book_of, docname_of
from lecturelib.course.building._stopping import once_written
from lecturelib.course.model._demos import offered
from lecturelib.course.model._page import Page
from lecturelib.demos import _catalog

MARK = re.compile(r'<div data-ll-demo="(\w+)"></div>')
GALLERY = "all-demos"


class Gallery(SphinxDirective):
    """The book's demos, in order. ``gallery.js`` shows the chooser, and one demo at a time."""

    def run(self) -> list[nodes.Node]:
        options, slides = [], []
        for demo in offered(book_of(self.env.app)):
            label = _catalog.label(demo.name, demo.number)
            options.append(f'<option value="{demo.name}">{escape(label)}</option>')
            slides.append(
                f'<div class="ll-slide" data-name="{demo.name}">'
                f'<div data-ll-demo="{demo.name}"></div>'
                f"{self._link(demo.page)}</div>"
            )
        if not slides:
            return [nodes.paragraph("", "This edition has no demos.")]
        html = (
            '<div class="ll-gallery"><nav class="ll-chooser" aria-label="Demos" hidden>'
            '<button type="button" data-step="-1">Previous</button>'
            f'<select aria-label="Demo">{"".join(options)}</select>'
            '<button type="button" data-step="1">Next</button>'
            f"</nav>{''.join(slides)}</div>"
        )
        return [nodes.raw("", html, format="html")]

    def _link(self, page: Page | None) -> str:
        if page is None or not page.number:
            return ""
        url = escape(relative_uri(self.env.docname, f"{docname_of(self.env.app, page.name)}.html"))
        return f'<p class="ll-origin">From <a href="{url}">chapter {page.number}</a>.</p>'


def shown(env: BuildEnvironment) -> set[str]:
    """The demos of all the pages."""
    return {name for page in env.found_docs for name in env.metadata[page].get("demos", ())}


def _note_marks(app: Sphinx, doctree: nodes.document) -> None:
    names = [name for raw in doctree.findall(nodes.raw) for name in MARK.findall(raw.astext())]
    app.env.metadata[app.env.docname]["demos"] = names


def _replace_marks(app: Sphinx, doctree: nodes.document, page: str) -> None:
    def figure(mark: re.Match[str]) -> str:
        from lecturelib.widgets._recorded import markup

        address = relative_uri(app.builder.get_target_uri(page), f"_demos/{mark[1]}")
        return markup(Path(app.config.lecturelib_frames, mark[1]), address)

    for raw in list(doctree.findall(nodes.raw)):
        if app.builder.format == "html" and MARK.search(raw.astext()):
            raw.replace_self(nodes.raw("", MARK.sub(figure, raw.astext()), format="html"))


def _add_frames(app: Sphinx) -> None:
    shutil.rmtree(app.outdir / "_demos", ignore_errors=True)
    for name in shown(app.env):
        folders = Path(app.config.lecturelib_frames, name), app.outdir / "_demos" / name
        hidden = shutil.ignore_patterns(".*")
        shutil.copytree(*folders, copy_function=shutil.copyfile, ignore=hidden)


def setup(app: Sphinx) -> None:
    app.add_config_value("lecturelib_frames", "", "")
    app.connect("doctree-read", _note_marks)
    app.add_directive(GALLERY, Gallery)
    app.connect("doctree-resolved", _replace_marks)
    once_written(app, _add_frames)
