"""Print the volume with Chromium: once to learn its page numbers, and once with them filled in."""

import io
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from playwright.sync_api import Error, Page, sync_playwright
from pypdf import PdfReader, PdfWriter
from sphinx.application import Sphinx

from lecturelib.course.building._cover import cover
from lecturelib.course.common._browser import launch
from lecturelib.course.common._errors import CommandError
from lecturelib.course.printed._volume import Entry, join

TEXT_WIDTH = 657  # pixels of an A4 page between the margins of print.css
FOOTER = (
    '<div style="width: 100%; text-align: center; font: 8pt sans-serif" class="pageNumber"></div>'
)
READY = """async () => {
    await MathJax.startup.promise;
    await document.fonts.ready;
    await Promise.all([...document.images].map(image => image.complete || image.decode()));
    for (const spoken of document.querySelectorAll("mjx-assistive-mml")) spoken.remove();
}"""
NUMBER = """pages => [...document.querySelectorAll("a.ll-page")].map(link => {
    const anchor = decodeURIComponent(link.hash.slice(1));
    link.textContent = pages[anchor];
    return anchor;
})"""


def check_for_a_browser() -> None:
    with sync_playwright() as playwright, launch(playwright):
        pass


def write(app: Sphinx, target: Path) -> None:
    print("Printing the PDF...", flush=True)
    html, contents = join(app)
    volume = target.with_name(".volume.html")
    volume.write_text(html, "utf-8")
    try:
        with sync_playwright() as playwright, launch(playwright) as browser:
            page = browser.new_page(viewport={"width": TEXT_WIDTH, "height": 1000})
            page.emulate_media(media="print")
            page.goto(volume.as_uri(), timeout=0)
            page.evaluate(READY)
            numbers = _page_numbers(_print(page))
            printed = page.evaluate(NUMBER, numbers)
            book = _print(page)
    except Error as error:
        raise CommandError(f"Chromium could not print the book: {error.message}") from None
    finally:
        volume.unlink()
    # An empty anchor at a page break can fall on either side, which matters only if it is printed.
    final = _page_numbers(book)
    if any(final[anchor] != numbers[anchor] for anchor in printed):
        raise CommandError("the PDF's pages moved when their numbers were filled in")
    writer = _with_bookmarks(book, contents, numbers)
    writer.metadata = {"/Title": app.config.html_title, "/Author": cover(app, "")["author"]}
    writer.write(str(target))


def _print(page: Page) -> PdfReader:
    pdf = page.pdf(
        format="A4",
        print_background=True,
        display_header_footer=True,
        header_template="<span></span>",
        footer_template=FOOTER,
    )
    return PdfReader(io.BytesIO(pdf))


def _page_numbers(book: PdfReader) -> dict[str, int]:
    """Chromium names a destination for each id that a link leads to."""
    return {
        unquote(name.removeprefix("/")): (book.get_destination_page_number(place) or 0) + 1
        for name, place in book.named_destinations.items()
    }


def _with_bookmarks(book: PdfReader, contents: list[Entry], numbers: dict[str, int]) -> PdfWriter:
    writer = PdfWriter(book, incremental=True)
    above: list[tuple[int, Any]] = [(-1, None)]
    for entry in contents:
        above = [(level, mark) for level, mark in above if level < entry.level]
        number, unfolded = numbers[entry.anchor] - 1, entry.level == 0
        mark = writer.add_outline_item(
            title=entry.text, page_number=number, parent=above[-1][1], is_open=unfolded
        )
        above.append((entry.level, mark))
    writer.page_mode = "/UseOutlines"
    return writer
