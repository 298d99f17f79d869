"""The table that every `forecast` returns."""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.results.bands import Mixture


def forecast_table(
    dates: pd.Index, mean: Floats, variance: Floats, level: float, averaged: Mixture | None = None
) -> pd.DataFrame:
    """`mean` and `se` are the fitted model's. The interval is that of `averaged`, if it is given."""
    lower, upper = (averaged or Mixture.evenly(mean[None], variance[None])).interval(level)
    columns = {"mean": mean, "se": np.sqrt(variance), "lower": lower, "upper": upper}
    return pd.DataFrame(columns, dates)
