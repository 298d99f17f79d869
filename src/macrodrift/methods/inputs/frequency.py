"""How often a series is observed."""

import pandas as pd

from macrodrift.methods.inputs.dates import as_dates


def periods_in_a_year(index: pd.Index) -> float | None:
    """None if the labels are not dates. It is below 1 for data that come every few years."""
    dates = as_dates(index)
    dates = dates.to_timestamp() if isinstance(dates, pd.PeriodIndex) else dates
    if not isinstance(dates, pd.DatetimeIndex):
        return None
    count = (len(dates) - 1) * pd.Timedelta(days=365.25) / (dates[-1] - dates[0])
    return round(count) if count > 0.9 else count
