"""The tables of Eliasz, Stock and Watson (2004), and ours beside them."""

from itertools import product

import numpy as np
import pandas as pd

from macrodrift.data.series import periods_a_year
from macrodrift.methods.reduced_rank.statistics import TESTS
from macrodrift.methods.simulation.histogram import Histogram
from macrodrift.papers.esw04.design import (
    COUNTRIES,
    LOADINGS,
    POWER_SERIES,
    REGRESSION_DRIFTS,
    REGRESSORS,
    SIZES,
)
from macrodrift.papers.esw04.power import curve, efficiencies
from macrodrift.papers.esw04.trace_distribution import trace_critical_value
from macrodrift.replication.counts import lookup
from macrodrift.replication.lookups import bootstrap_spread, invert
from macrodrift.replication.table import Label, Table, share_scoring, window_label

_DIRECTED = {"pvalue": "p-value", "sigma": "σ_Δf", "sigma_low": "90% from", "sigma_high": "to"}
_SIGMAS = {"sigma": "σ_Δf", "low": "90% from", "high": "to"}


def table1(nulls: pd.DataFrame) -> pd.DataFrame:
    """With one series the sup statistic is the trace, and so exact too."""
    table, distribution = Table("k", "esw04.table1"), lookup(nulls, "sup").distribution
    for test, (label, size) in product(("sup", "trace"), SIZES.items()):
        simulated = zip(
            distribution.quantile(1 - size), distribution.quantile_error(1 - size), strict=True
        )
        for k, (value, error) in enumerate(simulated, start=1):
            spread, count = (
                error * np.sqrt(distribution.replications),
                float(distribution.replications),
            )
            if test == "trace" or k == 1:
                (value, spread), count = trace_critical_value(k, size), np.inf
            column, name = Label(f"{test}_{label}", f"{test} {label}%"), f"{test}.{label}.k{k}"
            table.add(k, column, value, 2, name, spread=spread, replications=count)
    return table.frame()


def efficiency(curves: pd.DataFrame) -> pd.DataFrame:
    table, values = Table("Series", "esw04.text"), efficiencies(curves)
    panels = Label("one_trend", "One common trend"), Label("two_trends", "Two common trends")
    for rank, table.panel in enumerate(panels, start=1):
        for k in POWER_SERIES[1:]:
            table.add(k, Label("half_power", "g at 50% power"), values[rank, "half_power", k])
            table.add(k, "sup", values[rank, "sup", k], 3)
            name = f"trace_efficiency.k{k}" if rank == 1 else None
            table.add(k, "trace", values[rank, "trace", k], 3, name)
            if rank == 1:
                table.add(k, Label("crossover", "Crossover"), values[rank, "crossover", k], 3)
    return table.frame()


def regression(rejections: pd.DataFrame, curves: pd.DataFrame) -> pd.DataFrame:
    table, rows = Table("Model"), {}
    for (covariance, nobs), own in rejections.groupby(["covariance", "nobs"]):
        row = Label(f"{covariance}_{nobs}", f"Regression, T = {nobs}, {covariance} covariance")
        rows[row] = own.set_index("g")["rate"]
    rows[Label("limit", "Local level, as in Figure 2")] = curve(curves, REGRESSORS, "sup", "fixed")
    for (row, rates), g in product(rows.items(), REGRESSION_DRIFTS):
        table.add(row, Label(f"g{g}", f"g = {g}"), rates.loc[g])
    return table.frame()


def table2(growth: pd.DataFrame, windows: list[list[int]]) -> pd.DataFrame:
    table = Table("Years", "esw04.table2")
    table.panel = Label("means", "")
    for first, last in windows:
        years = Label(f"{first}_{last}", window_label(first, last, growth.index))
        for country, mean in (
            growth[(growth.index.year >= first) & (growth.index.year <= last)].mean().items()
        ):
            table.add(years, country, mean, 2, f"{country}.{years.id}")
    table.panel = Label("data", "The data")
    frequencies = dict.fromkeys(growth, periods_a_year(growth.index))
    table.row(Label("frequency", "Observations a year"), frequencies, 0)
    return table.frame()


def three_series_null(nulls: pd.DataFrame, test: str) -> Histogram:
    return Histogram(lookup(nulls, test).distribution.counts[2:3])


def table3(
    statistics: pd.DataFrame, nulls: pd.DataFrame, seed: int, bootstrap: int
) -> pd.DataFrame:
    table = Table("", "esw04")
    main = statistics.iloc[0]
    directed = lookup(nulls, "directed")
    count = directed.distribution.replications
    table.panel = Label("invariant", "Invariant tests")
    for test in TESTS:
        pvalue = three_series_null(nulls, test).pvalue(main[test])
        column, scoring = Label("pvalue", _DIRECTED["pvalue"]), share_scoring(pvalue, count)
        table.add(test, column, pvalue, 3, f"table3.{test}.pvalue", **scoring)
    table.panel = Label("directed", "Given loadings")
    for name, loading in LOADINGS.items():
        row = Label(name, f"{name.capitalize()} {loading}")
        pair = (main[name], main[f"{name} unit"])
        found = invert(directed, *pair)
        spreads = bootstrap_spread(directed, *pair, seed, bootstrap)
        for key, heading in _DIRECTED.items():
            scoring = {"spread": getattr(spreads, key), "replications": count}
            column = Label(key, heading)
            table.add(row, column, getattr(found, key), 3, f"table3.{name}.{key}", **scoring)
        if name == "common":
            level = found.sigma * np.sqrt(main["nobs"])
            table.add(row, Label("level", "Over the sample"), level, 2, "text.sd_of_level_change")
    return table.frame()


def choices(
    alternatives: pd.DataFrame, nulls: pd.DataFrame, finite_sample: dict[str, float]
) -> pd.DataFrame:
    table, directed = Table("Choice"), lookup(nulls, "directed")
    distributions = {test: three_series_null(nulls, test) for test in TESTS}

    def add(choice: Label, values: dict[str, float]) -> None:
        columns = {Label(key, _SIGMAS.get(key, f"p, {key}")): v for key, v in values.items()}
        table.row(choice, columns)

    for _, row in alternatives.iterrows():
        common = invert(directed, row["common"], row["common unit"])
        values = {
            **{test: null.pvalue(row[test]) for test, null in distributions.items()},
            "common": common.pvalue,
            "sigma": common.sigma,
            "low": common.sigma_low,
            "high": common.sigma_high,
            **{name: directed.distribution.pvalue(row[name]) for name in COUNTRIES},
        }
        add(Label(row.get("key", ""), row["choice"]), values)
    add(Label("finite_sample", "Finite-sample distributions"), finite_sample)
    return table.frame()
