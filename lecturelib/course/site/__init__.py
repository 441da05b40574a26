"""The Sphinx extension that ``_config.yml`` names: all that we add to Jupyter Book."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def setup(app: "Sphinx") -> dict[str, Any]:
    from .. import printed
    from ..lecture import _questions, _slides
    from ..web import (
        _algorithms,
        _assets,
        _demos,
        _edition,
        _figures,
        _pages,
        _reference,
        _running,
        _secrets,
        _wheel,
    )

    web = (_pages, _secrets, _edition, _running, _demos, _figures, _reference, _wheel, _assets)
    for part in (*web, _algorithms, _questions, _slides, printed):
        part.setup(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
