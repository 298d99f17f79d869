"""Eliasz, Stock and Watson's headline estimates on revised data and to date."""

from typing import Any

import pandas as pd

from macrodrift.data.series import periods_a_year, sample
from macrodrift.methods.numerics.long_run import var_covariance
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    evidence,
    likeliest_loading,
)
from macrodrift.papers.esw04.europe import lags_for, statistics_of, unbroken
from macrodrift.papers.esw04.tables import three_series_null
from macrodrift.replication.counts import lookup
from macrodrift.replication.lookups import invert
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
from macrodrift.replication.wording import decimals, p_value

LEVEL = 0.05
FINDING = Finding(
    topic="Europe shares a drifting trend",
    sentence="Growth in France, Germany and Italy shared a drifting trend, which had fallen "
    "since the 1960s.",
    rule=f"European growth has a common trend, at {LEVEL:.0%}",
    statistic="p-value of the sup test",
)


def headline(
    europe_growth: pd.DataFrame, nulls: pd.DataFrame, then: dict[str, Any], now: dict[str, Any]
) -> pd.DataFrame:
    directed = lookup(nulls, "directed")
    invariant = three_series_null(nulls, "sup")

    def results(to_date: bool, omit: list[str] | None) -> Results:
        own = now if to_date else then
        growth = unbroken(europe_growth, start=own["start"], end=own["end"], omit=omit)
        values = statistics_of(growth, lags_for(growth, own["lags"]))
        common = invert(directed, values["common"], values["common unit"])
        sup = invariant.pvalue(values["sup"])
        return {
            "p-value with equal loadings": Estimate(
                common.pvalue, "table3.common.pvalue", digits=3
            ),
            "σ_Δf": Estimate(common.sigma, "table3.common.sigma"),
            "p-value of the sup test": Estimate(sup, "table3.sup.pvalue", digits=3),
        }

    return headline_table(results, now["omit"], "esw04")


def today(
    europe_growth: pd.DataFrame,
    nulls: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    seed: int = 0,
) -> Today:
    """The sup test decides, since it does not assume how much of the drift each country has."""
    null, lags = three_series_null(nulls, "sup"), lags_for(europe_growth, now["lags"])
    real = sample(europe_growth, now["start"], now["end"])
    span = Span(real.index, then["end"])

    def growth(dates: pd.PeriodIndex) -> pd.DataFrame:
        return unbroken(europe_growth, start=dates[0], end=dates[-1], omit=now["omit"])

    def read(dates: pd.PeriodIndex) -> Reading:
        return by_pvalue(null.pvalue(statistics_of(growth(dates), lags)["sup"]), LEVEL)

    reading, Z, decade = read(span.dates), growth(span.dates), 10 * periods_a_year(real.index)
    later = span.dates[min(3 * decade // 2, len(real) // 3) :]
    first, last = (
        decimals(part.mean(axis=None), 1) for part in (Z.iloc[:decade], Z.iloc[-decade:])
    )
    move = f"Growth per head averaged {first}% a year in the first ten years and {last}% in the last ten"
    from_later, annual = read(later), decade == 10
    rest = ". Annual data are too few for the test to be sure of that" if annual else ""
    if reading.holds:
        found = "still finds" if from_later.holds else "finds no"
        rest = f". On the data since {later[0].year} alone, the test {found} drift"
    answer = Answer(
        FINDING,
        span,
        reading,
        read(span.old) if span.enough(span.old) else None,
        now=f"The test {'finds a' if reading.holds else 'finds no clear'} common drift ({reading.text}).",
        why=f"{move}{rest}.",
        new_years=f"The years from {span.new[0]} on their own give {read(span.new).text}."
        if span.enough(span.new)
        else "",
        robustness=f"Starting in {later[0].year} gives {from_later.text}.",
        path=[read(span.dates[span.dates <= end]).value for end in span.ends],
        threshold=LEVEL,
        conclusive=not annual,
    )
    loading = likeliest_loading(
        *evidence(Z.to_numpy(), var_covariance(Z.to_numpy(), lags), PAPER_ALTERNATIVE)
    )
    equal = lookup(nulls, "directed").distribution.pvalue(statistics_of(Z, lags)["common"])
    return today_results(
        [answer],
        loadings=dict(zip(Z, (loading / loading[0]).tolist(), strict=True)),
        equal_loadings=p_value(equal),
        annual=annual,
    )
