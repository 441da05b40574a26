import json

import numpy as np
import pytest
from bs4 import BeautifulSoup

import lecturelib as ll
from lecturelib.widgets import Choice, Demo, Points, Readout, Slider
from lecturelib.widgets._live import Live
from lecturelib.widgets._recorded import markup, record
from tests.widgets.toy import MARKUP, Toy


def test_the_markup_starts_at_the_default_and_keeps_text_as_text(tmp_path):
    record(Toy(), tmp_path)
    figure = BeautifulSoup(markup(tmp_path, "frames"), "html.parser").figure
    frames = json.loads(figure.script.string)["frames"]
    assert len({frame["file"] for frame in frames}) == 3 * 2 * 4
    assert all((tmp_path / frame["file"]).is_file() for frame in frames)
    assert figure.img["src"] == "frames/" + frames[8]["file"]
    assert figure.img["alt"] == "Height: 2. near"
    assert figure.find("i") is None
    assert MARKUP in figure.figcaption.text


def test_the_record_counts_the_states_whose_axes_jump(tmp_path):
    class Jumpy(Toy):
        def draw(self, left, right, state):
            left.set_ylim(0, 2 if state == self.default_state() else 1)
            return Readout({"n": 1})

    record(Jumpy(), tmp_path)
    assert json.loads((tmp_path / "demo.json").read_bytes())["jumps"] == 1


def test_an_error_in_any_state_stops_the_recording(tmp_path):
    with pytest.raises(ZeroDivisionError):
        record(Toy(fails_at=3), tmp_path)


def test_a_demo_with_arguments_records_itself_and_one_of_ours_leaves_a_mark(monkeypatch, tmp_path):
    monkeypatch.setenv("LECTURELIB_RECORDED", str(tmp_path))
    assert 'data-ll-demo="alias_table"' in ll.demos.alias_table()._repr_mimebundle_()["text/html"]
    marks = {ll.demos.alias_table([1, 3])._repr_mimebundle_()["text/html"] for _ in range(2)}
    (folder,) = tmp_path.iterdir()
    assert marks == {f'<div data-ll-demo="{folder.name}"></div>'}
    assert "Thresholds" in markup(folder, "frames")


def test_a_demo_written_in_haste_is_recorded_and_live(tmp_path):
    class Hasty(Demo):
        name, title = "my first demo", "Hasty"

        def controls(self):
            return [
                Slider("p", "p", np.linspace(0.1, 0.5, 3), 0.3),
                Choice("n", "n", [10, 100], 10),
                Points("at", "at", np.array([[0.5, 0.5]])),
            ]

        def setup(self, left, right, state):
            pass

        def draw(self, left, right, state):
            left.plot([0, state["p"]], label="p")
            left.legend()
            return Readout({"n p": state["n"] * state["p"]}) if state["at"] else None

    record(Hasty(), tmp_path)
    assert "<b>50.0</b>" in (tmp_path / "demo.json").read_text()
    assert Live(Hasty()).image.value
    del Hasty.title
    assert "Hasty needs a line title" in Live(Hasty()).readout.value
