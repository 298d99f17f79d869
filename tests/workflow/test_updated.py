"""Whole quick runs of the updated edition, on data that end early or are another country's."""

import re
import shutil
from dataclasses import replace

import pandas as pd
import pytest
from links import broken_links

import macrodrift as md
from macrodrift.data.storage import read_json

pytestmark = [pytest.mark.xdist_group("built"), pytest.mark.slow]
UPDATED = ("replicate", "--quick", "--edition", "updated")


@pytest.fixture(scope="module")
def copy(built, tmp_path_factory):
    folder = shutil.copytree(built.folder, tmp_path_factory.mktemp("own") / "copy", symlinks=True)
    environment = built.environment | {"PYTHONPATH": str(folder / "src")}
    return replace(built, folder=folder, environment=environment)


def page(copy, name="report/index.html"):
    return (copy.folder / "results/quick/updated" / name).read_text(encoding="utf-8")


def test_every_link_leads_somewhere_and_back_to_its_exhibit(copy, tmp_path):
    copy.run(*UPDATED)
    report = shutil.copytree(copy.folder / "results/quick/updated/report", tmp_path / "report")
    assert broken_links(report) == []
    assert 'href="../exhibits.html#sw98.table3"' in page(copy, "report/provenance/sw98.table3.html")
    assert "exhibits.html" in page(copy).partition("</nav>")[0]
    assert "(not computed)" not in page(copy) + page(copy, "report/exhibits.html")


def test_one_paper_gets_a_page(copy):
    assert "z01/report/index.html" in copy.run(*UPDATED, "z01").replace("\\", "/")
    assert "<strong>Why.</strong>" in page(copy, "z01/report/index.html")
    assert broken_links(copy.folder / "results/quick/updated/z01/report") == []


def test_another_countrys_gdp_is_not_reported_as_americas(copy):
    gdp = md.datasets.load("us_gdp")
    backwards = gdp.iloc[0] * (1 + gdp.pct_change().iloc[::-1].fillna(0)).cumprod()
    pd.Series(backwards.to_numpy(), gdp.index, name="gdp").to_csv(copy.folder / "other.csv")
    said = copy.run(*UPDATED, "--data", "us_gdp=other.csv", "--place", "us_gdp=Atlantis")
    assert "NOT US DATA: some verdicts are for Atlantis" in said
    text = page(copy)
    assert "They are for Atlantis" in text.partition("<h2")[0]
    assert not re.search("NBER|US trend growth|US output gap|sw98.population", text)
    assert (
        read_json(copy.folder / "results/quick/updated/sw98/today.json")["details"]["population"][
            "count"
        ]
        == 0
    )
    assert broken_links(copy.folder / "results/quick/updated/report") == []
