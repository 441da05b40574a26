"""Stand-ins for the two pages that Sphinx fills in: the reference, and the gallery of demos."""

import inspect
import pkgutil
import re

from lecturelib.course.model._book import Book
from lecturelib.course.model._demos import offered
from lecturelib.demos import _catalog

AUTODOC = re.compile(r"(?m)^\.\. auto(?:class|function|exception|module):: *(\S+)")


def reference_entries(rst: str) -> str:
    """A line for each of the library's names that the reST documents."""
    lines = []
    for name in AUTODOC.findall(rst):
        try:
            thing = pkgutil.resolve_name(f"lecturelib.{name.removeprefix('lecturelib.')}")
        except (ImportError, AttributeError, ValueError):
            lines.append(f"- `{name}`")
            continue
        summary = (inspect.getdoc(thing) or "").partition("\n\n")[0].replace("``", "`")
        lines.append(f"- `{name if '.' in name else f'll.{name}'}`: {' '.join(summary.split())}")
    return "\n".join(lines)


def gallery(book: Book) -> str:
    lines = [
        f"- `ll.demos.{offer.name}()`: {_catalog.load(offer.name).title}" for offer in offered(book)
    ]
    start = "In a notebook, run `import lecturelib as ll` and then one of these calls."
    return "\n".join([start, "", *lines])
