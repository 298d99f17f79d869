import json
import shutil
from copy import deepcopy
from pathlib import Path

import pytest

from macrodrift.locations import PROJECT
from macrodrift.report.updated import history
from macrodrift.report.updated.changes import changes

FOLDER = Path("results", "updated")


@pytest.fixture
def released(tmp_path, monkeypatch):
    """What the first release left, and the same as a run of today's would describe it."""
    shutil.copytree(PROJECT / "tests/released/af074c3" / FOLDER, tmp_path / FOLDER)
    monkeypatch.chdir(tmp_path)
    manifest = json.loads((FOLDER / "manifest.json").read_text(encoding="utf-8"))
    return history.describe(FOLDER.glob("data/*.csv"), FOLDER.glob("tables/*.csv"), manifest)


def kept():
    return {path.name: path.read_bytes() for path in (FOLDER / "history").iterdir()}


def test_the_first_releases_run_is_kept_and_compared(released):
    history.keep_older_run(FOLDER)
    gdp = released["data"]["us_gdp"]["value"]
    gdp |= {"2026Q2": 24300.5, "2025Q4": gdp["2025Q4"] + 1, "2026Q1": 24000}
    del gdp["1947Q1"]
    rule = "No test rejects constant trend growth at 10%"
    released["verdicts"]["sw98"][rule] = "borderline"
    released["estimates"]["sw98"]["p-value of L"] = "0.09"
    before, _ = history.earlier(FOLDER, released)
    assert before["summary"] == (FOLDER / "summary.txt").read_text(encoding="utf-8")
    assert before["verdicts"]["z01"] == {"The forward discount's AR(1) is unstable at 5%": "holds"}
    found = changes(before, released)
    assert found.observations == [
        (
            "US real GDP",
            ["2026Q2"],
            ["2025Q4", "2026Q1"],
            ["1947Q1"],
            "most at 2026Q1, from 24180.42 to 24000",
        )
    ]
    assert found.verdicts == [("sw98", rule, "holds", "borderline")]
    assert [move.label for move in found.estimates] == ["p-value of L"]
    assert found.sentence().endswith(
        "1 new observation, 2 revised observations and 1 dropped observation; "
        "1 verdict and 1 estimate moved."
    )


def test_a_file_that_a_later_partial_run_replaced_is_not_taken_for_the_old_one(released):
    (FOLDER / "data" / "us_gdp.csv").write_text("period,value\n2026Q2,1\n", "utf-8")
    history.keep_older_run(FOLDER)
    before, _ = history.earlier(FOLDER, released)
    assert before["data"] == {}
    assert before["estimates"] == released["estimates"]


def test_no_kept_run_is_overwritten_and_a_rerun_keeps_its_comparison(released):
    assert history.earlier(FOLDER, released) == (None, [])
    history.keep(FOLDER, released, "first")
    first = kept()
    later = deepcopy(released) | {"code": "other"}
    later["estimates"]["sw98"]["p-value of L"] = "0.50"
    for summary in ("second", "again"):
        history.keep(FOLDER, later, summary)
        history.keep_older_run(FOLDER)
        assert history.earlier(FOLDER, later)[0]["summary"] == "first"
    assert "another version of the program; 0 verdicts" in changes(released, later).sentence()
    history.keep(FOLDER, released, "back")
    assert sorted(kept()) == ["0001.json", "0002.json", "0003.json"]
    assert first.items() <= kept().items()


@pytest.mark.parametrize("content", ["{", "[]", '{"format": 2}'])
def test_an_unreadable_record_is_named_and_left_alone(released, content):
    history.keep(FOLDER, released | {"data": {}}, "sound")
    damaged = FOLDER / "history" / "0002.json"
    damaged.write_text(content, "utf-8")
    history.keep(FOLDER, released, "new")
    before, unread = history.earlier(FOLDER, released)
    assert (before["summary"], unread, damaged.read_text("utf-8")) == ("sound", [damaged], content)


def test_a_new_base_is_called_one(released):
    rebased = deepcopy(released)
    gdp = rebased["data"]["us_gdp"]["value"]
    gdp |= {date: value / 4 for date, value in gdp.items()}
    assert "factor 0.250" in changes(released, rebased).observations[0].size
