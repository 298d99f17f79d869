"""The numbers that the paper quotes in its text, from fits whose answers are plain."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from macrodrift.papers.pw05 import findings, tables


def test_growth_is_annual_and_the_gain_is_of_the_arima_model():
    dates = pd.period_range("1970Q1", "1976Q1", freq="Q")
    trend = np.where(dates <= "1973Q1", 1.0, 0.5).cumsum()
    components = pd.DataFrame({"UC0 trend": trend, "UCUR trend": 2 * trend}, dates)
    rows = [
        *((model, "drift", 0.75) for model in ("UC0", "UCUR")),
        ("UC073", "drift", 1.0),
        ("UC073", "drift_change", -0.25),
        ("ARIMA73", "loglike", -278.0),
        ("UCUR73", "loglike", -280.5),
    ]
    fits = pd.DataFrame(rows, columns=["model", "parameter", "value"])
    values = tables.text(fits, components, {}, "1973Q1").set_index("id")["value"]
    assert values.to_dict() == pytest.approx(
        {
            "pw05.mnz.annual_growth": 3.0,
            "pw05.trend_shock.UC0.annual_fall": 2.0,
            "pw05.trend_shock.UCUR.annual_fall": 4.0,
            "pw05.break.annual_growth_pre": 4.0,
            "pw05.break.annual_growth_post": 3.0,
            "pw05.break.fall_percent": 25.0,
            "pw05.break.ARIMA73.loglike_gain": 2.5,
        }
    )


def test_only_the_arima_models_starts_that_end_at_a_unit_root_are_counted():
    peaks = pd.DataFrame(
        [("ARIMA73", -1.4, 0.4, 6), ("ARIMA73", 0.6, 0.4, 4), ("UC073", -1.0, 0.0, 10)],
        columns=["model", "ma1", "ma2", "starts"],
    )
    found = []
    collector = SimpleNamespace(add=lambda *judged, on: found.extend(judged))
    findings._starts(collector, pd.Series({"ARIMA73": 10, "UC073": 10}), peaks)
    assert "Of ours, 60% do." in found[-1].evidence
