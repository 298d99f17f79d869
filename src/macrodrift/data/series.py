"""Transformations of dated series that several steps share."""

from typing import TypeVar

import numpy as np
import pandas as pd

from macrodrift.errors import InputError

Dated = TypeVar("Dated", pd.Series, pd.DataFrame)
_PERIODS_A_YEAR = {"Y": 1, "Q": 4, "M": 12, "W": 52}


def periods_a_year(index: pd.PeriodIndex) -> int:
    """Daily data are counted, since a year has some 252 trading days, or 261 weekdays, or all 365."""
    if index.freqstr[0] in _PERIODS_A_YEAR:
        return _PERIODS_A_YEAR[index.freqstr[0]]
    if is_weekly(index):
        return 52
    steps = np.diff(np.sort(index.asi8))
    # A hole in the data says nothing of how often they come.
    steps = steps[steps <= 10 * np.median(steps)] if steps.size else np.ones(1)
    return round(365.25 / steps.mean())


def is_weekly(index: pd.PeriodIndex) -> bool:
    """Weekly data are listed by day, and a holiday may move one of them."""
    steps = np.diff(np.sort(index.asi8))
    return index.freqstr == "D" and steps.size > 0 and 6 <= np.median(steps) <= 8


def frequency_of(index: pd.PeriodIndex) -> str:
    """One of the letters D, W, M, Q and Y."""
    return "W" if is_weekly(index) else index.freqstr[0]


def annualized_growth(levels: Dated) -> Dated:
    """Log changes in percent at an annual rate. The first period is lost."""
    return (100 * periods_a_year(levels.index) * np.log(levels).diff()).iloc[1:]


def trimmed(data: Dated) -> Dated:
    """From the first complete row to the last."""
    complete = data.dropna().index
    return data.loc[complete[0] : complete[-1]] if len(complete) else data.iloc[:0]


def between_dates(data: Dated, start: object = None, end: object = None) -> Dated:
    """Dates of any frequency, such as 1947Q2, 2004-08 or 1960. None leaves an end open."""
    first, last = (
        None if date is None else period(date).asfreq(data.index.freq, how)
        for date, how in ((start, "start"), (end, "end"))
    )
    sample = data.loc[first:last]
    if sample.empty:
        raise InputError(
            f"There are no data from {start or 'the start'} to {end or 'the end'}: "
            f"the series runs from {data.index[0]} to {data.index[-1]}."
        )
    return sample


def period(date: object) -> pd.Period:
    try:
        parsed = pd.Period(str(date))
    except ValueError:
        parsed = pd.NaT
    if parsed is pd.NaT:
        raise InputError(f"{date!r} is not a date such as 1973, 1973Q1 or 1973-01.")
    return parsed


def filled(data: Dated) -> Dated:
    """Gaps inside the sample, closed by straight lines."""
    return data.interpolate(limit_area="inside")


def filled_in_logs(levels: Dated) -> Dated:
    """Gaps in a series that grows, closed at a constant rate of growth."""
    return levels.fillna(np.exp(filled(np.log(levels))))


def growth_across_gaps(levels: Dated) -> Dated:
    """Differencing a level with a gap would lose the change across it."""
    return annualized_growth(filled_in_logs(levels))


def evened(changes: pd.Series, gaps: pd.Series) -> pd.Series:
    """Each run of `gaps` takes its own mean, which is a straight line in the level.

    So growth still adds up to the level's change. A straight line in the growth rates would not.
    """
    runs = (gaps != gaps.shift()).cumsum()
    return changes.mask(gaps, changes.groupby(runs).transform("mean"))


def lags_of(series: pd.Series, count: int) -> pd.DataFrame:
    return pd.DataFrame(
        {f"lag{lag}": series.shift(lag) for lag in range(1, count + 1)}, series.index
    )


def quarterly_means(monthly: pd.Series) -> pd.Series:
    """Of the quarters that have all three months."""
    quarters = monthly.groupby(monthly.index.asfreq("Q"))
    return quarters.mean()[quarters.size() == 3]


def omitted(index: pd.PeriodIndex, omit: list[str] | None) -> pd.Series:
    """Whether each period overlaps `omit`, a first and a last date."""
    if not omit:
        return pd.Series(False, index)
    first, last = (
        period(date).asfreq(index.freq, how) for date, how in zip(omit, "SE", strict=True)
    )
    if first > last:
        raise InputError(f"The periods to omit run backwards, from {omit[0]} to {omit[1]}.")
    return pd.Series((index >= first) & (index <= last), index)


def sample(data: Dated, start: object, end: object, omit: list[str] | None = None) -> Dated:
    """The omitted periods become missing."""
    chosen = between_dates(data, start, end).copy()
    chosen.loc[omitted(chosen.index, omit)] = np.nan
    return trimmed(chosen)


def bridged(growth: pd.Series, start: object, end: object, omit: list[str] | None) -> pd.Series:
    """An unbroken sample of growth rates, in which the omitted periods share their total evenly.

    Where a rate was never observed there is no total to keep, and a line joins its neighbours.
    """
    real = filled(growth).loc[sample(growth, start, end, omit).index]
    return evened(real, omitted(real.index, omit))


def five_year_average(growth: pd.Series) -> pd.Series:
    """Centred, over the values that are known, where those are most of the window."""
    periods = 5 * periods_a_year(growth.index)
    return growth.rolling(periods, center=True, min_periods=periods * 3 // 4).mean()


def natural_rate_inputs(gdp: pd.Series, prices: pd.Series, funds_rate: pd.Series) -> pd.DataFrame:
    """As Holston, Laubach and Williams define them, from quarterly GDP and two monthly series.

    Expected inflation is that of the past year, and the funds rate is compounded over 365 days.
    """
    inflation = annualized_growth(quarterly_means(prices))
    nominal = 100 * ((1 + quarterly_means(funds_rate) / 36_000) ** 365 - 1)
    columns = {"level": 100 * np.log(gdp), "inflation": inflation}
    return trimmed(pd.DataFrame(columns | {"real_rate": nominal - inflation.rolling(4).mean()}))
