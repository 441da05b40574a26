"""Run a notebook in a fresh kernel of this Python, whatever kernels the user has registered."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbformat import NotebookNode

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._kernels import ATTEMPTS, manager, scratch_folder, uncoloured


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def execute(
    notebook: NotebookNode,
    path: Path,
    *,
    timeout: int | None = 600,
    allow_errors: bool = False,
    in_temp: bool = False,
) -> NotebookNode:
    """The notebook, which was read from ``path``, with new outputs."""
    for attempts_left in reversed(range(ATTEMPTS)):
        with scratch_folder() as scratch, tempfile.TemporaryDirectory() as empty:
            client = NotebookClient(
                notebook,
                km=manager(AsyncKernelManager, scratch),
                timeout=timeout,
                allow_errors=allow_errors,
                startup_timeout=600,
                record_timing=False,
                shutdown_kernel="immediate",
            )
            quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            try:
                client.execute(cwd=empty if in_temp else str(path.parent), cleanup_kc=True, **quiet)
                break
            except (CellExecutionError, CellTimeoutError, RuntimeError) as error:
                if client.code_cells_executed or not attempts_left:
                    cause = uncoloured(str(error)).strip()
                    raise CommandError(f"{path.name} failed. {cause}") from None
    for cell in code_cells(notebook):
        cell.outputs = _joined(cell.outputs)
        # An error while a result is displayed, as a demo's would be, does not stop the kernel.
        errors = [output for output in cell.outputs if output.output_type == "error"]
        if errors and not allow_errors and "raises-exception" not in cell.metadata.get("tags", []):
            trace = uncoloured("\n".join(errors[0].traceback[-2:])).strip()
            raise CommandError(f"{path.name} failed in the cell\n{cell.source[-300:]}\n{trace}")
    return notebook


def _joined(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Join neighbouring pieces of a stream, which the kernel cuts wherever the clock falls."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined
