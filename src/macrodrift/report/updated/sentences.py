"""The parts of the updated report's sentences that sum up a table."""

import pandas as pd

from macrodrift.replication.wording import joined

# A year stands out only with this many breaks.
_SEVERAL = 3


def busiest_years(common_dates: pd.DataFrame) -> dict[str, str]:
    """For each kind of break, the three years with the most."""
    top = {
        kind: common_dates.set_index("year")[kind].nlargest(3) for kind in ("mean", "volatility")
    }
    years = {kind: sorted(own.index[own >= _SEVERAL]) for kind, own in top.items()}
    return {kind: joined(own) for kind, own in years.items() if own}


def forgetting_pays(forecasts: pd.DataFrame) -> str:
    """The series that some model forecasts significantly better than the benchmark."""
    better = forecasts[forecasts["text"].str.endswith("*") & (forecasts["value"] < 1)]
    return joined(better["row"].unique()) if len(better) else ""


def by_vintage(estimates: pd.DataFrame) -> str:
    """`estimates` has the columns "holds then", on the paper's years, and "holds now", on all."""
    then, now = estimates["holds then"].astype(bool), estimates["holds now"].astype(bool)
    count = len(estimates)

    def share(holds: pd.Series) -> str:
        return "all" if holds.all() else str(holds.sum() or "none")

    which = f"the {count} vintages from {now.index[0]} to {now.index[-1]}"
    if count == 1:
        which = f"the vintages at hand, which are only that of {now.index[0]}"
    return (
        f"If we stop where the paper stops, the finding holds in {share(then)} of {which}. If we "
        f"use each vintage in full, it holds in {share(now)}."
    )
