"""A student's kernel, driven one cell at a time."""

import subprocess
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from jupyter_client.manager import KernelManager

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._kernels import manager
from lecturelib.course.grade.running._output import NEWS, Outcome
from lecturelib.course.grade.running._sandbox import NoSandbox, Sandbox

PATIENCE = 120  # seconds for code that is not the student's, on a busy machine
GRACE = 4  # seconds for a cell to answer an interrupt
BOOTSTRAP = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("_grader", {path!r})
sys.modules["_grader"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["_grader"])
sys.modules["_grader"].prepare({news!r})
"""
SETTINGS = {
    "NBGRADER_EXECUTION": "autograde",
    "OPENBLAS_NUM_THREADS": "1",
    "PIP_NO_INDEX": "1",
    "PYTHONHASHSEED": "0",
    "PYTHONOPTIMIZE": "",  # which would switch off every assert
}


class Kernel:
    def __init__(self, scratch: Path, sandbox: Sandbox | NoSandbox) -> None:
        self.manager = manager(KernelManager, scratch, sandbox.launcher(scratch))
        self.environment = sandbox.environment(scratch) | SETTINGS
        self.client: Any = None

    def start(self, cwd: Path) -> None:
        quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.manager.start_kernel(cwd=str(cwd), env=self.environment, **quiet)
        self.client = self.manager.client()
        self.client.start_channels()
        self._wait_until_heard()
        path = str(Path(__file__).with_name("_inside.py"))
        self._execute(f"exec({BOOTSTRAP.format(path=path, news=NEWS)!r}, {{}})", PATIENCE)
        right, wrong = (self.run("test", f"assert {x}", "", PATIENCE) for x in (True, False))
        if right.fatal or wrong.fatal:
            raise RuntimeError("the kernel died as it started")
        if not right.finished or wrong.finished or not wrong.error:
            raise CommandError(
                "grading is stopped: in a trial, `assert False` did not fail or `assert True` did "
                f"not pass, so no mark could be trusted. {right.error} Reinstall lecturelib[grade]"
            )

    def _wait_until_heard(self) -> None:
        """Any message shows that none will be lost from now on.

        The client's own ``wait_for_ready`` then waits 0.2 s more, which is 4% of a student's time.
        """
        deadline = time.monotonic() + PATIENCE
        while self.manager.is_alive() and time.monotonic() < deadline:
            self.client.kernel_info()
            with suppress(Empty):
                self.client.get_iopub_msg(timeout=0.5)
                return
        raise RuntimeError("the kernel died as it started, or did not answer")

    def run(self, role: str, source: str, seed: str, timeout: int, **options: Any) -> Outcome:
        """Have the function ``role`` of `_inside.py` run a cell."""
        call = f"__import__('_grader').{role}({source!r}, {seed!r}, **{options!r})"
        return self._execute(call, timeout)

    def _execute(self, code: str, timeout: int) -> Outcome:
        """Each part of a problem has the time limit anew, and so have its hidden tests."""
        outcome, stage, interrupted = Outcome(), (0, False), False
        request = self.client.execute(code, allow_stdin=False, stop_on_error=False)
        deadline = time.monotonic() + timeout
        while True:
            if stage != (len(outcome.parts), outcome.hidden):
                stage, interrupted = (len(outcome.parts), outcome.hidden), False
                deadline = time.monotonic() + timeout
            if time.monotonic() > deadline:
                outcome.timed_out, outcome.fatal = True, interrupted
                if interrupted:
                    return outcome
                self.manager.interrupt_kernel()
                deadline, interrupted = time.monotonic() + GRACE, True
            try:
                message = self.client.get_iopub_msg(timeout=0.2)
            except Empty:
                outcome.fatal = not self.manager.is_alive()
                if outcome.fatal:
                    return outcome
                continue
            content = message["content"]
            if message["parent_header"].get("msg_id") != request:
                continue
            if content.get("execution_state") == "idle":
                return outcome
            # What goes to stderr is no error: a warning must not cost a right answer its marks.
            if message["msg_type"] == "stream":
                outcome.write(content["text"])
            elif message["msg_type"] in ("display_data", "execute_result"):
                outcome.display(content["data"])

    def kill(self) -> None:
        """End the process at once. Any thread may call this."""
        if process := getattr(self.manager.provisioner, "process", None):
            process.kill()

    def close(self) -> None:
        if self.client is not None:
            self.client.stop_channels()
        if self.manager.has_kernel:
            with suppress(ProcessLookupError):
                self.manager.shutdown_kernel(now=True)
