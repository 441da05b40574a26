"""Who handed in what, as each platform packs it."""

import io
import json
import unicodedata
import zipfile

import pytest

from lecturelib.course.common._errors import CommandError
from lecturelib.course.grade._command import run
from lecturelib.course.grade.intake import _files
from lecturelib.course.grade.intake._choosing import choose
from lecturelib.course.grade.intake._students import students
from tests.course.grade.tiny_set import DOUBLE, SQUARE, code, submission, write_set


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return write_set(tmp_path_factory.mktemp("sets"))


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


@pytest.fixture(params=["folder", "zip", "zip of a folder"])
def outcome(request, tiny, tmp_path):
    """For each student, the tag of the notebook that counts or the fault, and then any notes."""

    def content(what):
        if isinstance(what, dict):
            return zipped({name: content(inner) for name, inner in what.items()})
        if isinstance(what, bytes):
            return what
        special = {
            "blank": tiny.released,
            "stray": {"cells": [code("1 + 1")]},
            "source": tiny.source,
        }
        return json.dumps(special.get(what) or submission(tiny, a1=f"{DOUBLE}  # {what}")).encode()

    def outcome(files):
        files, path = {name: content(what) for name, what in files.items()}, tmp_path / "down.zip"
        if request.param == "folder":
            path = tmp_path / "down"
            for name, data in files.items():
                (path / name).parent.mkdir(parents=True, exist_ok=True)
                (path / name).write_bytes(data)
        else:
            top = "Course 1/" * (request.param != "zip")
            litter = {"__MACOSX/._a.ipynb": b"", f"{top}.DS_Store": b""}
            path.write_bytes(zipped({top + name: data for name, data in files.items()} | litter))
        found = {}
        with _files.listed(path, []) as listed:
            for student in students(listed, "tiny")[0]:
                (choice,) = choose(student, [tiny])
                (attempt,) = choice.candidates
                notes = choice.notes(attempt)
                tags = [
                    c.source.partition("  # ")[2] for c in attempt.cells if "2 * x  #" in c.source
                ]
                tag = attempt.fault.partition(":")[0] or "".join(tags).partition("\n")[0] or "blank"
                found[student.label] = "; ".join([tag, *notes])
        return found

    return outcome


def test_moodle(outcome):
    assert outcome(
        {
            "Zoë Ng_11_assignsubmission_file/tiny.ipynb": "a",
            "Zoë Ng_11_assignsubmission_file/Untitled.ipynb": "stray",
            "Zoë Ng_11_assignsubmission_file/.ipynb_checkpoints/tiny-checkpoint.ipynb": "old",
            "Zoë Ng_12_assignsubmission_file_/work.zip": {"w/more.zip": {"x.ipynb": "b"}},
            "Participant_13_assignsubmission_file_my_1_2_tiny.ipynb": "c",
            "Participant_14_assignsubmission_onlinetext/onlinetext.html": b"<p>Sorry",
        }
    ) == {
        "Zoë Ng (11)": "a; counted tiny.ipynb, and not Untitled.ipynb",
        "Zoë Ng (12)": "b",
        "Participant (13)": "c",
        "Participant (14)": "no notebook",
    }


def test_canvas(outcome):
    assert outcome(
        {
            "leekim_7_999_tiny.ipynb": "first",
            "leekim_LATE_7_1000_tiny-1.ipynb": "second",
            "leekim_7_1001_other.ipynb": "stray",
            "leekim_8_1002_tiny.ipynb.json": "namesake",
            "LATE_anon_x9Kq2_1003_tiny.ipynb": "anonymous",
            "other_9_text.html": b"<p>",
        }
    ) == {
        "leekim (7)": "second; counted tiny-1.ipynb, and not other.ipynb, tiny.ipynb; late",
        "leekim (8)": "namesake",
        "anon (x9Kq2)": "anonymous; late",
        "other (9)": "no notebook",
    }


@pytest.mark.parametrize("word", ["attempt", "poging", "尝试"])
def test_blackboard(outcome, word):
    files = {
        "HW_1_s_01_attempt_2026-03-01-09-00-00_z.ipynb": "first",
        "HW_1_s_01_attempt_2026-03-02-08-00-00_a.ipynb": "second",
        "HW_1_s_01_attempt_2026-03-02-08-00-00.txt": b"Name: Student A (s_01)\n",
        "HW_1_s_02_attempt_2026-03-02-08-00-00.txt": b"Name: Student B (s_02)\n",
    }
    found = outcome({name.replace("attempt", word): what for name, what in files.items()})
    assert found["s_01"].startswith("second; counted a.ipynb of 2026-03-02 08:00:00, and not z")
    assert (len(found), found["s_02"]) == (2, "no notebook")


def test_brightspace(outcome):
    found = outcome(
        {
            "31-500 - Anne-Marie X - Mar 29, 2026 1205 PM - tiny.ipynb": "first",
            "31-500 - Anne-Marie X - Mar 29, 2026 105 PM - tiny.ipynb": "second",
            "33-500 - 24100001 Vole - 2026-10-13 0310 - tiny.ipynb": "later",
            "33-500 - 24100001 Vole - 09 October 2026 926 PM - tiny.ipynb": "earlier",
            "32-500 - B Y - Apr 1, 2026 900 AM/my - work.ipynb": "b",
            "index.html": b"<p>",
        }
    )
    assert {k: v.partition(";")[0] for k, v in found.items()} == {
        "Anne-Marie X (31)": "second",
        "B Y (32)": "b",
        "24100001 Vole (33)": "later",
    }


def test_gradescope(outcome):
    metadata = b"submission_1:\n  :submitters:\n  - {':name': Ada Vole, ':sid': 007}\n"
    files = {"submission_metadata.yml": metadata, "submission_1/tiny.ipynb": "a"}
    files |= {"submission_2/tiny.ipynb": "b"}
    found = outcome({f"assignment_9_export/{name}": what for name, what in files.items()})
    assert found == {"Ada Vole (007)": "a", "submission_2": "b"}


def test_clones_of_the_whole_course(outcome):
    course = {".git/HEAD": b"", "homework/tiny/tiny.ipynb": "source", "README.md": b"#"}
    course |= {f"book/{k}.ipynb": "stray" for k in range(5)}
    files = {f"{who}/{name}": what for who in "ab" for name, what in course.items()}
    files |= {f"{who}/book/homework/tiny.ipynb": "blank" for who in "ab"}
    found = outcome(files | {"a/mine.ipynb": "a"})
    assert {k: v.partition(";")[0] for k, v in found.items()} == {"a": "a", "b": "blank"}


@pytest.mark.parametrize("people", ["a", "ab"])
def test_nbgrader(outcome, people):
    files = {f"submitted/{who}/tiny/tiny.ipynb": who for who in people}
    files |= {"submitted/a/tiny/timestamp.txt": b"2026-03-01", "source/tiny/tiny.ipynb": "source"}
    assert outcome(files) == {who: who for who in people}


def test_a_plain_folder_leaves_nobody_out(outcome):
    script = f"import math\n# %%\n{DOUBLE}  # script\n{SQUARE}".encode()
    files = {"a [1]!.IPYNB": "a", "b.ipynb.txt": "b", "c": "c", "d.zip": {"tiny.ipynb": "d"}}
    files |= {"e.py": script, "f.pdf": b"%PDF", "g.zip": b"PK", "a [1]!.pdf": b"%PDF"}
    files |= {"late/h.ipynb": "h", "late/i.ipynb": "i", "j/tiny.ipynb": "j", "roster.csv": b""}
    assert outcome(files) == {
        **{"a [1]!": "a", "b": "b", "c": "c", "d": "d", "e": "script"},
        **{"f": "no notebook", "g": "unreadable", "h": "h", "i": "i", "j": "j"},
    }


def test_names_that_only_look_like_canvas_are_not_merged(outcome):
    names = ["tiny_2026_03_a", "tiny_2026_03_b"]
    assert list(outcome({f"{name}.ipynb": "x" for name in names})) == names


def test_namesakes_get_a_row_each(outcome):
    names = ("élève", unicodedata.normalize("NFD", "élève"), "Élève", "élève (2)")
    found = outcome({f"{name}.ipynb": str(k) for k, name in enumerate(names)})
    assert len({name.casefold() for name in found}) == 4 and found["élève (2)"] == "3"


def test_a_link_in_a_clone_is_not_followed(tiny, tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "tiny.ipynb").symlink_to(tiny.path)
    with _files.listed(tmp_path, []) as files:
        (choice,) = choose(students(files, "tiny")[0][0], [tiny])
    assert "it is a link" in choice.candidates[0].fault


def test_an_archive_writes_nothing_of_its_own(tiny, tmp_path):
    names = ["../../a.ipynb", f"{tmp_path}/b/x.ipynb", "..\\c:d.ipynb", "x" * 300 + ".ipynb"]
    (tmp_path / "in.zip").write_bytes(zipped(dict.fromkeys(names, b"")))
    run("tiny", tmp_path / "in.zip", source=tiny.path, out=tmp_path / "p/q/out", timeout=None)
    assert len(list(tmp_path.glob("p/q/out/feedback/*.html"))) == 4
    assert not list(tmp_path.rglob("*.ipynb"))


@pytest.mark.parametrize("limit", ["MOST_FILES", "MOST_BYTES"])
def test_an_archive_past_a_limit_is_refused_unread(limit, tmp_path, monkeypatch):
    (tmp_path / "in.zip").write_bytes(zipped({f"{k}.ipynb": b"{}" for k in range(4)}))
    monkeypatch.setattr(_files, limit, 3)
    monkeypatch.delattr(zipfile.ZipFile, "open")
    with pytest.raises(CommandError, match="too large"), _files.listed(tmp_path / "in.zip", []):
        pass


def test_a_folder_with_no_notebook_is_an_error(tiny, tmp_path):
    for folder in (tmp_path, tmp_path / "nowhere"):
        with pytest.raises(CommandError, match="notebook"):
            run("tiny", folder, source=tiny.path, out=tmp_path / "out", timeout=None)
