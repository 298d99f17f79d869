"""The standard forecasters. Each gives the mean and a 95% interval, `steps` beyond its data.

Any regressors come lagged by `steps`, so their last `steps` rows lie beyond y and are known.
"""

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.methods.diagnosis.diagnose import diagnosed
from macrodrift.methods.inputs.dates import periods_in_a_year
from macrodrift.methods.inputs.formula import Variables
from macrodrift.methods.numerics.arrays import Floats

Forecast = tuple[float, float, float]
_LAGS, _ROLLING_YEARS, _FEWEST_ROLLING = 4, 10, 30


def _last(table: pd.DataFrame) -> Forecast:
    mean, _, lower, upper = table.iloc[-1]
    return mean, lower, upper


def no_change(y: pd.Series, steps: int, X: Floats) -> Forecast:
    last, reach = y.dropna().iloc[-1], 1.96 * np.sqrt((y.diff(steps) ** 2).mean())
    return last, last - reach, last + reach


def _on_own_lags(y: pd.Series, steps: int, X: Floats, rho: float | None, window: int) -> Forecast:
    order = 1 if (periods_in_a_year(y.index) or 4) <= 1 else _LAGS
    values = pd.Series(np.append(y, np.full(steps, np.nan)))
    rows = np.column_stack([*(values.shift(lag) for lag in range(1, order + 1)), X])
    fitted = slice(max(len(y) - window, order), len(y))
    fit = adaptive_least_squares(y.to_numpy()[fitted], rows[fitted], rho=rho)
    return _last(fit.forecast(steps, rows[len(y) :]))


def autoregression(y: pd.Series, steps: int, X: Floats) -> Forecast:
    return _on_own_lags(y, steps, X, 0.0, len(y))


def rolling(y: pd.Series, steps: int, X: Floats) -> Forecast:
    window = max(round(_ROLLING_YEARS * (periods_in_a_year(y.index) or 4)), _FEWEST_ROLLING)
    return _on_own_lags(y, steps, X, 0.0, window)


def adaptive(y: pd.Series, steps: int, X: Floats) -> Forecast:
    return _on_own_lags(y, steps, X, None, len(y))


def drifting_mean(y: pd.Series, steps: int, X: Floats) -> Forecast:
    past, later = (X[: len(y)], X[len(y) :]) if X.size else (None, None)
    found = diagnosed(Variables(y, past, True), 0.05, 0, lambda *_: 1.0)
    return _last(found.forecast(steps, later))


STANDARD = {
    own.__name__: own for own in (autoregression, no_change, rolling, adaptive, drifting_mean)
}
