"""Read back the text of a built page, for the slides and the printed book to draw on."""

from pathlib import Path

from bs4 import BeautifulSoup, Tag

from lecturelib.course.common._errors import CommandError


def article(path: Path) -> Tag:
    html = path.read_text("utf-8")
    start, end = html.find('<article class="bd-article"'), html.rfind("</article>")
    if start < 0:
        raise CommandError(f"{path.name} was not made with Jupyter Book's theme, which this needs")
    page = BeautifulSoup(html[start:end], "html.parser")
    for link in page.find_all("a", class_="headerlink"):
        link.decompose()
    for image in page.find_all("img"):
        del image["loading"]
    return page
