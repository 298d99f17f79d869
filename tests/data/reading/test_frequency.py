import numpy as np
import pandas as pd
import pytest

import macrodrift as md
from macrodrift.data.series import annualized_growth, periods_a_year

pytestmark = pytest.mark.filterwarnings("ignore::macrodrift.InputWarning")
MIXED = "d,v\n2000,50\n2001,60\n" + "".join(f"{2000 + q // 4}Q{q % 4 + 1},{q}\n" for q in range(8))


def counting(dates):
    return pd.Series(np.arange(1.0, len(dates) + 1), dates.rename("date"), name="v")


@pytest.mark.parametrize("how", ["mean", "last", "sum"])
@pytest.mark.parametrize(
    ("step", "frequency", "rule"),
    [("B", "monthly", "ME"), ("D", "Q", "QE"), ("W-SAT", "month", "ME"), ("MS", "annual", "YE")],
)
def test_aggregates_agree_with_resampling_and_drop_the_unfinished_end(
    read, step, frequency, rule, how
):
    series = counting(pd.date_range("2019-01-01", "2021-02-10", freq=step))
    expected = series.resample(rule).agg(how).to_period().iloc[:-1]
    with pytest.warns(md.InputWarning, match="Incomplete, and so dropped: 2021"):
        found = read(series.to_csv(), frequency=frequency, how=how)
    assert found.to_dict() == expected.to_dict()


def test_a_late_start_spoils_a_mean_but_not_a_last_value(read):
    text = counting(pd.bdate_range("2021-06-21", "2021-07-30")).to_csv()
    assert read(text, frequency="M").to_dict() == {pd.Period("2021-07"): 19.5}
    assert read(text, frequency="M", how="last").tolist() == [8, 30]
    weeks = read(text, frequency="weekly", how="sum")
    assert (str(weeks.index[1]), weeks.iloc[1]) == ("2021-06-28", 40)


def test_a_holiday_is_no_gap_but_a_missing_month_is(read):
    days = counting(pd.bdate_range("2021-05-03", "2021-05-31"))
    assert read(days.mask(days == 21).to_csv(), frequency="M").tolist() == [10.5]
    months = counting(pd.date_range("2020-01", periods=9, freq="MS"))
    with pytest.warns(md.InputWarning, match="left missing: 2020Q2"):
        found = read(months.mask(months == 5).to_csv(), frequency="Q", how="sum")
    np.testing.assert_array_equal(found, [6, np.nan, 24])


def test_the_files_own_figures_come_first_unless_a_method_is_named(read):
    assert read(MIXED, frequency="annual").tolist() == [50, 60]
    assert read(MIXED, frequency="annual", how="sum").tolist() == [6, 22]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"frequency": "monthly"}, "is quarterly, and cannot be made monthly"),
        ({"frequency": "hourly"}, "frequency must be one of"),
        ({"frequency": "Y", "how": "median"}, "how must be one of"),
        ({"how": "sum"}, "needs a frequency"),
        ({"sheet": "Data"}, "not a workbook"),
    ],
)
def test_options_that_cannot_be_met(read, options, message):
    with pytest.raises(md.InputError, match=message):
        read(MIXED, **options)


@pytest.mark.parametrize(("step", "count"), [("B", 261), ("D", 365), ("W-FRI", 52)])
def test_growth_is_annual_whatever_the_step(read, step, count):
    dates = pd.date_range("2015-01-01", "2020-12-31", freq=step, name="date")
    levels = read(pd.Series(np.exp(0.05 * (dates - dates[0]).days / 365.25), dates).to_csv())
    assert levels.index.equals(dates.to_period("D"))
    assert periods_a_year(levels.index) == count
    assert annualized_growth(levels).mean() == pytest.approx(5, rel=0.005)


def test_analyze_skips_holidays_and_keeps_holes(tmp_path, rng):
    from macrodrift.analysis.prepare import chosen_series
    from macrodrift.cli.parser import parser

    days = pd.bdate_range("2020-01-01", "2021-12-31", name="date")
    prices = pd.Series(100 + rng.normal(size=len(days)), days, name="p")
    prices["2020-07-03"] = np.nan
    prices.drop(prices.loc["2021-03"].index).to_csv(path := tmp_path / "p.csv")

    def chosen(*flags):
        return chosen_series(parser().parse_args(["analyze", str(path), *flags]))

    y = chosen().y
    assert pd.Period("2020-07-03") not in y.index
    assert y["2021-02-27":"2021-03-31"].isna().sum() == y.isna().sum() == 23
    monthly = chosen("--frequency", "monthly", "--how", "last").y
    assert (len(monthly), monthly["2020-07"]) == (24, pytest.approx(prices["2020-07-31"]))
