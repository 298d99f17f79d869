"""One status line for a run, from what the logger plugin announces and what the steps report."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO

from platformdirs import user_cache_path

from macrodrift.locations import cache_folder
from macrodrift.methods.simulation.streams import PROGRESS_PREFIX, PROGRESS_WANTED
from macrodrift.pipeline.processes import begin_run

_ANNOUNCEMENT = "macrodrift announces: "


@dataclass
class Progress:
    """On a terminal one line is rewritten each second. Elsewhere each tenth gets a line."""

    stream: TextIO
    # Whether Snakemake set out to build something, and whether it reached the targets.
    started: bool = False
    complete: bool = False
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
        elif text and not text.startswith("Using workflow specific profile"):
            self.say(text)
        if announced:
            before = self.done
            vars(self).update(json.loads(news))
            tenth = self.total and 10 * self.done // self.total > 10 * before // self.total
            if tenth and not self.stream.isatty():
                self.say(f"{self._status()}\n")


def _cache_elsewhere() -> dict[str, str]:
    """Snakemake and Matplotlib need a cache, and a container may have no home to write to."""
    for folder in (user_cache_path(), cache_folder(), Path(".snakemake", "cache")):
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            names = () if folder == user_cache_path() else ("XDG_CACHE_HOME", "MPLCONFIGDIR")
            return dict.fromkeys(names, str(folder.absolute()))
    return {}


def run_snakemake(arguments: list[str], plain: bool) -> tuple[int, bool]:
    """Its exit status, and whether the targets are now up to date.

    Unless the run is `plain`, the user's own arguments may have kept Snakemake from the targets.
    """
    begin_run()
    progress, over = Progress(sys.stderr), threading.Event()

    def keep_time() -> None:
        while not over.wait(1.0):
            progress.tick()

    threading.Thread(target=keep_time, daemon=True).start()
    with subprocess.Popen(
        [sys.executable, "-m", "snakemake", *arguments, "--logger", "macrodrift"],
        env=os.environ | _cache_elsewhere() | {PROGRESS_WANTED: "1", "PYTHONIOENCODING": "utf-8"},
        stderr=subprocess.PIPE,
        encoding="utf-8",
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
    if progress.done and not progress.complete:
        progress.remarks.append(f"Ran the {progress.done} step(s) that were asked for.")
    progress.say("".join(f"{remark}\n" for remark in progress.remarks))
    return 0, progress.started and (progress.complete or plain)
