"""The file of plain versions to download, and the reference's links to the page of them."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import make_refnode

from lecturelib.course.building._model import book_of, docname_of
from lecturelib.course.building._stopping import once_written
from lecturelib.course.model._listings import PLAIN_VERSIONS
from lecturelib.course.model._plain_versions import as_module, read_chapters
from lecturelib.course.model._text import requests_of

MENTION = "Plain version"  # A docstring's paragraph that starts with this names them.


def _link_docstrings(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """In a book that lacks the page, or a chapter, those names stay as they are."""
    labels = app.env.domaindata["std"]["anonlabels"]
    for paragraph in doctree.findall(nodes.paragraph):
        if paragraph.rawsource.startswith(MENTION):
            for code in list(paragraph.findall(nodes.literal)):
                if place := labels.get(f"plain-{code.astext().lower()}"):
                    link = make_refnode(app.builder, page, place[0], place[1], code.deepcopy())
                    code.parent.replace(code, link)


def _write_the_file(app: Sphinx) -> None:
    pages = book_of(app).pages.values()
    for page in (page for page in pages if PLAIN_VERSIONS in requests_of(page)):
        file = app.outdir / f"{docname_of(app, page.name)}.py"
        file.write_text(as_module(read_chapters(pages)), "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _link_docstrings)
    once_written(app, _write_the_file)
