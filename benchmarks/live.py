"""Key press to new picture in Chromium: each live demo against the same figure under interact."""

import statistics
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks._stopwatch import milliseconds
from benchmarks.live_page import there_and_back
from lecturelib.course.common._browser import launch
from lecturelib.course.live._present import showing
from lecturelib.demos import _catalog

BAR = 0.25
ROUNDS = 14
CELL = f"""import sys; sys.path.insert(0, {str(Path(__file__).parents[1])!r})
from benchmarks._stopwatch import milliseconds
from benchmarks.live_page import page
page()"""


def race(page: Page, name: str) -> list[float]:
    keys = there_and_back(name)
    boxes = [f".ours-{name}", f".peer-{name}"]
    page.select_option("select", name)
    for box in boxes:
        page.wait_for_selector(f"{box} img")
    laps = [[milliseconds(page, box, keys[k % 2]) for box in boxes] for k in range(ROUNDS + 2)]
    return [statistics.median(column) for column in zip(*laps[2:], strict=True)]


def report() -> list[str]:
    lines = [f"| Live demo | Ours | `interact` | Ratio (bar {BAR}) |", "|---|---|---|---|"]
    with showing(CELL, None) as server, sync_playwright() as tool, launch(tool) as browser:
        page = browser.new_page(viewport={"width": 1000, "height": 1400})
        page.goto(server.address)
        for name in _catalog.available():
            ours, peer = race(page, name)
            verdict = "" if ours / peer <= BAR else " **missed**"
            lines.append(
                f"| `{name}` | {ours:.0f} ms | {peer:.0f} ms | {ours / peer:.2f}{verdict} |"
            )
    return lines
