"""Start a kernel of this very Python, whatever kernels and settings the user has."""

import asyncio
import os
import re
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import KernelManager

if sys.platform == "win32":  # ZeroMQ cannot work with the default loop there.
    asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())

Manager = TypeVar("Manager", bound=KernelManager)
LAUNCHER = ("-m", "ipykernel_launcher")
# Off POSIX, kernels that start together can race for a TCP port, and the loser dies.
ATTEMPTS = 1 if os.name == "posix" else 3


class _OneSpec(KernelSpecManager):
    spec: KernelSpec

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        return self.spec


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A temporary folder whose path is short enough for a socket's, of at most 103 bytes."""
    long = os.name == "posix" and len(os.fsencode(tempfile.gettempdir())) > 70
    with tempfile.TemporaryDirectory(
        prefix="ll-", dir="/tmp" if long else None, ignore_cleanup_errors=True
    ) as name:
        yield Path(name)


def manager(kind: type[Manager], scratch: Path, launcher: Sequence[str] = LAUNCHER) -> Manager:
    """A kernel yet to be started, by ``python *launcher``, which keeps its files in ``scratch``."""
    specs = _OneSpec()
    specs.spec = KernelSpec(
        argv=[sys.executable, *launcher, "-f", "{connection_file}"],
        env={
            "IPYTHONDIR": str(scratch / "ipython"),  # no start-up files, no history
            "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        },
        language="python",
        display_name="Python",
    )
    kernel = kind(kernel_spec_manager=specs, connection_file=str(scratch / "kernel.json"))
    if os.name == "posix":
        kernel.transport, kernel.ip = "ipc", str(scratch / "ipc")
    return kernel


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def uncoloured(text: str) -> str:
    """Without a terminal's escape codes."""
    return re.sub(r"\x1b\[[\d;]*[A-Za-z]", "", text)
