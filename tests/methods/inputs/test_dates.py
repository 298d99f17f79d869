import numpy as np
import pandas as pd
import pytest

import macrodrift as md
from macrodrift.methods.inputs.dates import count_through

QUARTERS = pd.period_range("1970Q1", periods=40, freq="Q")
QUARTERLY = {
    "periods": QUARTERS,
    "first days": QUARTERS.to_timestamp(),
    "zoned": QUARTERS.to_timestamp().tz_localize("Europe/Paris"),
    "quarters as text": QUARTERS.astype(str),
    "days as text": QUARTERS.to_timestamp().astype(str),
    "date objects": pd.Index(QUARTERS.to_timestamp().date),
}
YEARS = pd.Index(range(1590, 1630))
ANNUAL = {"years": YEARS, "float years": YEARS.astype(float), "years as text": YEARS.astype(str)}


@pytest.mark.parametrize("kind", [*QUARTERLY, *ANNUAL])
def test_dates_in_any_form_may_not_run_backwards_or_skip(kind, rng):
    index = (QUARTERLY | ANNUAL)[kind]
    y = pd.Series(rng.standard_normal(40) + 9 * (np.arange(40) > 12), index)
    assert md.single_break(y).breaks == [index[12]]
    with pytest.raises(md.InputError, match="out of order"):
        md.single_break(y.iloc[::-1])
    with pytest.raises(md.InputError, match="missing dates"):
        md.single_break(y.drop(index[20]))


@pytest.mark.parametrize("kind", QUARTERLY)
def test_a_quarter_can_be_named_in_any_form(kind):
    index = QUARTERLY[kind]
    for date in ("1973Q1", "1973-01-01", "1973-01", pd.Period("1973Q1"), index[12]):
        assert count_through(index, date) == 13
    with pytest.raises(md.InputError, match="several observations"):
        count_through(index, 1973)
    for date in ("1999Q1", "soon", np.nan, None, 13):
        with pytest.raises(md.InputError, match="not in the sample"):
            count_through(index, date)


@pytest.mark.parametrize("kind", ANNUAL)
def test_a_year_can_be_named_in_any_form(kind):
    assert {count_through(ANNUAL[kind], date) for date in (1600, 1600.0, "1600")} == {11}


def test_labels_that_are_no_dates_may_come_in_any_order(rng):
    y = pd.Series(rng.standard_normal(40) + 9 * (np.arange(40) > 12), rng.permutation(40))
    assert md.single_break(y).breaks == [y.index[12]]
