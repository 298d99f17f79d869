"""Growth rates made smooth enough for a small picture."""

import pandas as pd

from macrodrift.data.series import periods_a_year


def five_year_average(growth: pd.Series) -> pd.Series:
    """Centred, over the values that are known, where those are most of the window."""
    periods = 5 * periods_a_year(growth.index)
    return growth.rolling(periods, center=True, min_periods=periods * 3 // 4).mean()
