"""These fail if the private parts of numba that the cache uses have moved."""

import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from filelock import FileLock
from numba.core.compiler_lock import global_compiler_lock

from macrodrift.methods.numerics import kernel_cache
from macrodrift.methods.numerics.compiled import kernel


def new_kernel(factor=2):
    """As a new process would see it: nothing compiled, and a module of the package as its home."""

    def scaled(x):
        return factor * x

    scaled.__module__ = kernel.__module__
    return kernel(scaled)


def compiles(x=3, factor=2):
    scaled = new_kernel(factor)
    assert scaled(x) == factor * x
    return bool(scaled.stats.cache_misses)


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MACRODRIFT_CACHE", str(tmp_path))
    return tmp_path


def test_code_is_kept_for_each_signature_closure_and_fingerprint(monkeypatch):
    assert [compiles(), compiles(), compiles(0.5), compiles(factor=5)] == [True, False, True, True]
    monkeypatch.setattr(kernel_cache, "fingerprint", lambda module: "edited")
    assert compiles()


def test_a_damaged_file_is_compiled_again_and_mended(cache):
    compiles()
    [path] = cache.rglob("*.bin")
    whole = path.read_bytes()
    for damaged in (b"", whole[:500], whole[:900] + bytes([whole[900] ^ 1]) + whole[901:]):
        path.write_bytes(damaged)
        assert [compiles(), compiles()] == [True, False]


def test_a_cache_that_cannot_be_written_is_done_without(cache):
    (cache / "kernels").write_text("a file, not a folder")
    assert compiles()


def test_a_stuck_process_is_not_waited_for_without_end(monkeypatch):
    from numba import int64

    monkeypatch.setattr(kernel_cache, "_LONGEST_WAIT", 0.05)
    lock = new_kernel()._cache.path((int64,)).with_suffix(".lock")
    lock.parent.mkdir(parents=True)
    done = []
    thread = threading.Thread(target=lambda: done.append(compiles(np.int64(3))), daemon=True)
    with FileLock(lock):
        thread.start()
        thread.join(60)
        assert done == [True]


def test_a_thread_that_waits_for_the_compiler_holds_nothing_that_the_compiler_needs():
    scaled = new_kernel()
    waiting = threading.Thread(target=scaled, args=(3,), daemon=True)
    with global_compiler_lock:
        waiting.start()
        waiting.join(0.3)
        assert not list(kernel_cache.cache_folder().rglob("*.lock"))
        assert scaled(3) == 6
    waiting.join(60)
    assert not waiting.is_alive()


def test_without_the_compiler_the_answer_is_the_same():
    script = (
        "import macrodrift as md, numpy as np\n"
        "y = np.sin(np.arange(40.0) ** 2) + 5 * (np.arange(40) >= 25)\n"
        "print(*md.bai_perron(y, max_breaks=2).partitions[1])"
    )
    done = subprocess.run(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", script],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    assert done.stdout.split() == ["25"], done.stderr
