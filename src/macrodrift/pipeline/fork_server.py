"""Spare each step the second that importing the scientific libraries takes.

During a local run on Linux one process imports them and forks a copy for each step. A step's
command stays the same: it hands its arguments over if it finds that process, and otherwise does the
work itself.
"""

import gc
import json
import os
import socket
import sys
from contextlib import suppress
from importlib import import_module
from typing import Any

from macrodrift.pipeline.processes import collect_seldom

ADDRESS = "MACRODRIFT_WARM_SOCKET"
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_LIBRARIES = (
    "filelock",
    "macrodrift.pipeline.step",
    "matplotlib.backends.backend_pdf",
    "matplotlib.backends.backend_svg",
    "scipy.fft",
    "scipy.optimize",
    "scipy.special",
    "statsmodels.stats.stattools",
    "statsmodels.tsa.stattools",
    "yaml",
)


def start() -> None:
    """The process ends when its standard input does, that is with this one, however that ends."""
    import atexit
    import shutil
    import subprocess
    import tempfile

    if sys.platform != "linux":
        return
    folder = tempfile.mkdtemp(prefix="macrodrift-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(f"{folder}/steps")
        except OSError:
            return
        listener.listen()
        process = subprocess.Popen(
            [sys.executable, "-m", __name__, str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | dict.fromkeys(_THREAD_LIMITS, "1"),
        )
    atexit.register(process.communicate)
    os.environ[ADDRESS] = f"{folder}/steps"


def hand_over(words: list[Any]) -> int | None:
    """The step's exit status, or None if it must be run here. A rule with more threads must be."""
    if ADDRESS not in os.environ or os.environ.get(_THREAD_LIMITS[0]) != "1":
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[ADDRESS])
            socket.send_fds(connection, [b"."], [sys.stderr.fileno()])
            connection.sendall(json.dumps(words).encode() + b"\n")
            if not connection.recv(1):
                return None
        except OSError:
            return None
        status = connection.recv(1)
    if not status:
        print(
            f"Step {words[0]} failed. Its process was killed, perhaps for lack of memory.",
            file=sys.stderr,
        )
    return status[0] if status else 1


def _serve_one(connection: socket.socket, errors: int, words: list[Any]) -> None:
    import threading

    from macrodrift.pipeline.step import run_step

    os.dup2(errors, sys.stderr.fileno())
    connection.sendall(b".")

    def end_with_the_command() -> None:
        connection.recv(1)
        os._exit(1)

    threading.Thread(target=end_with_the_command, daemon=True).start()
    status = run_step(*words)
    sys.stderr.flush()
    connection.sendall(bytes([status]))


def _warm_up() -> None:
    import numba
    import pandas as pd

    from macrodrift.methods.drawing.style import canvas
    from macrodrift.pipeline.figure_files import figure_bytes
    from macrodrift.pipeline.files import inert

    for library in _LIBRARIES:
        import_module(library)
    # The first function to be compiled or loaded pays for setting up the compiler.
    numba.njit(lambda: 0)()
    inert(pd.DataFrame({"text": ["a"]}, pd.PeriodIndex(["2000Q1"], freq="Q"))).to_csv()
    with canvas() as (figure, _):
        figure_bytes(figure, "pdf")


def _load(step: str) -> None:
    """Before the fork, so that later steps find it done. The step itself reports any fault."""
    from macrodrift.pipeline.fingerprint import step_fingerprint

    module = f"macrodrift.{step.partition(':')[0]}"
    with suppress(Exception):
        step_fingerprint(module)
        import_module(module)
    gc.freeze()


def _serve(listener: socket.socket) -> None:
    import select
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_seldom()
    _warm_up()
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection, suppress(OSError, ValueError):
            _, [errors], _, _ = socket.recv_fds(connection, 1, 1)
            words = json.loads(connection.makefile("rb").readline())
            _load(words[0])
            # The step is a grandchild, so that nobody has to wait for it.
            if (child := os.fork()) == 0:
                try:
                    if os.fork() == 0:
                        listener.close()
                        _serve_one(connection, errors, words)
                finally:
                    os._exit(0)
            os.waitpid(child, 0)
            os.close(errors)


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)
