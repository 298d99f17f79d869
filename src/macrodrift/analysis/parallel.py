"""Independent jobs on all cores, where a process can be copied with all that it has loaded."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

# The copies find their jobs here, so that none has to be pickled.
_JOBS: list[Callable[[], Any]] = []


def _run(number: int) -> Any:
    return _JOBS[number]()


def side_by_side(jobs: Sequence[Callable[[], Any]]) -> list[Any]:
    """Their results, in order. Copying is safe only on Linux, in a process with one thread."""
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1
    if cores > 1 and threading.active_count() == 1:
        _JOBS[:], quiet = jobs, (signal.SIGINT, signal.SIG_DFL)
        try:
            pool = ProcessPoolExecutor(
                min(cores, len(jobs)), get_context("fork"), signal.signal, quiet
            )
        except (OSError, NotImplementedError):
            # Some sandboxes have no semaphores.
            return [job() for job in jobs]
        with pool:
            return list(pool.map(_run, range(len(jobs))))
    return [job() for job in jobs]
