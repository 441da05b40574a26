"""What the cover of a deck, or of the printed book, says about the book."""

from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx

from lecturelib.course.building._model import book_of


def cover(app: Sphinx, static: str) -> dict[str, str]:
    """The title, the author and the logo's address. ``static`` leads to the site's ``_static``."""
    logo = app.config.html_logo or ""
    if logo and "://" not in logo:
        logo = f"{static}/{quote(Path(logo).name)}"
    author = book_of(app).setting("author") or ""  # Jupyter Book's default names its own makers.
    return {"book": app.config.html_title, "author": str(author), "logo": logo}
