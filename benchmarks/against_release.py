"""A newcomer's waits, in fresh clones of this commit and of release 0.1, with every cache empty."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from timing import duration

from macrodrift.pipeline.declarations import papers
from macrodrift.report.docs import markdown_table
from macrodrift.storage import read_json

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "af074c3"
_FIRST_CALL = """
import numpy as np, macrodrift as md
level = 100 * np.log(md.read_series("data/bundled/us_gdp_2005.csv"))
growth = 4 * level.diff().dropna()
md.{}.summary()
"""
_CALLS = ("bai_perron(growth)", "trend_cycle(level)", "adaptive_least_squares(growth)")
_ANALYZE = ("analyze", "data/bundled/us_gdp_2026.csv", "--transform", "growth")
# A share of the release's time, or a number of seconds.
_SHARE, _SECONDS = "×", " s"


@dataclass
class Clone:
    folder: Path

    @classmethod
    def of(cls, commit: str, folder: Path) -> "Clone":
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
        return cls(folder)

    def seconds(self, *command: str, cache: str) -> float:
        """Calls that name the same cache share it."""
        environment = os.environ | {
            "MACRODRIFT_CACHE": str(self.folder / "caches" / cache),
            "MACRODRIFT_OFFLINE": "1",
            "PIP_NO_CACHE_DIR": "1",
            "UV_CACHE_DIR": str(self.folder / "caches" / "uv"),
        }
        environment.pop("PYTHONPATH", None)
        if mirror := os.environ.get("MACRODRIFT_MIRROR"):
            environment["MACRODRIFT_MIRROR"] = str(Path(mirror).resolve())
        started = time.perf_counter()
        subprocess.run(command, cwd=self.folder, env=environment, check=True, capture_output=True)
        return time.perf_counter() - started

    def set_up(self) -> float:
        return self.seconds(sys.executable, "run.py", "--help", cache="set-up")

    def python(self, *words: str, cache: str) -> float:
        program = ".venv/Scripts/python.exe" if os.name == "nt" else ".venv/bin/python"
        return self.seconds(str(self.folder / program), *words, cache=cache)

    def command(self, *words: str, cache: str = "run") -> float:
        return self.python("-m", "macrodrift", *words, cache=cache)


def _row(name: str, now: float, then: float, target: tuple[float, str] | None) -> list[str]:
    verdict = ""
    if target:
        limit, unit = target
        met = now <= limit * (then if unit == _SHARE else 1)
        verdict = f"{limit}{unit}, {'met' if met else 'MISSED'}"
    row = [name, duration(now), duration(then), f"{now / then:.2f}×", verdict]
    print(*row, sep=" | ", flush=True)
    return row


def _steps(clone: Clone) -> str:
    steps = read_json(clone.folder / "results" / "paper" / "manifest.json")["steps"]
    totals = {
        paper: sum(step["seconds"] for step in steps if any(paper in n for n in step["outputs"]))
        for paper in papers()
    }
    shares = ", ".join(f"`{paper}` {seconds:.0f} s" for paper, seconds in totals.items())
    largest = max(step["megabytes"] or 0 for step in steps)
    memory = f"The most memory for one is {largest} MB."
    return f"Added over the cores, the cold run's steps take: {shares}. {memory}"


def table() -> str:
    half = (0.5, _SHARE)
    waits = [
        ("Set-up by `python run.py`", Clone.set_up, half),
        ("`replicate`, cold", lambda clone: clone.command("replicate"), half),
        ("`replicate` again", lambda clone: clone.command("replicate"), (5, _SECONDS)),
        (
            "`replicate --edition updated` after it",
            lambda clone: clone.command("replicate", "--edition", "updated"),
            (30, _SECONDS),
        ),
        *(
            (
                f"First `{call.partition('(')[0]}`, with its summary",
                lambda clone, call=call: clone.python("-c", _FIRST_CALL.format(call), cache=call),
                half,
            )
            for call in _CALLS
        ),
        *(
            (name, lambda clone: clone.command(*_ANALYZE, cache="analyze"), (limit, _SECONDS))
            for name, limit in (("First `analyze`, 316 quarters", 10), ("Later `analyze`", 3))
        ),
        (
            "`replicate --quick`, cold",
            lambda clone: clone.command("replicate", "--quick", cache="quick"),
            (90, _SECONDS),
        ),
        ("`--help`", lambda clone: clone.command("--help"), (0.3, _SECONDS)),
    ]
    with tempfile.TemporaryDirectory() as scratch:
        now, then = Clone.of("HEAD", Path(scratch, "now")), Clone.of(RELEASE, Path(scratch, "then"))
        times = {}
        rows = []
        for name, wait, target in waits:
            times[name] = wait(now)
            rows.append(_row(name, times[name], wait(then), target))
        steps = _steps(now)
        (now.folder / "results" / "paper").rename(now.folder / "paper")
        (now.folder / "results" / "simulations").rename(now.folder / "simulations")
        alone = now.command("replicate", "--cores", "1", cache="one core")
    speed_up = alone / times["`replicate`, cold"]
    return (
        f"{markdown_table(['Wait', 'Now', 'Release 0.1', 'Ratio', 'Target'], rows)}\n\n"
        f"On one core the cold run takes {duration(alone)}, so all cores are {speed_up:.2f} times as "
        f"fast. {steps}"
    )
