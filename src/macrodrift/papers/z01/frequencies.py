"""Summaries of the simulated dates and numbers of breaks."""

import numpy as np
import pandas as pd


def shares(dates: pd.DataFrame) -> pd.Series:
    """By design, method, quantity and value."""
    counts = dates.groupby(["design", "method", "quantity", "value"])["count"].sum()
    return counts / counts.groupby(level=[0, 1, 2]).transform("sum")


def describe_errors(own: pd.Series) -> dict[str, float]:
    """`own` is the share of each error in a date."""
    errors, below = own.index.to_numpy(), own.cumsum().to_numpy()
    low, median, high = errors[np.searchsorted(below, [0.05, 0.5, 0.95])]
    return {
        "exact": own.get(0, 0.0),
        "early": own[errors < 0].sum(),
        "late": own[errors > 0].sum(),
        "median": median,
        "mean_absolute": (np.abs(errors) * own).sum(),
        "central": high - low,
    }


def expected_range(own: pd.Series, draws: int) -> float:
    """The mean distance between the largest and the smallest of so many errors."""
    below = own.cumsum().to_numpy()[:-1]
    # Each gap between neighbouring values counts unless all draws fall on one side of it.
    return float(np.diff(own.index) @ (1 - below**draws - (1 - below) ** draws))


def range_spread(own: pd.Series, draws: int) -> float:
    """The standard error of `expected_range`, times the root of the replications (delta method)."""
    below = own.cumsum().to_numpy()[:-1]
    slopes = np.diff(own.index) * draws * ((1 - below) ** (draws - 1) - below ** (draws - 1))
    # One more draw of a value raises the share below every gap that follows it.
    influence = np.append(slopes[::-1].cumsum()[::-1], 0.0)
    return float(np.sqrt(own @ (influence - own @ influence) ** 2))


def replications(dates: pd.DataFrame) -> int:
    return int(dates.groupby(["design", "method", "quantity"])["count"].sum().max())
