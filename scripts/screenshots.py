"""Start Chromium, and photograph built pages in slices short enough to look at."""

from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from lecturelib.course.common._browser import launch
from scripts import decks

VIEWS = {"light": (1400, "light"), "dark": (1400, "dark"), "phone": (390, "light")}
SLICE = 1600

SETTLE = """async () => {
    if (window.MathJax?.startup) await MathJax.startup.promise;
    for (const box of document.querySelectorAll("article .toggle-hidden"))
        box.classList.remove("toggle-hidden");
    const images = [...document.querySelectorAll("article img")];
    for (const image of images) image.loading = "eager";
    await Promise.allSettled(images.map(image => image.decode()));
    await document.fonts.ready;
}"""


def settle(page: Page) -> None:
    """Open the solutions, and wait for the mathematics, the images and the fonts."""
    page.add_style_tag(content="*, ::before, ::after { transition: none !important }")
    page.evaluate(SETTLE)


def photograph(pages: list[Path], views: list[str], folder: Path) -> Iterator[Path]:
    if not views:
        return
    folder.mkdir(exist_ok=True)
    with sync_playwright() as playwright, launch(playwright) as browser:
        for path in pages:
            for view in views:
                for old in folder.glob(f"{path.stem}-{view}-[0-9][0-9].png"):
                    old.unlink()
                if view == "slides":
                    yield from _deck(browser, path.parent / "slides" / path.name, folder)
                    continue
                width, scheme = VIEWS[view]
                with browser.new_page(viewport={"width": width, "height": SLICE}) as page:
                    page.set_default_timeout(120_000)
                    page.emulate_media(color_scheme="dark" if scheme == "dark" else "light")
                    page.goto(path.as_uri())
                    settle(page)
                    yield from _slices(page, folder / f"{path.stem}-{view}")


def _deck(browser: Browser, path: Path, folder: Path) -> Iterator[Path]:
    if path.is_file():
        with browser.new_page() as page:
            page.set_default_timeout(120_000)
            decks.open_deck(page, path.as_uri())
            for fault in decks.overflowing(page):
                print(f"{path.name}: {fault}")
            yield from decks.sheets(page, folder / f"{path.stem}-slides")


def _slices(page: Page, stem: Path) -> Iterator[Path]:
    page.add_style_tag(content="#pst-back-to-top { display: none !important }")
    height = page.evaluate("document.documentElement.scrollHeight")
    for number, top in enumerate(range(0, height, SLICE - 100), start=1):  # The header hides some.
        page.evaluate("top => scrollTo({top, behavior: 'instant'})", top)
        path = Path(f"{stem}-{number:02}.png")
        page.screenshot(path=path)
        yield path
        if top + SLICE >= height:
            break
