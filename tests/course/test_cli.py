import errno
import shlex

import pytest

from lecturelib.course._cli import main
from lecturelib.course.book import _command
from lecturelib.course.common import _extras, _sources


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (KeyboardInterrupt(), 130, "stopped"),
        (OSError(errno.EROFS, "Read-only file system", "/stick"), 1, "/stick: Read-only"),
    ],
)
def test_interruption_and_system_errors_end_in_one_line(monkeypatch, capsys, error, status, words):
    def fail(*args, **kwargs):
        raise error

    monkeypatch.setattr(_command, "run", fail)
    assert main(["book"]) == status
    (line,) = capsys.readouterr().err.strip().splitlines()
    assert words in line


@pytest.mark.parametrize(
    "argv",
    [[], ["book", "--port", "65536"], ["lab", "--port=-1"], ["grade", "hw1", ".", "--timeout=0"]],
)
def test_bad_arguments_are_refused_with_the_usage(capsys, argv):
    with pytest.raises(SystemExit, match="2"):
        main(argv)
    assert "usage: lecturelib" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("argv", "extra"),
    [
        (["book"], "book"),
        (["lab"], "lab"),
        (["present"], "lab"),
        (["grade", "hw1", "."], "grade"),
        (["release", "hw1"], "grade"),
    ],
)
def test_missing_extra_gives_the_install_line(monkeypatch, capsys, argv, extra):
    monkeypatch.setitem(_extras.MODULES, extra, ["not_installed_anywhere"])
    assert main(argv) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "pip install" in line and f"[{extra}]" in line


@pytest.mark.parametrize(
    ("origin", "target"),
    [
        ({}, "PATH/TO/lecturelib[lab]"),
        ({"url": "file:///my%20course", "dir_info": {"editable": True}}, "/my course[lab]"),
        ({"url": "file:///a.whl", "archive_info": {}}, "lecturelib[lab] @ file:///a.whl"),
        (
            {"url": "file:///course", "vcs_info": {"vcs": "git", "commit_id": "abc"}},
            "lecturelib[lab] @ git+file://localhost/course@abc",
        ),
    ],
)
def test_install_line_names_where_the_package_came_from(origin, target):
    assert shlex.split(_extras.install_line("lab", origin))[-1] == target


def test_folder_with_its_own_book_comes_before_the_shipped_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "_config.yml").touch()
    (tmp_path / "_toc.yml").touch()
    assert (_sources.nearest() / "book" / "reference.md").is_file()
    (tmp_path / "book").mkdir()
    assert _sources.nearest() == tmp_path
