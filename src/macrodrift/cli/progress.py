"""One status line for a run, from what cli/runner.py announces and what the steps report."""

import json
import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field
from typing import Any, TextIO

from macrodrift.methods.simulation.progress import PROGRESS_PREFIX, PROGRESS_WANTED

_ANNOUNCEMENT = "macrodrift announces: "


def announce(**news: Any) -> None:
    """Set fields of the Progress that reads this process's standard error."""
    sys.stderr.write(f"{_ANNOUNCEMENT}{json.dumps(news)}\n")
    sys.stderr.flush()


@dataclass
class Progress:
    """On a terminal one line is rewritten each second. Elsewhere each tenth gets a line."""

    stream: TextIO
    # Whether Snakemake set out to build something, and whether that falls short of the targets.
    started: bool = False
    partial: bool = False
    # Snakemake was asked to tell everything itself.
    talkative: bool = False
    done: int = 0
    total: int = 0
    latest: str = "starting"
    # For the end of a run that succeeds.
    remarks: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._began, self._lock = time.monotonic(), threading.Lock()

    def _status(self) -> str:
        steps = f"{self.done} of {self.total} steps, " if self.total else ""
        return f"{steps}{time.monotonic() - self._began:.0f} s: {self.latest}"

    def tick(self) -> None:
        if self.stream.isatty() and self.started and not self.talkative:
            self._write(f"\r{self._status():<70}")

    def _write(self, text: str) -> None:
        with self._lock:
            self.stream.write(text)
            self.stream.flush()

    def say(self, line: str) -> None:
        self._write(f"\r{'':<70}\r{line}" if self.stream.isatty() else line)

    def read(self, line: str) -> None:
        # A step may have left its last line open.
        text, announced, news = line.partition(_ANNOUNCEMENT)
        if text.startswith(PROGRESS_PREFIX):
            self.latest = text.removeprefix(PROGRESS_PREFIX).strip()
        elif text:
            self.say(text)
        if announced:
            before = self.done
            vars(self).update(json.loads(news))
            tenth = self.total and 10 * self.done // self.total > 10 * before // self.total
            if tenth and not self.stream.isatty():
                self.say(f"{self._status()}\n")


def run_snakemake(arguments: list[str]) -> tuple[int, bool]:
    """Its exit status, and whether the targets are now up to date."""
    progress, over = Progress(sys.stderr), threading.Event()

    def keep_time() -> None:
        while not over.wait(1.0):
            progress.tick()

    threading.Thread(target=keep_time, daemon=True).start()
    with subprocess.Popen(
        [sys.executable, "-m", "macrodrift.cli.runner", *arguments],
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
    if process.returncode:
        return process.returncode, False
    if progress.partial and progress.done:
        progress.remarks.append(f"Ran the {progress.done} step(s) that were asked for.")
    progress.say("".join(f"{remark}\n" for remark in progress.remarks))
    return 0, progress.started and not progress.partial
