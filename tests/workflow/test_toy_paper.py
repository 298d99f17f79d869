"""The paper that docs/adding-a-paper.md adds, taken from that page.

The real papers lose their declarations, so that only the toy runs.
"""

import re

import pandas as pd
import pytest
import yaml

from macrodrift.locations import PROJECT

PAGE = (PROJECT / "docs" / "adding-a-paper.md").read_text(encoding="utf-8")
FILES = dict(re.findall(r'```\w* title="(.+?)"\n(.*?)```', PAGE, re.DOTALL))


@pytest.fixture
def toy(fresh):
    for declaration in fresh.folder.glob("src/macrodrift/papers/*/paper.yaml"):
        declaration.unlink()
    for name, text in FILES.items():
        path = fresh.folder / name
        path.parent.mkdir(exist_ok=True, parents=True)
        before = path.read_text(encoding="utf-8") if path.exists() else ""
        if path.name == "config.yaml":
            defaults = yaml.safe_load(before)
            defaults["paper"] |= yaml.safe_load(text)["paper"]
            before, text = "", yaml.safe_dump(defaults)
        path.write_text(before + text, encoding="utf-8")
    return fresh


@pytest.mark.slow
def test_a_toy_paper_gets_its_chapter_and_score(toy):
    output = toy.run("replicate", "--quick", "toy", "results/quick/paper/report/index.html")
    assert "Toy (2020)" in output
    card = pd.read_csv(toy.results / "scorecard.csv")
    assert card[["id", "verdict"]].to_numpy().tolist() == [["toy.table1.mean", "exact"]]
    page = (toy.results / "report" / "index.html").read_text(encoding="utf-8")
    for part in ("Our estimate is 3.4", "US growth exceeded 3% a year.", "Mean growth, percent"):
        assert part in page
    assert "Perron and Wada (2005)" not in page
    assert "Growth exceeds 3%" in toy.run("replicate", "--quick", "--edition", "updated", "toy")


def test_a_misspelt_step_fails_a_dry_run(toy):
    rules = toy.folder / "workflow" / "rules" / "toy.smk"
    rules.write_text(
        rules.read_text("utf-8").replace(":findings", ":finding").replace(".table1", ".tabel1"),
        "utf-8",
    )
    output = toy.run("replicate", "--", "--dry-run", status=1)
    assert "Rule toy_findings: papers.toy.findings defines no function 'finding'" in output
    assert "no function 'tabel1'. Did you mean table1?" in output
    assert "Traceback" not in output


@pytest.mark.slow
def test_commands_that_build_no_report_end_cleanly(toy):
    assert toy.run("replicate", "--", "--unlock").endswith("Unlocked working directory.\n")
    output = toy.run("replicate", "--", "--until", "config_snapshot")
    assert output.endswith("Ran the 1 step(s) that were asked for.\n")
