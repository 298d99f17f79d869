"""Where trend growth, the output gap, the natural rates and trend inflation stand today."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrodrift.data.series import (
    annualized_growth,
    filled,
    filled_in_logs,
    natural_rate_inputs,
    omitted,
    quarterly_means,
)
from macrodrift.errors import InputError
from macrodrift.methods.diagnosis.diagnose import diagnose
from macrodrift.methods.gap.output_gap import output_gap
from macrodrift.methods.natural_rate.estimator import natural_rate
from macrodrift.replication.to_date import Latest, named, today_json

# Before this, wars and their price controls would set the scale of inflation.
_PEACE = "1953"


class Band(NamedTuple):
    """`path` has the estimate and its 95% band, in that order. `beside` are others' estimates."""

    name: str
    path: pd.DataFrame
    how: str
    beside: dict[str, pd.Series]


def _output(gdp: pd.Series, cbo: pd.DataFrame, place: str) -> Iterator[Band]:
    level, how = 100 * np.log(gdp), "output_gap"
    path, potential = output_gap(level).path, 100 * np.log(cbo["potential"])
    growth = {"CBO": 4 * potential.diff()} if place == "US" else {}
    # CBO's level is in the dollars of one base year, which a user's file need not share.
    gap = (
        {"CBO": level - potential} if place == "US" and abs((level - potential).mean()) < 2 else {}
    )
    yield Band(named("trend growth", place), path.filter(like="trend_growth"), how, growth)
    yield Band(named("output gap", place), path.filter(like="gap"), how, gap)


def _natural_rate(gdp: pd.Series, rates: pd.DataFrame, omit: list[str] | None) -> Iterator[Band]:
    data = natural_rate_inputs(gdp, rates["prices"], rates["funds_rate"])
    data.loc[omitted(data.index, omit), ["level", "inflation"]] = np.nan
    try:
        fit = natural_rate(*(data[name] for name in data))
    except InputError:
        return
    beside = {"Holston, Laubach and Williams' method": fit.smoothed["rstar"]}
    yield Band(
        "US natural rate of interest", fit.bands().filter(like="rstar"), "natural_rate", beside
    )


def today(
    us_gdp: pd.DataFrame,
    us_unemployment: pd.DataFrame,
    us_cpi: pd.DataFrame,
    europe_growth: pd.DataFrame,
    cbo: pd.DataFrame,
    us_rates: pd.DataFrame,
    places: dict[str, str],
    omit: list[str] | None,
    seed: int,
) -> tuple[dict[str, Any], pd.DataFrame]:
    """The last estimates, and every path as tidy rows."""

    def mean_of(name: str, series: pd.Series, **beside: pd.Series) -> Band:
        return Band(name, diagnose(series, seed=seed).path, "diagnose", beside)

    jobs, prices = places["us_unemployment"], places["us_cpi"]
    inflation = annualized_growth(quarterly_means(filled_in_logs(us_cpi["value"]))).loc[_PEACE:]
    bands = [
        *_output(us_gdp["value"], cbo, places["us_gdp"]),
        mean_of(
            named("natural rate of unemployment", jobs),
            quarterly_means(filled(us_unemployment["value"])),
            **({"CBO": cbo["natural_rate"]} if jobs == "US" else {}),
        ),
        mean_of(named("trend inflation", prices), inflation),
        *(_natural_rate(us_gdp["value"], us_rates, omit) if places["us_gdp"] == "US" else ()),
        mean_of(
            "Europe's trend growth per head",
            europe_growth.dropna().mean(axis=1).asfreq(europe_growth.index.freq),
        ),
    ]
    estimates, rows, others = [], [], {}
    for name, path, how, beside in bands:
        name, path = (
            name[0].upper() + name[1:],
            path.set_axis(["value", "low", "high"], axis=1).dropna(),
        )
        value, low, high = path.iloc[-1]
        estimates.append(
            Latest(name, str(path.index[-1]), value, (high - low) / 3.92, how, low, high)
        )
        for who, series in beside.items():
            path = path.assign(other=series, who=who)
            known = path["other"].dropna()
            others[name] = {"who": who, "date": str(known.index[-1]), "value": known.iloc[-1]}
        rows.append(path.assign(name=name, date=path.index.astype(str)))
    return today_json([], estimates, others=others), pd.concat(rows, ignore_index=True)
