import threading

import pytest

from lecturelib.course.book import _output
from lecturelib.course.book._output import Output
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._sources import PACKAGE


def publish(output, text):
    with output.claimed(output.folder / "sources"):
        (output.scratch / "html").mkdir()
        (output.scratch / "html" / f"{text}.html").write_text(text)
        output.publish(output.scratch / "html", text)


def test_new_site_replaces_ours_and_nothing_else(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    output = Output(tmp_path)
    publish(output, "first")
    publish(output, "second")
    assert [path.name for path in output.site.glob("*.html")] == ["second.html"]
    assert output.is_built_from("second") and not output.is_built_from("first")
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_someone_elses_html_folder_is_refused(tmp_path):
    (tmp_path / "html").mkdir()
    (tmp_path / "html" / "thesis.html").write_text("mine")
    with pytest.raises(CommandError, match="not made by lecturelib"):
        publish(Output(tmp_path), "first")
    assert (tmp_path / "html" / "thesis.html").read_text() == "mine"


def test_output_inside_the_package_or_the_sources_is_refused(tmp_path):
    for folder in (PACKAGE / "out", tmp_path / "book" / "out"):
        with pytest.raises(CommandError, match="--out"), Output(folder).claimed(tmp_path):
            pass
        assert not folder.exists()


def test_failure_in_the_middle_of_the_swap_brings_the_old_site_back(tmp_path, monkeypatch):
    output = Output(tmp_path)
    publish(output, "first")
    rename = type(tmp_path).rename

    def interrupted(path, target):
        if path.parent == output.scratch:
            raise KeyboardInterrupt
        return rename(path, target)

    monkeypatch.setattr(type(tmp_path), "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        publish(output, "second")
    assert (output.site / "first.html").read_text() == "first"


def test_second_build_waits_for_the_first(tmp_path):
    output = Output(tmp_path)
    second = threading.Thread(target=publish, args=(Output(tmp_path), "second"))
    with output.claimed(tmp_path / "sources"):
        second.start()
        second.join(1)
        assert not output.site.exists()
    second.join()
    assert output.is_built_from("second")


@pytest.mark.parametrize("refusals", [2, 10**6])
def test_a_folder_that_is_held_open_is_waited_for_and_no_site_is_lost(
    tmp_path, monkeypatch, refusals
):
    output, rename, left = Output(tmp_path), type(tmp_path).rename, iter(range(refusals))
    publish(output, "first")

    def held(path, target):
        if path == output.site and next(left, None) is not None:
            raise PermissionError
        return rename(path, target)

    monkeypatch.setattr(type(tmp_path), "rename", held)
    monkeypatch.setattr(_output, "PATIENCE", 1)
    if refusals == 2:
        publish(output, "second")
        assert output.is_built_from("second")
    else:
        with pytest.raises(CommandError, match="the new site is in"):
            publish(output, "second")
        assert output.is_built_from("first") and (output.scratch / "html/second.html").exists()
