"""The six statistics on a series, computed properly and with the slip behind Table 4."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import bridged
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.autoregression import filtered
from macrodrift.methods.stability.design import Design
from macrodrift.papers.sw98.design import ERROR_MODELS
from macrodrift.replication.drift_statistics import correct_statistics


def published_statistics(y: Floats, ar: int) -> dict[str, float]:
    """The autoregression demeans the series and its first lag, but not the other lags."""
    windows = np.lib.stride_tricks.sliding_window_view(y, ar + 1)[:, ::-1].copy()
    windows[:, :2] -= y.mean()
    coefficients = np.linalg.lstsq(windows[:, 1:], windows[:, 0])[0]
    innovations = filtered(y, coefficients)
    values = Design.of(np.ones((len(innovations), 1))).statistics(innovations)
    return values | {"unit": values["scale"] / (1 - coefficients.sum()) / len(innovations)}


def statistics(us_growth: pd.DataFrame, ar: int, **span: Any) -> pd.DataFrame:
    y = bridged(us_growth["value"], **span).to_numpy(copy=True)
    rows = {"published": published_statistics(y, ar), "corrected": correct_statistics(y, ar)}
    rows |= {name: correct_statistics(y, p) for name, (p, q) in ERROR_MODELS.items() if not q}
    return pd.DataFrame.from_dict(rows, orient="index").reset_index(names="version")
