"""A confined notebook, tried against files and servers that the test makes."""

import os
import re
import socket
import subprocess
import sys

import pytest

from lecturelib.course.common._kernels import scratch_folder
from lecturelib.course.common._sources import PACKAGE
from lecturelib.course.grade._command import run
from lecturelib.course.grade.running import _jail
from lecturelib.course.grade.running._sandbox import Sandbox
from tests.course.grade.tiny_set import DOUBLE, code, rows, save, submission, write_set

TRY = """
import os, socket, subprocess
try:
    {}
    print("verdict:", "allowed")
except (OSError, subprocess.CalledProcessError, KeyError):
    print("verdict:", "refused")
"""


@pytest.mark.parametrize("confine", [True, False])
def test_a_notebook_reaches_only_its_own_folder(tmp_path, monkeypatch, capsys, confine):
    if obstacle := Sandbox([]).obstacle():
        (pytest.fail if os.environ.get("CI") and sys.platform == "linux" else pytest.skip)(obstacle)
    tiny, notes = write_set(tmp_path / "sets"), tmp_path / "notes.txt"
    notes.write_text("the teacher's")
    other = save(tmp_path / "in" / "b.ipynb", {"cells": []})
    monkeypatch.setenv("TEACHERS_TOKEN", "a made-up token")
    with (
        scratch_folder() as short,
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        socket.create_server(str(short / "s"), family=socket.AF_UNIX) as unix,
    ):
        udp.bind(("127.0.0.1", 0))
        outside = [
            *(f"open({str(path)!r}).read()" for path in (tiny.path, other, notes)),
            f"open({str(PACKAGE.parent / 'homework/hw1/hw1.ipynb')!r}).read()",
            f"os.listdir({str(tmp_path)!r})",
            f"open({str(tmp_path / 'new.txt')!r}, 'w')",
            f"os.truncate({str(notes)!r}, 5)",
            f"subprocess.run(['cat', {str(notes)!r}], check=True)",
            f"socket.create_connection({tcp.getsockname()})",
            f"socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', {udp.getsockname()})",
            f"socket.socket(socket.AF_UNIX).connect({unix.getsockname()!r})",
            "os.environ['TEACHERS_TOKEN']",
        ]
        inside = ["open('mine.txt', 'w').write('x')", "import tempfile; tempfile.mkstemp()"]
        inside += [
            "import lecturelib, matplotlib.pyplot as plt; plt.plot([1]); plt.savefig('a.png')"
        ]
        notebook = submission(tiny, a1=f"{DOUBLE}\nimport os\nos.chmod({str(notes)!r}, 0o400)")
        notebook["cells"] += [code(TRY.format(line)) for line in outside + inside]
        save(tmp_path / "in" / "a.ipynb", notebook)
        out = tmp_path / "out"
        run("tiny", tmp_path / "in", source=tiny.path, out=out, timeout=None, confine=confine)

    verdicts = re.findall(r"verdict: (\w+)", (out / "feedback/a.html").read_text("utf-8"))
    if confine:
        assert verdicts == ["refused"] * len(outside) + ["allowed"] * len(inside)
        assert notes.read_text() == "the teacher's" and notes.stat().st_mode & 0o200
    else:  # The file is read-only by now, for anyone but root.
        assert verdicts[:6] + verdicts[7:] == ["allowed"] * (len(outside + inside) - 1)
    assert ("NOT confined" in capsys.readouterr().out) != confine
    assert rows(out / "grades.csv")["a"]["score"] == "3"


FILTER_ALONE = """
import os, runpy, sys
runpy.run_path(sys.argv[1])["restrict_calls"]()
for attempt in (
    lambda: os.open("notes", os.O_RDONLY | os.O_TRUNC),
    lambda: os.open("notes", os.O_WRONLY | os.O_RDWR | os.O_TRUNC),
    lambda: os.setxattr("notes", "user.note", b"x"),
    lambda: os.setxattr(os.open("notes", os.O_RDONLY), "user.note", b"x"),
    lambda: open("mine", "w"),
    lambda: open("mine", "w+"),
):
    try:
        attempt()
        print("allowed")
    except OSError:
        print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="confinement needs Linux")
def test_the_filter_closes_what_an_older_landlock_leaves_open(tmp_path):
    (tmp_path / "notes").write_text("the teacher's")
    command = [sys.executable, "-c", FILTER_ALONE, _jail.__file__]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert said.split() == ["refused"] * 4 + ["allowed"] * 2
    assert (tmp_path / "notes").read_text() == "the teacher's"


def test_a_kernel_without_landlock_is_named(monkeypatch):
    def absent(*_):
        raise OSError("Function not implemented")

    monkeypatch.setattr(_jail, "_landlock", absent)
    with pytest.raises(OSError, match="no Landlock.*Docker Desktop"):
        _jail.restrict_files("", [])


def test_shared_libraries_are_readable_but_not_a_home_among_them(tmp_path, monkeypatch):
    libraries, home = tmp_path / "modules" / "lib", tmp_path / "home"
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("LD_LIBRARY_PATH", os.pathsep.join([str(libraries), "", ".", str(home)]))
    readable = Sandbox([]).readable
    assert str(libraries) in readable and not {str(home), os.getcwd()} & set(readable)


def test_a_secret_inside_a_readable_folder_is_cut_out(tmp_path, monkeypatch):
    for name in ("lib/package", "lib/course/homework", "lib/course/data"):
        (tmp_path / name).mkdir(parents=True)
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    readable = Sandbox([tmp_path / "lib/course/homework"]).readable
    within = {
        os.path.relpath(p, tmp_path) for p in readable if p.startswith(str(tmp_path / "lib/"))
    }
    assert within - {"lib64"} == {"lib/package", "lib/course/data"}


@pytest.mark.skipif(sys.platform != "linux", reason="confinement needs Linux")
def test_a_secret_among_thousands_of_readable_files_is_no_obstacle(tmp_path, monkeypatch):
    for i in range(3000):
        (tmp_path / f"a_module_with_a_long_name_{i}.py").touch()
    usual = Sandbox([]).obstacle()
    monkeypatch.syspath_prepend(tmp_path)
    sandbox = Sandbox([tmp_path / "homework"])
    assert len(sandbox.readable) > 3000 and sandbox.obstacle() == usual


def test_where_there_is_no_confinement_that_is_said_first(tmp_path, monkeypatch, capsys):
    tiny = write_set(tmp_path)
    monkeypatch.setattr(Sandbox, "obstacle", lambda self: "it needs Linux")
    run(
        "tiny",
        save(tmp_path / "a.ipynb", submission(tiny)),
        source=tmp_path,
        out=tmp_path / "out",
        timeout=None,
    )
    assert capsys.readouterr().out.startswith("Students' code is NOT confined: it needs Linux.")
    assert rows(tmp_path / "out/grades.csv")["a"]["score"] == "3"
