"""The commands, briefly, in a way that runs on Windows and macOS too."""

import csv
import os
import shutil
import socket
import subprocess
import sys

from lecturelib.course.common._serve import listen
from lecturelib.course.common._sources import shipped
from tests.course.own_book import OWN_DEMO, write_book


def call(*arguments, folder, **environment):
    command = [sys.executable, "-m", "lecturelib.course", *arguments]
    done = subprocess.run(command, cwd=folder, env=os.environ | environment, capture_output=True)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout


def test_a_book_builds_under_a_long_temporary_path(tmp_path):
    (long := tmp_path / ("t" * 90)).mkdir()
    (course := tmp_path / "course").mkdir()
    write_book(course, OWN_DEMO)
    call("book", "--no-serve", folder=course, TMPDIR=str(long))
    assert b'data-demo="maximum"' in (course / "_build/html/maximum.html").read_bytes()


def test_a_name_that_the_terminal_cannot_show_is_no_error(tmp_path):
    said = call("lab", "Łukasz", "--no-serve", folder=tmp_path, PYTHONIOENCODING="cp1252")
    assert b"ukasz" in said and (tmp_path / "Łukasz" / "index.ipynb").is_file()


def test_the_solutions_earn_full_marks(tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(shipped() / "homework/hw1/hw1.ipynb", tmp_path / "in/Zoë.ipynb")
    call("grade", "hw1", "in", folder=tmp_path)
    with open(tmp_path / "grades/hw1/grades.csv", encoding="utf-8-sig") as sheet:
        assert [(row["student"], row["score"]) for row in csv.DictReader(sheet)] == [("Zoë", "20")]


def test_a_server_does_not_look_up_the_name_of_this_machine(tmp_path, monkeypatch):
    monkeypatch.delattr(socket, "getfqdn")
    with listen(tmp_path, 0) as server:
        assert server.server_port > 0
