"""Putting a benchmark's result into the manual."""

import os
import platform
import re
from datetime import date
from pathlib import Path

from macrodrift.report.docs import with_blocks

DOCS = Path(__file__).resolve().parents[1] / "docs"


def hardware() -> str:
    details = Path("/proc/cpuinfo")
    text = details.read_text(encoding="utf-8") if details.exists() else ""
    model = re.search(r"model name\s*: (.*)", text)
    system = f"{platform.system()}, Python {platform.python_version()}"
    processor = model[1] if model else platform.processor()
    return f"Measured on {date.today()}: {processor}, {os.cpu_count()} cores, {system}."


def publish(page: str, name: str, block: str) -> None:
    """Print it, and write it between <!-- NAME --> and <!-- end --> on a page of docs/."""
    print(block, end="\n\n", flush=True)
    (DOCS / page).write_text(with_blocks(DOCS / page, {name: block}), encoding="utf-8")
