"""The US population without the steps that revised controls put into it.

Each January the BLS moves to new estimates of the population and leaves the past as it was. The
step corrects an error that built up since a census, and is no growth of that quarter.
"""

import numpy as np
import pandas as pd

from macrodrift.data.series import annualized_growth, filled_in_logs, growth_across_gaps, trimmed

# In percentage points of growth at an annual rate.
SMALLEST_STEP = 0.5
SPREAD_YEARS = 10


def control_steps(population: pd.Series) -> pd.Series:
    """By how much growth exceeds the mean of its two neighbours, in first quarters where that is large."""
    growth = growth_across_gaps(trimmed(population))
    excess = growth - pd.concat([growth.shift(1), growth.shift(-1)], axis=1).mean(axis=1)
    return excess[(excess.index.quarter == 1) & (excess.abs() > SMALLEST_STEP)]


def without_steps(population: pd.Series) -> pd.Series:
    """Each step is spread evenly over the years up to it, so the first and the last level stay."""
    logs = np.log(filled_in_logs(trimmed(population)))
    for date, step in control_steps(population).items():
        end = logs.index.get_loc(date)
        start = max(0, end - 4 * SPREAD_YEARS)
        logs.iloc[start:end] += step / 400 * np.arange(end - start) / (end - start)
    return np.exp(logs)


def growth_per_head(gdp: pd.Series, population: pd.Series) -> pd.Series:
    return trimmed(annualized_growth(filled_in_logs(gdp) / without_steps(population)))
