"""A cycle or a slope set against the calendar: the NBER's recessions, and the years 1973–74."""

import numpy as np
import pandas as pd

from macrodrift.papers.pw05.designs import PAPER_END, ROUNDS_TO

# The quarters that hold each recession's peak and its trough.
Recessions = list[tuple[pd.Period, pd.Period]]
# A cycle may reach its lowest point this many quarters after the NBER's trough.
_LAG = 4


def quarters(recessions: pd.DataFrame) -> Recessions:
    def quarter(year: float) -> pd.Period:
        whole, month = divmod(round(12 * year), 12)
        return pd.Period(year=whole, month=month + 1, freq="Q")

    return [(quarter(a), quarter(b)) for a, b in recessions[["peak", "trough"]].to_numpy()]


def in_recession(index: pd.Index, recessions: Recessions, with_peak: bool = False) -> pd.Series:
    inside = pd.Series(False, index)
    for peak, trough in recessions:
        inside.loc[peak + int(not with_peak) : trough] = True
    return inside


def crossings(cycle: pd.Series, recessions: Recessions) -> pd.DataFrame:
    """For each quarter in which the cycle turns negative: from what height, and if in a recession.

    The first value is left out. A filtered cycle starts at zero, give or take rounding error.
    """
    cycle = cycle.iloc[1:]
    both = {"height": cycle.shift(), "in_recession": in_recession(cycle.index, recessions, True)}
    return pd.DataFrame(both)[(cycle < 0) & (cycle.shift() > 0)]


def episodes(cycle: pd.Series, recessions: Recessions) -> pd.DataFrame:
    """For each recession in the sample: the cycle's `fall` from peak to trough, its `low`, and the
    `high` of the expansion before it. A recession whose trough is omitted is left out."""
    first, last = cycle.index[[0, -1]]
    whole = [(peak, trough) for peak, trough in recessions if first <= peak and trough <= last]
    rows = [
        (
            cycle.loc[peak] - cycle.loc[trough],
            cycle.loc[peak : trough + _LAG].min(),
            cycle.loc[whole[position - 1][1] : peak].max() if position else np.nan,
        )
        for position, (peak, trough) in enumerate(whole)
    ]
    found = pd.DataFrame(rows, [peak for peak, _ in whole], ["fall", "low", "high"], dtype=float)
    return found.dropna(subset="fall")


def whole_fall(slope: pd.Series) -> float:
    """From the first quarter to the paper's last, or to the sample's if that is earlier."""
    return float(slope.iloc[0] - slope[slope.index <= pd.Period(PAPER_END)].iloc[-1])


def share_of_fall(slope: pd.Series, after: str = "1972Q4", until: str = "1974Q4") -> float:
    """Missing if there is no fall to speak of."""
    before, later = (slope.get(pd.Period(date), np.nan) for date in (after, until))
    return float((before - later) / whole_fall(slope)) if whole_fall(slope) > ROUNDS_TO else np.nan
