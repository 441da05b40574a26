"""The page "All the algorithms", its file to download, and the reference's links to it."""

from pathlib import Path, PurePosixPath

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import make_refnode

from lecturelib.course._plain_versions import Chapter, as_module, import_lines, read_chapters
from lecturelib.course.site._stopping import once_written, stops_the_build

MARKER = (
    "<!-- The plain versions are inserted here, from the cells that are tagged plain-version. -->"
)
LABEL = "all-the-algorithms"
MENTION = "Plain version"  # A docstring's paragraph that starts with this names them.


def _notebooks(app: Sphinx) -> dict[Path, str]:
    """The book's notebooks, each with its name as a page."""
    pages = {Path(app.env.doc2path(name)): name for name in sorted(app.env.found_docs)}
    return {path: name for path, name in pages.items() if path.suffix == ".ipynb"}


@stops_the_build
def _fill_the_page(app: Sphinx, page: str, source: list[str]) -> None:
    if MARKER not in source[0]:
        return
    notebooks = _notebooks(app)
    for path in notebooks:
        app.env.note_dependency(str(path))
    chapters = read_chapters(notebooks)
    file = f"{PurePosixPath(page).name}.py"
    parts = [
        f'<p class="ll-companion"><a href="{file}" download>Download them all as {file}</a></p>',
        "The file starts with these imports.",
        _code(import_lines(chapters)),
    ]
    parts += [_section(chapter, notebooks[chapter.path]) for chapter in chapters]
    source[0] = source[0].replace(MARKER, "\n\n".join(parts))


def _section(chapter: Chapter, page: str) -> str:
    parts = [f"## {chapter.title}", f"{{doc}}`The chapter </{page}>` explains each step."]
    for version in chapter.versions:
        labels = "".join(f"(plain-{name})=\n" for name in version.names)
        parts += [f"{labels}### {' and '.join(f'`{name}`' for name in version.names)}"]
        parts += [version.summary, _code(version.code)]
    return "\n\n".join(parts)


def _code(text: str) -> str:
    return f"````python\n{text}\n````"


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
    if place := app.env.domaindata["std"]["anonlabels"].get(LABEL):
        module = as_module(read_chapters(_notebooks(app)))
        (app.outdir / f"{place[0]}.py").write_text(module, "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fill_the_page)
    app.connect("doctree-resolved", _link_docstrings)
    once_written(app, _write_the_file)
