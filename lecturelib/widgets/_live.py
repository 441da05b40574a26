"""A demo in a running notebook: ipywidgets controls, and one image that is repainted."""

from base64 import b64encode
from collections.abc import Callable
from dataclasses import replace
from html import escape
from importlib.resources import files
from typing import Any

import ipywidgets as w
from ipyevents import Event

from lecturelib._palette import style_sheet
from lecturelib.widgets._controls import Choice, Control, Points, Slider
from lecturelib.widgets._painter import HEIGHT, WIDTH, Painter, encode
from lecturelib.widgets._readout import Readout
from lecturelib.widgets._scene import Scene, State

NEAR = WIDTH / 100  # a click within this many pixels of a point, sideways, removes it


class Live:
    """One view of ``demo``, with a state of its own. Display its ``widget``.

    Painting happens inside the callback of a control. The browser holds back further changes
    until the kernel is idle and then sends only the newest, so a fast drag builds no backlog.
    """

    def __init__(self, demo: Scene, reword: Callable[[str], str] = str) -> None:
        self.reword = reword
        self.state: State = {}
        self.history: list[State] = []
        self.inputs: dict[str, Any] = {}
        self.buttons: dict[str, w.Button] = {}
        self.places: dict[str, list[w.FloatText]] = {}
        self.clicks: list[Event] = []
        self.image = styled(w.Image(format="jpeg"), "ll-image")
        self.readout = styled(w.HTML(), "ll-readout")
        self.widget = styled(w.VBox(), "ll-live")
        title = escape(getattr(demo, "title", ""))
        parts = [styled(w.HTML(f"{_style_sheet()}{title}"), "ll-title")]
        try:
            self.painter = Painter(demo)
            self.initial = demo.default_state()
            rows = [self._row(control) for control in demo.controls()]
        except Exception as error:
            self._say(Readout.of_error(error))
        else:
            parts += [styled(w.Box([self.image]), "ll-picture")]
            parts += [styled(w.Box(rows), "ll-controls")]
            self.show(self.initial)
        self.widget.children = [*parts, self.readout]

    def show(self, state: State) -> None:
        """Paint ``state``. If that fails, say why and keep the last picture."""
        self.state = state
        for key, widget in self.inputs.items():
            widget.value = state[key]
        try:
            picture, readout = self.painter.paint(state)
            self.image.value = encode(picture, "jpeg", quality=88)
        except Exception as error:
            readout = Readout.of_error(error)
        self._say(readout)

    def bundle(self) -> dict[str, Any]:
        """The widget, under ipywidgets 7 or 8, and a picture for wherever it cannot be shown."""
        view = {"version_major": 2, "version_minor": 0, "model_id": self.widget.model_id}
        shown: dict[str, Any] = {"application/vnd.jupyter.widget-view+json": view}
        if self.image.value:
            picture = self.painter.paint(self.state)[0].convert("RGB")
            shown["image/png"] = b64encode(encode(picture, "png", compress_level=3)).decode()
        return shown

    def change(self, key: str, value: Any) -> None:
        if value != self.state[key]:
            self._go({**self.state, key: value})

    def undo(self) -> None:
        if self.history:
            self.show(self.history.pop())

    def reset(self) -> None:
        if self.state != self.initial:
            self._go(self.initial)

    def click(self, points: Points, x: float, y: float) -> None:
        """Add or remove the point at pixel (x, y) of the image, counted from its top left."""
        pixel = (x, HEIGHT - y)
        for panel in points.panels:
            axes = self.painter.stage(self.state).panels[panel]
            if axes.bbox.contains(*pixel):
                self.toggle(points, axes, axes.transData.inverted().transform(pixel).tolist())

    def toggle(self, points: Points, axes: Any, point: list[float]) -> None:
        """Remove any point that is beside this one on ``axes``, or else add it."""
        old, across = self.state[points.key], axes.transData.transform(point)[0]
        kept = tuple(p for p in old if abs(axes.transData.transform(p)[0] - across) > NEAR)
        self.change(points.key, kept if kept != old else (*old, tuple(point)))

    def close(self) -> None:
        """Free the widgets, which ipywidgets would otherwise keep for good."""
        for event in self.clicks:
            event.close()
        _close(self.widget)

    def _say(self, readout: Readout) -> None:
        self.said = replace(readout, note=self.reword(readout.note))
        self.readout.value = self.said.html()

    def _go(self, state: State) -> None:
        self.history = [*self.history[-99:], self.state]
        self.show(state)

    def _row(self, control: Control) -> w.Box:
        if isinstance(control, Points):
            parts = self._point_parts(control)
        else:
            widget = input_for(control)
            widget.observe(lambda change: self.change(control.key, change.new), "value")
            self.inputs[control.key] = widget
            parts = [widget]
            if isinstance(control, Slider) and control.buttons:
                parts += [self._button("Back", lambda: _nudge(widget, -1))]
                parts += [self._button("Next", lambda: _nudge(widget, 1))]
        label = styled(w.HTML(escape(control.label)), "ll-label")
        return styled(w.Box([label, styled(w.Box(parts), "ll-inputs")]), "ll-control")

    def _point_parts(self, points: Points) -> list[w.Widget]:
        def add_candidate() -> None:  # the way to add a point without a mouse
            old = self.state[points.key]
            self.change(points.key, (*old, *[p for p in points.candidates if p not in old][:1]))

        def place() -> None:  # all that a click does, for an editor that has only core widgets
            point = [box.value for box in self.places[points.key]]
            for axes in (self.painter.stage(self.state).panels[i] for i in points.panels):
                if axes.bbox.contains(*axes.transData.transform(point)):
                    return self.toggle(points, axes, point)
            self._say(replace(self.said, note="That point is outside the plot.", warning=True))

        def on_click(event: dict[str, Any]) -> None:
            if self.image.value:  # the rectangle is the image's on screen, whatever its scale
                x = event["relativeX"] / event["boundingRectWidth"] * WIDTH
                self.click(points, x, event["relativeY"] / event["boundingRectHeight"] * HEIGHT)

        self.clicks.append(Event(source=self.image, watched_events=["click"]))
        self.clicks[-1].on_dom_event(on_click)
        self.image.add_class("ll-clickable")
        first = points.candidates[0] if points.candidates else (0, 0)
        self.places[points.key] = [
            styled(w.FloatText(round(value, 2) + 0.0, description=name), "ll-place")
            for name, value in zip("xy", first, strict=True)
        ]
        return [
            styled(w.HTML("Click the plot."), "ll-hint"),
            styled(
                w.Box([*self.places[points.key], self._button("Place or remove", place)]),
                "ll-by-number",
            ),
            self._button("Add", add_candidate),
            self._button("Undo", self.undo),
            self._button("Reset", self.reset),
        ]

    def _button(self, text: str, action: Callable[[], None]) -> w.Button:
        self.buttons[text] = w.Button(description=text)
        self.buttons[text].on_click(lambda _: action())
        return self.buttons[text]


def input_for(control: Slider | Choice) -> w.Widget:
    if isinstance(control, Slider):
        return _slider(control)
    return w.RadioButtons(options=[(str(v), v) for v in control.values], value=control.default)


def _slider(slider: Slider) -> w.Widget:
    if slider.step is None:
        options = [(slider.text(value), value) for value in slider.values]
        return w.SelectionSlider(options=options, value=slider.default)
    kind, plain = (w.IntSlider, "d") if isinstance(slider.step, int) else (w.FloatSlider, ".2f")
    return kind(
        value=slider.default,
        min=slider.values[0],
        max=slider.values[-1] if slider.live_max is None else slider.live_max,
        step=slider.step,
        readout_format=plain if slider.format == "g" else slider.format,
    )


def _nudge(slider: Any, steps: int) -> None:
    if isinstance(slider, w.SelectionSlider):
        slider.index = min(max(slider.index + steps, 0), len(slider.options) - 1)
    else:
        slider.value += steps * slider.step


def styled(widget: Any, name: str) -> Any:
    widget.add_class(name)
    return widget


def _style_sheet() -> str:
    folder = files("lecturelib.widgets") / "static"
    rules = "".join((folder / name).read_text("utf-8") for name in ("demo.css", "live.css"))
    return f"<style>{style_sheet()}{rules}</style>"


def _close(widget: w.Widget) -> None:
    for child in getattr(widget, "children", ()):
        _close(child)
    for part in (widget.layout, getattr(widget, "style", None), widget):
        if part is not None:
            part.close()
