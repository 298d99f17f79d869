"""Does Eliasz, Stock and Watson's finding still hold, and what is Europe's common trend now?"""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import periods_a_year, sample
from macrodrift.methods.reduced_rank.trend import last_level_error, smoothed_levels
from macrodrift.papers.esw04.europe import lags_for, statistics_of, unbroken
from macrodrift.papers.esw04.updated import FINDING, LEVEL
from macrodrift.replication.counts import lookup
from macrodrift.replication.lookups import invert
from macrodrift.replication.retest import Latest, Reading, by_pvalue, retest, today_results


def today(
    europe_growth: pd.DataFrame,
    nulls: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    seed: int,
) -> tuple[dict[str, Any], pd.DataFrame]:
    directed, lags = lookup(nulls, "directed"), lags_for(europe_growth, now["lags"])

    def read(end: str, omit: list[str] | None) -> Reading:
        values = statistics_of(
            unbroken(europe_growth, start=now["start"], end=end, omit=omit), lags
        )
        return by_pvalue(directed.distribution.pvalue(values["common"]), LEVEL)

    real = sample(europe_growth, now["start"], now["end"])
    growth = unbroken(europe_growth, start=now["start"], end=now["end"], omit=now["omit"])
    values = statistics_of(growth, lags)
    sigma = invert(directed, values["common"], values["common unit"]).sigma
    # Beyond the simulated table there is no estimate, and its largest drift serves.
    sigma = min(sigma, directed.lambdas[-1] * values["common unit"])
    model = growth.to_numpy(), np.ones(growth.shape[1]), sigma, lags
    trend = smoothed_levels(*model).mean(axis=1)
    latest = Latest(
        "Europe's trend growth per head",
        str(growth.index[-1]),
        trend[-1],
        last_level_error(*model),
        "the three countries' mean, smoothed at the median-unbiased drift",
    )
    return today_results(
        [retest(FINDING, read, real.index, then["end"], now["omit"], LEVEL)],
        [latest],
        {"the three countries' mean growth": real.mean(axis=1)},
        seed,
        first={"date": str(growth.index[0]), "trend": trend[0]},
        annual=periods_a_year(growth.index) == 1,
    )
