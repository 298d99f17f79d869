"""Stock and Watson's headline estimates on revised data, to date, and on every vintage."""

from typing import Any

import pandas as pd

from macrodrift.data.population import growth_per_head
from macrodrift.data.series import bridged
from macrodrift.methods.median_unbiased.inversion import Lookup
from macrodrift.methods.statespace.local_level import local_level
from macrodrift.replication.headline import Estimate, Results, headline_table, usable_vintages
from macrodrift.replication.lookups import correct_statistics, invert_all, six_lookups
from macrodrift.replication.retest import Finding

LEVEL = 0.10
FINDING = Finding(
    topic="Little drift in US growth",
    sentence="Any drift in US trend growth per head is too small for a stability test to detect.",
    rule=f"No test rejects constant trend growth at {LEVEL:.0%}",
    statistic="Smallest p-value of the six tests",
)


def least_pvalue(lookups: dict[str, Lookup], values: dict[str, float]) -> float:
    return min(table.distribution.pvalue(values[test]) for test, table in lookups.items())


def headline(
    us_growth: pd.DataFrame, distributions: pd.DataFrame, then: dict[str, Any], now: dict[str, Any]
) -> pd.DataFrame:
    lookups = six_lookups(distributions)

    def results(to_date: bool, omit: list[str] | None) -> Results:
        own = now if to_date else then
        y = bridged(us_growth["value"], own["start"], own["end"], omit)
        values = correct_statistics(y.to_numpy(copy=True), own["ar"])
        found = invert_all(lookups, values)
        mmle = local_level(y, own["ar"]).params["sigma_drift"]
        nineties = y.loc["1990Q2":"1995Q4"].mean()
        return {
            FINDING.rule: least_pvalue(lookups, values) >= LEVEL,
            "p-value of L": Estimate(found.loc["L", "pvalue"], "table4.L.pvalue"),
            "σ_Δβ from L": Estimate(found.loc["L", "sigma"], "table4.L.sigma"),
            "Its upper bound": Estimate(found.loc["L", "sigma_high"], "table4.L.sigma_high"),
            "σ_Δβ by the MMLE": Estimate(mmle, "table5.MMLE.sigma_dbeta"),
            "Mean growth in 1990–95": Estimate(nineties, "table5.GY.mean_1990_1995"),
        }

    return headline_table(results, now["omit"], "sw98")


def vintages(
    us_gdp_vintages: pd.DataFrame,
    us_population: pd.DataFrame,
    distributions: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
) -> pd.DataFrame:
    """Population has no vintages, so only GDP is as it was known at the time."""
    lookups, rows = six_lookups(distributions), {}
    for vintage, gdp in usable_vintages(us_gdp_vintages, then["end"]):
        growth = growth_per_head(gdp, us_population["value"])
        rows[vintage] = {"mean 1990s": growth.loc["1990Q2":"1995Q4"].mean()}
        for name, own in (("then", then), ("now", now)):
            y = bridged(growth, own["start"], own["end"], own["omit"])
            values = correct_statistics(y.to_numpy(copy=True), own["ar"])
            rows[vintage][f"sigma {name}"] = (
                float(lookups["L"].estimate(values["L"])) * values["unit"]
            )
            rows[vintage][f"holds {name}"] = least_pvalue(lookups, values) >= LEVEL
    return pd.DataFrame.from_dict(rows, orient="index")
