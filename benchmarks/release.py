"""The release that the benchmarks compare with."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

from timing import duration

HEADER = ["Measure", "Now", "Release 0.2", "Ratio", "Target"]
ROOT = Path(__file__).resolve().parents[1]
RELEASE = "2588d26"


def clone(commit: str, folder: Path) -> Path:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, folder], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=folder, check=True)
    return folder


def environment(folder: Path, cache: str) -> dict[str, str]:
    """In which Python imports the clone's code. Calls that name the same cache share it."""
    own = {"PYTHONPATH": str(folder / "src"), "MACRODRIFT_CACHE": str(folder / "caches" / cache)}
    if mirror := os.environ.get("MACRODRIFT_MIRROR"):
        own["MACRODRIFT_MIRROR"] = str(Path(mirror).resolve())
    return os.environ | own | {"MACRODRIFT_OFFLINE": "1"}


def ratio_row(
    words: str, now: float, then: float, target: float, shown: Callable[[float], str] = duration
) -> list[str]:
    verdict = f"{target}×, {'met' if now <= target * then else 'MISSED'}"
    row = [words, shown(now), shown(then), f"{now / then:.2f}×", verdict]
    print(*row, sep=" | ", flush=True)
    return row
