"""Each paper's own step, on data made to go each way."""

import numpy as np
import pandas as pd
import pytest

from macrodrift.papers.mc05 import today as mc05
from macrodrift.papers.pw05 import today as pw05
from macrodrift.papers.z01 import today as z01
from macrodrift.replication.arma import arma
from macrodrift.replication.to_date_figures import deciding_statistics


def test_shocks_that_enter_the_trend_after_the_paper_are_put_down_to_new_years():
    rng = np.random.default_rng(1)
    time = np.arange(200)
    line = time - 0.3 * np.maximum(time - 60, 0) + arma(rng.normal(size=(1, 200)), [0.9, -0.3])[0]
    walk = np.where(time > 150, 3 * rng.normal(size=200), 0).cumsum()
    dates = pd.period_range("1950Q1", periods=200, freq="Q")
    now = {"start": None, "end": None, "omit": None, "break_date": str(dates[60])}
    gdp = pd.DataFrame({"value": np.exp((line + walk) / 100)}, dates)
    found, path = pw05.today(gdp, {"end": str(dates[150])}, now, draws=39, seed=0)
    [finding] = found["findings"]
    assert (finding["then"]["holds"], finding["now"]["holds"]) == (True, False)
    # A bent line with a persistent cycle gives shocks this large too often for a clear verdict.
    assert found["details"]["chance"] > 0.05
    assert finding["verdict"] == "borderline" and "test of the bent line" in finding["doubts"][0]
    assert path["holds"].eq(path["value"] == 0).all()
    labels = deciding_statistics(path).legends[0].get_texts()
    assert "The finding fails" in [label.get_text() for label in labels]


@pytest.mark.parametrize(
    ("first", "shift", "verdict", "has_paper_years"),
    [
        ("1980-01", 1, "no new data", True),
        ("1990-01", 1, "holds", True),
        ("2005-01", 0, "fails", False),
    ],
)
def test_exchange_rates_are_new_only_after_the_lectures(first, shift, verdict, has_paper_years):
    discount = np.random.default_rng(0).normal(size=240) + 2 * shift * (np.arange(240) > 100)
    months = pd.period_range(first, periods=240, freq="M")
    rates = pd.DataFrame({"Yen spot": 0.0, "Yen forward": discount / 100}, months)
    [finding] = z01.today(rates, {"currency": "Mark"}, 0)[0]["findings"]
    assert (finding["verdict"], finding["has_paper_years"]) == (verdict, has_paper_years)


def test_drift_that_garch_errors_explain_is_borderline():
    rng = np.random.default_rng(0)
    months = pd.period_range("1960-01", "1989-12", freq="M")
    rate = 5 + 2.0 * (np.arange(360) // 90 % 2) + 0.5 * rng.normal(size=360)
    prices = np.exp(rng.normal(0.003, 0.002, 360).cumsum())
    span = {"start": None, "end": None}
    now = {
        "unemployment": span | {"ar": 1},
        "inflation": span,
        "omit": None,
        "interpolate_lags": True,
    }
    then = {"unemployment": {"end": "1988Q4"}, "inflation": {"end": "1988-12"}}
    garch = pd.DataFrame({"model": ["GARCH-ALS"], "pvalue": [0.6]})
    data = (pd.DataFrame({"value": values}, months) for values in (rate, prices))
    found, _ = mc05.today(*data, garch, garch, then, now, replications=100, seed=0)
    jobless, inflation = found["findings"]
    assert (jobless["verdict"], jobless["now"]["holds"]) == ("borderline", True)
    assert jobless["doubts"] == ["it fails with GARCH errors (p = 0.60)"]
    assert inflation["verdict"] == "fails"
    expected = found["estimates"][1]
    assert abs(expected["value"] - 3.6) < 3 * expected["error"] < 1.5
