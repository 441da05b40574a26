"""The recorded demos on their chapters' pages, opened from file://."""

import pytest
from playwright.sync_api import expect

from lecturelib.demos import _catalog
from tests.course.editions import WHOLE


@pytest.fixture
def show(browser, site):
    contexts = []

    def show(name, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.goto((site / f"{WHOLE.demos[name].path.stem}.html").as_uri())
        return page.locator(f'figure[data-demo="{name}"]')

    yield show
    for context in contexts:
        context.close()


def changes_picture(figure, action):
    image = figure.locator("img")
    before = image.get_attribute("src")  # a frame's name is a hash of its content
    action()
    expect(image).not_to_have_attribute("src", before, timeout=30_000)
    assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 1500
    note = figure.locator(".ll-note").text_content()
    assert note and note in image.get_attribute("alt")


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(
            n, marks=[] if n in ("rejection", "adaptive_rejection", "field") else pytest.mark.slow
        )
        for n in _catalog.available()
    ],
)
def test_every_control_changes_the_picture_by_keyboard(show, name):
    figure = show(name)
    address = figure.page.url
    expect(figure.locator(".ll-control")).to_have_count(len(_catalog.load(name).controls()))
    for slider in figure.locator("input[type=range]").all():
        there, back = "ArrowLeft", "ArrowRight"
        if slider.input_value() == "0":
            there, back = back, there
        for key in (there, back):
            changes_picture(figure, lambda s=slider, key=key: s.press(key))
    for row in figure.locator(".ll-control:has([type=radio])").all():
        for key in ("ArrowRight", "ArrowLeft"):
            changes_picture(figure, lambda row=row, key=key: row.locator(":checked").press(key))
    for mark in figure.locator(".ll-mark").all():
        changes_picture(figure, lambda mark=mark: mark.press("Space"))
    for action in ("undo", "reset", "next", "back"):
        for button in figure.locator(f"[data-action={action}]").all():
            changes_picture(figure, lambda button=button: button.press("Enter"))
    assert figure.page.url == address


@pytest.mark.parametrize("width", [1280, 390])
def test_a_click_on_the_plot_toggles_the_nearest_point(show, width):
    figure = show("adaptive_rejection", viewport={"width": width, "height": 900})
    figure.locator("img").scroll_into_view_if_needed()
    mark = figure.locator(".ll-mark").nth(1)
    was, box = mark.is_checked(), mark.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] + 20
    changes_picture(figure, lambda: figure.page.mouse.click(x, y))
    assert mark.is_checked() != was


def test_a_phone_stacks_the_panels_and_updates_both(show):
    figure = show("rejection", viewport={"width": 390, "height": 844})
    figure.scroll_into_view_if_needed()
    figure.locator("img").evaluate("image => image.decode()")
    first, second = figure.locator("img"), figure.locator("canvas")
    assert second.bounding_box()["y"] >= first.bounding_box()["y"] + 280
    before = second.screenshot()
    changes_picture(figure, lambda: figure.locator("[type=range]").press("Home"))
    assert second.screenshot() != before


def test_two_demos_on_a_page_share_no_state(show):
    figure = show("rejection")
    other = figure.page.locator('figure[data-demo="normal_tail"] img')
    before = other.get_attribute("src")
    changes_picture(figure, lambda: figure.locator("[type=range]").press("Home"))
    expect(figure.locator(".ll-warning")).to_contain_text("C is too low")
    assert other.get_attribute("src") == before
