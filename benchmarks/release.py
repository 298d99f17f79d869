"""The release that the benchmarks compare with."""

import os
import subprocess
from pathlib import Path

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
