"""Read the Python in a notebook's cell without running it."""

import ast
import threading
import warnings

from IPython.core.inputtransformer2 import TransformerManager

_PARSING = threading.Lock()


def parse(code: str) -> ast.Module:
    """In Python 3.11, two threads that call `ast.parse` at once can get a SystemError."""
    with _PARSING, warnings.catch_warnings(action="ignore"):
        return ast.parse(code)


def statements(source: str) -> tuple[list[str], list[ast.stmt]]:
    """The cell's lines with its magics turned into Python, and its statements if it has any."""
    try:
        code = TransformerManager().transform_cell(source)
        return code.split("\n"), parse(code).body
    except (SyntaxError, ValueError, RecursionError, RuntimeError):
        return [], []
