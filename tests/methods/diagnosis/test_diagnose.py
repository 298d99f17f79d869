import re

import designs
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

import macrodrift as md
from macrodrift.data.catalogue import BUNDLED

TIME = np.arange(1, 161)


def bundled(name):
    return md.read_series(BUNDLED / f"{name}.csv")


def text(found):
    return " ".join(found.summary().split())


def test_the_nile_broke_in_1898():
    flow = sm.datasets.nile.load().data.set_index("year")["volume"]
    found = md.diagnose(flow)
    assert (found.changed, found.kind, found.breaks) == (True, "break", [1898])
    assert found.intervals().loc[1, "low"] < 1898 < found.intervals().loc[1, "high"]
    assert found.path["const"].iloc[[0, -1]].tolist() == pytest.approx([1098, 850], abs=25)
    first, second, third = found.summary().splitlines()[:3]
    assert first.startswith("The mean changed")
    assert second == "It shifted abruptly after 1898, from 1,098 to 850."
    assert third.startswith("At 1970, the mean stands at 8")


def test_gdp_growth_has_the_outliers_of_2020_and_calmed_in_1984():
    found = md.diagnose(400 * np.log(bundled("us_gdp_2026")).diff())
    assert list(map(str, found.outliers)) == ["2020Q2", "2020Q3"]
    assert [date.year for date in found.variance_breaks] == [1984]
    assert not (found.seasonal or found.near_unit_root)
    assert "need not last" in text(found)
    assert len(found.plot().axes) == 1


def test_prices_are_seasonal_and_unemployment_is_near_a_unit_root():
    assert md.diagnose(np.log(bundled("us_cpi_u")).diff()["1985":]).seasonal
    found = md.diagnose(bundled("us_unemployment"))
    assert found.near_unit_root
    assert text(found).startswith("The data cannot tell")
    assert "differences" in text(found)


def test_a_trending_level_is_never_called_stable():
    found = md.diagnose(np.log(bundled("us_gdp_2005")))
    assert (found.changed, found.kind, found.near_unit_root) == (True, "unclear", True)


def test_units_and_offsets_change_nothing(rng):
    x = designs.arma(rng, 160)
    y = designs.arma(rng, 160) + x * (TIME > 70) + 15 * (TIME == 20)
    plain, moved = md.diagnose(y, x), md.diagnose(3e6 + 1e-3 * y, 1e7 + 40 * x)
    for name in ("pvalue", "kind", "breaks", "outliers", "variance_breaks", "ar"):
        assert getattr(plain, name) == getattr(moved, name)
    assert moved.detectable == pytest.approx(1e-3 * plain.detectable, rel=0.01)
    assert moved.path["x1"].to_numpy() == pytest.approx(plain.path["x1"] / 4e4, rel=1e-3, abs=1e-10)


def test_the_size_of_an_outlier_does_not_matter(rng):
    y = designs.arma(rng, 160)
    for date in (1, 80, 160):
        small, large = (md.diagnose(y + size * (date == TIME)) for size in (12, 1e30))
        assert small.outliers == large.outliers == [date]
        assert small.pvalue == large.pvalue == md.diagnose(np.where(date == TIME, np.nan, y)).pvalue


def test_a_large_shift_is_no_outlier_and_no_unit_root(rng):
    found = md.diagnose(designs.arma(rng, 160) + 50 * ((TIME > 53) & (TIME <= 99)))
    assert (found.kind, found.breaks, found.outliers) == ("break", [53, 99], [])
    assert not found.near_unit_root
    assert found.plot().legends[0].get_texts()[-1].get_text() == "Break"


def test_a_seasonal_spike_is_a_season_and_its_means_are_recovered(rng):
    means = np.resize([-3.0, -3.0, -3.0, 9.0], 160)
    y = designs.arma(rng, 160) + means
    for data in (designs.quarterly(y), y):
        found = md.diagnose(data)
        assert (found.seasonal, found.outliers) == (True, [])
        assert found.seasonal_means.to_numpy() == pytest.approx(means, abs=0.4)


def test_a_mistyped_regressor_is_set_aside_and_a_dummy_is_not(rng):
    x, y = rng.standard_normal((2, 160))
    X = pd.DataFrame({"x": np.where(TIME == 30, 500, x), "strike": 1.0 * (TIME == 99)}, TIME)
    found = md.diagnose(pd.Series(x + y + 20 * (TIME == 99), TIME), sm.add_constant(X))
    assert (found.outliers, found.changed) == ([30], False)
    assert found.path["x"].iloc[0] == pytest.approx(1, abs=0.25)


def test_dates_survive_gaps(rng):
    y = designs.quarterly(rng.standard_normal(160) + 6 * (TIME > 100))
    y.iloc[[0, 1, *range(30, 60), 159]] = np.nan
    found = md.diagnose(y)
    assert found.breaks == [y.index[99]]
    assert found.path.index.equals(y.index)
    assert found.path["const"].iloc[[99, 100]].tolist() == pytest.approx([0, 6], abs=0.4)
    assert "30 observations lack a value" in text(found)


def test_new_data_that_are_out_of_line_are_reported_even_as_outliers(rng):
    y = rng.standard_normal(160)
    assert md.diagnose(y + 12 * (TIME > 157)).latest.pvalue < 0.01
    assert "3 are outliers. Taken together they are out of line" in text(
        md.diagnose(y + 12 * (TIME > 157))
    )
    assert "not clearly out of line" in text(md.diagnose(np.append(y[:-4], np.zeros(4))))


@pytest.mark.parametrize("run", [(392, 400), (200, 208), (395, 400)])
def test_a_huge_change_too_long_for_outliers_is_a_regime_however_short(rng, run):
    y = rng.standard_normal(400)
    y[slice(*run)] += 10
    found = md.diagnose(y)
    assert (found.kind, found.breaks) == ("break", [date for date in run if date < 400])
    assert (found.intervals()["high"] - found.intervals()["low"]).max() < 10


def test_a_break_does_not_leak_through_a_seasonal_lag(rng):
    y = designs.quarterly(
        rng.standard_normal(160) + np.resize([3, 0, -3, 0], 160) + 3 * (TIME > 99)
    )
    path = md.diagnose(y, y.shift().rename("lag")).path
    assert path["lag"].abs().max() < 0.25
    assert (path["lag high"] - path["lag low"]).min() > 0.15


def test_an_outlier_is_set_aside_as_a_lag_even_if_its_own_row_is_incomplete(rng):
    y = pd.Series(np.where(TIME == 50, np.nan, rng.standard_normal(160) + 30 * (TIME == 51)), TIME)
    assert md.diagnose(y, y.shift()).outliers == [52]


def test_dummies_leave_no_blank_and_no_false_precision(rng):
    X = np.column_stack([TIME > 50, TIME == 20]) * 1.0
    found = md.diagnose(rng.standard_normal(160) + 2 * X[:, 0] + 5 * (TIME > 100), X)
    last = found.path.iloc[-1]
    assert last["const low"] < 5 < last["const high"] and last["x1 low"] < 2 < last["x1 high"]
    assert last["const"] + last["x1"] == pytest.approx(7, abs=0.5)
    assert (found.path["x2 high"] - found.path["x2"]).iloc[0] == pytest.approx(1.96, rel=0.25)
    assert "too little variation to determine" in text(found)


def test_the_latest_observations_of_a_random_walk_are_judged_beside_a_trend(rng):
    y = rng.standard_normal(160).cumsum() + 20 * (TIME > 158)
    assert md.diagnose(y, TIME * 1.0).latest.pvalue < 0.05


def test_volatility_is_dated(rng):
    [date] = md.diagnose(rng.standard_normal(160) * np.where(TIME > 60, 0.25, 1)).variance_breaks
    assert abs(date - 60) < 8


@pytest.mark.parametrize(
    "y", [TIME * 1.0, (TIME > 80) * 1.0, (TIME == 50) * 1.0, np.exp(TIME / 20), TIME[:20] ** 2 % 7]
)
def test_odd_series_get_a_summary_with_no_hole(y):
    assert not re.search(r"\b(nan|inf)\b", text(md.diagnose(y)))


@pytest.mark.parametrize(
    ("y", "options", "cause"),
    [
        (np.sin(TIME), {}, "no noise"),
        (TIME[:19] % 7, {}, "Too few observations"),
        (TIME % 7, {"level": 5}, "level must"),
        (TIME % 7, {"level": 1e-9}, "level must"),
    ],
)
def test_what_cannot_be_diagnosed_is_refused(y, options, cause):
    with pytest.raises(md.InputError, match=cause):
        md.diagnose(y, **options)
