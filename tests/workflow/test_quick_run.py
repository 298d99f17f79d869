"""What a whole run leaves behind when it has neither the mirror nor a network."""

import json
import re

import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("built")


def test_every_printed_number_is_scored(built):
    card = pd.read_csv(built.results / "scorecard.csv", dtype={"printed": str})
    printed = pd.read_csv(built.folder / "data" / "printed.csv", dtype=str)
    assert card[["id", "printed"]].equals(printed[["id", "printed"]])
    assert card[["ours", "tolerance"]].notna().all().all()


def test_fallback_data_are_announced_everywhere(built):
    [line] = [line for line in built.output.splitlines() if "FALLBACK DATA for us_growth" in line]
    card = pd.read_csv(built.results / "scorecard.csv", index_col="id")
    assert card.loc["sw98.table5.MPLE.beta0", "note"].startswith("Fallback data")
    assert card.loc["sw98.table3.L.0", "data"] == "none"
    page = (built.results / "report" / "index.html").read_text(encoding="utf-8")
    appendix = page.partition('id="appendix"')[2]
    count = len(re.findall("Fallback data:</strong>[^<]* of GDP over the population", appendix))
    assert f"({count} exhibits)" in line
    assert f"<code>us_growth</code>, in {count} exhibits" in page
    for name, flagged in (("sw98.figure3", True), ("sw98.figure1", False)):
        exhibit = page.partition(f'<figure id="{name}">')[2].partition("</figure>")[0]
        assert ("Fallback data:" in exhibit) is flagged


def test_a_quick_run_keeps_to_its_own_folder_and_says_what_it_is(built):
    assert not (built.folder / "results" / "paper").exists()
    assert "QUICK RUN" in built.output
    for path in (built.results / "report").rglob("*.html"):
        assert "Quick run" in path.read_text(encoding="utf-8")


def test_the_manifest_covers_every_exhibit_and_names_no_folder_of_this_machine(built):
    text = (built.results / "manifest.json").read_text(encoding="utf-8")
    made = {name for step in json.loads(text)["steps"] for name in step["outputs"]}
    for path in [*built.results.glob("tables/*.csv"), *built.results.glob("figures/*.svg")]:
        assert path.relative_to(built.folder).as_posix() in made
    assert "macro drift" not in text
