"""Headless Chromium, on a page that writes what it finds into <pre id="found">."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
needs_chromium = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--dump-dom"),
    *("--allow-file-access-from-files", "--enable-logging=stderr", "--virtual-time-budget=20000"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]


def probed(folder, probe):
    """Also checks that no script failed and that no page asked the network for anything."""
    page, log = folder / "probe.html", folder.with_name("network.json")
    page.write_text(f'<!doctype html><link rel="icon" href="data:,">{probe}', encoding="utf-8")
    own = [f"--user-data-dir={folder.with_name('profile')}", f"--log-net-log={log}", page.as_uri()]
    shown = subprocess.run(
        [CHROMIUM, *FLAGS, *own], capture_output=True, encoding="utf-8", timeout=120
    )
    assert [line for line in shown.stderr.splitlines() if "CONSOLE" in line] == []
    # The browser's own requests have no page behind them.
    assert not re.search(r'"initiator": ?"(file|null)', log.read_text(encoding="utf-8"))
    return json.loads(html.unescape(re.search(r'<pre id="found">(.*?)</pre>', shown.stdout)[1]))
