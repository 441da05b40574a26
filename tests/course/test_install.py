"""Install the wheel into an empty environment, and use it from an empty folder."""

import csv
import os
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from bs4 import BeautifulSoup
from PIL import Image

from tests.course.editions import add_chapter, edit
from tests.course.grade.tiny_set import write_set
from tests.course.own_book import OWN_DEMO, OWN_DENSITY, write_book
from tests.servers import running

ROOT = Path(__file__).parents[2]


def call(*command, folder):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_under(folder):
    paths = (p for p in folder.rglob("*") if p.is_file() and "__pycache__" not in p.parts)
    return {path: path.stat().st_mtime_ns for path in paths}


def install(home, *requirements):
    """A new environment with these and what they declare, from the package index."""
    venv.create(home)
    command = [sys.executable, "-m", "uv", "pip", "install", "--python", home, *requirements]
    done = subprocess.run(command, capture_output=True, text=True)
    if "Failed to fetch" in done.stderr and not os.environ.get("CI"):
        pytest.skip("the package index cannot be reached")
    assert done.returncode == 0, done.stderr
    return home


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, folder=ROOT)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def environment(wheel):
    home = install(wheel.parent / "env", f"{wheel}[all]", "-c", ROOT / "requirements.txt")
    packages = next(home.glob("lib/*/site-packages")) / "lecturelib"
    before = files_under(packages)
    yield home
    assert files_under(packages) == before


def test_the_library_and_a_demo_come_from_the_wheel(environment, tmp_path):
    code = """
import lecturelib as ll
from scipy import stats
print(ll.__file__)
ll.demos.rejection()._repr_mimebundle_()
ll.check_sampler(ll.box_muller, stats.norm(), rng=1).require()
"""
    assert call(environment / "bin/python", "-c", code, folder=tmp_path).startswith(
        str(environment)
    )


@pytest.mark.slow
def test_lab_copies_the_book_and_grade_marks_its_homework(environment, tmp_path):
    command = environment / "bin/lecturelib"
    call(command, "lab", "mine", "--no-serve", folder=tmp_path)
    copies = {path.relative_to(tmp_path / "mine") for path in tmp_path.glob("mine/**/*.ipynb")}
    assert copies == {page.relative_to(ROOT / "book") for page in ROOT.glob("book/**/*.ipynb")}

    (tmp_path / "in").mkdir()
    shutil.copy(tmp_path / "mine/homework/hw1.ipynb", tmp_path / "in/blank.ipynb")
    shutil.copy(next((ROOT / "homework").rglob("hw1.ipynb")), tmp_path / "in/solved.ipynb")
    call(
        command,
        "grade",
        "hw1",
        "in",
        "--source",
        ROOT / "homework",
        "--out",
        "out",
        folder=tmp_path,
    )
    with open(tmp_path / "out/grades.csv", encoding="utf-8-sig") as sheet:
        rows = {row["student"]: row for row in csv.DictReader(sheet)}
    assert float(rows["blank"]["score"]) == 0
    assert float(rows["solved"]["score"]) == float(rows["solved"]["max_score"]) > 0


def test_release_needs_nothing_but_the_wheel(environment, tmp_path):
    write_set(tmp_path / "homework")
    call(environment / "bin/lecturelib", "release", "tiny", folder=tmp_path)
    assert "YOUR CODE HERE" in (tmp_path / "release/tiny.ipynb").read_text("utf-8")


def fetch(address):
    with build_opener(ProxyHandler({}), HTTPCookieProcessor()).open(address, timeout=120) as reply:
        return reply.read().decode()


def disabled_extensions(page):
    return page.partition('"disabledExtensions": [')[2].partition("]")[0]


@pytest.mark.parametrize(
    "name, expected", [("lab", "JupyterLab"), ("present", "ll-projector")], ids=["lab", "present"]
)
@pytest.mark.slow
def test_the_jupyter_servers_answer(environment, tmp_path, name, expected):
    with running(name, folder=tmp_path, command=[environment / "bin/lecturelib"]) as server:
        page = fetch(server.address)
    assert expected in page
    assert name != "lab" or '"@jupyter/nbgrader:menu"' in disabled_extensions(page)
    assert name == "lab" or "application/vnd.jupyter.widget-view+json" in page


@pytest.mark.slow
def test_book_builds_and_serves_the_shipped_sources(environment, tmp_path):
    if (cache := ROOT / "_build").is_dir():  # recording every demo again would take minutes
        shutil.copytree(cache, tmp_path / "_build", ignore=shutil.ignore_patterns("html"))
    with running("book", folder=tmp_path, command=[environment / "bin/lecturelib"]) as server:
        assert 'data-demo="rejection"' in fetch(f"{server.address}06-rejection.html")


def test_the_manuals_own_book_builds_and_carries_the_same_wheel(environment, wheel, tmp_path):
    write_book(tmp_path, OWN_DEMO, OWN_DENSITY)
    call(environment / "bin/jupyter-book", "build", ".", "-W", folder=tmp_path)
    site = tmp_path / "_build" / "html"
    page = (site / "maximum.html").read_text(encoding="utf-8")
    assert 'data-demo="maximum"' in page and 'data-demo="rejection"' in page
    assert sorted(len(list(f.glob("*.webp"))) for f in site.glob("_demos/*")) == [8, 91]
    with zipfile.ZipFile(wheel) as ours, zipfile.ZipFile(site / wheel.name) as theirs:
        assert sorted(ours.namelist()) == sorted(theirs.namelist())


def test_an_edition_from_the_wheel_builds_and_its_own_wheel_gives_its_notebooks(
    environment, tmp_path
):
    command, course = environment / "bin/lecturelib", tmp_path / "course"
    call(command, "new", "course", "--chapters", "9", "--title", 'A "<b>" title', folder=tmp_path)
    own = "# Mine\n\nSee [Chapter 9](09-recipes.ipynb) and {prf:ref}`thm-rejection`."
    add_chapter(course, own, before="09-recipes")
    edit(course / "_config.yml", "author: the lecturelib authors", "author: <i>\nlogo: logo.png")
    edit(course / "_toc.yml", "- file: book/reference", "")  # It takes long to build.
    Image.new("RGB", (8, 8)).save(course / "logo.png")
    call(environment / "bin/jupyter-book", "build", ".", "-W", folder=course)

    site = course / "_build" / "html"
    mine, chapter, deck = (
        BeautifulSoup((site / f"{name}.html").read_bytes(), "html.parser")
        for name in ("mine", "09-recipes", "slides/09-recipes")
    )
    assert "See Chapter 2 and the theorem “Rejection is exact” in the chapter" in mine.article.text
    numbered = r"(?:Figure|Theorem|Algorithm|Exercise|Chapter) (\d+)"
    assert set(re.findall(numbered, chapter.article.text + deck.text)) == {"2"}
    assert [p.text for p in deck.select(".ll-book")] == ['A "<b>" title', "<i>"]
    assert chapter.select_one(".logo__image")["alt"].startswith('A "<b>" title')
    assert (site / "slides" / deck.select_one(".ll-logo")["src"]).is_file()
    assert [path.name for path in site.glob("_demos/*")] == ["shuffle"]
    assert [path.name for path in site.glob("slides/*")] == ["09-recipes.html"]

    home = install(tmp_path / "student", next(site.glob("*.whl")), "-c", ROOT / "requirements.txt")
    call(home / "bin/lecturelib", "lab", "notebooks", "--no-serve", folder=tmp_path)
    copies = {path.stem: path.read_text("utf-8") for path in tmp_path.glob("notebooks/*.ipynb")}
    assert sorted(copies) == ["09-recipes", "index", "mine"]
    assert "“Rejection is exact” in the chapter" in copies["mine"]
    assert "**Figure 2.1.**" in copies["09-recipes"]

    edit(course / "_toc.yml", "      - file: book/mine\n", "")
    call(environment / "bin/jupyter-book", "build", ".", "-W", folder=course)
    assert "Figure 1.1." in (site / "09-recipes.html").read_text("utf-8")
    assert not list(site.rglob("mine.*"))


IN_COLAB = """
import ipywidgets, IPython, nbclient, nbformat
from lecturelib import demos
assert (ipywidgets.__version__, IPython.__version__) == ("7.7.1", "7.34.0")

def run(notebook):
    nbclient.execute(notebook, kernel_name="python3")
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]

move = '''
from lecturelib.widgets._live import Live
live = Live(ll.demos.conditioning())
before = live.image.value
live.buttons["Place or remove"].click()
assert live.image.value != before
'''
cells = ["import lecturelib as ll", *(f"ll.demos.{name}()" for name in demos.__all__), move]
shown = run(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells))))
assert [output.output_type for output in shown] == ["display_data"] * len(demos.__all__)
assert all({"application/vnd.jupyter.widget-view+json", "image/png"} <= set(o.data) for o in shown)
print(*(output.get("text", "") for output in run(nbformat.read("hw1.ipynb", 4))))
"""


def test_demos_and_homework_checks_work_with_the_versions_that_colab_has(wheel, tmp_path):
    versions = ["ipywidgets==7.7.1", "ipython==7.34.0", "ipykernel==6.17.1", "numpy==2.0.2"]
    home = install(tmp_path / "env", wheel, *versions, "nbclient")
    shutil.copy(ROOT / "homework/hw1/hw1.ipynb", tmp_path)
    said = call(home / "bin/python", "-c", IN_COLAB, folder=tmp_path)
    assert said.count(": passed.") >= 6 and "not right" not in said
