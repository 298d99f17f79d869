"""Growth per head: in France, Germany and Italy, and in the US without the steps in its population.

Each January the BLS moves to new estimates of the population and leaves the past as it was. The
step corrects an error that built up since a census, and is no growth of that quarter.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from macrodrift.data.series import annualized_growth, filled_in_logs, growth_across_gaps, trimmed

# In percentage points of growth at an annual rate.
SMALLEST_STEP = 0.5
SPREAD_YEARS = 10
COUNTRIES = {"FRA": "France", "DEU": "Germany", "ITA": "Italy"}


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


def quarterly_log_population(annual: pd.Series, quarters: pd.PeriodIndex) -> np.ndarray:
    """Straight lines in logs between mid-year values, continued beyond the first and the last."""
    years = annual.index.to_numpy() + 0.5
    logs = np.log(annual.to_numpy(float))
    middles = (quarters.year + (quarters.quarter - 0.5) / 4).to_numpy()
    before = np.minimum(middles - years[0], 0)
    after = np.maximum(middles - years[-1], 0)
    return (
        np.interp(middles, years, logs)
        + before * (logs[1] - logs[0])
        + after * (logs[-1] - logs[-2])
    )


def _annual_population(path: Path) -> pd.DataFrame:
    """From the World Bank's file, or from the bundled one."""
    table = pd.read_csv(path)
    if "Year" in table:
        return table.pivot(index="Year", columns="Country Code", values="Value")
    columns = {code: table[f"{name.lower()}_population"] for code, name in COUNTRIES.items()}
    return pd.DataFrame(columns).set_axis(table["date"].str[:4].astype(int))


def per_capita_growth(gdp: pd.DataFrame, population: Path) -> pd.DataFrame:
    """`gdp` has a column for each country's code."""
    levels = gdp[list(COUNTRIES)].set_axis(pd.PeriodIndex(gdp.index, freq="Q")).sort_index()
    people = _annual_population(population)
    logs = {code: quarterly_log_population(people[code], levels.index) for code in COUNTRIES}
    growth = growth_across_gaps(levels / np.exp(pd.DataFrame(logs, levels.index)))
    return trimmed(growth.rename(columns=COUNTRIES))
