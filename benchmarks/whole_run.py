"""The commands as a user meets them, in an empty folder, offline."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import duration

from macrodrift.pipeline.declarations import papers
from macrodrift.report.docs import markdown_table
from macrodrift.storage import read_json


def _seconds(folder: Path, *words: str) -> float:
    folder.mkdir(exist_ok=True)
    environment = os.environ | {
        "MACRODRIFT_CACHE": str(folder / "cache"),
        "MACRODRIFT_OFFLINE": "1",
    }
    if mirror := os.environ.get("MACRODRIFT_MIRROR"):
        environment["MACRODRIFT_MIRROR"] = str(Path(mirror).resolve())
    started = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "macrodrift", *words],
        cwd=folder,
        env=environment,
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - started


def table() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        full, quick = Path(scratch, "full"), Path(scratch, "quick")
        runs = [
            ("`replicate`, cold", _seconds(full, "replicate"), 300),
            ("`replicate` again", _seconds(full, "replicate"), 5),
            (
                "`replicate --edition updated` after it",
                _seconds(full, "replicate", "--edition", "updated"),
                90,
            ),
            ("`replicate --quick`, cold", _seconds(quick, "replicate", "--quick"), 90),
            ("`--help`", min(_seconds(full, "--help") for _ in range(3)), 0.3),
        ]
        steps = read_json(full / "results" / "paper" / "manifest.json")["steps"]
    rows = [
        (name, duration(took), f"{limit} s, {'met' if took < limit else 'MISSED'}")
        for name, took, limit in runs
    ]
    largest = max(step["megabytes"] or 0 for step in steps)
    rows.append(
        (
            "Memory of the largest step",
            f"{largest} MB",
            f"2 GB, {'met' if largest < 2000 else 'MISSED'}",
        )
    )
    for paper in papers():
        own = sum(
            step["seconds"] for step in steps if any(paper in name for name in step["outputs"])
        )
        rows.append(
            (f"Steps of `{paper}` in the cold run, added over the cores", duration(own), "")
        )
    return markdown_table(["Command", "Measured", "Target"], rows)
