"""Serve a built site to this machine alone."""

import errno
import os
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from socketserver import TCPServer
from typing import Any

from lecturelib.course.common._errors import CommandError

USUAL_PORT = 8000


class _Handler(SimpleHTTPRequestHandler):
    extensions_map = {".js": "text/javascript", ".webp": "image/webp"}

    def end_headers(self) -> None:
        if not self.path.endswith((".webp", ".png", ".jpg")):
            self.send_header("Cache-Control", "no-cache")  # A reload shows a rebuilt page.
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """Keep the address in view, and not a line for every frame."""


class _Server(ThreadingHTTPServer):
    allow_reuse_address = os.name != "nt"  # On Windows this would share a busy port.
    request_queue_size = 128

    def server_bind(self) -> None:
        """`HTTPServer` would also look up this machine's name, which can take half a minute."""
        TCPServer.server_bind(self)
        self.server_name, self.server_port = "localhost", self.server_address[1]

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):  # Browsers drop requests freely.
            super().handle_error(request, client_address)


def listen(site: Path, port: int | None) -> ThreadingHTTPServer:
    """A server for ``site`` on the given port, or else on the usual or any free one."""
    handler = partial(_Handler, directory=str(site))
    try:
        return _Server(("127.0.0.1", USUAL_PORT if port is None else port), handler)
    except OSError as error:
        if port is None:
            return _Server(("127.0.0.1", 0), handler)
        cause = "is in use" if error.errno == errno.EADDRINUSE else f"is refused ({error.strerror})"
        raise CommandError(f"port {port} {cause}; choose another with --port") from None
