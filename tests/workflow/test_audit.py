"""Tracing a number, rerunning its step alone, and running otherwise without changing it."""

import os
import re
import shlex
import shutil
from pathlib import Path

import pytest

from macrodrift.data.catalogue import BUNDLED
from macrodrift.data.storage import checksum

pytestmark = pytest.mark.xdist_group("built")


def test_explain_goes_from_a_number_to_its_raw_file_and_its_command_works(built):
    text = built.run("explain", "pw05.level.phi1", "--quick")
    for part in (
        "printed    1.28",
        "tolerance  0.01",
        "table2() in macrodrift/papers/pw05/tables.py",
        "seed = 1998",
    ):
        assert part in text
    assert checksum(BUNDLED / "us_gdp_2005.csv") in text
    assert "CHANGED" not in text
    words = shlex.split(re.search("rerun +macrodrift (.*)", text)[1])
    output = words.index("--out") + 1
    made, words[output] = built.folder / words[output], "by hand/table.csv"
    built.run(*words)
    assert (built.folder / "by hand" / "table.csv").read_bytes() == made.read_bytes()


def test_explain_knows_figures_and_claims_and_suggests_ids(built):
    assert "figure4() in" in built.run("explain", "sw98.figure4", "--quick")
    assert "evidence" in built.run("explain", "esw04.claim.crossover", "--quick")
    assert "Did you mean sw98.table4.L.lambda" in built.run(
        "explain", "sw98.table4.L.lamda", "--quick", status=1
    )


@pytest.mark.slow
def test_one_core_and_other_shards_give_the_same_bytes(built, fresh):
    names = [
        "sw98.table3",
        "pw05.pile_up",
        "mc05.critical_values",
        "esw04.table1",
        "esw04.efficiency",
    ]
    names += ["z01.simulated", "z01.critical_values", "z01.number_of_breaks", "pw05.table1"]
    fresh.run("replicate", "--quick", *names, "--cores", "1", "--", "--config", "shards=1")
    for name in names:
        assert checksum(fresh.results / "tables" / f"{name}.csv") == checksum(
            built.results / "tables" / f"{name}.csv"
        )


@pytest.mark.skipif(os.name == "nt", reason="links programs")
def test_without_tex_the_run_succeeds_and_says_how_to_get_the_pdf(built, tmp_path, monkeypatch):
    (tmp_path / "bash").symlink_to(shutil.which("bash"))
    monkeypatch.setitem(built.environment, "PATH", str(tmp_path))
    pdf = built.results / "report" / "paper.pdf"
    aside = pdf.rename(tmp_path / "report.pdf") if pdf.exists() else None
    try:
        assert "No PDF, because no TeX" in built.run("replicate", "--quick")
    finally:
        if aside:
            Path(aside).rename(pdf)
    assert (built.results / "report" / "report.tex").exists()
