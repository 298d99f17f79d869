import numpy as np
import pandas as pd
import pytest

import macrodrift as md
from macrodrift.methods.inputs.dates import check_dates

pytestmark = pytest.mark.filterwarnings("error::macrodrift.errors.InputWarning")

MONTHS = pd.date_range("1975-01-01", periods=60, freq="MS")
QUARTERS = pd.period_range("1975Q1", periods=60, freq="Q")
DATE_LIKE = {
    "fractional years": pd.Index(1975 + np.arange(60) / 4),
    "rounded ones": pd.Index(np.round(1975 + np.arange(60) / 12, 2)),
    "197501": MONTHS.strftime("%Y%m").astype(int),
    "19750101": MONTHS.strftime("%Y%m%d").astype(int),
    **{form: MONTHS.strftime(form) for form in ("%YM%m", "%b %Y", "%m/%d/%Y", "%d.%m.%Y")},
    **{form: QUARTERS.strftime(form) for form in ("%Y Q%q", "Q%q %Y")},
}
DAYS = pd.date_range("2012-01-02", periods=400)
BUSINESS = DAYS[DAYS.day_of_week < 5].delete([3, 40, 41, 100, 101, 102, 103, 104])
WEEKS = pd.period_range("2012-01-02", periods=150, freq="W")
SHORT_PERIODS = {
    "weeks": WEEKS,
    "weeks as days": WEEKS.to_timestamp(),
    "weeks moved by holidays": WEEKS.to_timestamp()
    + pd.to_timedelta(1 * (np.arange(150) % 9 == 0), "D"),
    "fortnights": WEEKS[::2],
    "days": DAYS.to_period("D"),
    "business days and holidays": BUSINESS,
    "the same as periods": BUSINESS.to_period("D"),
    "the same as text": BUSINESS.strftime("%d/%m/%Y"),
    "irregular days": DAYS[np.random.default_rng(0).random(400) < 0.4],
}


@pytest.mark.parametrize("kind", DATE_LIKE)
def test_labels_like_dates_may_not_run_backwards_or_skip_unremarked(rng, kind):
    index = DATE_LIKE[kind]
    y = pd.Series(rng.standard_normal(60) + 9 * (np.arange(60) > 22), index)
    assert md.single_break(y).breaks == [index[22]]
    with pytest.warns(md.InputWarning, match="out of order"):
        md.single_break(y.iloc[::-1])
    with pytest.warns(md.InputWarning, match="skip between"):
        md.single_break(y.drop(index[20]))


@pytest.mark.parametrize(
    "index", [pd.RangeIndex(40), pd.MultiIndex.from_arrays([QUARTERS.year, QUARTERS.quarter])]
)
def test_any_labels_that_fall_throughout_are_remarked_on(index):
    check_dates(index, "y")
    with pytest.warns(md.InputWarning, match="run backwards"):
        check_dates(index[::-1], "y")


@pytest.mark.parametrize("kind", SHORT_PERIODS)
def test_weeks_and_days_are_accepted_but_a_hole_is_remarked_on(kind):
    index = SHORT_PERIODS[kind]
    check_dates(index, "y")
    with pytest.warns(md.InputWarning, match=f"between {index[39]} and {index[70]}"):
        check_dates(index.delete(range(40, 70)), "y")


def test_one_missing_week_is_a_hole_and_nights_are_not():
    with pytest.warns(md.InputWarning, match="missing dates"):
        check_dates(WEEKS.delete(9), "y")
    hours = pd.date_range("2012-01-02", periods=900, freq="h", tz="Europe/Paris")
    check_dates(hours[(hours.hour > 8) & (hours.hour < 17) & (hours.day_of_week < 5)], "y")
