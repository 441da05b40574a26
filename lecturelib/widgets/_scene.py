"""What a demo is: declared controls, and code that draws two panels."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any, ClassVar, TypeAlias

from matplotlib.axes import Axes

from lecturelib.widgets._controls import Control
from lecturelib.widgets._readout import Readout

State: TypeAlias = Mapping[str, Any]


class Scene(ABC):
    """All that the live view and the recorder need of a demo."""

    name: ClassVar[str]
    title: ClassVar[str]
    chapter: ClassVar[int | None] = None  # If set, the gallery has it though no page shows it.
    custom = False  # made from the user's own arguments, and so not the one in the gallery

    @abstractmethod
    def controls(self) -> Sequence[Control]:
        """The controls. Their defaults are the most instructive state."""

    @abstractmethod
    def setup(self, left: Axes, right: Axes, state: State) -> None:
        """Set limits and labels, and draw what no control changes.

        ``state`` holds only the choices that were declared with ``new_axes``.
        """

    @abstractmethod
    def draw(self, left: Axes, right: Axes, state: State) -> Readout:
        """Draw one state, over what `setup` drew.

        Add artists freely, and title any panel that has no title: all that is cleared before the
        next state. Changes to limits, ticks or the artists of `setup` do not show.
        """

    def default_state(self) -> State:
        """Each control's key, with its default."""
        for attribute in ("name", "title"):
            if not hasattr(self, attribute):
                raise ValueError(f'{type(self).__name__} needs a line {attribute} = "..."')
        state = {control.key: control.default for control in self.controls()}
        if len(state) < len(self.controls()):
            raise ValueError(f"two controls of {self.name} have the same key")
        return state

    def recorded_states(self) -> Iterator[State]:
        """Every combination of the controls' values, the last control changing fastest."""
        controls = self.controls()
        for values in product(*(control.values for control in controls)):
            yield {control.key: value for control, value in zip(controls, values, strict=True)}
