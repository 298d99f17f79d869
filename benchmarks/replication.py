"""From fresh clones of this commit and of release 0.2 to their reports, with every cache empty."""

import ast
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from release import HEADER, RELEASE, clone, environment, ratio_row

from macrodrift.data.storage import read_json
from macrodrift.pipeline.declarations import papers
from macrodrift.report.docs import markdown_table

# The words, the arguments of `macrodrift replicate`, the cache, and the target.
_WAITS = [
    ("`replicate`, cold", [], "run", 0.6),
    ("`replicate --edition updated` after it", ["--edition", "updated"], "run", 1.0),
    ("`replicate --quick`, cold", ["--quick"], "quick", 0.5),
]
_MOST_STATEMENTS = 20_000


def _seconds(folder: Path, arguments: list[str], cache: str) -> float:
    command, started = [sys.executable, "-m", "macrodrift", "replicate"], time.perf_counter()
    subprocess.run(
        [*command, *arguments],
        cwd=folder,
        env=environment(folder, cache),
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - started


def _statements(folder: Path) -> int:
    trees = (ast.parse(file.read_bytes()) for file in (folder / "src").rglob("*.py"))
    return sum(isinstance(node, ast.stmt) for tree in trees for node in ast.walk(tree))


def _steps(folder: Path, wall: float) -> str:
    steps = read_json(folder / "results" / "paper" / "manifest.json")["steps"]
    totals = {
        paper: sum(step["seconds"] for step in steps if any(paper in n for n in step["outputs"]))
        for paper in papers()
    }
    shares = ", ".join(f"`{paper}` {seconds:.0f} s" for paper, seconds in totals.items())
    largest = max(step["megabytes"] or 0 for step in steps)
    rest = (os.cpu_count() * wall - sum(step["seconds"] for step in steps)) / len(steps)
    return (
        f"Added over the cores, the cold run's {len(steps)} steps take: {shares}. Snakemake, start-up, "
        f"the report and idle cores add {rest:.2f} s for each step. No step needs over {largest} MB."
    )


def table() -> str:
    rows, walls = [], []
    with tempfile.TemporaryDirectory() as scratch:
        both = clone("HEAD", Path(scratch, "now")), clone(RELEASE, Path(scratch, "then"))
        for words, arguments, cache, target in _WAITS:
            now, then = (_seconds(folder, arguments, cache) for folder in both)
            walls.append(now)
            rows.append(ratio_row(words, now, then, target))
        now, then = map(_statements, both)
        verdict = f"{_MOST_STATEMENTS:,}, {'met' if now <= _MOST_STATEMENTS else 'MISSED'}"
        rows.append(
            ["Statements in `src/`", f"{now:,}", f"{then:,}", f"{now / then:.2f}×", verdict]
        )
        return f"{markdown_table(HEADER, rows)}\n\n{_steps(both[0], walls[0])}"
