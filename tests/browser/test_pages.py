"""Every page of the built site, as a reader with no network and no Python meets it."""

import json
import re
import runpy
import threading
import zipfile
from functools import partial
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import lecturelib as ll
from lecturelib import widgets
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._serve import listen
from lecturelib.course.common._sources import WHEEL
from lecturelib.course.notebooks._making import Maker
from lecturelib.course.web import _secrets
from lecturelib.demos import _catalog
from scripts.screenshots import settle
from tests.course.editions import WHOLE

ROOT = Path(__file__).parents[2]
BOOK = ROOT / "book"
SOURCES = [
    path
    for path in sorted(BOOK.rglob("*"))
    if path.suffix in (".md", ".ipynb") and ".ipynb_checkpoints" not in path.parts
]
PAGES = [path.relative_to(BOOK).with_suffix(".html").as_posix() for path in SOURCES]
CHAPTERS = [name for name in PAGES if name[0].isdigit()]

# TeX that MathJax skipped or refused, or that was never recognised as mathematics.
UNTYPESET = r"""() => {
    const article = document.querySelector("article");
    const prose = article.cloneNode(true);
    for (const part of prose.querySelectorAll("pre, code, script, mjx-container")) part.remove();
    const raw = prose.textContent.match(/.{0,30}(\$|\\[a-z]{3}).*/g) ?? [];
    return [
        ...article.querySelectorAll(".math:not(:has(mjx-container)), mjx-merror"),
        ...article.querySelectorAll("mjx-assistive-mml mtext[mathcolor=red]"),
    ].map(node => node.textContent).concat(raw);
}"""

# The inside of a formula is MathJax's markup and most of a page's elements. Leave axe a plain box.
BLANK_FORMULAS = """() => {
    const formulas = [...document.querySelectorAll("mjx-math")];
    const boxes = formulas.map(formula => formula.getBoundingClientRect());
    formulas.forEach((formula, i) => {
        formula.replaceChildren();
        formula.style.cssText = `width: ${boxes[i].width}px; height: ${boxes[i].height}px`;
    });
    for (const spoken of document.querySelectorAll("mjx-assistive-mml"))
        spoken.replaceChildren(spoken.textContent);
}"""


class Visit:
    """A tab that notes what it loads and what goes wrong, and lets nothing leave the site."""

    def __init__(self, page, root):
        self.page, self.root, self.loaded, self.faults = page, root, set(), []
        page.route(lambda url: not url.startswith(root), self._refuse)
        page.on("request", lambda request: self.loaded.add(request.url.partition("?")[0]))
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))

    def _refuse(self, route):
        self.faults.append(f"asked for {route.request.url}")
        route.abort()

    def open(self, name):
        self.page.goto(self.root + name)
        self.page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        self.page.evaluate("async () => { await document.fonts.ready }")
        return self.page


@pytest.fixture
def visit(browser, site):
    with browser.new_page(viewport={"width": 1400, "height": 900}) as page:
        visit = Visit(page, site.as_uri() + "/")
        yield visit
        assert visit.faults == []


def serious_violations(page, rules=None):
    options = {"resultTypes": ["violations"], "preload": False}  # Preloading fails on file://.
    if rules:
        options["runOnly"] = rules
    ours = {"include": ["article.bd-article"], "exclude": ["mjx-container"]}
    return [
        (violation["id"], node["html"][:150], node["failureSummary"])
        for violation in Axe().run(page, ours, options).response["violations"]
        for node in violation["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("name", PAGES)
def test_page_is_whole_and_light_offline(visit, name):
    page = visit.open(name)
    first_load = sum(Path(url2pathname(urlsplit(url).path)).stat().st_size for url in visit.loaded)
    assert first_load < 3e6 or name == "demos.html"  # That holds the read-outs of every demo.
    settle(page)
    assert page.evaluate(UNTYPESET) == []
    assert page.locator("[data-ll-demo]").count() == 0
    assert page.locator(".ll-question").count() == 3 * (name in CHAPTERS)
    assert page.locator("div.math[style*=font-size]").all_text_contents() == []  # All fit a laptop.
    assert page.evaluate("[...document.images].filter(i => !i.naturalWidth).map(i => i.src)") == []

    page.set_viewport_size({"width": 390, "height": 800})
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate("document.querySelector('article').scrollWidth") <= 390


ALWAYS_AUDITED = ("index", "06-", "homework/hw1", "which-method", "demos", "reading")


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(p, marks=[] if p.startswith(ALWAYS_AUDITED) else pytest.mark.slow)
        for p in PAGES
    ],
)
def test_page_is_accessible(visit, name):
    page = visit.open(name)
    settle(page)
    page.set_viewport_size({"width": 390, "height": 800})
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.evaluate(BLANK_FORMULAS)
    assert serious_violations(page) == []
    page.emulate_media(color_scheme="dark")
    page.wait_for_function("document.documentElement.dataset.theme === 'dark'")
    assert serious_violations(page, ["color-contrast", "link-in-text-block"]) == []


class Links(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.targets = {"", "top"}, set()
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.ids.add(attrs.get("id"))
        self.targets.update(attrs[key] for key in ("href", "src", "action") if attrs.get(key))


def test_every_link_is_relative_and_leads_somewhere(site):
    pages = {path: Links(path) for path in site.rglob("*.html") if "_static" not in path.parts}
    assert {site / name for name in PAGES} <= set(pages)
    pages[site / "demos.html"].ids.update(_catalog.available())
    broken = []
    for path, links in pages.items():
        for url in map(urlsplit, links.targets):
            if url.scheme in ("http", "https", "mailto", "data"):
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            found = target.is_relative_to(site) and target.is_file()
            if not found or (target in pages and unquote(url.fragment) not in pages[target].ids):
                broken.append((path.name, url.geturl()))
    assert broken == []


def test_site_works_under_a_sub_path(browser, site):
    with listen(site.parent, 0) as server, browser.new_page() as page:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            visit = Visit(page, f"http://127.0.0.1:{server.server_port}/{site.name}/")
            visit.open("")
            visit.open("06-rejection.html")
            line = page.locator(".ll-command").inner_text()
            assert line.startswith(f"%pip install {visit.root}lecturelib-")
            assert page.request.get(line.split()[-1]).ok
            settle(page)
            assert page.evaluate(UNTYPESET) == []
            picture = page.locator(".ll-demo img").first
            before = picture.get_attribute("src")
            page.locator(".ll-demo input[type=range]").first.press("Home")
            page.wait_for_selector(f".ll-demo img[src='{before}']", state="detached")
            visit.open("search.html?q=envelope")
            page.wait_for_selector("ul.search a[href*='06-rejection']")
        finally:
            server.shutdown()
        assert visit.faults == []


def test_site_is_under_100_megabytes(site):
    assert sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) < 100e6


def test_downloads_are_the_students_notebooks(site):
    made = Maker(WHOLE).folder()
    for source, name in zip(SOURCES, PAGES, strict=True):
        file = source.relative_to(BOOK).as_posix()
        assert (site / "_sources" / file).read_bytes() == made[file]
        assert any(link.endswith(f"_sources/{file}") for link in Links(site / name).targets)


def test_a_notebook_is_saved_with_the_address_of_the_site_in_its_install_line(browser, site):
    with listen(site, 0) as server, browser.new_page() as page:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        root = f"http://127.0.0.1:{server.server_port}/"
        page.goto(f"{root}homework/hw1.html")
        page.locator(".dropdown-download-buttons > button").click()
        with page.expect_download() as download:
            page.get_by_role("link", name=".ipynb").click()
        notebook = json.loads(download.value.path().read_bytes())
        server.shutdown()
    assert download.value.suggested_filename == "hw1.ipynb"
    assert "".join(notebook["cells"][1]["source"]).endswith(f"`%pip install {root}{WHEEL}`")


@pytest.mark.parametrize("chapter", WHOLE.chapters, ids=lambda page: page.path.stem)
def test_a_notebook_numbers_its_boxes_as_its_page_does(site, chapter):
    html = (site / f"{chapter.path.stem}.html").read_text("utf-8")
    notebook = (site / "_sources" / chapter.path.name).read_text("utf-8")
    on_the_page = re.findall(r'<span class="caption-number">(\w+ \d+\.\d+)', html)
    assert on_the_page == re.findall(r'"\*\*((?!Figure)\w+ \d+\.\d+)', notebook) != []


def test_no_homework_solution_is_published(site):
    def lines(paths):
        cells = [cell for path in paths for cell in json.loads(path.read_bytes())["cells"]]
        return ["".join(cell["source"]) for cell in cells]

    hidden = re.compile(r"BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)END (?:SOLUTION|HIDDEN TESTS)", re.S)
    sources = lines((ROOT / "homework").rglob("*.ipynb"))
    blocks = [block for source in sources for block in hidden.findall(source)]
    # A one-line answer may well stand in a chapter too, so look for whole answers of some length.
    answers = {text for block in blocks if len(text := re.sub(r"[\s#=]", "", block)) > 80}
    assert answers
    published = lines(site.rglob("*.ipynb"))
    published += [re.sub("<[^>]*>", "", (site / name).read_text("utf-8")) for name in PAGES]
    with zipfile.ZipFile(next(site.glob("*.whl"))) as wheel:
        published += lines(
            p for p in map(partial(zipfile.Path, wheel), wheel.namelist()) if p.suffix == ".ipynb"
        )
    assert not any(map(hidden.search, published))
    assert not [p for p in site.rglob("*") if p.stem in ("grades", "feedback", "docs", "README")]
    text = re.sub(r"[\s#=]", "", "".join(published))
    assert [answer for answer in answers if answer in text] == []


def test_reference_has_every_public_name_and_its_source(site):
    reference = Links(site / "reference.html")
    names = [*ll.__all__, *(f"demos.{name}" for name in ll.demos.__all__)]
    names += [f"plots.{name}" for name in ll.plots.__all__ if not name.isupper()]
    names += [f"widgets.{name}" for name in widgets.__all__]
    assert [name for name in names if f"lecturelib.{name}" not in reference.ids] == []
    sources = {link.partition("#")[2] for link in reference.targets if "_modules/" in link}
    assert [name for name in names if name.rpartition(".")[2] not in sources] == []


def test_the_reference_leads_to_a_plain_version_that_can_be_downloaded(visit, site):
    page = visit.open("reference.html")
    entry = page.locator("dl:has(> [id='lecturelib.permutation'])")
    entry.locator("p", has_text="Plain version").get_by_role("link").click()
    page.wait_for_url("**/algorithms.html#plain-permutation")
    expect(page.locator("pre", has_text="def permutation(")).to_be_in_viewport()

    link = page.get_by_role("link", name="Download them all")
    assert link.get_attribute("download") is not None
    file = runpy.run_path(str(site / link.get_attribute("href")))
    assert list(file["permutation"](9, np.random.default_rng(1))) == list(ll.permutation(9, rng=1))


@pytest.mark.parametrize("name", CHAPTERS)
def test_chapter_and_its_boxes_carry_the_number_of_its_file(site, name):
    html = (site / name).read_text(encoding="utf-8")
    numbers = re.findall(r'<h1><span class="section-number">(\d+)\.', html)
    boxes = re.findall(r'<span class="caption-number">\w+ (\d+)\.\d+', html)
    assert len(numbers) == 1 and boxes
    assert set(numbers + boxes) == {str(int(name[:2]))}


def test_solution_opens_by_keyboard_and_menu_opens_on_a_phone(visit):
    visit.page.set_viewport_size({"width": 390, "height": 800})
    page = visit.open("06-rejection.html")
    solution = page.locator(".solution").first
    assert not solution.locator("section").is_visible()
    solution.locator("button.toggle-button").press("Enter")
    solution.locator("section").wait_for()
    page.locator(".primary-toggle:visible").click()
    page.get_by_role("link", name="All demos").first.click()
    page.wait_for_url("**/demos.html")


def test_a_question_explains_the_option_that_is_picked(visit):
    question = visit.open("06-rejection.html").locator(".ll-question").first
    answers = question.locator("details p:visible")
    assert answers.count() == 0
    for kind, verdict in [("wrong", "No."), ("right", "Right.")]:
        question.locator(f".ll-{kind} summary").first.press("Enter")
        assert answers.inner_text().startswith(verdict)


def test_no_solution_to_an_assigned_exercise_is_published(site):
    files = sorted((ROOT / "homework" / "exercises").glob("*.md"))
    lines = {line for path in files for line in path.read_text("utf-8").splitlines()}
    sentences = {line for line in lines if len(line) > 120}
    published = [*site.glob("_sources/*.ipynb"), *site.glob("slides/*"), *ROOT.glob("slides/*")]
    text = "".join(path.read_text("utf-8") for path in published).replace("\\\\", "\\")
    assert len(sentences) > 50 and [line for line in sentences if line in text] == []
    with pytest.raises(CommandError, match="solutions of assigned exercises"):
        _secrets.check(files[0].name, files[0].read_bytes())


def shown(page):
    return [figure.get_attribute("data-demo") for figure in page.locator(".ll-demo:visible").all()]


def test_gallery_shows_one_demo_at_a_time_in_chapter_order(visit):
    names = list(WHOLE.demos)
    page = visit.open("demos.html")
    for name in names:
        assert shown(page) == [name]
        page.locator(".ll-chooser").get_by_text("Next").dispatch_event("click")
    assert shown(page) == names[:1]
    page.locator(".ll-chooser select").select_option(names[-1])
    page.reload()
    assert shown(page) == names[-1:]


@pytest.mark.parametrize(("width", "height"), [(1920, 1080), (1024, 768)])
def test_gallery_fills_a_projector_and_changes_demo_there(visit, width, height):
    names = list(WHOLE.demos)
    visit.page.set_viewport_size({"width": width, "height": height})
    page = visit.open("demos.html")
    page.locator(".ll-fullscreen:visible").click()
    page.wait_for_function("document.fullscreenElement")
    page.locator(".ll-chooser").get_by_text("Next").click()
    for name in [*names[1:], names[0]]:
        assert shown(page) == [name]
        size = page.locator(".ll-full").evaluate("one => [one.scrollWidth, one.scrollHeight]")
        assert size == [width, height], name
        page.keyboard.press("PageDown")
    page.get_by_role("button", name="Close").click()
    page.wait_for_function("!document.fullscreenElement && !document.querySelector('.ll-full')")


def test_gallery_shows_every_demo_without_javascript(browser, site):
    with browser.new_page(java_script_enabled=False) as page:
        page.goto((site / "demos.html").as_uri())
        assert shown(page) == list(WHOLE.demos)
        assert not page.locator(".ll-chooser").is_visible()
