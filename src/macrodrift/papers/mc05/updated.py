"""McCulloch's headline estimates on revised data and to date."""

from typing import Any

import pandas as pd

from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.papers.mc05 import regressions
from macrodrift.papers.mc05.fits import long_run
from macrodrift.papers.mc05.regressions import MONTHS
from macrodrift.replication.headline import Estimate, Results, headline_table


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
        last = prices.filtered.iloc[-1]
        expected = last[list(MONTHS)].mean() / (1 - last.drop(list(MONTHS)).sum())
        natural = long_run(jobless.filtered).iloc[-1]
        quarters, months = jobless.effective_size, prices.effective_size
        return {
            "Unemployment's coefficients drift, at 5%": jobless.lr_test(**draws).pvalue < 0.05,
            "Inflation's coefficients drift, at 5%": prices.lr_test(**draws).pvalue < 0.05,
            "LR, unemployment": Estimate(jobless.lr, "unemployment.LR"),
            "Its effective sample size, quarters": Estimate(quarters, "unemployment.T", digits=1),
            "Last natural rate": Estimate(natural, "unemployment.natural_rate"),
            "LR, inflation": Estimate(prices.lr, "inflation.LR"),
            "Its effective sample size, months": Estimate(months, "inflation.T", digits=1),
            "Last long-run inflation forecast": Estimate(expected, "inflation.forecast_long_run"),
        }

    return headline_table(results, now["omit"], "mc05")
