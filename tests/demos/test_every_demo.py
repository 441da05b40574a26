"""What every demo must do. A new file in lecturelib/demos is picked up by itself."""

import json
from collections import defaultdict

import ipywidgets
import pytest
from bs4 import BeautifulSoup
from matplotlib.text import Text

from lecturelib.demos import _catalog
from lecturelib.widgets._controls import Points
from lecturelib.widgets._live import Live
from lecturelib.widgets._painter import HEIGHT, WIDTH, Painter, book_style

pytestmark = pytest.mark.parametrize("name", _catalog.available())


def test_every_recorded_state_paints_and_every_control_matters(name, build):
    """The build has painted them all, and its record is read here."""
    demo = _catalog.load(name)
    assert demo.name == name and not demo.custom
    record = json.loads((build / "html" / "_demos" / name / "demo.json").read_bytes())
    assert record["jumps"] == 0, "the axes jump"
    default, pictures = demo.default_state(), defaultdict(set)
    for state, frame in zip(demo.recorded_states(), record["frames"], strict=True):
        readout = BeautifulSoup(frame["html"], "html.parser")
        assert readout.b.text and readout.select_one(".ll-note").text, state
        assert not {"nan", "inf"} & set(frame["alt"].replace(".", " ").replace("%", " ").split())
        changed = [key for key in state if state[key] != default[key]]
        if len(changed) <= 1:
            for key in changed or state:
                pictures[key].add(frame["file"])  # It is named after its content.
    for control in demo.controls():
        assert control.default in control.values
        assert len(pictures[control.key]) > 1, f"{control.key} does not change the picture"


def test_the_random_numbers_are_held_fixed(name):
    demo = _catalog.load(name)
    painter, default = Painter(demo), demo.default_state()
    first = painter.paint(default)[0].tobytes()
    painter.paint({control.key: control.values[-1] for control in demo.controls()})
    assert painter.paint(default)[0].tobytes() == first


def test_no_text_leaves_its_half_of_the_picture(name):
    demo = _catalog.load(name)
    painter = Painter(demo)
    default = demo.default_state()
    ends = [{**default, c.key: c.values[end]} for c in demo.controls() for end in (0, -1)]
    for state in [default, *ends]:
        stage = painter.stage(state)
        with book_style(), stage.showing(state):
            for half, axes in enumerate(stage.panels):
                titles = [text for text in axes.get_children() if isinstance(text, Text)]
                for text in [*titles, axes.xaxis.label, axes.yaxis.label]:
                    if text.get_text() and text.get_visible() and (axes.axison or text in titles):
                        box = text.get_window_extent()
                        inside = half * WIDTH / 2 <= box.x0 and box.x1 <= (half + 1) * WIDTH / 2
                        assert inside and box.y0 >= 0 and box.y1 <= HEIGHT, (text, state)


def test_the_live_controls_work_over_their_whole_range(name):
    demo = _catalog.load(name)
    live = Live(demo)

    def check():
        assert live.image.value and "cannot be drawn" not in live.readout.value, live.state

    for widget in live.inputs.values():
        if isinstance(widget, ipywidgets.IntSlider | ipywidgets.FloatSlider):
            values = [widget.min, widget.min + widget.step, widget.max]
        else:
            values = [widget._options_values[0], widget._options_values[-1]]
        for widget.value in values:
            check()
    for control in demo.controls():
        if isinstance(control, Points):
            box = live.painter.stage(live.state).panels[control.panels[0]].bbox
            for across, up in [(0.002, 0.5), (0.998, 0.98), (0.41, 0.02), (0.45, 0.98)]:
                before = live.state
                live.click(control, box.x0 + across * box.width, HEIGHT - box.y0 - up * box.height)
                assert live.state != before
                check()
    live.close()
