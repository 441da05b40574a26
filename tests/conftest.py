import os
import subprocess
import sys
from pathlib import Path

import pytest

# The suite runs one process a core, so more BLAS threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from hypothesis import settings  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def build():
    """The folder `_build`, brought up to date. It has run every chapter and painted every demo."""
    root = Path(__file__).parents[1]
    command = [sys.executable, "-m", "lecturelib.course", "book", "--no-serve"]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return root / "_build"
