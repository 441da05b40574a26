"""Run chapters and store their text outputs, which nbval checks.

Usage: python scripts/refresh.py [NOTEBOOK ...]     (default: every notebook in book/)
"""

import argparse
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from lecturelib.course.common._disk import write_whole
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._execute import code_cells, execute

BOOK = Path(__file__).resolve().parents[1] / "book"
TIMING = "nbval-ignore-output"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def stored_form(notebook: NotebookNode) -> str:
    """The notebook as it is kept: sources, tags and text outputs, the same on every machine."""
    notebook = nbformat.from_dict(notebook)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(nbformat.from_dict(METADATA))
    for cell in code_cells(notebook):
        for key in ("execution", "collapsed", "scrolled"):
            cell.metadata.pop(key, None)
        outputs = [] if TIMING in cell.metadata.get("tags", []) else cell.outputs
        cell.outputs = [text for output in outputs if (text := _text_of(output))]
    return nbformat.writes(notebook) + "\n"


def _text_of(output: NotebookNode) -> NotebookNode | None:
    if output.output_type == "stream":
        return output
    if "text/plain" not in output.get("data", {}):
        return None
    data = {"text/plain": output.data["text/plain"]}
    return nbformat.from_dict({**output, "data": data, "metadata": {}})


def _read(path: Path) -> NotebookNode:
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise CommandError(f"{path.name} is not a valid notebook: {error}") from None


def refresh(path: Path) -> bool:
    """Bring the stored outputs up to date, and say whether that changed the file."""
    before = path.read_bytes()
    notebook = execute(_read(path), path.resolve())
    for cell in code_cells(notebook):
        for output in cell.outputs:
            if output.get("name") == "stderr":
                raise CommandError(f"{path.name} gave a warning; mend its cause:\n{output.text}")
    after = stored_form(notebook).encode()
    if path.read_bytes() != before:
        raise CommandError(f"{path.name} was edited while it ran; refresh it again")
    if after != before:
        write_whole(path, after)
    return after != before


def main() -> int:
    parser = argparse.ArgumentParser(description="Run chapters and store their text outputs.")
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all of book/*.ipynb")
    status = 0
    for path in parser.parse_args().notebooks or sorted(BOOK.glob("*.ipynb")):
        try:
            print(f"{path.name}: {'refreshed' if refresh(path) else 'up to date'}", flush=True)
        except (CommandError, OSError) as error:
            print(error, file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
