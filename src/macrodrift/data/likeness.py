"""Whether a user's file holds the series that it stands in for, judged where the two overlap."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift import datasets
from macrodrift.data.population import growth_per_head
from macrodrift.data.series import annualized_growth, quarterly_means

_FEWEST = 12
# Vintages of one US series have a rank correlation well above this, and other countries' below it.
_SAME = 0.75


class Likeness(NamedTuple):
    """`caution` names a likely mistake. `foreign` says that it is plainly not the US series."""

    caution: str = ""
    foreign: bool = False


def likeness(name: str, series: pd.Series) -> Likeness:
    """`name` is the input's, and `series` is as its recipe read it."""
    theirs, ours = _comparable(name, series).align(_comparable(name, _bundled(name)), "inner")
    known = theirs.notna() & ours.notna()
    theirs, ours = theirs[known], ours[known]
    if len(ours) < _FEWEST:
        return Likeness("It shares too few dates with the bundled US series to be checked.")
    correlation = theirs.rank().corr(ours.rank())
    size = _spread(theirs) / _spread(ours)
    if name == "us_gdp" and correlation > 0.5:
        excess, prices = theirs - ours, annualized_growth(quarterly_means(datasets.load("us_cpi")))
        if size < 0.25:
            return Likeness("It looks like the logarithm of GDP, and this input takes its level.")
        if excess.mean() > 1 and excess.corr(prices) > 0.5:
            return Likeness("It looks like nominal GDP, and this input takes real GDP.")
    if name == "us_growth" and size < 0.4:
        unit = "a fraction" if size < 0.05 else "percent a quarter"
        return Likeness(f"It looks like growth as {unit}, and this input takes percent a year.")
    if correlation < (_SAME if name in ("us_gdp", "us_growth") else 0.9):
        return Likeness(
            f"It is not the US series: where the two overlap their correlation is {correlation:.2f}.",
            foreign=True,
        )
    if name == "us_unemployment" and _spread(theirs.diff()) > 1.7 * _spread(ours.diff()):
        return Likeness("It looks unadjusted for seasons, and this input must be adjusted.")
    return Likeness()


def _bundled(name: str) -> pd.Series:
    if name == "us_growth":
        return growth_per_head(datasets.load("us_gdp"), datasets.load("us_population"))
    return datasets.load(name)


def _comparable(name: str, series: pd.Series) -> pd.Series:
    """Any two levels that grow are correlated, so these are compared in their changes."""
    span = {"us_gdp": 1, "us_cpi": 12, "us_population": 20}.get(name)
    return series if span is None else 400 * np.log(series).diff(span)


def _spread(values: pd.Series) -> float:
    """The range of the middle four fifths, which leaves 2020 out."""
    return float(values.quantile(0.9) - values.quantile(0.1))
