"""The table that every `forecast` returns."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from macrodrift.methods.inputs.options import between
from macrodrift.methods.numerics.arrays import Floats


def forecast_table(dates: pd.Index, mean: Floats, variance: Floats, level: float) -> pd.DataFrame:
    se = np.sqrt(variance)
    width = ndtri(0.5 + between("level", level, 0, 1) / 2) * se
    return pd.DataFrame(
        {"mean": mean, "se": se, "lower": mean - width, "upper": mean + width}, dates
    )
