"""Stock and Watson's headline estimates on revised data, to date, and on every vintage."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.population import SMALLEST_STEP, SPREAD_YEARS, control_steps, growth_per_head
from macrodrift.data.series import bridged, sample
from macrodrift.methods.diagnosis.diagnose import diagnose
from macrodrift.methods.median_unbiased.inversion import Lookup
from macrodrift.methods.numerics.autoregression import autoregression, simulated, stationary
from macrodrift.methods.simulation.streams import normals
from macrodrift.methods.stability.design import Design
from macrodrift.methods.statespace.local_level import local_level
from macrodrift.replication.lookups import correct_statistics, invert_all, six_lookups
from macrodrift.replication.to_date import (
    Answer,
    Estimate,
    Finding,
    Latest,
    Reading,
    Results,
    Span,
    Today,
    by_pvalue,
    headline_table,
    named,
    today_results,
    usable_vintages,
)
from macrodrift.replication.wording import decimals

LEVEL = 0.10
FINDING = Finding(
    topic="Little drift in US growth",
    sentence="Any drift in US growth per head was too small for six tests to detect.",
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
            "Smallest p-value of the six tests": Estimate(least_pvalue(lookups, values), digits=3),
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


def _together(y: pd.Series, lookups: dict[str, Lookup], ar: int, draws: int, seed: int) -> Reading:
    """How often the smallest of the six p-values is as small in an autoregression with no drift."""
    design, values = Design.of(np.ones((len(y), 1)), ar), y.to_numpy() - y.mean()
    shocks = normals(seed, "six tests", range(draws), 50 + len(y))
    samples = np.vstack(
        [values, simulated(shocks, stationary(autoregression(values, ar)[0]))[:, 50:]]
    )
    found = design.along(samples[:, None], np.zeros(1))[..., 0]
    below = [
        table.distribution.null_cdf(found[:, design.columns.index(t)])
        for t, table in lookups.items()
    ]
    strongest = np.max(below, axis=0)
    return by_pvalue(np.mean(strongest >= strongest[0]), LEVEL, holds_if_rejected=False)


def today(
    us_growth: pd.DataFrame,
    distributions: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    seed: int,
    us_gdp: pd.DataFrame | None = None,
    us_population: pd.DataFrame | None = None,
    draws: int = 4000,
    place: str = "US",
) -> Today:
    """`us_gdp` is no longer needed, and is taken for the sake of older commands."""
    lookups, growth = six_lookups(distributions), us_growth["value"]
    real = sample(growth, now["start"], now["end"])
    span, subject = (
        Span(real.index, then["end"]),
        named("growth per head" if place == "US" else "growth", place),
    )

    def read(dates: pd.PeriodIndex) -> Reading:
        return _together(
            bridged(growth, dates[0], dates[-1], now["omit"]), lookups, now["ar"], draws, seed
        )

    def least(end: str) -> float:
        y = bridged(growth, now["start"], end, now["omit"])
        return least_pvalue(lookups, correct_statistics(y.to_numpy(copy=True), now["ar"]))

    reading, later, path = (
        read(span.dates),
        span.dates[min(40, len(real) // 4) :],
        diagnose(real, seed=seed).path,
    )
    first, (last, low, high) = path.iloc[0, 0], path.iloc[-1]
    move = f"from {decimals(first, 1)}% a year in {real.index[0].year} to {decimals(last, 1)}%"
    answer = Answer(
        FINDING,
        span,
        reading,
        read(span.old) if span.enough(span.old) else None,
        now=f"Taken together, the tests {'find no clear drift' if reading.holds else 'find drift'} in "
        f"{subject} at the {LEVEL:.0%} level ({reading.text}).",
        why=f"The trend has probably gone {move}, "
        + (
            "but single quarters vary so much that chance could explain this."
            if reading.holds
            else "which is more than chance would explain."
        ),
        new_years=f"The years from {span.new[0]} on their own give {read(span.new).text}."
        if span.enough(span.new)
        else "",
        robustness=f"Starting in {later[0]} gives {read(later).text}.",
        path=list(map(least, span.ends)),
        threshold=LEVEL,
        alarm=span.alarm(real, "the mean of this growth"),
        place=place,
    )
    trend = Latest(
        f"Trend {subject}".replace("Trend US", "US trend"),
        str(real.index[-1]),
        last,
        (high - low) / 3.92,
        "the path of diagnose",
        low,
        high,
    )
    steps = control_steps(us_population["value"]) if us_population is not None else ()
    population = {"smallest": SMALLEST_STEP, "years": SPREAD_YEARS, "count": len(steps)}
    return today_results([answer], [trend], population=population, smallest_pvalue=answer.path[-1])
