"""Stop in good order, whether on Ctrl-C, on `kill` or because the terminal was closed."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def stoppable() -> Iterator[None]:
    """The first signal raises KeyboardInterrupt. Later ones cannot cut the cleaning up short."""
    heard = False

    def stop(*_: Any) -> None:
        nonlocal heard
        if not heard:
            heard = True
            raise KeyboardInterrupt

    with _handled_by(stop):
        yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For a short last step that must not be left half done. Signals are ignored during it."""
    with _handled_by(lambda *_: None):
        yield


@contextmanager
def _handled_by(handler: Callable[..., None]) -> Iterator[None]:
    """A signal that is ignored already, as under `nohup`, stays so."""
    is_main = threading.current_thread() is threading.main_thread()
    heeded = [each for each in STOPS if is_main and signal.getsignal(each) is not signal.SIG_IGN]
    previous = {each: signal.signal(each, handler) for each in heeded}
    try:
        yield
    finally:
        for each, old in previous.items():
            signal.signal(each, old)
