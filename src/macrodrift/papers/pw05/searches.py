"""Fits whose starting values are shared out among jobs, which pass their ends on as a table."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.search import Searches
from macrodrift.methods.simulation.streams import share
from macrodrift.methods.trend_cycle.decompose import checked_series, specified
from macrodrift.methods.trend_cycle.gaussian import fit_gaussian
from macrodrift.methods.trend_cycle.peaks import Surface
from macrodrift.methods.trend_cycle.result import TrendCycle
from macrodrift.methods.trend_cycle.specification import Specification

_AR = 2


def as_table(name: str, searches: Searches) -> pd.DataFrame:
    points, loglikes, converged = searches
    table = pd.DataFrame(points).add_prefix("x")
    return table.assign(fit=name, loglike=loglikes, converged=converged.astype(int))


def from_table(name: str, table: pd.DataFrame | None) -> Searches | None:
    if table is None:
        return None
    own = table[table["fit"] == name]
    points = own.filter(regex=r"^x\d").dropna(axis=1, how="all").to_numpy(float)
    return Searches(
        np.array(points, order="C"),
        own["loglike"].to_numpy(float),
        own["converged"].to_numpy(bool),
    )


class Model(NamedTuple):
    """The arguments of `trend_cycle` for a Gaussian model."""

    y: pd.Series
    model: str
    break_date: str | None
    ma: int

    def prepared(self) -> tuple[pd.Series, Specification]:
        data = checked_series(self.y, self.model, _AR, self.ma)
        dates = [] if self.break_date is None else [self.break_date]
        return data, specified(data, self.model, dates, _AR, self.ma)


def searched(
    models: Mapping[str, Model], starts: int, seed: int, shards: int, shard: int
) -> pd.DataFrame:
    tables = []
    for name, model in models.items():
        data, specification = model.prepared()
        own = specification.starts(starts, seed)[share(starts, shard, shards)]
        tables.append(as_table(name, Surface(specification, data.to_numpy()).search(own)))
    return pd.concat(tables)


def fitted(
    models: Mapping[str, Model], starts: int, seed: int, searches: pd.DataFrame | None
) -> dict[str, TrendCycle]:
    """Without `searches`, they are all made here."""
    return {
        name: fit_gaussian(*model.prepared(), starts, seed, searches=from_table(name, searches))
        for name, model in models.items()
    }
