"""The frequency that was asked for, and a series aggregated to it."""

import numpy as np
import pandas as pd

from macrodrift.errors import InputError

# From the finest to the coarsest.
FREQUENCIES = {"D": "daily", "W": "weekly", "M": "monthly", "Q": "quarterly", "Y": "annual"}
METHODS = ("mean", "last", "sum")
FREQUENCY_WORDS = {
    **dict.fromkeys(("d", "day", "daily"), "D"),
    **dict.fromkeys(("w", "week", "weekly"), "W"),
    **dict.fromkeys(("m", "month", "monthly"), "M"),
    **dict.fromkeys(("q", "quarter", "quarterly"), "Q"),
    **dict.fromkeys(("y", "a", "year", "yearly", "annual", "annually"), "Y"),
}


def frequency_code(frequency: object) -> str:
    if (code := FREQUENCY_WORDS.get(str(frequency).lower())) is None:
        raise InputError(
            f"frequency must be one of {', '.join(FREQUENCIES.values())}, not {frequency!r}."
        )
    return code


def rank(code: str) -> int:
    return list(FREQUENCIES).index(code)


def source_frequency(held: set[str], wanted: str | None, how: str | None) -> str:
    """The file's own figures at the wanted frequency, unless `how` asks to work them out."""
    finest = min(held, key=rank)
    if wanted and rank(wanted) < rank(finest):
        raise InputError(
            f"the series is {FREQUENCIES[finest]}, and cannot be made {FREQUENCIES[wanted]}."
        )
    return wanted if wanted and wanted in held and not how else finest


def aggregated(
    series: pd.Series, source: str, target: str, how: str, notices: list[str]
) -> pd.Series:
    """A period that the data do not cover is dropped at either end, and is missing in between."""
    groups = series.groupby(series.index.asfreq(target))
    values = groups.agg(how)
    values = values.reindex(pd.period_range(values.index[0], values.index[-1]))
    months = series.dropna().index
    if (
        source == "M"
        and groups.count().max() == 1
        and len(months) > 3
        and len(set(months.month % (3 if target == "Q" else 12))) == 1
    ):
        # A quarterly series that was merged into a monthly file.
        notices.append(
            f"It has one value in each {FREQUENCIES[target]} period, which is taken as that period's."
        )
        return values.loc[values.first_valid_index() : values.last_valid_index()]
    covered = _covered_by_days if source in "DW" else _covered_by_months
    whole = covered(series, values.index, how, source) & values.notna()
    if not whole.any():
        raise InputError(f"the series covers no whole {FREQUENCIES[target]} period.")
    kept = values.where(whole).loc[whole.idxmax() : whole[::-1].idxmax()]
    partial = values.index[~whole & (groups.count().reindex(values.index) > 0)]
    for fate, periods in (
        ("dropped", partial.difference(kept.index)),
        ("left missing", partial.intersection(kept.index)),
    ):
        if len(periods):
            more = f" and {len(periods) - 5} more" if len(periods) > 5 else ""
            notices.append(f"Incomplete, and so {fate}: {', '.join(map(str, periods[:5]))}{more}.")
    return kept.set_axis(kept.index.asfreq("D", "start")) if target == "W" else kept


def _covered_by_months(series: pd.Series, periods: pd.PeriodIndex, how: str, _: str) -> pd.Series:
    first, last = (periods.asfreq(series.index.freq, end) for end in ("start", "end"))
    if how == "last":
        return series.reindex(last).notna().set_axis(periods)
    counts = series.groupby(series.index.asfreq(periods.freq)).count().reindex(periods)
    return counts == last.asi8 - first.asi8 + 1


def _covered_by_days(
    series: pd.Series, periods: pd.PeriodIndex, how: str, source: str
) -> pd.Series:
    """Holidays are no gaps, but the series must not start late or stop early."""
    days = series.dropna().index.asi8.astype("datetime64[D]")
    first, last = (periods.asfreq("D", end).asi8.astype("datetime64[D]") for end in "SE")
    after = np.searchsorted(days, last, "right")
    counts, latest = after - np.searchsorted(days, first), days[after - 1]
    if source == "W":
        weeks = ((last - days[0]).astype(int) // 7) - ((first - days[0]).astype(int) - 1) // 7
        on_time = (last - latest).astype(int) < 7
        return pd.Series(on_time if how == "last" else on_time & (counts >= weeks), periods)
    trading = np.is_busday(days).mean() > 0.95
    week = "1111100" if trading else "1111111"
    due = np.busday_count(first, last + 1, week)
    lacking = np.busday_count(latest + 1, last + 1, week)
    # At the end, only a row left blank shows that a day was a holiday and is not still to come.
    listed = series.index.asi8[-1:].astype("datetime64[D]")
    ended = np.busday_count(listed + 1, last + 1, week) <= 0
    whole = ended & (lacking <= (3 if trading else 0))
    if how != "last":
        started = np.busday_count(first, days[0], week) <= trading
        least = 0.6 if trading else 1 if how == "sum" else 0.9
        whole &= started & (counts >= least * due)
    return pd.Series(whole, periods)
