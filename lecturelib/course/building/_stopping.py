"""Handlers of Sphinx's events that can end a build, with a plain message."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import SphinxError

from lecturelib.course.common._errors import CommandError


class Stop(SphinxError):
    category = "lecturelib"


def stops_the_build(handler: Callable[..., Any]) -> Callable[..., Any]:
    """Sphinx reports any other kind of error in a handler as a fault of the extension."""

    @wraps(handler)
    def wrapped(*args: Any) -> Any:
        try:
            return handler(*args)
        except (CommandError, OSError) as error:
            raise Stop(str(error)) from None

    return wrapped


def once_written(app: Sphinx, handler: Callable[[Sphinx], None], priority: int = 500) -> None:
    """Have ``handler`` run when a site's pages have been written without error."""

    def finished(app: Sphinx, error: Exception | None) -> None:
        if error is None and app.builder.format == "html":
            handler(app)

    app.connect("build-finished", stops_the_build(finished), priority)
