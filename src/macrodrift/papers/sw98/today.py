"""Does Stock and Watson's finding still hold, and what is trend growth now?"""

from typing import Any

import pandas as pd

from macrodrift.data.population import SMALLEST_STEP, SPREAD_YEARS, control_steps, growth_per_head
from macrodrift.data.series import bridged, growth_across_gaps, sample, trimmed
from macrodrift.methods.statespace.local_level import local_level
from macrodrift.papers.sw98.updated import FINDING, LEVEL, least_pvalue
from macrodrift.replication.lookups import correct_statistics, invert, six_lookups
from macrodrift.replication.retest import Latest, Reading, by_pvalue, retest, today_results


def today(
    us_growth: pd.DataFrame,
    us_gdp: pd.DataFrame,
    us_population: pd.DataFrame,
    distributions: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    seed: int,
) -> tuple[dict[str, Any], pd.DataFrame]:
    lookups, growth = six_lookups(distributions), us_growth["value"]

    def statistics(series: pd.Series, end: str | None, omit: list[str] | None) -> dict[str, float]:
        y = bridged(series, now["start"], end, omit)
        return correct_statistics(y.to_numpy(copy=True), now["ar"])

    def read(end: str | None, omit: list[str] | None, series: pd.Series = growth) -> Reading:
        least = least_pvalue(lookups, statistics(series, end, omit))
        return by_pvalue(least, LEVEL, holds_if_rejected=False)

    real, y = (bridged(growth, now["start"], now["end"], omit) for omit in (None, now["omit"]))
    values = statistics(growth, now["end"], now["omit"])
    drift = invert(lookups["L"], values["L"], values["unit"])
    # Beyond the simulated table there is no median-unbiased estimate, and the likelihood decides.
    known = drift.sigma < float("inf")
    fit = local_level(y, now["ar"], sigma_drift=drift.sigma if known else None)
    trend = Latest(
        "US trend growth per head",
        str(y.index[-1]),
        fit.trend.iloc[-1],
        fit.trend_se.iloc[-1],
        f"the smoothed trend at the {'median-unbiased' if known else 'likeliest'} drift",
    )

    gdp, people = us_gdp["value"], us_population["value"]
    steps = control_steps(people)
    population = {
        "smallest": SMALLEST_STEP,
        "years": SPREAD_YEARS,
        "count": len(steps),
        "largest": {str(date): float(steps[date]) for date in steps.abs().nlargest(1).index},
        "spread": read(now["end"], now["omit"], growth_per_head(gdp, people))._asdict(),
        "left": read(now["end"], now["omit"], growth_across_gaps(trimmed(gdp / people)))._asdict(),
    }
    return today_results(
        [retest(FINDING, read, real.index, then["end"], now["omit"], LEVEL)],
        [trend],
        {"US growth per head": sample(growth, now["start"], now["end"])},
        seed,
        first={"date": str(y.index[0]), "trend": fit.trend.iloc[0]},
        population=population,
    )
