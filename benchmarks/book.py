"""How long the book takes to build, to load and to answer, and how large it is."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import Browser, sync_playwright

from benchmarks._race import seconds
from benchmarks._stopwatch import milliseconds
from benchmarks.live_page import there_and_back
from lecturelib.course.common._browser import launch
from lecturelib.course.model._book import Book

ROOT = Path(__file__).parents[1]
BOOK = Book(ROOT)
COMMAND = [sys.executable, "-m", "lecturelib.course"]


def build(folder: Path) -> float:
    command = [*COMMAND, "book", "--no-serve"]
    return seconds(lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True))


def first_load(browser: Browser, chapter: Path) -> int:
    addresses = set()
    with browser.new_page(viewport={"width": 1400, "height": 900}) as page:
        page.on("request", lambda request: addresses.add(urlsplit(request.url).path))
        page.goto(chapter.as_uri(), wait_until="networkidle")
    return sum(Path(url2pathname(address)).stat().st_size for address in addresses)


def answer(browser: Browser, site: Path, name: str) -> float:
    with browser.new_page() as page:
        chapter = site / f"{BOOK.demos[name].path.stem}.html"
        page.goto(chapter.as_uri(), wait_until="networkidle")
        box = f'[data-demo="{name}"]'
        page.locator(box).scroll_into_view_if_needed()
        page.wait_for_timeout(700)
        return statistics.median(milliseconds(page, box, key) for key in there_and_back(name) * 2)


def first_demo(browser: Browser) -> float:
    """From typing ``lecturelib present`` to a picture in a browser that is already open."""
    quiet = "import webbrowser; webbrowser.open = len; from lecturelib.course._cli import main"
    start = time.perf_counter()
    command = [sys.executable, "-c", f"{quiet}; main(['present'])"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout is not None
        try:
            words = server.stdout.readline().decode().split()
            with browser.new_page() as page:
                page.goto(next(word for word in words if word.startswith("http")))
                page.wait_for_selector("img.ll-image")
                return time.perf_counter() - start
        finally:
            server.terminate()


def report() -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name in ("book", "slides"):
            shutil.copytree(ROOT / name, folder / name)
        for name in ("_config.yml", "_toc.yml"):
            shutil.copy(ROOT / name, folder)
        cold = build(folder)
        chapter = folder / "book" / "06-rejection.ipynb"
        chapter.write_bytes(chapter.read_bytes().replace(b"## Summary", b"## In short"))
        edited = build(folder)

        site = folder / "_build" / "html"
        size = sum(path.stat().st_size for path in site.rglob("*") if path.is_file())
        with sync_playwright() as playwright, launch(playwright) as browser:
            load = max(first_load(browser, page) for page in site.glob("[0-9][0-9]-*.html"))
            slowest = max(answer(browser, site, name) for name in BOOK.demos)
            start = first_demo(browser)
    return [
        "| The book | Measured | Bar |",
        "|---|---|---|",
        f"| Cold build | {cold:.0f} s | 240 s |",
        f"| Build after a prose edit | {edited:.0f} s | 30 s |",
        f"| Size of the site | {size / 1e6:.0f} MB | 100 MB |",
        f"| First load of the heaviest chapter, uncompressed | {load / 1e6:.1f} MB | 3 MB |",
        f"| Key press to picture, slowest recorded demo | {slowest:.0f} ms | 50 ms |",
        f"| `lecturelib present` to its first demo | {start:.1f} s | 10 s |",
    ]
