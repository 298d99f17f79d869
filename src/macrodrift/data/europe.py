"""Quarterly growth of GDP per capita in France, Germany and Italy."""

from pathlib import Path

import numpy as np
import pandas as pd

from macrodrift.data.series import growth_across_gaps, trimmed

COUNTRIES = {"FRA": "France", "DEU": "Germany", "ITA": "Italy"}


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
