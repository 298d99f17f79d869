import designs
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import macrodrift as md


@pytest.fixture
def y(rng):
    return pd.Series(designs.arma(rng, 100), pd.period_range("1990Q1", periods=100, freq="Q"))


def test_later_data_cannot_alter_an_earlier_forecast(y, rng):
    x = pd.Series(rng.normal(size=100), y.index, name="x")
    # An outlier, a shift and a gap, each of which would change the cleaning and the tuning.
    later = pd.Series([50, 9, np.nan, 9], y.index[-4:])
    first, second = (
        md.compare_forecasts(
            y.add(more, fill_value=0), x.add(more, fill_value=0), start=y.index[-6], steps=2
        )
        for more in (0 * later, later)
    )
    pd.testing.assert_frame_equal(first.forecasts[:4], second.forecasts[:4])
    assert (first.forecasts.iloc[4] != second.forecasts.iloc[4]).all()


def test_the_benchmark_is_least_squares_and_its_test_a_paired_t_test(y):
    found = md.compare_forecasts(y, start="2008", models=["autoregression", "no_change"])
    expected = sm.tsa.AutoReg(y[:-1], 4).fit().forecast(1).item()
    assert found.forecasts.iloc[-1].tolist() == pytest.approx([expected, y.iloc[-2]])
    squares, row = found.errors**2, found.table.loc["no_change"]
    paired = stats.ttest_rel(squares["autoregression"], squares["no_change"])
    assert [row["statistic"], row["pvalue"]] == pytest.approx([paired.statistic, paired.pvalue])
    assert row["relative"] == pytest.approx(
        np.sqrt(squares.mean().iloc[1] / squares.mean().iloc[0])
    )


def test_a_nested_pair_gets_clark_and_wests_test(y):
    y += 4 * (np.arange(100) > 55)
    found = md.compare_forecasts(y, start="2008", models=["autoregression", "adaptive"])
    small, large = (found.errors[name] for name in found.errors)
    expected = stats.ttest_1samp(
        small**2 - large**2 + (small - large) ** 2, 0, alternative="greater"
    )
    assert found.table.loc["adaptive", "pvalue"] == pytest.approx(expected.pvalue)


def test_a_users_function_sees_the_past_alone(y):
    seen = []
    found = md.compare_forecasts(
        y,
        start=y.index[-2],
        steps=3,
        models={"mine": lambda past, steps: seen.append(past.index[-1]) or 7},
    )
    assert seen == list(y.index[-5:-3])
    assert found.forecasts["mine"].tolist() == [7, 7]


def test_a_jump_in_a_persistent_series_is_expected_to_last():
    rate = md.datasets.load("us_macro")["unemployment"]
    forecast = md.diagnose(rate[:"2009Q2"]).forecast(1).iloc[0]
    assert forecast["lower"] < rate["2009Q3"] < forecast["upper"]
    assert forecast["mean"] > 9


def test_a_long_path_is_read_at_the_right_step_and_too_few_forecasts_give_no_verdict(y):
    found = md.compare_forecasts(
        y, start=y.index[-1], steps=2, models={"path": lambda *_: range(8)}
    )
    assert found.forecasts["path"].item() == 1
    assert "No test was possible" in str(found)
