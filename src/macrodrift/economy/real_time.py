"""The output gap as it looked at the time, on each vintage of US GDP."""

import numpy as np
import pandas as pd

from macrodrift.methods.gap.models import Models
from macrodrift.methods.gap.rivals import hodrick_prescott

# The vintage that Orphanides and van Norden (2002) take as final.
_THEIR_FINAL = "2000Q1"


def _gaps(gdp: pd.Series) -> pd.DataFrame:
    level = 100 * np.log(gdp.dropna())
    time = np.linspace(-1, 1, len(level))
    trends = {
        name: np.polyval(np.polyfit(time, level, n), time)
        for name, n in (("linear", 1), ("quadratic", 2))
    }
    # The band is not needed, and would take a third as long again.
    ours = Models(level.to_numpy(), 4).smoothed["gap"].means.mean(axis=0)
    gaps = {"ours": ours, "hp": hodrick_prescott(level, 4)}
    return pd.DataFrame(gaps | {name: level - trend for name, trend in trends.items()})


def last_gaps(us_gdp_vintages: pd.DataFrame, most: int, shards: int, shard: int) -> pd.DataFrame:
    """A row for the last quarter of each vintage in this shard, of `most` evenly spread ones."""
    names = us_gdp_vintages.columns[:: 1 + (us_gdp_vintages.shape[1] - 1) // most]
    rows = [_gaps(us_gdp_vintages[name]).iloc[-1] for name in names[shard - 1 :: shards]]
    table = pd.DataFrame(rows, columns=["ours", "hp", "linear", "quadratic"])
    return table.assign(quarter=table.index.astype(str)).reset_index(drop=True)


def with_hindsight(
    us_gdp: pd.DataFrame, us_gdp_vintages: pd.DataFrame, last_gaps: pd.DataFrame
) -> pd.DataFrame:
    """Each method's gap `then`, `now`, and as it looked in the vintage that is `their` final one."""
    then = last_gaps.set_index(pd.PeriodIndex(last_gaps.pop("quarter"), freq="Q")).astype(float)
    parts = {"then": then.groupby(level=0).min(), "now": _gaps(us_gdp["value"])}
    if _THEIR_FINAL in us_gdp_vintages:
        parts["their"] = _gaps(us_gdp_vintages[_THEIR_FINAL])
    return pd.concat(
        [part.add_prefix(f"{when} ") for when, part in parts.items()], axis=1
    ).sort_index()
