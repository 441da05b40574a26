"""The demos of an edition, one at a time."""

import re
from collections.abc import Callable
from html import escape

import ipywidgets as w

from lecturelib._projector._formula import read_formula, read_matrix, read_numbers
from lecturelib.demos import _catalog
from lecturelib.samplers.gaussian.factorize import factorize
from lecturelib.widgets._demo import Demo
from lecturelib.widgets._live import Live, styled

Make = Callable[..., Demo]


def _with_formula(make: Make, text: str) -> tuple[Demo, str]:
    formula = read_formula(text)
    return make(formula, support=formula.support), str(formula)


def _with_weights(make: Make, text: str) -> tuple[Demo, str]:
    weights = read_numbers(text)
    return make(weights), _listed(weights)


def _with_matrix(make: Make, text: str) -> tuple[Demo, str]:
    rows = read_matrix(text)
    factorize(rows)  # Given no covariance, the demo would show the book's example.
    return make(rows), ";  ".join(map(_listed, rows))


def _listed(numbers: list[float]) -> str:
    return ", ".join(f"{number:.4g}" for number in numbers)


def _for_the_box(advice: str) -> str:
    """Advice that is written for Python, in terms of what can be typed here."""
    return re.sub(r"support=\(\w+, \w+\)", "“on a, b” after the formula", advice)


# For each demo with a box: what it takes, an example, and how that is read.
OWN_INPUT = {
    "discrete_inverse": ("weights", "1 2 3 4", _with_weights),
    "inverse_transform": ("cdf", "x^2 on 0, 1", _with_formula),
    "generalized_inverse": ("cdf", "floor(x)/6 on 0, 6", _with_formula),
    "alias_table": ("weights", "1/2 1/3 1/6", _with_weights),
    "rejection": ("density", "x^2 exp(-x), x > 0", _with_formula),
    "adaptive_rejection": ("log density", "-x^4", _with_formula),
    "numerical_inverse": ("density", "1/(1 + x^4)", _with_formula),
    "factorization": ("matrix", "4 2; 2 1", _with_matrix),
}


class Chooser:
    """A bar to pick a demo, and the demo. Each keeps its state while another is showing."""

    def __init__(self, demos: list[tuple[str, int | None]]) -> None:
        """``demos`` holds the name of each, and the number of its chapter."""
        self.menu = w.Dropdown(options=[(_catalog.label(*demo), demo[0]) for demo in demos])
        self.entry = w.Text(continuous_update=False)
        self.message = styled(w.HTML(), "ll-message")
        self.stage = styled(w.Box(), "ll-stage")
        self.views: dict[str, tuple[str, str, Live | None]] = {}

        buttons = [self._button("Previous", -1), self._button("Next", 1)]
        bar = styled(w.Box([*buttons, self.menu, self.entry]), "ll-bar")
        self.widget = styled(w.Box([bar, self.message, self.stage]), "ll-projector")
        self.menu.observe(lambda _: self._choose(), "value")
        self.entry.observe(lambda _: self._show(), "value")
        self._choose()

    def _button(self, text: str, steps: int) -> w.Button:
        def turn(_: w.Button) -> None:
            self.menu.index = (self.menu.index + steps) % len(self.menu.options)

        button = styled(w.Button(description=text), f"ll-{text.lower()}")
        button.on_click(turn)
        return button

    def _choose(self) -> None:
        name = self.menu.value
        self.entry.layout.display = None if name in OWN_INPUT else "none"
        self.entry.placeholder = "Own {}: {}".format(*OWN_INPUT.get(name, ("", "")))
        self.entry.value = self.views[name][0] if name in self.views else ""
        self._show()

    def _show(self) -> None:
        name, text = self.menu.value, self.entry.value.strip()
        old = self.views.get(name)
        if old is None or old[0] != text:
            self.views[name] = text, *_view(name, text if name in OWN_INPUT else "")
        _, self.message.value, live = self.views[name]
        self.stage.children = [live.widget] if live else []
        if old and old[2] and old[2] is not live:
            old[2].close()


def _view(name: str, text: str) -> tuple[str, Live | None]:
    """How the text was read, as HTML, and the demo; or a refusal, and no picture."""
    make, reading = _catalog.function(name), ""
    if not text:
        return "", Live(make())
    kind, _, read = OWN_INPUT[name]
    try:
        demo, understood = read(make, text)
        reading = f'<p class="ll-reading">{kind.capitalize()}: <b>{escape(understood)}</b></p>'
        live = Live(demo, reword=_for_the_box)
        if live.image.value:
            return reading, live
        live.close()
        raise ValueError(live.said.note)
    except (ValueError, RecursionError) as error:
        refusal = escape(_for_the_box(str(error)))
        return f'{reading}<p class="ll-refusal" role="alert">{refusal}</p>', None
