"""Join the built pages into one, with the solutions and the questions' answers at the back."""

import copy
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from jinja2 import Template
from sphinx import addnodes
from sphinx.application import Sphinx

from lecturelib.course.building._article import article
from lecturelib.course.building._cover import cover


@dataclass
class Entry:
    """A line of the contents. Level 0 is a part, 1 a page and 2 a section."""

    level: int
    html: str
    text: str
    anchor: str


def join(app: Sphinx) -> tuple[str, list[Entry]]:
    """The HTML of the volume, to lie at the root of the site, and its contents."""
    order = [(part, name) for part, name in _walk(app, app.config.root_doc, "")]
    pages = {f"{name}.html": article(app.outdir / f"{name}.html") for _, name in order}
    pages = {name: page for name, page in pages.items() if not page.select_one(".ll-gallery")}
    prefixes = {name: f"p{number}" for number, name in enumerate(pages)}
    contents, texts, back, current = [], [], [], ""
    for part, name in ((part, f"{name}.html") for part, name in order):
        if name not in pages:
            continue
        page, prefix = pages[name], prefixes[name]
        _relink(page, name, prefixes)
        if part and part != current:
            contents.append(Entry(0, escape(current := part), part, prefix))
        entries = list(_headings(page, prefix))
        contents += entries
        if answers := "".join(_take_answers(page)):
            back.append((entries[0].html, answers))
        texts.append((prefix, str(page)))
    if back:
        contents.append(Entry(0, "Solutions", "Solutions", "solutions"))
    front = (app.outdir / f"{app.config.root_doc}.html").read_text("utf-8")
    template = Template(Path(__file__).with_name("volume.html").read_text("utf-8"), autoescape=True)
    sheets = re.findall(r'href="(?:\.\./)*(_static/[^"]*\.css)', front)
    html = template.render(
        config=app.config,
        cover=cover(app, "_static"),
        sheets=sheets,
        contents=contents,
        texts=texts,
        back=back,
    )
    return html, contents


def _walk(app: Sphinx, name: str, part: str) -> Iterator[tuple[str, str]]:
    """Each page in reading order, with the title of its part."""
    yield part, name
    for tree in app.env.tocs[name].findall(addnodes.toctree):
        for child in tree["includefiles"]:
            yield from _walk(app, child, tree.get("caption") or part)


def _relink(page: Tag, name: str, prefixes: dict[str, str]) -> None:
    """Make ids unique and links internal. A link to what is not printed becomes plain text."""

    def place(url: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(name), url)) if url else name

    for tag in page.find_all(id=True):
        if tag["id"] != "proof":  # The style sheet knows a proof by it.
            tag["id"] = f"{prefixes[name]}-{tag['id']}"
    for tag in page.find_all("img", src=re.compile(r"^(?!\w+:)")):
        tag["src"] = place(str(tag["src"]))
    for link in page.find_all("a", href=re.compile(r"^(?!\w+:)")):
        url = urlsplit(str(link["href"]))
        if prefix := prefixes.get(place(unquote(url.path))):
            link["href"] = f"#{prefix}-{url.fragment}" if url.fragment else f"#{prefix}"
        else:
            link.unwrap()


def _headings(page: Tag, prefix: str) -> Iterator[Entry]:
    for number, heading in enumerate(page.select("section > :is(h1, h2)")):
        shown = copy.copy(heading)
        for link in shown.find_all("a"):
            link.unwrap()
        heading["id"] = anchor = f"{prefix}.{number}"
        text = re.sub(r"\\[()]|\\", "", heading.get_text())
        yield Entry(int(heading.name[1]), shown.decode_contents(), text, anchor)


def _take_answers(page: Tag) -> Iterator[str]:
    """Take each answer out of the page, and leave a line that says where it went."""
    for box in page.select(".ll-question, div.solution[id]"):
        if "solution" in box["class"]:
            box.insert_before(_pointer("Solution", box["id"]))
            yield str(box.extract())
        else:
            answer = copy.copy(box)
            answer["id"] = f"{box['id']}-answer"
            for option in answer.find_all("details"):
                option.attrs.update(open="", name="")
            box.append(_pointer("Answer", answer["id"]))
            yield str(answer)


def _pointer(word: str, anchor: object) -> Tag:
    link = f'<a class="ll-page" href="#{escape(str(anchor))}"></a>'
    return BeautifulSoup(f'<p class="ll-pointer">{word} on page {link}</p>', "html.parser")
