"""Released names stay. tests/workflow/test_plans.py checks the result paths and exhibit ids."""

import json
import runpy
from importlib import import_module
from pathlib import Path

import pytest

from macrodrift.locations import PROJECT
from macrodrift.pipeline.old_names import current_name

RELEASES = ("af074c3", "2588d26")
RECORDED = PROJECT.parent / "shared" / "released"


@pytest.mark.parametrize("release", RELEASES)
def test_every_step_that_computes_is_still_there(release):
    names = (Path(__file__).parent / release / "steps.txt").read_text(encoding="utf-8").split()
    assert "data.ingest:ingest" in names
    for module, function in (current_name(name).split(":") for name in names):
        assert callable(getattr(import_module(f"macrodrift.{module}"), function))


@pytest.mark.skipif(
    not RECORDED.is_dir(), reason="needs the recorded interface in ../shared/released"
)
def test_the_library_and_the_commands_have_lost_nothing():
    # In this process, which has most kernels loaded already.
    tool = runpy.run_path(str(RECORDED / "interface.py"))
    current = tool["interface"]()
    for release in RELEASES:
        released = json.loads((RECORDED / f"{release}.json").read_text(encoding="utf-8"))
        assert list(tool["losses"](released, current)) == []
