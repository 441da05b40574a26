import json
import os
import socket

import pytest

from lecturelib.course._cli import main
from lecturelib.course.live._copies import RECORD


def notebook(text):
    return json.dumps({"cells": [{"cell_type": "markdown", "metadata": {}, "source": text}]})


@pytest.fixture
def book(tmp_path, monkeypatch):
    (tmp_path / "book" / "homework").mkdir(parents=True)
    (tmp_path / "_config.yml").write_text("only_build_toc_files: true")
    (tmp_path / "_toc.yml").write_text("root: book/01\nchapters: [glob: book/*/*, glob: book/0*]")
    for name in ("book/01.ipynb", "book/homework/hw1.ipynb", "book/not-listed.ipynb"):
        (tmp_path / name).write_text(notebook("first edition"))
    monkeypatch.chdir(tmp_path)
    return tmp_path / "book"


def lab(capsys):
    assert main(["lab", "mine", "--no-serve"]) == 0
    return capsys.readouterr().out


def test_edits_are_kept_and_only_an_upgrade_is_reported(book, capsys):
    assert "2 files copied" in lab(capsys)
    mine = book.parent / "mine" / "homework" / "hw1.ipynb"
    mine.write_text("my answers")
    assert "Kept" not in lab(capsys)

    (book / "homework" / "hw1.ipynb").write_text(notebook("second edition"))
    (book / "02.ipynb").write_text(notebook("new chapter"))
    for copied in (1, 0):
        said = lab(capsys)
        assert f"({copied} files copied)" in said
        assert "newer version: homework/hw1.ipynb." in said
    assert mine.read_text() == "my answers"

    mine.rename(mine.with_name("old.ipynb"))
    assert "Kept" not in lab(capsys)
    assert mine.read_text() == notebook("second edition")


@pytest.mark.parametrize("record", [b"", b"[1]", b"\xff\xfe"])
def test_a_damaged_record_loses_no_work(book, capsys, record):
    lab(capsys)
    mine = book.parent / "mine"
    (mine / "01.ipynb").write_text("my notes")
    (mine / RECORD).write_bytes(record)
    assert "different from the book's version: 01.ipynb." in lab(capsys)
    assert (mine / "01.ipynb").read_text() == "my notes"


@pytest.mark.parametrize(
    "name, text, words",
    [
        ("_toc.yml", "root: book/gone", "_toc.yml lists book/gone, but there is no such page"),
        ("book/01.ipynb", "{[", "01.ipynb is not a valid notebook"),
    ],
)
def test_a_damaged_book_is_named(book, capsys, name, text, words):
    (book.parent / name).write_text(text)
    assert main(["lab", "mine", "--no-serve"]) == 1
    assert words in capsys.readouterr().err


def test_a_file_or_a_read_only_folder_is_named(book, capsys, monkeypatch):
    assert main(["lab", "_toc.yml", "--no-serve"]) == 1
    assert "_toc.yml is a file" in capsys.readouterr().err
    monkeypatch.setattr(os, "access", lambda *_: False)  # root can write anywhere
    assert main(["lab", "book", "--no-serve"]) == 1
    assert "read-only" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["lab", "present"])
def test_a_busy_port_is_named(book, capsys, command):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        assert main([command, "--port", str(port)]) == 1
    assert f"port {port} is in use" in capsys.readouterr().err
