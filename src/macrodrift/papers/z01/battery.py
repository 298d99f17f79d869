"""Every test in the lectures on one regression, as tidy rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.null_distributions import cramer_von_mises
from macrodrift.methods.stability.battery import stability_tests
from macrodrift.methods.stability.chow import chow_tests
from macrodrift.methods.stability.hansen import hansen_tests
from macrodrift.methods.stability.recursive import recursive_least_squares
from macrodrift.methods.stability.rolling import rolling_regression


def battery(
    y: pd.Series,
    X: pd.DataFrame,
    replications: int,
    seed: int,
    robust: Sequence[str] = ("hc", "hac"),
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tests, and the paths behind them. Chow's tests split the sample in the middle.

    Each `robust` covariance costs a slow simulation.
    """
    draws: dict[str, Any] = {"replications": replications, "seed": seed}
    plain = stability_tests(y, X, **draws)
    recursive = recursive_least_squares(y, X)
    groups = {
        "": {**plain, **recursive},
        "Hansen ": hansen_tests(y, X),
        "Chow ": chow_tests(y, X, break_date=y.index[len(y) // 2 - 1]),
        **{f"{kind.upper()} ": stability_tests(y, X, covariance=kind, **draws) for kind in robust},
    }
    rows = [
        (prefix + name, test.statistic, test.pvalue)
        for prefix, tests in groups.items()
        for name, test in tests.items()
    ]
    # The lectures take Nyblom's p-value from its limit. The simulated one follows it.
    limit = cramer_von_mises(X.shape[1] + 1).sf(plain["L"].statistic)
    rows[:1] = [("L", plain["L"].statistic, limit), ("L simulated", *rows[0][1:])]
    tests = pd.DataFrame(rows, columns=["test", "statistic", "pvalue"])
    paths = [
        y.rename("y"),
        pd.DataFrame({"wald": plain.path, "wald critical": plain["QLR"].critical_values[0.05]}),
        recursive.params.add_prefix("recursive "),
        recursive.std_errors.add_prefix("recursive ").add_suffix(" se"),
        *(path.add_prefix(f"{name} ") for name, path in recursive.paths.items()),
    ]
    about = {
        "peak": str(plain.break_date),
        "first": str(y.index[0]),
        "last": str(y.index[-1]),
        "nobs": len(y),
    }
    return tests.assign(**about), pd.concat(paths, axis=1)


def rolling(y: pd.Series, X: pd.DataFrame, window: int, step: int, name: str) -> pd.DataFrame:
    found = rolling_regression(y, X, window=window, step=step)
    both = pd.concat([found.params, found.std_errors.add_suffix(" se")], axis=1)
    return both.add_prefix(f"{name} ").reindex(y.index, fill_value=np.nan)


def stacked(frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """One table, with each frame's name in the column `case`."""
    return pd.concat(frame.assign(case=name) for name, frame in frames.items())
