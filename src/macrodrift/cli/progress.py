"""Snakemake's chatter, cut down to a progress line and whatever needs the user's attention."""

import os
import re
import subprocess
import sys
import threading
import time
from typing import TextIO

from macrodrift.methods.simulation.progress import PROGRESS_PREFIX, PROGRESS_WANTED

_PROGRESS = re.compile(r"(\d+) of (\d+) steps \(\S+\) done")
_FINISHED = re.compile(r"Finished jobid: \d+ \(Rule: (\S+)\)")
_ROUTINE = re.compile(
    r"\[\w{3} \w{3} .*\]$|Using |Assuming |Building DAG|Provided |Rules claiming|Select jobs"
    r"|Execute \d|Complete log|Elapsed time|Job stats|job +count|[- ]+$|\w+ +\d+$|$"
)


class Progress:
    """On a terminal one line is rewritten each second. Elsewhere each tenth gets a line."""

    def __init__(self, stream: TextIO) -> None:
        self.stream, self.started = stream, time.monotonic()
        self.done = self.total = 0
        self.latest = "starting"
        self._lock = threading.Lock()

    def _status(self) -> str:
        steps = f"{self.done} of {self.total} steps, " if self.total else ""
        return f"{steps}{time.monotonic() - self.started:.0f} s: {self.latest}"

    def tick(self) -> None:
        if self.stream.isatty():
            self._write(f"\r{self._status():<70}")

    def _write(self, text: str) -> None:
        with self._lock:
            self.stream.write(text)
            self.stream.flush()

    def say(self, line: str) -> None:
        self._write(f"\r{'':<70}\r{line}" if self.stream.isatty() else line)

    def read(self, line: str) -> None:
        if line.startswith(PROGRESS_PREFIX):
            self.latest = line.removeprefix(PROGRESS_PREFIX).strip()
        elif finished := _FINISHED.match(line):
            self.latest = f"finished {finished[1]}"
        elif counted := _PROGRESS.match(line):
            before = self.done
            self.done, self.total = map(int, counted.groups())
            if (
                not self.stream.isatty()
                and 10 * self.done // self.total > 10 * before // self.total
            ):
                self.say(f"{self._status()}\n")
        elif not _ROUTINE.match(line):
            self.say(line)


def run_with_progress(command: list[str]) -> int:
    progress, over = Progress(sys.stderr), threading.Event()

    def keep_time() -> None:
        while not over.wait(1.0):
            progress.tick()

    threading.Thread(target=keep_time, daemon=True).start()
    with subprocess.Popen(
        command,
        env=os.environ | {PROGRESS_WANTED: "1"},
        stderr=subprocess.PIPE,
        text=True,
        errors="replace",
    ) as process:
        try:
            for line in process.stderr or ():
                progress.read(line)
        finally:
            over.set()
            progress.say("")
    return process.returncode
