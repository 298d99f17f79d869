"""Appendix B: Stock and Watson's statistics on the residuals from the broken trend."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import filled
from macrodrift.methods.inputs.dates import count_through
from macrodrift.papers.pw05.results import log_level
from macrodrift.replication.drift_statistics import correct_statistics

ORDERS = range(1, 7)


def drift_statistics(us_gdp: pd.DataFrame, break_date: str, **span: Any) -> pd.DataFrame:
    y = filled(log_level(us_gdp, **span))
    time = np.arange(1.0, len(y) + 1)
    X = np.column_stack([time**0, time, np.maximum(time - count_through(y.index, break_date), 0)])
    residuals = y.to_numpy() - X @ np.linalg.lstsq(X, y)[0]
    return pd.DataFrame([{"ar": ar, **correct_statistics(residuals, ar)} for ar in ORDERS])
