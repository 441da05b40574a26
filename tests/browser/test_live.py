"""The live demos in a real JupyterLab and a real Voilà, started by our own commands."""

from contextlib import suppress
from urllib.parse import urlsplit

import nbformat
import psutil
import pytest
from playwright.sync_api import expect

from lecturelib.demos import _catalog
from tests.course.editions import WHOLE
from tests.servers import running

PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)

# A new window size takes a moment to reach the layout, so this is waited for and not read once.
FITS = """([width, height]) => {
    const box = name => document.querySelector(name).getBoundingClientRect();
    return box(".ll-projector").height === height
        && box(".ll-image").width > 0.7 * width
        && box(".ll-live .ll-note").bottom <= height;
}"""


def open_page(browser, address, **viewport):
    page = browser.new_page(viewport=viewport or {"width": 1400, "height": 1800})
    page.set_default_timeout(PATIENCE)
    origin = address.split("?")[0].split("/lab")[0].rstrip("/")
    page.outside = []

    def only_ours(route):
        page.outside.append(route.request.url)
        route.abort()

    page.route(lambda url: url.startswith("http") and not url.startswith(origin), only_ours)
    page.goto(address)
    return page


def changes_picture(demo, action):
    image = demo.locator("img.ll-image")
    before = image.screenshot()
    source = image.get_attribute("src")
    action()
    expect(image).not_to_have_attribute("src", source)
    image.evaluate("image => image.decode().catch(() => {})")
    assert image.screenshot() != before


def assert_private(browser, address):
    """The server listens on the loopback address alone, and wants its token."""
    port = urlsplit(address).port
    sockets = []
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):  # One that has just ended has no sockets.
            sockets += child.net_connections()
    assert {c.laddr.ip for c in sockets if c.laddr.port == port} == {"127.0.0.1"}
    with browser.new_context() as stranger:
        assert "/login" in stranger.request.get(address.split("?")[0]).url


def test_jupyterlab_shows_boxes_moves_c_and_takes_a_hull_point(browser, tmp_path):
    cells = [
        nbformat.v4.new_markdown_cell("```{prf:theorem} Boxed\n$x^2 \\ge 0$\n```"),
        nbformat.v4.new_code_cell("import lecturelib as ll\nll.demos.rejection()"),
        nbformat.v4.new_code_cell("ll.demos.adaptive_rejection()"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3"}
    (tmp_path / "work").mkdir()
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / "work" / "index.ipynb")  # stands, as a student's file

    with running("lab", "work", folder=tmp_path) as server:
        assert_private(browser, server.address)
        with open_page(browser, server.address) as page:
            expect(page.locator(".myst")).to_contain_text("Boxed")
            expect(page.locator(".myst")).not_to_contain_text("prf:")
            expect(page.locator("#jp-main-statusbar")).to_contain_text("Idle")
            page.get_by_role("menuitem", name="Run", exact=True).click()
            page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
            expect(page.locator("img.ll-image")).to_have_count(2)
            rejection, hull = page.locator(".ll-live").all()

            changes_picture(rejection, lambda: rejection.locator(".noUi-handle").press("ArrowLeft"))
            expect(rejection.locator(".widget-readout")).to_have_text("2.18")
            image = hull.locator("img.ll-image")
            box = image.bounding_box()
            spot = {"x": 0.31 * box["width"], "y": 0.5 * box["height"]}
            changes_picture(hull, lambda: image.click(position=spot))
    assert server.last_words.strip() == "lecturelib: stopped."


@pytest.fixture(scope="module")
def projector(browser, tmp_path_factory):
    with running("present", folder=tmp_path_factory.mktemp("present")) as server:
        assert_private(browser, server.address)
        with open_page(browser, server.address, width=1920, height=1080) as page:
            page.wait_for_selector("img.ll-image")
            yield page
            assert page.outside == []
    assert server.last_words.strip() == "lecturelib: stopped."


def choose(page, name):
    demo = _catalog.load(name)
    page.select_option(".ll-bar select", label=f"{WHOLE.demos[name].number}. {demo.title}")
    expect(page.locator(".ll-title")).to_have_text(demo.title, use_inner_text=False)
    return page.locator(".ll-live")


def test_every_demo_comes_in_order_fits_both_projectors_and_takes_the_arrow_keys(projector):
    page = projector
    for demo in map(_catalog.load, WHOLE.demos):
        expect(page.locator(".ll-title .widget-html-content")).to_have_text(demo.title)
        expect(page.locator(".ll-control")).to_have_count(len(demo.controls()))
        for width, height in [(1024, 768), (1920, 1080)]:
            page.set_viewport_size({"width": width, "height": height})
            page.wait_for_function(FITS, arg=[width, height])
        sliders = [control for control in demo.controls() if hasattr(control, "step")]
        key = (
            "ArrowRight" if sliders and sliders[0].default == sliders[0].values[0] else "ArrowLeft"
        )
        changes_picture(page, lambda key=key: page.keyboard.press(key))
        page.keyboard.press("PageDown")
    assert "Chooser" not in page.locator("body").inner_text()


def test_a_fast_drag_ends_on_its_last_value_with_no_backlog(projector):
    demo = choose(projector, "rejection")
    demo.locator("img.ll-image").evaluate(
        "image => { window.pictures = 0; new MutationObserver(() => pictures++)"
        ".observe(image, {attributeFilter: ['src']}) }"
    )
    demo.locator(".noUi-handle").evaluate(
        """async handle => { for (let k = 0; k < 120; k++) {
            handle.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft"}));
            await new Promise(done => setTimeout(done, 1));
        }}"""
    )
    expect(demo.locator(".ll-values")).to_contain_text("250.7%")  # 1/(κC) at C = 0.5
    assert projector.evaluate("pictures") < 43  # of the 85 values passed


def test_a_density_typed_in_class_is_drawn_and_a_typo_is_explained(projector):
    demo = choose(projector, "rejection")
    entry = projector.locator(".ll-bar input")
    entry.fill("3x² on [0, 1]")
    entry.press("Enter")
    expect(demo.locator(".ll-value").first).to_have_text("Best C 3")
    expect(projector.locator(".ll-reading")).to_have_text("Density: 3·x² on (0, 1)")
    entry.fill("<b>3x")
    entry.press("Enter")
    expect(projector.locator(".ll-message")).to_contain_text("'<b>3x' is not a formula")
    expect(projector.locator("img.ll-image")).to_have_count(0)
    entry.fill("")
    entry.press("Enter")
    expect(demo.locator(".ll-value").first).to_contain_text("1.88")
