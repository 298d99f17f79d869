"""Samples that leave out dates of which the papers speak."""

import shutil
from dataclasses import replace

import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("built")
LATE_STARTS = (
    "paper={sw98: {windows: [[1930, 1940], [1940, 1960]]}, mc05: {inflation: {start: 1948-01}}}"
)


@pytest.mark.slow
def test_late_starts_are_announced_and_judge_only_what_they_can(built, tmp_path):
    folder = shutil.copytree(built.folder, tmp_path / "copy", symlinks=True)
    run = replace(
        built, folder=folder, environment=built.environment | {"PYTHONPATH": str(folder / "src")}
    )
    output = run.run("replicate", "--quick", "--", "--config", LATE_STARTS)
    assert "CHANGED SETTINGS" in output
    assert "CHANGED SETTINGS" not in built.output
    page = (run.results / "report" / "index.html").read_text(encoding="utf-8")
    for text in ("mc05.inflation.start", "1930–1940, outside the sample", "1940–1960, from 1948Q2"):
        assert text in page
    judged, usual = (
        set(pd.read_csv(r.results / "claims.csv").query("outcome != 'cannot-judge'")["id"])
        for r in (run, built)
    )
    assert usual - judged == {
        "sw98.claim.no_pickup",
        "mc05.claim.forecasts_1932",
        "mc05.claim.seasonals",
    }
