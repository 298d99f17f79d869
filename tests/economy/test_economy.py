"""The updated edition's estimates of the economy today, against the raw series and made-up tables."""

import numpy as np
import pandas as pd
import pytest

import macrodrift as md
from macrodrift.economy import panel, real_time, standing, tables
from macrodrift.replication.cells import Cells
from macrodrift.report.updated.build import busiest_years, by_vintage, forgetting_pays


def test_each_panel_describes_its_own_series_and_cbo_is_drawn_the_right_way_up():
    def since(name):
        return md.datasets.load(name).loc["1995":"2019"]

    dates = pd.period_range("1995Q1", "2019Q4", freq="Q")
    europe = pd.DataFrame(np.random.default_rng(0).normal([0, 1, 5], 0.3, (100, 3)), dates)
    cbo = {
        "potential": since("us_potential_gdp"),
        "natural_rate": since("us_noncyclical_unemployment"),
    }
    rates = pd.DataFrame(
        {"prices": since("us_core_pce_prices"), "funds_rate": since("us_fed_funds")}
    )
    names = ("us_gdp", "us_unemployment", "us_cpi")
    places = {"us_gdp": "US", "us_unemployment": "US", "us_cpi": "Atlantis"}
    data = (since(name).to_frame("value") for name in names)
    found, paths = standing.today(*data, europe, pd.DataFrame(cbo), rates, places, None, 0)
    latest = {own["name"]: own for own in found["estimates"]}
    assert latest["Europe's trend growth per head"]["value"] == pytest.approx(2, abs=0.1)
    assert 1 < latest["Trend inflation in Atlantis"]["value"] < 3
    assert all(own["low"] < own["value"] < own["high"] for own in latest.values())
    gap = paths[paths["name"] == "US output gap"].set_index("date")
    assert gap.loc["2009Q2", "other"] < -3 and gap.loc["2009Q2", "value"] < -1


def test_shards_of_the_survey_are_judged_together_and_counted(rng):
    frame = pd.DataFrame(
        rng.normal(size=(80, 3)), pd.period_range("2000Q1", periods=80, freq="Q"), [*"abc"]
    )
    frame.loc["2010":, "b"] += 4
    rows = pd.concat(panel.rows(frame, 10, 0, 2, shard) for shard in (1, 2))
    survey, dates = panel.joined(frame, rows)
    assert survey["qvalue"].to_numpy() == pytest.approx(md.survey(frame).table["qvalue"])
    assert dates.set_index("year")["mean"].idxmax() == 2009
    counts = Cells(tables.changed(survey.replace("", np.nan).assign(pvalue=[0.5, 0, 0.9]))).column(
        "count"
    )
    assert counts[["tested", "mean", "unadjusted"]].tolist() == [3, 1, 1]


def test_the_sentences_name_only_what_the_tables_show():
    forecasts = pd.DataFrame(
        {"row": [*"abc"], "value": [0.9, 1.2, 0.8], "text": ["0.9*", "1.2*", "0.8"]}
    )
    assert forgetting_pays(forecasts) == "a"
    dates = pd.DataFrame(
        {"year": [1973, 1984, 2000], "series": 9, "mean": [1, 0, 2], "volatility": [3, 7, 1]}
    )
    assert busiest_years(dates) == {"volatility": "1973 and 1984"}
    vintages = pd.DataFrame({"holds then": [1, 1, 1], "holds now": [1, 0, 0]})
    assert "holds in all of the 3" in by_vintage(vintages) and by_vintage(vintages).endswith(
        "holds in 1."
    )


def test_a_vintages_last_gap_is_the_librarys():
    gdp = md.datasets.load("us_gdp_2005").loc["1965":"1982"]
    [ours] = real_time.last_gaps(gdp.to_frame("1983Q1"), 1, 1, 1)["ours"]
    assert ours == pytest.approx(md.output_gap(100 * np.log(gdp)).path["gap"].iloc[-1])
