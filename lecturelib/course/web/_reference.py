"""The reference: typeset its formulas, and link inline code such as ``ll.Alias`` to it."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.nodes import make_refnode

MENTION = re.compile(r"ll((?:\.\w+)+)(\(.*\))?", re.DOTALL)
FORMULA = re.compile(r"\$([^$]+)\$")
logger = logging.getLogger(__name__)


def _link_mentions(app: Sphinx, doctree: nodes.document, page: str) -> None:
    entries = app.env.domaindata["py"]["objects"]
    if not entries:
        return
    for code in list(doctree.findall(nodes.literal)):
        mention = MENTION.fullmatch(code.astext())
        if not mention or isinstance(code.parent, nodes.reference | nodes.title):
            continue
        name = "lecturelib" + mention[1]
        owner = entries.get(name.rpartition(".")[0])
        # An attribute that is set at run time is described in its class's entry.
        entry = entries.get(name) or (owner if owner and owner.objtype == "class" else None)
        if entry is None:
            logger.warning("%s is not in the reference", code.astext(), location=code)
            continue
        link = make_refnode(app.builder, page, entry.docname, entry.node_id, code.deepcopy())
        code.parent.replace(code, link)


def _typeset(app: Sphinx, what: str, name: str, thing: Any, options: Any, lines: list[str]) -> None:
    """Docstrings write ``$x$``, which reads better under ``??`` than reST's own form."""
    if name.startswith("lecturelib"):
        lines[:] = FORMULA.sub(r"\\ :math:`\1`\\ ", "\n".join(lines)).split("\n")


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx.ext.autodoc")
    app.connect("autodoc-process-docstring", _typeset, priority=600)  # after Napoleon
    app.connect("doctree-resolved", _link_mentions)
