"""Start a Chromium that is already on this machine."""

import os
import shutil

from playwright.sync_api import Browser, Error, Playwright

from lecturelib.course.common._errors import CommandError

USUAL = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
]
REMEDY = (
    "Put one on PATH, name one in LECTURELIB_CHROMIUM, "
    "or run: python -m playwright install chromium"
)


def launch(playwright: Playwright) -> Browser:
    """The Chromium in LECTURELIB_CHROMIUM, or in a usual place, or else Playwright's own."""
    named = os.environ.get("LECTURELIB_CHROMIUM")
    places = [named] if named else [*USUAL, playwright.chromium.executable_path]
    path = next(filter(None, map(shutil.which, places)), None)
    if path is None:
        raise CommandError(f"found no Chromium{f' at {named}' if named else ''}. {REMEDY}")
    quiet = ["--disable-background-networking", "--disable-component-update", "--no-pings"]
    try:  # With no graphics card, Chromium's imitation of one is slower than plain drawing.
        return playwright.chromium.launch(executable_path=path, args=[*quiet, "--disable-gpu"])
    except Error:
        raise CommandError(f"{path} did not start as a Chromium. {REMEDY}") from None
