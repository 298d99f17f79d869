"""Section 6's filters, and Appendix B's tests on the residuals from the broken trend."""

from typing import Any

import numpy as np
import pandas as pd
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.filters.bk_filter import bkfilter
from statsmodels.tsa.filters.hp_filter import hpfilter

from macrodrift.data.series import filled
from macrodrift.methods.inputs.dates import count_through
from macrodrift.papers.pw05.results import log_level
from macrodrift.replication.lookups import correct_statistics

ORDERS = range(1, 7)


def filters(components: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, float]]:
    y = filled(components["y"])
    cycles = {"y": y, "Baxter–King": bkfilter(y, 6, 32, 12)}
    for smoothing in (1600, 800_000):
        cycle, _ = hpfilter(y, smoothing)
        cycles[f"HP {smoothing:,}"] = cycle
    tests = acorr_ljungbox(components["Level residual"].dropna(), [12, 24], model_df=2)
    return pd.DataFrame(cycles), {str(lags): float(p) for lags, p in tests["lb_pvalue"].items()}


def drift_statistics(us_gdp: pd.DataFrame, break_date: str, **span: Any) -> pd.DataFrame:
    y = filled(log_level(us_gdp, **span))
    time = np.arange(1.0, len(y) + 1)
    X = np.column_stack([time**0, time, np.maximum(time - count_through(y.index, break_date), 0)])
    residuals = y.to_numpy() - X @ np.linalg.lstsq(X, y)[0]
    return pd.DataFrame([{"ar": ar, **correct_statistics(residuals, ar)} for ar in ORDERS])
