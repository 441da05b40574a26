"""`lecturelib book` on a small book of its own, run as a user runs it."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from lecturelib.course.common._sources import shipped

COMMAND = [sys.executable, "-m", "lecturelib.course", "book"]
PLOT = "import lecturelib as ll\nll.plots.use_style()\nll.plots.panels();"
REFERENCE = "# Reference\n\n```{eval-rst}\n.. autoclass:: lecturelib.Gaussian\n```\n"


def write_chapter(folder, code=PLOT, prose="Use `ll.Gaussian.observe`."):
    cells = [
        new_markdown_cell("# One"),
        new_code_cell(code),
        new_markdown_cell(f'**Figure 1.1.** Two "empty" panels & $x$.\n\n{prose}'),
    ]
    nbformat.write(new_notebook(cells=cells), folder / "book" / "01-one.ipynb")


def build(folder, *options):
    result = subprocess.run([*COMMAND, *options], cwd=folder, capture_output=True, text=True)
    assert 'course/_cli.py", line' not in result.stderr  # No traceback of ours.
    return result


def page(folder):
    return (folder / "_build" / "html" / "01-one.html").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("my course é")
    (folder / "book" / "homework").mkdir(parents=True)
    shutil.copy(shipped() / "_config.yml", folder)
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\n"
        "chapters: [file: book/01-one, file: book/homework/hw1, file: book/reference]\n"
    )
    (folder / "book" / "index.md").write_text("# Front\n\nRead [one](01-one.ipynb).\n")
    (folder / "book" / "reference.md").write_text(REFERENCE)
    homework = [new_markdown_cell("# Homework"), new_code_cell("raise NotImplementedError")]
    nbformat.write(new_notebook(cells=homework), folder / "book" / "homework" / "hw1.ipynb")
    write_chapter(folder)
    result = build(folder, "--no-serve")
    assert result.returncode == 0, result.stderr
    assert "Notebooks to run: 1" in result.stderr
    return folder


@pytest.fixture
def course(built, tmp_path):
    return shutil.copytree(built, tmp_path / "course")


def test_caption_describes_a_lazy_image_of_known_size(built):
    alt = "Figure 1.1. Two “empty” panels &amp; x."
    assert f'.webp" alt="{alt}" width="780" height="330" loading="lazy">' in page(built)
    assert '<p class="ll-caption"><strong>Figure 1.1.' in page(built)


def test_inline_code_links_to_the_reference(built):
    assert 'href="reference.html#lecturelib.Gaussian.observe"' in page(built)


def test_download_is_the_source_notebook(built):
    download = built / "_build" / "html" / "_sources" / "01-one.ipynb"
    assert download.read_bytes() == (built / "book" / "01-one.ipynb").read_bytes()


def test_prose_edit_runs_nothing_and_an_address_brings_the_buttons(course):
    config = (course / "_config.yml").read_text()
    config = re.sub(r"(?m)^  url: .*", "  url: https://github.com/owner/course", config)
    config = re.sub("jupyterhub_url: .*", "jupyterhub_url: https://hub.example", config)
    (course / "_config.yml").write_text(config)
    write_chapter(course, prose="A new sentence.")
    result = build(course, "--no-serve")
    assert (result.returncode, result.stderr) == (0, "")
    assert "A new sentence." in page(course) and ".webp" in page(course)
    assert re.search(r"https://hub.example/[^\"]*course/book/01-one.ipynb", page(course))
    assert "https://github.com/owner/course/blob/main/book/01-one.ipynb" in page(course)


@pytest.mark.parametrize(
    ("edit", "causes"),
    [
        ({"code": "1 / 0"}, ["01-one.ipynb failed", "ZeroDivisionError"]),
        ({"prose": "[Gone](gone.ipynb), `ll.Gausian`"}, ["gone.ipynb", "ll.Gausian is not in"]),
    ],
)
def test_error_or_warning_fails_the_build_and_keeps_the_site(course, built, edit, causes):
    write_chapter(course, **edit)
    result = build(course, "--no-serve")
    assert result.returncode == 1
    assert all(cause in result.stderr for cause in causes), result.stderr
    assert page(course) == page(built)


@pytest.mark.slow
def test_an_edit_is_read_alone_and_still_checked_against_the_other_pages(course):
    def edit(text, date=None):
        (course / "book" / "index.md").write_text(f"# Front\n\n{text}\n")
        if date:
            os.utime(course / "book" / "index.md", (date, date))
        return build(course, "--no-serve")

    front = course / "_build" / "html" / "index.html"
    tree = course / "_build" / ".lecturelib" / "parsed" / "doctrees" / "01-one.doctree"
    write_chapter(course, prose="[Back](#start).")
    assert edit("(start)=\n## First").returncode == 0
    before, parsed = page(course), tree.stat().st_mtime_ns
    assert edit("(start)=\n## Second").returncode == 0
    assert "Second" in front.read_text("utf-8") and tree.stat().st_mtime_ns == parsed
    assert page(course) == before
    assert (front.parent / re.search(r'src="(_images/[^"]*)', before)[1]).is_file()
    assert edit("(start)=\n## From a backup", date=10**9).returncode == 0
    assert "From a backup" in front.read_text("utf-8")
    assert "'start'" in edit("## No label").stderr


@pytest.mark.slow
def test_new_data_file_runs_the_notebook_again(course):
    (course / "book" / "weights.csv").write_text("1,2,3")
    assert "Notebooks to run: 1" in build(course, "--no-serve").stderr


@pytest.mark.parametrize("name", ["_toc.yml", "book/01-one.ipynb"])
def test_damaged_source_is_named(course, name):
    (course / name).write_text("{[")
    result = build(course, "--no-serve")
    assert result.returncode == 1
    assert f"{name.removeprefix('book/')} is not" in result.stderr


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_stops_a_build_and_keeps_the_site(course, built):
    started = course / "started"
    write_chapter(course, code=f"import time\nopen({str(started)!r}, 'w')\ntime.sleep(600)")
    with subprocess.Popen(
        [*COMMAND, "--no-serve"], cwd=course, stderr=subprocess.PIPE, start_new_session=True
    ) as process:
        while not started.exists() and process.poll() is None:
            time.sleep(0.1)
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1].decode()
    assert process.returncode == 130
    assert errors.endswith("lecturelib: stopped.\n") and "Traceback" not in errors
    assert page(course) == page(built)


def test_fresh_site_is_served_on_loopback_with_no_build(built):
    with subprocess.Popen(
        [*COMMAND, "--port", "0"], cwd=built, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            assert "up to date" in process.stdout.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
            with build_opener(ProxyHandler({})).open(address) as response:
                assert b'href="01-one.html"' in response.read()
        finally:
            process.terminate()


def test_busy_port_is_named(built):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = build(built, "--port", str(port))
    assert result.returncode == 1
    assert result.stderr == f"lecturelib: port {port} is in use; choose another with --port\n"
