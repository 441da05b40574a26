import os
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from lecturelib.course.common._browser import launch
from lecturelib.course.common._errors import CommandError


# Playwright keeps an event loop running in this thread, which must not outlive the module.
@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright)
        except CommandError as error:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))
        with chromium:
            yield chromium


@pytest.fixture(scope="session")
def site(request):
    """The folder of the built site, brought up to date; or the folder in LECTURELIB_SITE."""
    if folder := os.environ.get("LECTURELIB_SITE"):
        return Path(folder).resolve()
    return request.getfixturevalue("build") / "html"
