"""Today's code opens what the release wrote."""

import json
from pathlib import Path

import pandas as pd
import pytest

import macrodrift as md
from macrodrift.cli import main
from macrodrift.data.current import Downloads
from macrodrift.data.storage import read_json
from macrodrift.locations import REFERENCE
from macrodrift.papers.sw98.to_date import FINDING
from macrodrift.pipeline.config import load, read_yaml
from macrodrift.pipeline.integrity import Inspector
from macrodrift.pipeline.provenance import chain
from macrodrift.replication import to_date
from macrodrift.report.explanation import explain
from macrodrift.report.updated import history
from macrodrift.report.updated.changes import changes
from macrodrift.report.verification import compare

RUN = Path("results", "paper")


@pytest.fixture(autouse=True)
def stored(monkeypatch):
    monkeypatch.chdir(Path(__file__).parent / "af074c3")


def leaves(tree, *path):
    if not isinstance(tree, dict):
        return {path: tree}
    return {key: leaf for name in tree for key, leaf in leaves(tree[name], *path, name).items()}


def test_a_config_keeps_every_key_and_value():
    old = read_yaml(Path("config.json"))
    new = leaves(load(old))
    assert {key: new[key] for key in leaves(old)} == leaves(old)


def test_a_kept_download_is_used():
    downloads = Downloads(Path("downloads"))
    series = md.read_series(downloads.kept("latest")["GDPC1"])
    assert (str(series.index[-1]), series.iloc[-1], downloads.remarks) == ("2026Q1", 416, [])


def test_a_run_can_be_explained_and_compared():
    card = pd.read_csv(RUN / "scorecard.csv", dtype=str)
    text = explain(card["id"][0], RUN)
    assert f"printed    {card['printed'][0]}" in text
    assert "macrodrift step papers.esw04.simulations:power" in text
    rows = len(card) + len(pd.read_csv(RUN / "claims.csv"))
    same = compare(RUN, RUN)
    assert (same.compared, same.other_result, same.other_data) == (rows, [], [])
    assert compare(RUN, REFERENCE).compared >= len(card)


def test_the_files_of_a_run_can_be_checked(capsys):
    """The sample lacks most of the run's files, but its table is as the release wrote it."""
    assert main(["verify"]) == 1
    said = capsys.readouterr().out
    assert "results/simulations/esw04/curves.csv is missing" in said
    assert "Compared" in said
    assert not Inspector().faults(RUN / "tables" / "esw04.efficiency.csv")
    assert main(["explain", "esw04.efficiency"]) == 0


def test_provenance_records_form_their_chain():
    records = chain(RUN / "tables" / "esw04.efficiency.csv")
    functions = [record["function"].partition(":")[2] for record in records]
    assert functions == ["power", "power", "power_curves", "efficiency"]
    assert records[0]["settings"]["seed"] == 1998


def test_the_paths_of_an_analysis_can_be_read_back():
    stored, given = md.read_series("analyze/paths.csv", "y"), md.read_series("invented.csv")
    pd.testing.assert_series_equal(stored, given)


def test_an_analysis_keeps_every_table_and_column(tmp_path):
    """Rows are left out: they depend on what is found, such as the number of breaks."""

    def from_json(folder):
        content = json.loads((folder / "results.json").read_text(encoding="utf-8"))
        return {(*key[:2], key[3]) if len(key) == 4 else key[:1] for key in leaves(content)}

    def from_csv(folder):
        rows = pd.read_csv(folder / "results.csv", keep_default_na=False)
        return {*rows, *zip(rows["section"], rows["table"], rows["column"], strict=True)}

    for kind, keys in (("json", from_json), ("csv", from_csv)):
        options = ["--max-breaks", "2", "--format", kind, "--out", str(tmp_path)]
        assert main(["analyze", "invented.csv", *options]) == 0
        assert keys(Path("analyze")) <= keys(tmp_path)
    assert {*pd.read_csv("analyze/paths.csv")} <= {*pd.read_csv(tmp_path / "paths.csv")}


SECOND = Path(__file__).parent / "2588d26"


def test_the_second_releases_config_and_download_are_used():
    old = leaves(read_yaml(SECOND / "config.json"))
    assert old.items() <= leaves(load(read_yaml(SECOND / "config.json"))).items()
    downloads = Downloads(SECOND / "downloads")
    assert md.read_series(downloads.kept("latest")["GDPC1"]).iloc[-1] == 416
    assert downloads.remarks == []


def test_the_second_releases_history_is_compared_with_a_new_run():
    run = read_json(SECOND / "history" / "0001.json")
    run["data"]["us_gdp"]["value"]["2026Q2"] = 1.0
    before, unread = history.earlier(SECOND, run)
    assert unread == []
    assert changes(before, run).observations[0].new == ["2026Q2"]


def test_a_finding_to_date_keeps_its_keys():
    old, dates = read_json(SECOND / "today.json"), pd.period_range("1990", "2000", freq="Q")
    reading = to_date.Reading(0.5, True, "")
    answer = to_date.Answer(
        FINDING, to_date.Span(dates, "1995Q4"), reading, reading, "", "", "", "", [], 0.1
    )
    new = to_date.today_json([answer], [to_date.Latest("", "", 0, 0, "", None, None)])
    assert old.keys() <= new.keys()
    for part in ("findings", "estimates"):
        assert old[part][0].keys() <= new[part][0].keys()
