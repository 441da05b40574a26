"""`jupyter-book build .`, with Jupyter Book's own settings, on a lecturer's own book."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from PIL import Image

from lecturelib.course.common._sources import PACKAGE
from lecturelib.course.web import _keys
from tests.course.own_book import CONFIG, CONTENTS, OWN_DEMO, write_book

SOLUTIONS = PACKAGE.parent / "homework" / "hw1" / "hw1.ipynb"
MORE = "logo: logo.png\nbibtex_bibfiles: [references.bib]\nhtml: {baseurl: 'https://a.example/b'}\n"
TEXT_NOTEBOOK = """---
file_format: mystnb
kernelspec: {name: python3, display_name: Python 3}
---
# Text

See {cite}`key`, and run `%pip install lecturelib-0.1.0-py3-none-any.whl`.

```{code-cell}
print(6 * 7 * 1001)
```

```{bibliography}
```
"""


def build(folder, *command):
    usual = [Path(sys.executable).with_name("jupyter-book"), "build", ".", "-W"]
    ours = [sys.executable, "-m", "lecturelib.course", *command]
    done = subprocess.run(ours if command else usual, cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def page(folder, name):
    return BeautifulSoup((folder / "_build/html" / name).read_bytes(), "html.parser")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    contents = CONTENTS + "chapters: [file: book/text]\n"
    config = CONFIG.replace("only_build_toc_files: true\n", "") + MORE
    write_book(folder, OWN_DEMO, config=config, contents=contents)
    (folder / "book" / "text.md").write_text(TEXT_NOTEBOOK)
    (folder / "references.bib").write_text("@misc{key, title={A title of note}, year={1999}}")
    Image.new("RGB", (8, 8)).save(folder / "logo.png")
    shutil.copytree(SOLUTIONS.parent, folder / "homework" / "hw1")
    (folder / "README.md").write_text("# Private")
    status, said = build(folder)
    assert status == 0, said
    return folder


@pytest.fixture
def course(built, tmp_path):
    return shutil.copytree(built, tmp_path / "course")


def test_a_demo_defined_in_a_cell_is_recorded(built):
    figure = page(built, "maximum.html").select_one('figure.ll-demo[data-demo="maximum"]')
    data = json.loads(figure.script.string)
    files = {built / "_build/html" / data["url"] / frame["file"] for frame in data["frames"]}
    assert len(files) == 8 and all(file.is_file() for file in files)


def test_a_bibliography_a_logo_and_a_text_notebook_work(built):
    text = page(built, "text.html")
    assert "A title of note" in text.text and "42042" in text.text
    assert (built / "_build/html" / text.select_one("img.logo__image")["src"]).is_file()


def test_the_install_line_gives_the_address_of_the_wheel(built):
    link = page(built, "text.html").select_one("a.ll-wheel")
    assert link.parent.text == f"%pip install https://a.example/b/{link['href']}"
    assert (built / "_build/html" / link["href"]).stat().st_size > 1e5


def test_nothing_beside_the_book_is_published(built):
    names = {path.stem for path in (built / "_build/html").rglob("*")}
    assert "maximum" in names and not names & {"hw1", "README"}


def test_our_command_takes_over_the_site_and_the_cache(course):
    status, said = build(course, "book", "--no-serve")
    assert status == 0 and "Notebooks to run" not in said, said
    assert page(course, "maximum.html").select("figure.ll-demo")


def test_a_page_with_solutions_stops_the_build(course):
    with (course / "_toc.yml").open("w") as contents:
        contents.write(CONTENTS + "chapters: [file: homework/hw1/hw1]\n")
    status, said = build(course)
    assert status and "hw1.ipynb holds a homework's solutions" in said
    assert not list((course / "_build/html").rglob("hw1.*"))


@pytest.mark.parametrize(
    "code, words",
    [
        (OWN_DEMO.replace("range(1, 9)", "range(1, 5001)"), "has 5,000 states (5,000 of n)"),
        (OWN_DEMO.replace("9), 3", "9), 30"), "the default of n, 30, must be one of its values"),
        ("import time; time.sleep(600)", "timed out"),
    ],
)
def test_a_demo_that_cannot_be_recorded_and_a_time_out_stop_the_build(tmp_path, code, words):
    write_book(tmp_path, code, config=CONFIG.replace("600", "2" if "sleep" in code else "600"))
    status, said = build(tmp_path, "book", "--no-serve")
    assert status == 1 and words in said, said


def test_settings_that_do_not_name_the_extension_still_build_with_our_command(tmp_path):
    write_book(tmp_path, "print(6 * 7 * 1001)", config='execute: {execute_notebooks: "off"}')
    assert build(tmp_path, "book", "--no-serve")[0] == 0
    assert "42042" in page(tmp_path, "maximum.html").text


def test_an_edit_makes_stale_only_what_depends_on_it(tmp_path, monkeypatch):
    def changed_by(name):
        def keys():
            k = _keys.Keys(tmp_path / "book")
            codes = ["ll.demos.ball()", "ll.polar()"]
            return [k.demo("ball"), k.demo("squeeze"), *map(k.notebook, codes)]

        before = keys()
        with (tmp_path / name).open("a") as file:
            file.write("\n")
        return [int(a != b) for a, b in zip(before, keys(), strict=True)]

    monkeypatch.setattr(_keys, "PACKAGE", shutil.copytree(PACKAGE, tmp_path / "lib"))
    (tmp_path / "book").mkdir()
    assert changed_by("lib/widgets/static/demo.css") == [0, 0, 0, 0]
    assert changed_by("lib/demos/_ball.py") == [1, 0, 1, 0]
    assert changed_by("lib/demos/_shared/drawing.py") == [1, 1, 1, 0]
    assert changed_by("book/weights.csv") == [0, 0, 1, 1]
    assert changed_by("lib/samplers/named/normals.py") == [1, 1, 1, 1]
