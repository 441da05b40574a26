"""Make concept questions answer on the page: each option becomes a ``<details>`` of its own."""

import re
from itertools import islice

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from lecturelib.course.model._questions import Item, Question

TITLE = re.compile(r"Question: (.+?)\.?")
SHAPE = [nodes.bullet_list, nodes.raw, nodes.bullet_list, nodes.raw]


def anchor(title: str) -> str:
    return nodes.make_id(f"question {title}")


def _convert_all(app: Sphinx, doctree: nodes.document) -> None:
    for lead in list(doctree.findall(nodes.strong)):
        stem, title = lead.parent, TITLE.fullmatch(lead.astext())
        if title is None or not stem.astext().startswith(lead.astext()):
            continue
        parts = list(islice(stem.findall(include_self=False, descend=False, siblings=True), 4))
        if list(map(type, parts)) != SHAPE or "<details" not in parts[1].astext():
            continue
        options, answers = ([item[0] for item in part.children if item] for part in parts[::2])
        question = Question(title[1], "", list(map(_item, options)), list(map(_item, answers)))
        if fault := question.fault:
            logging.getLogger(__name__).warning(f"{lead.astext()} {fault}", location=stem)
            continue
        box = nodes.admonition(classes=["ll-question"], ids=[anchor(title[1])])
        box += nodes.title("", f"Question: {title[1]}")
        box += nodes.paragraph("", "", *stem.children[stem.index(lead) + 1 :])
        for option, answer in zip(options, answers, strict=True):
            verdict = "ll-right" if _item(answer).is_right else "ll-wrong"
            box += _html(f'<details class="{verdict}" name="{box["ids"][0]}"><summary>')
            box += nodes.inline("", "", *option.children)
            box += _html("</summary>")
            box += nodes.paragraph("", "", *answer.children[_letter(answer)[0] + 1 :])
            box += _html("</details>")
        for part in parts:
            part.parent.remove(part)
        stem.parent.replace(stem, box)


def _letter(item: nodes.Node) -> tuple[int, str]:
    """The place and text of the bold letter that starts an item."""
    bold = ((i, c.astext()) for i, c in enumerate(item.children) if isinstance(c, nodes.strong))
    return next(bold, (0, ""))


def _item(node: nodes.Node) -> Item:
    letter = _letter(node)[1]
    return Item(letter, node.astext().removeprefix(letter))


def _html(text: str) -> nodes.raw:
    return nodes.raw("", text, format="html")


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _convert_all)
