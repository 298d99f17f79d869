"""Eliasz, Stock and Watson's headline estimates on revised data and to date."""

from typing import Any

import pandas as pd

from macrodrift.papers.esw04.europe import lags_for, statistics_of, unbroken
from macrodrift.papers.esw04.tables import three_series_null
from macrodrift.replication.counts import lookup
from macrodrift.replication.headline import Estimate, Results, headline_table
from macrodrift.replication.lookups import invert
from macrodrift.replication.retest import Finding

LEVEL = 0.05
FINDING = Finding(
    topic="Europe shares a drifting trend",
    sentence="Growth in France, Germany and Italy shares a drifting trend that moves all three alike.",
    rule=f"European growth has a common trend, at {LEVEL:.0%}",
    statistic="p-value with equal loadings",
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
            FINDING.rule: common.pvalue < LEVEL,
            "p-value with equal loadings": Estimate(
                common.pvalue, "table3.common.pvalue", digits=3
            ),
            "σ_Δf": Estimate(common.sigma, "table3.common.sigma"),
            "p-value of the sup test": Estimate(sup, "table3.sup.pvalue", digits=3),
        }

    return headline_table(results, now["omit"], "esw04")
