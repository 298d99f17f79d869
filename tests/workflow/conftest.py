"""One quick run on the bundled data, in a copy of the project whose path has spaces and accents."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

from macrodrift.locations import PROJECT, cache_folder

PARTS = ("src", "workflow", "profiles", "data/bundled", "report", "results/reference")


@dataclass
class Checkout:
    folder: Path
    environment: dict
    output: str = ""

    @classmethod
    def create(cls, folder):
        for part in PARTS:
            shutil.copytree(PROJECT / part, folder / part)
        for part in ("Snakefile", "data/printed.csv", "data/sources.yaml"):
            shutil.copy(PROJECT / part, folder / part)
        # A cache with the compiled kernels but none of the user's downloads.
        cache = folder / "cache"
        cache.mkdir()
        for name in ("kernels", "outlines") if os.name != "nt" else ():
            (cache_folder() / name).mkdir(parents=True, exist_ok=True)
            (cache / name).symlink_to(cache_folder() / name)
        own = {
            "PYTHONPATH": str(folder / "src"),
            "MACRODRIFT_CACHE": str(cache),
            "PYTHONIOENCODING": "utf-8",
        }
        return cls(folder, os.environ | own | {"MACRODRIFT_MIRROR": ""})

    @property
    def results(self):
        return self.folder / "results" / "quick" / "paper"

    def start(self, *words, **options):
        return subprocess.Popen(
            [sys.executable, "-m", "macrodrift", *words],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            **options,
        )

    def run(self, *words, status=0):
        with self.start(*words) as process:
            output = process.stdout.read()
        assert process.returncode == status, output
        return output

    def pending(self, *flags, config=()):
        """The names of the files that a run would write now."""
        extra = ["--config", *config] if config else []
        plan = self.run("replicate", "--quick", *flags, "--", "--dry-run", *extra)
        outputs = re.findall(r"^    output: (.*)$", plan, re.MULTILINE)
        return {name.split("/", 3)[3] for line in outputs for name in line.split(", ")}

    @contextmanager
    def edited(self, name, addition):
        path = self.folder / name
        before, times = path.read_bytes(), path.stat()
        path.write_bytes(before + addition.encode())
        try:
            yield
        finally:
            path.write_bytes(before)
            os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))


@pytest.fixture
def fresh(tmp_path):
    return Checkout.create(tmp_path / "my café" / "macro drift")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    checkout = Checkout.create(tmp_path_factory.mktemp("run") / "José's données" / "macro drift")
    checkout.output = checkout.run("replicate", "--quick")
    return checkout
