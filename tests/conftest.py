import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings
from local_server import serving

settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")

# Tests change folder, and none of them may download.
if os.environ.get("MACRODRIFT_MIRROR"):
    os.environ["MACRODRIFT_MIRROR"] = str(Path(os.environ["MACRODRIFT_MIRROR"]).resolve())
os.environ["MACRODRIFT_OFFLINE"] = "1"
# The workers start later and inherit this. Each has a core, and more threads would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("MACRODRIFT_NO_SKIPS"):
        report.outcome = "failed"
    return report


@pytest.fixture
def rng():
    return np.random.default_rng(20)


@pytest.fixture(scope="session")
def mirror():
    if not os.environ.get("MACRODRIFT_MIRROR"):
        pytest.skip("needs the authors' files: set MACRODRIFT_MIRROR")
    return Path(os.environ["MACRODRIFT_MIRROR"])


@pytest.fixture(scope="session")
def reference(mirror):
    if not (folder := mirror.with_name("reference")).is_dir():
        pytest.skip("needs other programs' data, in a folder `reference` beside the mirror")
    return folder


@pytest.fixture
def server(monkeypatch):
    """A web server on this machine. Its `replies` are described in local_server.py."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("MACRODRIFT_LOGINS", "")
    with serving() as httpd:
        yield httpd
