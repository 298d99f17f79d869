"""Stock and Watson's six statistics, and the amounts of drift that their T = 500 distributions imply."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.median_unbiased.inversion import Lookup
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import stream
from macrodrift.methods.stability.design import design_for
from macrodrift.replication.counts import lookup, resampled
from macrodrift.replication.table import Label, Table

PAPER_DRAWS = 5000
TESTS = ("L", "MW", "EW", "QLR", "POI7", "POI17")


class Inversion(NamedTuple):
    """What one statistic says: its p-value, and λ and σ with their 90% intervals."""

    pvalue: float
    lam: float
    lam_low: float
    lam_high: float
    sigma: float
    sigma_low: float
    sigma_high: float


# For each field, the name in the ids of printed numbers and the heading.
_COLUMNS = {
    "pvalue": "p-value",
    "lambda": "λ",
    "lambda_low": "λ from",
    "lambda_high": "λ to",
    "sigma": "σ_Δβ",
    "sigma_low": "σ from",
    "sigma_high": "σ to",
}


def invert(table: Lookup, statistic: float, unit: float) -> Inversion:
    """`unit` is σ for λ = 1."""
    lambdas = np.array([table.estimate(statistic), *table.interval(statistic, 0.90)])
    return Inversion(table.distribution.pvalue(statistic), *lambdas, *(unit * lambdas))


def six_lookups(distributions: pd.DataFrame) -> dict[str, Lookup]:
    return {test: lookup(distributions, test) for test in TESTS}


def invert_all(lookups: Mapping[str, Lookup], statistics: Mapping[str, float]) -> pd.DataFrame:
    """A row for each test and a column for each field of `Inversion`."""
    rows = [invert(table, statistics[test], statistics["unit"]) for test, table in lookups.items()]
    return pd.DataFrame(rows, list(lookups))


def bootstrap_spread(
    table: Lookup, statistic: float, unit: float, seed: int, rounds: int
) -> Inversion:
    """Per-draw spread of `invert`, by repeating the simulation at the paper's size."""
    tables = (
        resampled(table, PAPER_DRAWS, stream(seed, "lookup bootstrap", r)) for r in range(rounds)
    )
    values = np.array([invert(fresh, statistic, unit) for fresh in tables])
    spreads = np.where(np.isfinite(values), values, 0.0).std(axis=0, ddof=1)
    return Inversion(*(spreads * np.sqrt(PAPER_DRAWS)))


def add_lookups(
    table: Table,
    statistics: Mapping[str, float],
    distributions: pd.DataFrame,
    digits: int,
    bootstrap: tuple[int, int] | None = None,
    variant: str = "",
) -> None:
    """One row for each test. With `bootstrap`, a seed and a count, the cells are scored."""
    for test, simulated in six_lookups(distributions).items():
        pair = (statistics[test], statistics["unit"])
        name = f"{test}.statistic" if bootstrap else None
        table.add(test, Label("statistic", "Statistic"), statistics[test], 4, name, variant=variant)
        values = invert(simulated, *pair)
        spreads = (
            bootstrap_spread(simulated, *pair, *bootstrap) if bootstrap else [np.nan] * len(values)
        )
        for (key, heading), value, spread in zip(_COLUMNS.items(), values, spreads, strict=True):
            table.add(
                test,
                Label(key, heading),
                value,
                digits - key.startswith("lambda"),
                f"{test}.{key}" if bootstrap else None,
                variant=variant,
                spread=spread,
                replications=simulated.distribution.replications,
            )


def correct_statistics(y: Floats, ar: int) -> dict[str, float]:
    """The tests by name, and the `unit` that turns λ into σ_Δβ."""
    design = design_for(regression(y), ar, 0.15)
    values = design.statistics(y)
    return values | {"unit": values["scale"] / design.nobs}
