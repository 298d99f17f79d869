"""Results that were edited by hand are named, kept aside and rebuilt."""

import json
import shutil
import subprocess
import sys

import pytest

OTHER, TARGET = (f"results/quick/paper/data/{name}.csv" for name in ("us_gdp", "us_growth"))


@pytest.mark.xdist_group("built")
def test_verify_and_a_dry_run_name_edits_and_move_nothing(built):
    assert "matches its record" in built.run("verify", "--quick")
    shard = "results/quick/simulations/esw04/powers/1.csv"
    copy = "results/quick/paper/report/figures/sw98.figure4.svg"
    record = built.results / "figures" / ".provenance" / "z01.cusum.svg.json"
    sound = record.read_text(encoding="utf-8")
    by_hand = json.loads(sound)
    by_hand["settings"]["seed"] = -1
    with built.edited(shard, "1\n"), built.edited(copy, "\n"):
        assert "CHANGED OR MISSING FILES (2)" in built.run("verify", "--quick", status=1)
        try:
            record.write_text(json.dumps(by_hand), encoding="utf-8")
            plan = built.run("replicate", "--quick", "--", "--dry-run")
        finally:
            record.write_text(sound, encoding="utf-8")
    for name in (shard, copy):
        assert f"{name} was changed after it was made, so it must be rebuilt." in plan
    assert "z01.cusum.svg was made with other settings" in plan
    assert "output: results/quick/paper/tables/esw04.efficiency.csv" in plan
    assert "output: results/quick/simulations/esw04/powers/2.csv" not in plan
    assert not (built.folder / "results" / "edited").exists()


@pytest.mark.xdist_group("built")
def test_plain_snakemake_rebuilds_an_edit_and_keeps_it(built, fresh):
    for part in ("results/quick/paper/data", "results/raw"):
        shutil.copytree(built.folder / part, fresh.folder / part)
    right = (fresh.folder / TARGET).read_bytes()
    (fresh.folder / TARGET).write_text("mine", "utf-8")
    (fresh.folder / OTHER).write_text("not needed", "utf-8")
    command = [sys.executable, "-m", "snakemake", "-c1", TARGET, "--config", "quick=true"]
    done = subprocess.run(
        command, cwd=fresh.folder, env=fresh.environment, capture_output=True, encoding="utf-8"
    )
    kept = "results/edited/quick/paper/data/us_growth.1.csv"
    assert f"is kept as {kept}." in done.stderr
    assert (fresh.folder / kept).read_text("utf-8") == "mine"
    assert (fresh.folder / TARGET).read_bytes() == right
    assert (fresh.folder / OTHER).read_text("utf-8") == "not needed"
