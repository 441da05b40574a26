"""Fold away the answers to questions and the solutions of exercises, each in a cell of its own."""

import re
from collections.abc import Callable, Iterator

from lecturelib.course.model._markdown import as_directive, pieces
from lecturelib.course.model._questions import QUESTION, Item, as_question


def split_off_answers(text: str, plain: Callable[[str], str]) -> Iterator[tuple[str, bool]]:
    """The Markdown of the cells that ``text`` becomes, and whether each starts folded."""
    shown = ""
    for piece in pieces(text):
        if isinstance(piece, str):
            done = 0
            for found in QUESTION.finditer(piece):
                question = as_question(found)
                yield plain(shown + piece[done : found.end("options")]), False
                yield _folded("Answers", plain(_listed(question.answers))), True
                shown, done = "", found.end()
            shown += piece[done:]
        elif as_directive(piece).name == "solution" and not piece["indent"]:
            yield plain(shown), False
            title, _, body = plain(piece[0]).partition("\n\n")
            yield _folded(re.sub(r"^\*\*|\.\*\*$", "", title), body), True
            shown = ""
        else:
            shown += piece[0]
    yield plain(shown), False


def _listed(items: list[Item]) -> str:
    return "\n".join(f"- **{item.letter}** {item.text}" for item in items)


def _folded(title: str, body: str) -> str:
    """JupyterLab folds the cell down to its first line. Colab and VS Code fold the ``<details>``.

    That element is left open, and ends with the cell. If it were closed, jupyterlab-myst would
    show the formulas inside it as raw TeX.
    """
    return f"{title} (click to show)\n\n<details><summary>…</summary>\n\n{body}"
