import importlib.util
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numba
import pytest
from numba.core import event

from macrodrift.locations import cache_folder
from macrodrift.methods.numerics import kernel_cache

SOURCE = """
from macrodrift.methods.numerics.compiled import kernel

@kernel
def factor():
    return {}

@kernel
def scaled(x):
    return factor() * x
"""


@pytest.fixture
def kernels(tmp_path, monkeypatch):
    monkeypatch.setenv("MACRODRIFT_CACHE", str(tmp_path))
    return cache_folder() / "kernels"


@pytest.fixture
def load(tmp_path, monkeypatch, kernels):
    """A module as a new process would see it, with nothing compiled."""

    def module(source, name="trial"):
        path = tmp_path / f"{name}.py"
        path.write_text(source, "utf-8")
        found = importlib.util.module_from_spec(importlib.util.spec_from_file_location(name, path))
        monkeypatch.setitem(sys.modules, name, found)
        exec(compile(source, path, "exec"), vars(found))
        return found

    return module


@pytest.fixture
def compiles(load):
    def call(x=3, factor=2, name="trial"):
        with event.install_recorder("numba:compile") as recorder:
            assert load(SOURCE.format(factor), name).scaled(x) == factor * x
        return bool(recorder.buffer)

    return call


def test_code_is_kept_for_each_signature_until_its_file_is_edited(compiles):
    assert [compiles(), compiles(), compiles(0.5), compiles(0.5)] == [True, False, True, False]
    assert [compiles(), compiles(factor=5), compiles()] == [False, True, False]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_file_is_compiled_again_and_mended(compiles, kernels, pattern):
    compiles()
    [path] = kernels.rglob(pattern)
    whole = path.read_bytes()
    for damaged in (b"", whole[:300] + bytes([whole[300] ^ 1]) + whole[301:]):
        path.write_bytes(damaged)
        assert [compiles(), compiles()] == [True, False]


def test_a_cache_that_cannot_be_written_is_done_without(compiles, load, kernels):
    scaled = load(SOURCE.format(2)).scaled
    scaled(1)
    shutil.rmtree(kernels)
    kernels.write_text("a file, not a folder", "utf-8")
    assert scaled(0.25) == 0.5
    assert [compiles(), compiles()] == [True, True]


def test_the_entries_unused_for_longest_go(compiles, kernels, monkeypatch):
    monkeypatch.setattr(kernel_cache, "_KEPT", 3)
    for age, name in enumerate(["notes", *(f"{i:016x}" for i in range(5))]):
        (kernels / name).mkdir(parents=True)
        os.utime(kernels / name, (age, age))
    compiles()
    left = sorted(path.name for path in kernels.iterdir())
    assert left[:3] == [f"{3:016x}", f"{4:016x}", "notes"]
    assert len(left) == 4


def test_threads_that_call_at_once_all_get_their_answer(load):
    scaled = load(SOURCE.format(2)).scaled
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(scaled, [1, 1.5] * 3, timeout=120)) == [2, 3.0] * 3


def test_a_users_own_functions_are_cached_where_they_were(compiles, load, kernels, monkeypatch):
    def place():
        return load("import numba\n@numba.njit(cache=True)\ndef own(): pass", "own").own.stats[0]

    before = place()
    compiles()
    assert (place(), numba.config.CACHE_LOCATOR_CLASSES) == (before, "")
    # As another thread would find the setting, while a kernel is being decorated.
    monkeypatch.setattr(numba.config, "CACHE_LOCATOR_CLASSES", kernel_cache.Locator.ahead_of(""))
    assert place() == before


def test_numba_is_imported_at_the_first_call_and_can_be_switched_off(load, tmp_path):
    load(SOURCE.format(2))
    script = (
        f"import sys; sys.path.append({str(tmp_path)!r}); import trial\n"
        "print('numba' in sys.modules, trial.scaled('a'), 'numba' in sys.modules)"
    )
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert done.stdout.split() == [b"False", b"aa", b"True"], done.stderr


def test_a_small_adaptive_fit_needs_no_numba_and_gets_the_same_bits_with_it():
    program = """
import sys, numpy as np, macrodrift as md
y = np.sin(np.arange(80) / 9) + np.cos(np.arange(80) ** 2)
first = md.adaptive_least_squares(y)
assert "numba" not in sys.modules
import numba
second = md.adaptive_least_squares(y)
assert 0 < first.rho == second.rho and first.smoothed.equals(second.smoothed)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
