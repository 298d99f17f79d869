"""Section IV's plan: the null distribution of the LR statistic, for several n and k."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.likelihood import Model
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.histogram import total_counts
from macrodrift.methods.simulation.streams import normal_blocks, normals, share
from macrodrift.replication.arma import arma
from macrodrift.replication.counts import counts_frame

_BURN_IN = 50


def null_ratios(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    counts = {}
    for name, n, k, own_lags, effort in DESIGNS.values():
        X = normals(seed, "mc05 regressors", range(1), n, k)[0]
        X[:, 0] = 1.0
        blocks = normal_blocks(
            seed, f"mc05 {name}", share(effort * replications, shard, shards), n + _BURN_IN
        )
        ratios = (
            _autoregressive(b) if own_lags else _model(X).null_ratios(b[:, :n]) for b in blocks
        )
        counts[name] = total_counts(values[:, None] for values in ratios)
    return counts_frame(counts, [0])


def _model(X: Floats) -> Model:
    return Model(np.column_stack([X, np.zeros(len(X))]), X.shape[1], False, np.ones(len(X)))


def _autoregressive(shocks: Floats) -> Floats:
    """Each sample has regressors of its own. The statistic depends on y only through its shocks."""
    ratios = []
    for y, own in zip(arma(shocks, AR2), shocks[:, _BURN_IN:], strict=True):
        X = np.column_stack([np.ones(len(own)), y[_BURN_IN - 1 : -1], y[_BURN_IN - 2 : -2]])
        ratios.append(_model(X).null_ratios(own[None]))
    return np.concatenate(ratios)


class Design(NamedTuple):
    """`name` also names its random numbers and its counts on disk."""

    name: str
    nobs: int
    regressors: int
    own_lags: bool = False
    # Times the configured replications. The cheap designs that decide a claim get more.
    effort: int = 1


DESIGNS = {
    "level_50": Design("Local level, n = 50", 50, 1),
    "level_225": Design("Local level, n = 225", 225, 1, effort=5),
    "level_1000": Design("Local level, n = 1,000", 1000, 1, effort=5),
    "k3_225": Design("3 regressors, n = 225", 225, 3),
    "k10_225": Design("10 regressors, n = 225", 225, 10),
    "k10_1000": Design("10 regressors, n = 1,000", 1000, 10),
    "ar2_225": Design("AR(2), n = 225", 225, 3, own_lags=True),
}
# Near the unemployment rate's own dynamics.
AR2 = (1.5, -0.6)
