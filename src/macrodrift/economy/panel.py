"""How much of the US economy has changed? A survey of many series, and forecasts of the main ones."""

import pandas as pd

from macrodrift.data.series import omitted
from macrodrift.methods.comparison.compare import compare_forecasts
from macrodrift.methods.diagnosis.survey import Survey, surveyed, with_discoveries

LEVEL = 0.05
_DATES = ("breaks", "variance_breaks")


def _with_dates_as_text(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        **{name: [" ".join(map(str, own)) for own in table[name]] for name in _DATES}
    )


def rows(us_panel: pd.DataFrame, most: int, seed: int, shards: int, shard: int) -> pd.DataFrame:
    """Of this shard's share of `most` evenly spread series."""
    names = us_panel.columns[:: 1 + (us_panel.shape[1] - 1) // most][shard - 1 :: shards]
    found = [{"series": name, **surveyed(us_panel[name], LEVEL, seed)[0]} for name in names]
    return _with_dates_as_text(pd.DataFrame(found, columns=None if found else ["series", *_DATES]))


def joined(us_panel: pd.DataFrame, rows: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The survey's table, with false discoveries controlled across all shards, and its common dates."""
    rows = rows.set_index("series").sort_index().fillna(dict.fromkeys(("problem", *_DATES), ""))
    rows = rows.assign(
        **{name: [list(map(pd.Period, own.split())) for own in rows[name]] for name in _DATES}
    )
    found = Survey(with_discoveries(rows, LEVEL), pd.DataFrame(), us_panel, LEVEL, 0)
    return _with_dates_as_text(found.table).reset_index(), found.common_dates.reset_index()


def comparisons(
    us_main_series: pd.DataFrame, quarters: int, omit: list[str] | None, shards: int, shard: int
) -> pd.DataFrame:
    """One quarter ahead, over the `quarters` before the omitted periods, which would decide it alone."""
    data, tables = (
        us_main_series[~omitted(us_main_series.index, omit).cummax()],
        [pd.DataFrame({"model": []})],
    )
    for position in range(shard - 1, data.shape[1], shards):
        y = data.iloc[:, position].dropna()
        start = y.index[max(len(y) - quarters, len(y) // 3)]
        table = compare_forecasts(y, start=start).table.reset_index(names="model")
        tables.append(table.assign(series=y.name, position=position, span=f"{start}–{y.index[-1]}"))
    return pd.concat(tables)
