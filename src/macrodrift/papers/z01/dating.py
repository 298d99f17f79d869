"""Sections 5.7 and 6.1.7: simulations of estimated break dates and of the number of breaks."""

from collections import Counter

import numpy as np
import pandas as pd

from macrodrift.methods.breaks.one_at_a_time import Splitter
from macrodrift.methods.breaks.partitions import information_criteria, pure_partitions
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import normal_blocks, normals, share
from macrodrift.methods.stability.limits import limits
from macrodrift.papers.z01.designs import ARMA_ERRORS, MEANS, REGIME_LENGTH
from macrodrift.replication.arma import arma

# The lectures leave the trimming open. A small one leaves the estimators free.
TRIM = 0.05
_MOST_BREAKS, _VARIANCE_BREAKS, _BURN_IN = 6, 4, 50
# Section 5.7's shift starts at observation 50, so the old regime ends at 49.
_NOBS, _LAST_BEFORE = 100, 49


def _rows(y: Floats) -> Floats:
    return np.column_stack([np.ones(len(y)), y])


def dates(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    """How often each `value` came up: an error in a date, or a number of breaks."""
    own = share(replications, shard, shards)
    seen: Counter[tuple[str, str, str, int]] = Counter()
    shift = 2 * (np.arange(_NOBS) >= _LAST_BEFORE)
    for shocks in normal_blocks(seed, "z01 one break", own, _BURN_IN + _NOBS):
        for rho, theta in ARMA_ERRORS:
            for y in arma(shocks, [rho], [theta])[:, _BURN_IN:] + shift:
                error = Splitter(_rows(y), 0.01).split(0, _NOBS)[0] - _LAST_BEFORE
                seen[f"{rho:g} {theta:g}", "least squares", "date", error] += 1
    critical = limits(1, TRIM, 20_000, seed)["QLR"].quantile(0.95)[0]
    for noise in normal_blocks(seed, "z01 three breaks", own, 4 * REGIME_LENGTH, most=500):
        for design, means in MEANS.items():
            for y in noise + np.repeat(means, REGIME_LENGTH):
                seen.update((design, *outcome) for outcome in _outcomes(_rows(y), critical))
    rows = [(*key, count) for key, count in sorted(seen.items())]
    return pd.DataFrame(rows, columns=["design", "method", "quantity", "value", "count"])


def _outcomes(rows: Floats, critical: float) -> list[tuple[str, str, int]]:
    splitter, n = Splitter(rows, TRIM), len(rows)
    partitions, ssr = pure_partitions(rows, int(TRIM * n), _MOST_BREAKS)
    sequential = splitter.greedy(3)
    estimates = {
        "sequential": sequential,
        "repartition": splitter.repartition(sequential),
        "simultaneous": partitions[3],
    }
    numbers = {
        "sequential": len(splitter.tested(critical, None)),
        "two-step": len(splitter.tested(critical, splitter.variance(_VARIANCE_BREAKS))),
        "BIC": int(information_criteria(ssr, n, 1, 1)["BIC"].argmin()),
    }
    errors = [
        (method, f"break {which}", count - which * REGIME_LENGTH)
        for method, counts in estimates.items()
        for which, count in enumerate(counts, start=1)
    ]
    return errors + [(method, "number", number) for method, number in numbers.items()]


def first_of_two_breaks(draws: int = 1000, nobs: int = 120) -> tuple[float, pd.Series]:
    """Sections 6.1.3 and 6.1.4, on designs that are the same in every run.

    How often the stated condition names the break that is found without noise; and, with noise and
    shifts of 1.5 and 1, the errors of the date that is found.
    """
    shocks, predicted, errors = normals(0, "z01 two breaks", range(draws), nobs), [], []
    for noise in shocks:
        ends, means = np.sort(10 + noise[10:-10].argsort()[:2]), noise[:3]
        first, second = ends / nobs
        dominates = (
            first / second * (means[0] - means[1]) ** 2
            > (1 - second) / (1 - first) * (means[1] - means[2]) ** 2
        )
        steps = np.repeat(means, np.diff([0, *ends, nobs]))
        predicted.append(
            Splitter(_rows(steps), 0.01).split(0, nobs)[0] == ends[0 if dominates else 1]
        )
        y = noise + np.repeat([0, 1.5, 2.5], nobs // 3)
        errors.append(Splitter(_rows(y), TRIM).split(0, nobs)[0] - nobs // 3)
    return float(np.mean(predicted)), pd.Series(errors)
