import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.stats.multitest import multipletests

import macrodrift as md

DATES = pd.period_range("1980Q1", periods=120, freq="Q")


@pytest.fixture(scope="module")
def frame():
    rng = np.random.default_rng(4)
    frame = pd.DataFrame(rng.normal(size=(120, 4)), DATES, ["stable", "shift", "late", "calmer"])
    frame.loc["1995":, "shift"] += 3
    frame.loc[:"1989", "late"] = np.nan
    frame.loc["2000":, "calmer"] /= 5
    return frame.assign(walk=(1 + rng.normal(size=120)).cumsum(), flat=1.0, empty=np.nan, words="a")


@pytest.fixture(scope="module")
def found(frame):
    return md.survey(frame)


def test_each_kind_of_series_gets_its_own_row(found):
    table = found.table
    assert table.index[table["changed"]].tolist() == ["shift"]
    assert table.index[table["problem"] != ""].tolist() == ["flat", "empty", "words"]
    assert table.index[table["tested"] == "changes"].tolist() == ["walk"]
    assert (str(table.loc["late", "first"]), table.loc["shift", "breaks"]) == (
        "1990Q1",
        [DATES[59]],
    )
    assert table.loc["shift", "now low"] < 3 < table.loc["shift", "now high"]
    assert found["shift"].breaks == [DATES[59]]
    for name in ("shift", "calmer", "walk"):
        assert found.paths[name].dropna().to_numpy() == pytest.approx(found[name].path["const"])


def test_qvalues_are_benjamini_and_hochbergs_and_fine_enough_for_thousands(found):
    tested = found.table.dropna(subset="pvalue")
    assert tested["qvalue"].to_numpy() == pytest.approx(
        multipletests(tested["pvalue"], method="fdr_bh")[1]
    )
    assert tested.loc["shift", "pvalue"] < 0.05 / 1000


def test_common_dates_count_each_kind_of_break_in_its_year(found):
    dates = found.common_dates
    assert (dates["mean"].idxmax(), dates["mean"].sum()) == (1994, 1)
    assert abs(dates["volatility"].idxmax() - 1999) <= 1
    assert dates.loc[[1980, 2009], "series"].tolist() == [4, 5]


@pytest.mark.slow
def test_the_number_of_cores_does_not_matter(rng):
    frame = pd.DataFrame(rng.normal(size=(60, 24)))
    pd.testing.assert_frame_equal(md.survey(frame, cores=1).table, md.survey(frame, cores=2).table)


def test_too_many_series_are_refused():
    with pytest.raises(md.InputError, match="5,000"):
        md.survey(pd.DataFrame(np.zeros((40, 5001))))


def test_a_step_in_a_persistent_series_is_not_differenced_away():
    shocks = np.random.default_rng(2).normal(size=210)
    y = lfilter([1], [1, -0.9], shocks)[50:] + 15 * (np.arange(160) >= 80)
    assert md.diagnose(y).near_unit_root
    row = md.survey(pd.DataFrame({"y": y})).table.loc["y"]
    assert row["changed"] and row["tested"] == "level"
    assert row["pvalue"] == pytest.approx(2 * row["level_pvalue"])
