"""Zivot's finding on the exchange rates, and the tests of Section 4.4 with and without 2020."""

from typing import Any

import pandas as pd

from macrodrift.data.series import bridged, growth_across_gaps, lags_of
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.null_distributions import cramer_von_mises
from macrodrift.methods.stability.battery import stability_tests
from macrodrift.methods.stability.hansen import hansen_statistics, hansen_tests
from macrodrift.papers.z01.forward import main_currency, regressions
from macrodrift.replication.to_date import (
    Answer,
    Estimate,
    Finding,
    Reading,
    Results,
    Span,
    Today,
    by_pvalue,
    headline_table,
    today_results,
)
from macrodrift.replication.wording import joined

LEVEL = 0.05
# The last month of the lectures' data, and the year of the lectures.
PAPER_END, WRITTEN = "1996-06", "2001"
FINDING = Finding(
    topic="Forward discount is unstable",
    sentence="The gap between forward and spot exchange rates did not behave in a stable way.",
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
            "Hansen's joint statistic for the forward discount": Estimate(
                joint.statistic, "forward.ar1.hansen_joint"
            ),
            "p-value of QLR for an autoregression of GDP growth": Estimate(plain, digits=3),
            "The same, robust to heteroskedasticity": Estimate(robust, digits=3),
        }

    return headline_table(results, now["omit"], "z01")


def today(forward_rates: pd.DataFrame, now: dict[str, Any], seed: int = 0) -> Today:
    currency = main_currency(forward_rates, now["currency"])
    y, X = regressions(forward_rates, currency)["ar1"]
    span = Span(y.index, WRITTEN)

    def read(dates: pd.PeriodIndex) -> Reading:
        # Without the critical values of `hansen_tests`, which are most of its cost.
        model = regression(y.loc[dates], X.loc[dates])
        values, dimension = hansen_statistics(model.y, model.X)
        return by_pvalue(float(cramer_von_mises(int(dimension)).sf(values[-1])), LEVEL)

    reading, later = read(span.dates), span.dates[len(y) // 4 :]
    parts = {"const": "mean", "slope": "persistence", "variance": "volatility"}
    moved = [
        parts[name]
        for name, test in hansen_tests(y, X).items()
        if name in parts and test.pvalue < LEVEL
    ]
    cause = (
        f"The change shows in its {joined(moved)}."
        if moved
        else "Neither its mean, nor its persistence, nor its volatility clearly changed."
    )
    answer = Answer(
        FINDING,
        span,
        reading,
        read(span.old) if span.enough(span.old) else None,
        now=f"On data to {y.index[-1].year}, the test {'finds' if reading.holds else 'finds no'} "
        f"instability ({reading.text}).",
        why=cause if len(span.new) else "We have no public forward rates for later years.",
        new_years=f"The years from {span.new[0]} on their own give {read(span.new).text}."
        if span.enough(span.new)
        else "",
        robustness=f"Starting in {later[0].year} gives {read(later).text}.",
        path=[read(span.dates[span.dates <= end]).value for end in span.ends],
        threshold=LEVEL,
    )
    return today_results([answer], currency=currency)
