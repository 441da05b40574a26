"""The whole book as one PDF, made during a build in which ``lecturelib_pdf`` is set."""

from docutils import nodes
from sphinx.application import Sphinx

from lecturelib.course.building._links import link_under_title
from lecturelib.course.building._stopping import once_written

PDF = "book.pdf"


def _link(app: Sphinx, doctree: nodes.document, page: str) -> None:
    if app.config.lecturelib_pdf and page == app.config.root_doc:
        link_under_title(app, doctree, page, "The whole book as a PDF", PDF)


def _write(app: Sphinx) -> None:
    if app.config.lecturelib_pdf and app.builder.name == "html":
        from lecturelib.course.printed._pdf import write  # needs the 'pdf' extra

        write(app, app.outdir / PDF)


def setup(app: Sphinx) -> None:
    app.add_config_value("lecturelib_pdf", False, "html")
    app.connect("doctree-resolved", _link)
    once_written(app, _write, priority=920)  # when MathJax is there
