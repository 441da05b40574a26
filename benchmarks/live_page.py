"""The page that `benchmarks.live` measures: a demo, and beside it the same one under interact."""

from typing import Any

import ipywidgets as w
from matplotlib import pyplot

from lecturelib import plots
from lecturelib.demos import _catalog
from lecturelib.widgets._controls import Choice, Slider
from lecturelib.widgets._live import Live, input_for, styled


def timed_control(name: str) -> Slider | Choice:
    """The demo's first slider, or else its first choice."""
    controls = _catalog.load(name).controls()
    sliders = [control for control in controls if isinstance(control, Slider)]
    return sliders[0] if sliders else next(c for c in controls if isinstance(c, Choice))


def there_and_back(name: str) -> list[str]:
    """Two keys that move the timed control off its default and back."""
    control = timed_control(name)
    return ["ArrowRight", "ArrowLeft"][:: -1 if control.default == control.values[-1] else 1]


def with_interact(name: str) -> w.Widget:
    demo, control = _catalog.load(name), timed_control(name)

    def redraw(value: Any) -> None:
        state = {**demo.default_state(), control.key: value}
        left, right = plots.panels()
        demo.setup(left, right, state)
        for axes in (left, right):
            axes.set_autoscale_on(False)
        readout = demo.draw(left, right, state)
        pyplot.show()
        print(readout.text())

    return w.interactive(redraw, value=input_for(control))


def page() -> w.Widget:
    plots.use_style()
    menu, pair = w.Dropdown(options=["", *_catalog.available()]), w.VBox()

    def choose(change: Any) -> None:
        name = change.new
        ours, peer = Live(_catalog.load(name)).widget, with_interact(name)
        pair.children = [styled(ours, f"ours-{name}"), styled(peer, f"peer-{name}")]

    menu.observe(choose, "value")
    return w.VBox([menu, pair])
