"""Zivot's finding on the exchange rates, and the tests of Section 4.4 with and without 2020."""

from typing import Any

import pandas as pd

from macrodrift.data.series import bridged, growth_across_gaps, lags_of
from macrodrift.methods.stability.battery import stability_tests
from macrodrift.methods.stability.hansen import hansen_tests
from macrodrift.papers.z01.forward import main_currency, regressions
from macrodrift.replication.headline import Estimate, Results, headline_table
from macrodrift.replication.retest import Finding

LEVEL = 0.05
# The last month of the lectures' data, and the year of the lectures.
PAPER_END, WRITTEN = "1996-06", "2001"
FINDING = Finding(
    topic="Forward discount is unstable",
    sentence="The forward discount on the dollar behaves like an autoregression that is not stable.",
    rule=f"The forward discount's AR(1) is unstable at {LEVEL:.0%}",
    statistic="p-value of Hansen's joint test",
)
_FEWEST_MONTHS = 36


def first_end(months: pd.PeriodIndex) -> pd.Period:
    """Where the lectures' data end, unless a file of the user's starts too late for that."""
    return max(pd.Period(PAPER_END), months[0] + _FEWEST_MONTHS)


def headline(
    forward_rates: pd.DataFrame,
    us_gdp: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    **draws: Any,
) -> pd.DataFrame:
    def discount(own: dict[str, Any], to_date: bool) -> tuple[pd.Series, pd.DataFrame]:
        y, X = regressions(forward_rates, main_currency(forward_rates, own["currency"]))["ar1"]
        end = None if to_date else first_end(y.index)
        return y.loc[:end], X.loc[:end]

    def results(to_date: bool, omit: list[str] | None) -> Results:
        own = now if to_date else then
        joint = hansen_tests(*discount(own, to_date))["joint"]
        start, end, ar = (own["us_series"][key] for key in ("start", "end", "ar"))
        growth = bridged(growth_across_gaps(us_gdp["value"]), start, end, omit)
        y, X = growth.iloc[ar:], lags_of(growth, ar).iloc[ar:]
        plain, robust = (
            stability_tests(y, X, covariance=c, **draws)["QLR"].pvalue for c in ("ordinary", "hc")
        )
        return {
            FINDING.rule: joint.pvalue < LEVEL,
            "Hansen's joint statistic for it": Estimate(
                joint.statistic, "forward.ar1.hansen_joint"
            ),
            "p-value of QLR for an autoregression of GDP growth": Estimate(plain, digits=3),
            "The same, robust to heteroskedasticity": Estimate(robust, digits=3),
        }

    return headline_table(results, now["omit"], "z01")
