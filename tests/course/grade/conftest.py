import pytest

from lecturelib.course.grade.running._kernel import Kernel
from lecturelib.course.grade.running._output import Outcome
from tests.course.grade.classes import Course


@pytest.fixture
def no_kernels(monkeypatch):
    """Cells run in this process, for tests of what comes before and after the marking."""

    def run(kernel, role, source, seed, timeout, **options):
        lines = [line for line in source.splitlines() if "_grader" not in line]
        try:
            exec("\n".join(lines), kernel.names)
        except Exception as error:
            return Outcome(error=repr(error), reason=repr(error))
        return Outcome(finished=True)

    monkeypatch.setattr(Kernel, "__init__", lambda kernel, *_: setattr(kernel, "names", {}))
    monkeypatch.setattr(Kernel, "run", run)
    for name in ("start", "kill", "close"):
        monkeypatch.setattr(Kernel, name, lambda *_: None)
    monkeypatch.setattr("importlib.metadata.distributions", list)


@pytest.fixture
def course(tmp_path, capsys, no_kernels):
    return Course(tmp_path, capsys)
