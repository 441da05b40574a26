"""Link from the top of a page to a file that goes with it, such as its slides."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri


def link_under_title(app: Sphinx, tree: nodes.document, page: str, text: str, file: str) -> None:
    if (title := tree.next_node(nodes.title)) and app.builder.format == "html":
        address = relative_uri(app.builder.get_target_uri(page), file)
        link = nodes.reference("", text, refuri=address)
        line = nodes.paragraph("", "", link, classes=["ll-companion"])
        title.parent.insert(title.parent.index(title) + 1, line)
