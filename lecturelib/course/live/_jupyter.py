"""Run a Jupyter server for this machine alone, with a token."""

import os
import secrets
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._serve import listen

HOST = "127.0.0.1"


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen[bytes]
    log: IO[bytes]
    address: str

    def wait(self) -> None:
        """Return when the server is shut down from its own page; raise if it fails."""
        while self.process.poll() is None:  # on Windows, Ctrl-C cannot break into a wait()
            time.sleep(0.3)
        if self.process.returncode:
            self.log.seek(0)
            last = self.log.read().decode(errors="replace").strip().rpartition("\n")[2]
            raise CommandError(f"the Jupyter server stopped with an error: {last}")


@contextmanager
def running(
    module: str,
    options: Sequence[str],
    port: int | None,
    *,
    page: str = "",
    environment: Mapping[str, str] | None = None,
) -> Iterator[Server]:
    """Run ``python -m module`` for the length of a ``with`` block, with its log out of sight."""
    with listen(Path(), port or 0) as probe:  # refuses a busy port, or picks a free one
        port = probe.server_port
    token = secrets.token_hex(24)  # passed in the environment: other users can read a command line
    settings = {"JUPYTER_TOKEN": token, "JUPYTER_PREFER_ENV_PATH": "1", **(environment or {})}
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)

    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", module, f"--port={port}", *options],
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            # Ctrl-C comes to us alone, and we stop the server in order. The second is for Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        try:
            server = Server(process, log, f"http://{HOST}:{port}/{page}?token={token}")
            while not _answers(port):
                if process.poll() is not None:
                    server.wait()
                    raise CommandError("the Jupyter server stopped before it was ready")
                time.sleep(0.05)
            yield server
        finally:
            _stop(process)


def _answers(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex((HOST, port)) == 0


def _stop(server: subprocess.Popen[bytes]) -> None:
    server.terminate()
    try:
        server.wait(15)
    except (subprocess.TimeoutExpired, KeyboardInterrupt):
        server.kill()
        server.wait()
