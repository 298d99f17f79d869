"""Released names stay. tests/workflow/test_plans.py checks the result paths and exhibit ids."""

import json
import runpy
from importlib import import_module
from pathlib import Path

import pytest

from macrodrift.locations import PROJECT

RECORDED = PROJECT.parent / "shared" / "released"


def test_every_step_that_computes_is_still_there():
    names = (Path(__file__).parent / "af074c3" / "steps.txt").read_text(encoding="utf-8").split()
    assert "data.ingest:ingest" in names
    for module, function in (name.split(":") for name in names):
        assert callable(getattr(import_module(f"macrodrift.{module}"), function))


@pytest.mark.skipif(
    not RECORDED.is_dir(), reason="needs the recorded interface in ../shared/released"
)
def test_the_library_and_the_commands_have_lost_nothing():
    # In this process, which has most kernels loaded already.
    tool = runpy.run_path(str(RECORDED / "interface.py"))
    released = json.loads((RECORDED / "af074c3.json").read_text(encoding="utf-8"))
    assert list(tool["losses"](released, tool["interface"]())) == []
