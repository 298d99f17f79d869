"""Sections V to VII: unemployment, inflation and GDP growth."""

from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.data.series import sample
from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.papers.mc05 import regressions
from macrodrift.papers.mc05.appendix import filter_gaps
from macrodrift.papers.mc05.equation32 import nesting_gaps
from macrodrift.papers.mc05.fits import autoregression_paths, describe, error_paths, three_ways
from macrodrift.papers.mc05.forecasts import adjusted_forecasts, one_month_readings
from macrodrift.papers.mc05.regressions import MONTHS, spline_weights
from macrodrift.pipeline.files import read_table

Results = tuple[pd.DataFrame, pd.DataFrame]


def unemployment(
    us_unemployment: pd.DataFrame, replications: int, seed: int, **model: Any
) -> Results:
    y, X = regressions.unemployment(us_unemployment, **model)
    fits = three_ways(y, X)
    # One observation later, so that both likelihoods are of the same observations.
    shorter = adaptive_least_squares(y.iloc[1:], X.iloc[1:, :-1])
    extra = {"model": ["One lag less"], "loglike": shorter.loglike}
    table = pd.concat([describe(fits, replications, seed), pd.DataFrame(extra)], ignore_index=True)
    gaps = pd.DataFrame([nesting_gaps(y.dropna().to_numpy()) | filter_gaps(fits["ALS"], y, X)])
    return table.join(gaps), autoregression_paths(y, fits)


def growth(files: list[Path], replications: int, seed: int, **model: Any) -> Results:
    y, X = regressions.gdp_growth(read_table(files[0]), **model)
    fits = three_ways(y, X)
    return describe(fits, replications, seed), autoregression_paths(y, fits)


def inflation(
    us_cpi: pd.DataFrame,
    horizons: list[int],
    replications: int,
    seed: int,
    interpolate_lags: bool,
    **span: Any,
) -> Results:
    outcome, past = regressions.growth_and_its_past(us_cpi["value"], interpolate_lags, **span)
    fits = three_ways(*regressions.inflation(outcome, past), constant=False)
    fit, weights = fits["ALS"], spline_weights()
    dummies = fit.filtered[list(MONTHS)]
    splines = fit.filtered[weights.columns]
    intercept = dummies.mean(axis=1, skipna=False)
    net = splines @ weights.T
    total = splines.sum(axis=1, skipna=False)
    levels = sample(us_cpi, span["start"], span["end"])
    columns = {"CPI-U": levels["published"], "CPI-UX": levels["value"], "y": outcome}
    columns |= {"intercept": intercept, "sum": total, "long run": intercept / (1 - total)}
    columns |= {"INF24 se": fit.filtered_se["INF24"]} | error_paths(fits)
    parts = [
        pd.DataFrame(columns),
        dummies.sub(intercept, axis=0),
        splines,
        net.add_prefix("lag "),
        one_month_readings(dummies, net, past),
        adjusted_forecasts(dummies, net, past, horizons).add_prefix("horizon "),
    ]
    return describe(fits, replications, seed), pd.concat(parts, axis=1)
