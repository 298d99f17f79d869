import numpy as np
import pandas as pd
import pytest

from macrodrift.papers.mc05 import regressions
from macrodrift.papers.mc05.equation32 import nesting_gaps
from macrodrift.papers.mc05.forecasts import adjusted_forecasts, once_a_decade

MONTHS = pd.period_range("2020-01", "2026-06", freq="M")
SPAN = {"start": None, "end": None}


def test_a_missing_october_is_filled_as_a_lag_and_never_as_an_outcome():
    rate = pd.DataFrame({"value": np.arange(len(MONTHS), dtype=float)}, MONTHS)
    rate.loc["2025-10"] = np.nan
    y, X = regressions.unemployment(rate, 2, True, **SPAN)
    assert y.index[y.isna()].astype(str).tolist() == ["2025Q4"]
    assert (y["2026Q1"], *X.loc["2026Q1"]) == (72, 69, 66)
    assert np.isnan(regressions.unemployment(rate, 2, False, **SPAN)[1].loc["2026Q1", "lag1"])
    y, X = regressions.inflation(
        *regressions.growth_and_its_past(np.exp(rate["value"] / 1200), True, **SPAN)
    )
    assert y.index[y.isna()].astype(str).tolist() == ["2025-10", "2025-11"]
    assert X.filter(like="INF").to_numpy() == pytest.approx(1.0)


def test_adjusted_forecasts_of_a_purely_seasonal_series_are_its_mean(rng):
    dummies = rng.standard_normal(12) + 2
    slopes = np.array([0.4, 0.1, 0.2])
    values = [0.0] * 3
    for month in range(1200):
        values.append(dummies[month % 12] + slopes @ values[:-4:-1])
    past = pd.Series(values[3:], pd.period_range("1900-01", periods=1200, freq="M"))
    dates = past.index[-12:]
    frames = (pd.DataFrame(np.tile(row, (12, 1)), dates) for row in (dummies, slopes))
    forecasts = adjusted_forecasts(*frames, past, [1, 7, 40])
    assert forecasts.to_numpy() == pytest.approx(dummies.mean() / 0.3)


def test_only_the_derived_form_of_equation_32_nests_the_local_level(rng):
    gaps = nesting_gaps(rng.standard_normal(60).cumsum())
    assert gaps["derived gap"] < 1e-9 < 1e-3 < gaps["printed gap"]


def test_figure_14_takes_mid_decade_januaries_and_the_last_month():
    paths = pd.DataFrame({1: 0.0}, pd.period_range("1984-06", "2004-03", freq="M"))
    assert once_a_decade(paths).index.astype(str).tolist() == ["1985-01", "1995-01", "2004-03"]
