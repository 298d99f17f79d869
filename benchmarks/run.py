"""Measure macrodrift and rewrite the tables in docs/performance.md.

python benchmarks/run.py [against_peers] [against_release] [scaling] [replication]     all by default
"""

import os
import platform
import re
import sys
from datetime import date
from importlib import import_module
from pathlib import Path

PARTS = ("against_peers", "against_release", "scaling", "replication")


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    system = f"{platform.system()}, Python {platform.python_version()}"
    processor = model[1] if model else platform.processor()
    return f"Measured on {date.today()}: {processor}, {os.cpu_count()} cores, {system}."


def main() -> None:
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"There is no part {unknown.pop()!r}.\n{__doc__}")
    # Set before any library loads, so that we and the peers all get one thread.
    os.environ.update(
        dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"), "1")
    )
    from macrodrift.report.docs import with_blocks

    page = Path(__file__).resolve().parents[1] / "docs" / "performance.md"
    for part in sys.argv[1:] or PARTS:
        block = f"{import_module(part).table()}\n\n{hardware()}"
        print(block, end="\n\n")
        page.write_text(with_blocks(page, {part: block}), encoding="utf-8")


if __name__ == "__main__":
    main()
