"""The processes of a run: how they start, and how they end with the one that began it."""

import atexit
import gc
import os
import threading
from functools import cache
from pathlib import Path
from typing import Any

# Names a file that the run's first process keeps locked. The system unlocks it when that ends.
RUN_LOCK = "MACRODRIFT_RUN"


def collect_seldom() -> None:
    """Imports and compilation make millions of lasting objects, which each collection rescans."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


@cache
def begin_run() -> Any:
    """Make this the process that the later ones end with."""
    from filelock import FileLock

    path = Path(".snakemake", f"run-{os.getpid()}.lock").absolute()
    lock = FileLock(path)
    lock.acquire()
    os.environ[RUN_LOCK] = str(path)
    atexit.register(path.unlink, missing_ok=True)
    atexit.register(lock.release)
    return lock


def end_with_run() -> bool:
    """Whether this process belongs to a run. If so it ends with that, even after `kill -9`."""
    if RUN_LOCK not in os.environ:
        return False
    from filelock import FileLock

    def wait() -> None:
        FileLock(os.environ[RUN_LOCK]).acquire(poll_interval=0.5)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
    return True
