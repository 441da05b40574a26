"""`lecturelib new`, and the same again after an upgrade."""

import json
import re
import shutil

import pytest

from lecturelib.course._cli import main
from lecturelib.course.edition import _command
from lecturelib.course.edition._record import RECORD
from lecturelib.course.model._book import Book
from tests.course.editions import ROOT, WHOLE, edit


@pytest.fixture
def new(tmp_path, capsys):
    def new(*options, status=0):
        assert main(["new", str(tmp_path / "my course"), *options]) == status
        return "".join(capsys.readouterr())

    return new


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "my course"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_it_names_what_the_choice_lacks(new, folder):
    said = new("--chapters", "3, 13,12 6-7", "--title", 'It\'s: "mine" #1 \\g<0>')
    book = Book(folder)
    assert [page.path.name[:2] for page in book.chapters] == ["03", "13", "12", "06", "07"]
    assert book.setting("title") == 'It\'s: "mine" #1 \\g<0>'
    assert re.search(r"chapter 12 .* needs chapter 11 \(Regions.*, which is missing", said)
    assert re.search(r"chapter 13 .* needs chapter 12 .*, which comes later", said)
    assert "hw1, problem 4 needs chapter 1 " in said and "hw2 is left out" in said
    assert "hw3" not in said and "hw1, problem 1" not in said


def test_with_no_list_it_is_the_whole_book_and_lacks_nothing(new, folder):
    (folder / ".git").mkdir(parents=True)
    assert "need" not in new()
    assert list(Book(folder).pages) == list(WHOLE.pages)
    assert not any(b"BEGIN SOLUTION" in content for content in contents(folder).values())


@pytest.mark.parametrize(
    "options, words",
    [
        (["--chapters", "3,99"], "there is no chapter 99. The chapters are:\n   1  Uniform"),
        (["--chapters", "0"], "there is no chapter 0"),
        (["--chapters", "1-999999999"], "there is no chapter"),
        (["--chapters", "3,2-4"], "chapter 3 twice"),
        (["--chapters", "7-6"], "--chapters has '7-6'"),
        (["--chapters", "rejection"], "--chapters has 'rejection'"),
        (["--chapters", ""], "give numbers"),
        (["--title", "two\nlines"], "give one line"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_made(new, folder, options, words):
    assert words in new(*options, status=1) and not folder.exists()


def test_a_folder_that_holds_something_else_is_left_alone(new, folder):
    folder.mkdir()
    (folder / "notes.txt").write_text("mine")
    assert "already holds notes.txt" in new(status=1)
    assert list(contents(folder).values()) == [b"mine"]


def test_corrections_arrive_and_the_lecturers_work_stays(new, folder, tmp_path, monkeypatch):
    new("--chapters", "6,3", "--title", "Mine")
    upgraded = tmp_path / "upgraded"
    for name in ("book", "slides"):
        shutil.copytree(ROOT / name, upgraded / name)
    for name in ("_toc.yml", "_config.yml"):
        shutil.copy(ROOT / name, upgraded)
    monkeypatch.setattr(_command, "shipped", lambda: upgraded)
    for name in ("book/data.md", "book/notation.md", "_config.yml"):
        edit(upgraded / name, "# ", "# Corrected ")
    (upgraded / "book" / "glossary.md").write_text("# Ours")
    (upgraded / "book" / "extra.md").write_text("# Ours")
    (upgraded / "slides" / "06-rejection.md").unlink()

    for name in ("book/notation.md", "book/reading.md", "_toc.yml"):
        edit(folder / name, "# ", "# My ")
    (folder / "book" / "extra.md").write_text("# Mine")
    data = folder / "book" / "data.md"
    data.write_bytes(data.read_bytes().replace(b"\n", b"\r\n"))
    before = contents(folder)

    said = new()
    differ = {
        path.name for path, content in contents(folder).items() if before.get(path) != content
    }
    assert differ == {"data.md", "glossary.md", "_config.yml", RECORD}
    assert set(before) < set(contents(folder)) and Book(folder).setting("title") == "Mine"
    assert "you have changed them:\n  book/reading.md\n  _toc.yml\n" in said
    conflicts = "has a newer version:\n  book/extra.md\n  book/notation.md\n"
    assert conflicts in said and conflicts in new("--chapters", "6,3")

    (folder / "book" / "notation.md").rename(folder / "old.md")
    assert "Added:\n  book/notation.md" in new()
    assert "Corrected" in (folder / "book" / "notation.md").read_text("utf-8")


def test_a_new_list_applies_only_if_the_old_one_was_not_edited(new, folder):
    new("--chapters", "6")
    new("--chapters", "7,6")
    assert len(Book(folder).chapters) == 2
    edit(folder / "_toc.yml", "Chapters", "Lectures")
    before = contents(folder)
    assert "you have changed" in new("--chapters", "3", "--title", "Other", status=1)
    assert contents(folder) == before


@pytest.mark.parametrize(
    "record, words", [("{[", "is damaged"), ("[]", "is damaged"), ('{"format": 2}', "later")]
)
def test_with_an_unreadable_record_nothing_is_replaced(new, folder, record, words):
    new()
    assert json.loads((folder / RECORD).read_bytes())["format"] == 1
    (folder / RECORD).write_text(record)
    before = contents(folder)
    assert words in new(status=1) and contents(folder) == before
