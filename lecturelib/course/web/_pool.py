"""Run jobs on every core, under a progress bar, and stop them all at the first failure."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from tqdm import tqdm

from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._kernels import cores


def run_all(
    jobs: Mapping[str, Callable[[], Any]], title: str, keep: Callable[[str, Any], None]
) -> None:
    """``keep`` is given each job's name and result, as soon as it is ready."""
    if not jobs:
        return
    # With a process on every core, more BLAS threads only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(min(cores(), len(jobs)), multiprocessing.get_context("spawn"))
    layout = "{desc} {bar:24} {n}/{total} [{elapsed}{postfix}]"
    try:
        # Workers inherit this deafness to Ctrl-C, which leaves one process to answer it.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            names = {pool.submit(job): name for name, job in jobs.items()}
        finally:
            signal.signal(signal.SIGINT, handler)
        with tqdm(total=len(jobs), desc=title, bar_format=layout, mininterval=0) as bar:
            for done in as_completed(names):
                keep(names[done], done.result())
                bar.set_postfix_str(names[done], refresh=False)
                bar.update()
    except BrokenProcessPool:
        raise CommandError("a worker was killed, perhaps for want of memory; try again") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        pool.shutdown()
