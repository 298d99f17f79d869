"""McCulloch's headline estimates on revised data and to date."""

from typing import Any

import pandas as pd

from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.papers.mc05 import regressions
from macrodrift.papers.mc05.fits import long_run
from macrodrift.papers.mc05.regressions import MONTHS
from macrodrift.replication.headline import Estimate, Results, headline_table
from macrodrift.replication.retest import Finding

LEVEL = 0.05
UNEMPLOYMENT = Finding(
    topic="Unemployment's dynamics drift",
    sentence="The dynamics of US unemployment drift, and with them its natural rate.",
    rule=f"Unemployment's coefficients drift, at {LEVEL:.0%}",
    statistic="Likelihood ratio",
    logarithmic=False,
)
INFLATION = Finding(
    topic="Inflation's dynamics drift",
    sentence="The dynamics of US inflation drift, so a forecaster should forget the distant past.",
    rule=f"Inflation's coefficients drift, at {LEVEL:.0%}",
    statistic="Likelihood ratio",
    logarithmic=False,
)


def long_run_inflation(coefficients: pd.DataFrame) -> pd.Series:
    lags = coefficients.drop(columns=list(MONTHS)).sum(axis=1, skipna=False)
    return coefficients[list(MONTHS)].mean(axis=1, skipna=False) / (1 - lags)


def headline(
    us_unemployment: pd.DataFrame,
    us_cpi: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    **draws: int,
) -> pd.DataFrame:
    def results(to_date: bool, omit: list[str] | None) -> Results:
        own = now if to_date else then
        common = {"omit": omit, "interpolate_lags": own["interpolate_lags"]}
        jobless = adaptive_least_squares(
            *regressions.unemployment(us_unemployment, **own["unemployment"], **common)
        )
        growth = regressions.growth_and_its_past(us_cpi["value"], **own["inflation"], **common)
        prices = adaptive_least_squares(*regressions.inflation(*growth), constant=False)
        expected = long_run_inflation(prices.filtered).iloc[-1]
        natural = long_run(jobless.filtered).iloc[-1]
        quarters, months = jobless.effective_size, prices.effective_size
        return {
            UNEMPLOYMENT.rule: jobless.lr_test(**draws).pvalue < LEVEL,
            INFLATION.rule: prices.lr_test(**draws).pvalue < LEVEL,
            "LR, unemployment": Estimate(jobless.lr, "unemployment.LR"),
            "Its effective sample size, quarters": Estimate(quarters, "unemployment.T", digits=1),
            "Last natural rate": Estimate(natural, "unemployment.natural_rate"),
            "LR, inflation": Estimate(prices.lr, "inflation.LR"),
            "Its effective sample size, months": Estimate(months, "inflation.T", digits=1),
            "Last long-run inflation forecast": Estimate(expected, "inflation.forecast_long_run"),
        }

    return headline_table(results, now["omit"], "mc05")
