"""A demo for a static page: a picture of every state, and the HTML that `demo.js` brings alive."""

import hashlib
import json
import math
import tempfile
from html import escape
from pathlib import Path
from typing import Any

from lecturelib.widgets._controls import Choice, Control, Points, Slider
from lecturelib.widgets._painter import HEIGHT, WIDTH, Painter, Stage, encode
from lecturelib.widgets._scene import Scene, State

MANIFEST = "demo.json"
MOST_STATES = 1000  # some 40 MB
WEBP = {"quality": 80, "method": 2}


def record(demo: Scene, folder: Path) -> None:
    """Write every recorded state of ``demo`` into ``folder``. An error in any state is raised."""
    default, states = demo.default_state(), _states(demo)
    folder.mkdir(parents=True, exist_ok=True)
    painter = Painter(demo)
    limits: dict[Stage, list[Any]] = {}
    frames, jumps = [], 0
    for state in states:
        picture, readout = painter.paint(state)
        data = encode(picture, "webp", **WEBP)
        file = f"{hashlib.sha256(data).hexdigest()[:12]}.webp"
        (folder / file).write_bytes(data)
        frames.append({"file": file, "html": readout.html(), "alt": readout.text()})
        stage = painter.stage(state)
        now = [(axes.get_xlim(), axes.get_ylim()) for axes in stage.axes]
        jumps += limits.setdefault(stage, now) != now

    stage = painter.stage(default)
    manifest = {
        "name": demo.name,
        "title": demo.title,
        "controls": "".join(_control(control) for control in demo.controls()),
        "marks": "".join(_marks(c, stage) for c in demo.controls() if isinstance(c, Points)),
        "axes": [_axis(control, stage) for control in demo.controls()],
        "first": states.index(default),
        "frames": frames,
        "jumps": jumps,  # states whose axes have other limits than at first; ours must have none
    }
    (folder / MANIFEST).write_text(json.dumps(manifest), encoding="utf-8")


def markup(folder: Path, url: str) -> str:
    """The HTML of the demo recorded in ``folder``, which the page reaches at ``url``."""
    demo = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    first = demo["frames"][demo["first"]]
    base = url.rstrip("/") + "/"
    data = json.dumps({"url": base, "axes": demo["axes"], "frames": demo["frames"]})
    data = data.replace("<", "\\u003c")  # nothing in it may end the script element
    return (
        f'<figure class="ll-demo" data-demo="{escape(demo["name"])}">'
        f'<figcaption class="ll-title"><span>{escape(demo["title"])}</span>'
        '<button type="button" class="ll-fullscreen" disabled>Full screen</button></figcaption>'
        '<form autocomplete="off"><div class="ll-picture"><div class="ll-strip">'
        f"{_image(base + first['file'], first['alt'])}{demo['marks']}</div></div>"
        f'<div class="ll-controls">{demo["controls"]}</div></form>'
        f'<div class="ll-readout" aria-live="polite">{first["html"]}</div>'
        f'<script type="application/json">{data}</script></figure>'
    )


def record_in(parent: Path, demo: Scene) -> str:
    """Record ``demo`` in a folder of ``parent`` that is named after the result, and name it."""
    with tempfile.TemporaryDirectory(dir=parent) as scratch:
        draft = Path(scratch, "frames")
        record(demo, draft)
        name = "own_" + hashlib.sha256((draft / MANIFEST).read_bytes()).hexdigest()[:12]
        try:
            draft.rename(parent / name)
        except OSError:
            if not (parent / name).is_dir():  # or else the same recording is there already
                raise
    return name


def _states(demo: Scene) -> list[State]:
    controls = demo.controls()
    sizes = [2 ** len(c.candidates) if isinstance(c, Points) else len(c.values) for c in controls]
    if math.prod(sizes) > MOST_STATES:
        each = " × ".join(f"{size:,} of {c.key}" for c, size in zip(controls, sizes, strict=True))
        raise ValueError(
            f"the demo {demo.name} has {math.prod(sizes):,} states ({each}), and the site records "
            f"at most {MOST_STATES:,}; list fewer values. A slider's step= keeps it fine in Jupyter"
        )
    for control in controls:
        if control.default not in list(control.values):
            raise ValueError(
                f"the default of {control.key}, {control.default!r}, must be one of its values"
            )
    return list(demo.recorded_states())


def _image(source: str, alt: str) -> str:
    return (
        f'<img src="{escape(source)}" alt="{escape(alt)}" loading="lazy" '
        f'width="{WIDTH // 2}" height="{HEIGHT // 2}">'
    )


def _button(action: str, text: str) -> str:
    return f'<button type="button" data-action="{action}" disabled>{text}</button>'


def _control(control: Control) -> str:
    """A row of native controls, disabled until the script has started."""
    key, label = escape(control.key), escape(control.label)
    if isinstance(control, Slider):
        body = (
            f'<input type="range" name="{key}" aria-label="{label}" min="0" '
            f'max="{len(control.values) - 1}" '
            f'value="{list(control.values).index(control.default)}" disabled>'
            f'<span class="ll-number">{escape(control.text(control.default))}</span>'
        )
        if control.buttons:
            body += _button("back", "Back") + _button("next", "Next")
    elif isinstance(control, Choice):
        body = "".join(
            f'<label class="ll-option"><input type="radio" name="{key}" value="{index}" disabled'
            f"{' checked' * (value == control.default)}>{escape(str(value))}</label>"
            for index, value in enumerate(control.values)
        )
    else:
        body = '<span class="ll-hint">Click a ring on the plot.</span>'
        body += _button("undo", "Undo") + _button("reset", "Reset")
    return (
        f'<div class="ll-control" role="group" aria-label="{label}" data-key="{key}">'
        f'<span class="ll-label">{label}</span><div class="ll-inputs">{body}</div></div>'
    )


def _marks(points: Points, stage: Stage) -> str:
    """A check box on the plot for each candidate point."""
    panel = points.panels[0]
    boxes = []
    for index, point in enumerate(points.candidates):
        x, y = stage.panels[panel].transData.transform(point)
        boxes.append(
            f'<input type="checkbox" class="ll-mark" name="{escape(points.key)}" value="{index}" '
            f'aria-label="{escape(points.label)}: x = {point[0]:g}" disabled '
            f'style="--x:{x / WIDTH:.4f};--y:{1 - y / HEIGHT:.4f};--panel:{panel}"'
            f"{' checked' * (point in points.default)}>"
        )
    return "".join(boxes)


def _axis(control: Control, stage: Stage) -> dict[str, Any]:
    """What the script needs to know of one axis of the grid of states."""
    axis = {"key": control.key, "kind": type(control).__name__, "size": len(control.values)}
    if isinstance(control, Slider):
        axis["texts"] = [control.text(value) for value in control.values]
    if isinstance(control, Points):  # for each panel that takes clicks, where its candidates lie
        axis["places"] = {
            panel: (stage.panels[panel].transData.transform(control.candidates)[:, 0] / WIDTH)
            .round(4)
            .tolist()
            for panel in control.panels
        }
    return axis
