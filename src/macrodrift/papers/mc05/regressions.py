"""The outcome and the regressors of each application.

With `interpolate_lags` a value that was never published is filled in where it serves as a lag. As an
outcome it stays missing. An omitted period is never filled in: the quarterly autoregressions lose the
observations that have it as a lag. Inflation, which would lose two years, takes its real value.
"""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import (
    annualized_growth,
    filled,
    growth_across_gaps,
    lags_of,
    omitted,
    sample,
)

# The months at which the spline's basis functions reach zero, less one.
SPANS = (1, 3, 6, 12, 24)
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
Regression = tuple[pd.Series, pd.DataFrame]


def first_months(monthly: pd.Series) -> pd.Series:
    chosen = monthly[monthly.index.month % 3 == 1]
    return chosen.set_axis(chosen.index.asfreq("Q"))


def unemployment(rate: pd.DataFrame, ar: int, interpolate_lags: bool, **span: Any) -> Regression:
    monthly = sample(rate["value"], **span)
    past = filled(rate["value"]).loc[monthly.index] if interpolate_lags else monthly
    lags = lags_of(first_months(past.mask(omitted(past.index, span.get("omit")))), ar)
    return first_months(monthly).iloc[ar:], lags.iloc[ar:]


def growth_and_its_past(
    levels: pd.Series, interpolate_lags: bool, **span: Any
) -> tuple[pd.Series, pd.Series]:
    """Growth as an outcome, and as it serves for lags: from the real level with its gaps bridged."""
    kept = sample(levels, **span)
    outcome = annualized_growth(kept)
    return outcome, growth_across_gaps(levels.loc[kept.index]) if interpolate_lags else outcome


def gdp_growth(gdp: pd.DataFrame, ar: int, interpolate_lags: bool, **span: Any) -> Regression:
    outcome, past = growth_and_its_past(gdp["value"], interpolate_lags, **span)
    past = past.mask(omitted(past.index, span.get("omit")))
    return outcome.iloc[ar:], lags_of(past, ar).iloc[ar:]


def spline_weights() -> pd.DataFrame:
    """Rows are lags 1 to 24. Each column falls in a line to zero and sums to one."""
    lags = np.arange(1, SPANS[-1] + 1)
    weights = pd.DataFrame({f"INF{span}": np.maximum(span + 1 - lags, 0) for span in SPANS}, lags)
    return weights / weights.sum()


def inflation(outcome: pd.Series, past: pd.Series) -> Regression:
    weights, start = spline_weights(), SPANS[-1]
    averages = lags_of(past, start).set_axis(weights.index, axis=1) @ weights
    dummies = pd.DataFrame(np.eye(12)[past.index.month - 1], past.index, list(MONTHS))
    return outcome.iloc[start:], pd.concat([averages, dummies], axis=1).iloc[start:]
