"""From a fresh clone of this commit to its reports, with every cache empty."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from release import clone, environment
from timing import duration

from macrodrift.data.storage import read_json
from macrodrift.pipeline.declarations import papers
from macrodrift.report.docs import markdown_table

# The words, the arguments of `macrodrift`, and the cache.
_WAITS = [
    ("`replicate`, cold", ["replicate"], "run"),
    ("`replicate` again", ["replicate"], "run"),
    ("`replicate --edition updated` after it", ["replicate", "--edition", "updated"], "run"),
    ("`replicate --quick`, cold", ["replicate", "--quick"], "quick"),
    ("`--help`", ["--help"], "run"),
]


def _timed(folder: Path, command: list[str], cache: str) -> str:
    fresh = {"PIP_NO_CACHE_DIR": "1", "UV_CACHE_DIR": str(folder / "caches" / "uv")}
    settings, started = environment(folder, cache) | fresh, time.perf_counter()
    subprocess.run(command, cwd=folder, env=settings, check=True, capture_output=True)
    return duration(time.perf_counter() - started)


def _steps(folder: Path) -> str:
    steps = read_json(folder / "results" / "paper" / "manifest.json")["steps"]
    totals = {
        paper: sum(step["seconds"] for step in steps if any(paper in n for n in step["outputs"]))
        for paper in papers()
    }
    shares = ", ".join(f"`{paper}` {seconds:.0f} s" for paper, seconds in totals.items())
    largest = max(step["megabytes"] or 0 for step in steps)
    memory = f"The most memory for one is {largest} MB."
    return f"Added over the cores, the cold run's steps take: {shares}. {memory}"


def table() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        folder = clone("HEAD", Path(scratch, "now"))
        rows = [
            [
                "Set-up by `python run.py`",
                _timed(folder, [sys.executable, "run.py", "--help"], "run"),
            ]
        ]
        python = folder / (".venv/Scripts/python.exe" if os.name == "nt" else ".venv/bin/python")
        for words, arguments, cache in _WAITS:
            rows.append(
                [words, _timed(folder, [str(python), "-m", "macrodrift", *arguments], cache)]
            )
        return f"{markdown_table(['Wait', 'Time'], rows)}\n\n{_steps(folder)}"
