"""Captions and images: a paragraph that starts **Figure 6.1.** describes the cell before it."""

import re
from html import escape
from pathlib import Path

from docutils import nodes
from PIL import Image
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

LABEL = re.compile(r"Figure (\w+\.)?\d+\.")


class Plot(nodes.image):
    """An image whose size is declared, so that it can load late without moving the text."""


def _caption_figures(app: Sphinx, doctree: nodes.document) -> None:
    for cell in list(doctree.findall(nodes.container)):
        if "cell" not in cell["classes"]:
            continue
        caption = cell.next_node(descend=False, siblings=True)
        described = isinstance(caption, nodes.paragraph) and LABEL.match(caption.astext())
        if described:
            caption["classes"].append("ll-caption")
        for image in list(cell.findall(nodes.image)):
            image["alt"] = _spoken(caption) if described else "A plot drawn by the code above"
            _lighten(app, image)


def _spoken(caption: nodes.Node) -> str:
    """The caption without TeX's punctuation, which a screen reader would spell out."""
    return " ".join(re.sub(r"\\[,;!]|[\\{}]", " ", caption.astext()).split())


def _lighten(app: Sphinx, image: nodes.image) -> None:
    """Store a PNG as lossless WebP, which takes about half the room."""
    path = Path(app.env.relfn2path(image["uri"])[1])
    if path.suffix != ".png" or app.builder.format != "html":
        return
    with Image.open(app.srcdir / path) as picture:
        picture.save((app.srcdir / path).with_suffix(".webp"), lossless=True, method=1, quality=0)
        width = int(re.sub(r"\D.*", "", str(image.get("width", picture.width))))
        size = (width, round(width * picture.height / picture.width))
    uri = image["uri"].removesuffix(".png") + ".webp"
    image.parent.replace(image, Plot(uri=uri, alt=image["alt"], size=size))


def _write_plot(writer: HTML5Translator, plot: Plot) -> None:
    source = f"{writer.builder.imgpath}/{writer.builder.images[plot['uri']]}"
    width, height = plot["size"]
    writer.body.append(
        f'<img src="{escape(source)}" alt="{escape(plot["alt"])}" '
        f'width="{width}" height="{height}" loading="lazy">'
    )
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_node(Plot, html=(_write_plot, None))
    app.connect("doctree-read", _caption_figures, priority=400)  # Before images are collected.
