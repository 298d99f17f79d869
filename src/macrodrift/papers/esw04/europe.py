"""Section 5: the statistics for France, Germany and Italy, and their common trend."""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import bridged, evened, omitted, periods_a_year, sample
from macrodrift.methods.numerics.long_run import ESTIMATORS, fit_var
from macrodrift.methods.reduced_rank.directed import common_trend
from macrodrift.methods.reduced_rank.invariant import reduced_rank_test
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    TESTS,
    directed_statistic,
    evidence,
    invariant_statistics,
)
from macrodrift.papers.esw04.design import LOADINGS, REUNIFICATION, STRIKE


def lags_for(growth: pd.DataFrame, lags: int) -> int:
    """`lags` counts quarters. Annual data get the same length of time."""
    return max(1, lags * periods_a_year(growth.index) // 4)


def _removed(growth: pd.DataFrame) -> pd.DataFrame:
    """Annual data keep every year."""
    quarters = (
        {"France": STRIKE, "Germany": REUNIFICATION} if growth.index.freqstr[0] == "Q" else {}
    )
    return pd.DataFrame({name: omitted(growth.index, quarters.get(name)) for name in growth})


def unbroken(europe_growth: pd.DataFrame, **span: Any) -> pd.DataFrame:
    """The strike and the omitted periods are bridged in the level.

    The levels on the two sides of reunification are of different countries, so that quarter's
    growth counts as never observed.
    """
    removed = _removed(europe_growth)
    growth = europe_growth.assign(
        France=evened(europe_growth["France"], removed["France"]),
        Germany=europe_growth["Germany"].mask(removed["Germany"]),
    )
    return pd.DataFrame({name: bridged(growth[name], **span) for name in growth}).dropna()


def statistics_of(
    growth: pd.DataFrame, lags: int, covariance: str = "var", residuals: bool = False
) -> dict[str, float]:
    """The invariant statistics, and for each loading its statistic and the σ_Δf for g = 1."""
    Z = growth.to_numpy()
    long_run = ESTIMATORS[covariance](Z, lags)
    if residuals:
        matrices = fit_var(Z, lags)[0]
        errors = Z[lags:] - sum(Z[lags - j : -j] @ m.T for j, m in enumerate(matrices, start=1))
        Z = errors @ np.linalg.inv(np.eye(Z.shape[1]) - matrices.sum(axis=0)).T
    matrix, scaling = evidence(Z, long_run, PAPER_ALTERNATIVE)
    values = dict(zip(TESTS, invariant_statistics(matrix[None], 1)[0], strict=True))
    for name, loading in LOADINGS.items():
        values[name], omega = directed_statistic(matrix, scaling, np.array(loading, dtype=float))
        values[f"{name} unit"] = omega / len(Z)
    return values | {"nobs": len(Z)}


def statistics(
    europe_growth: pd.DataFrame, lags: int, **span: Any
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The main specification's statistics, and the real growth rates less the paper's outliers."""
    values = statistics_of(unbroken(europe_growth, **span), lags_for(europe_growth, lags))
    real = sample(europe_growth.mask(_removed(europe_growth)), span["start"], span["end"])
    return pd.DataFrame([values]), real


def alternatives(
    europe_growth: pd.DataFrame, europe_growth_2024: pd.DataFrame, lags: int, **span: Any
) -> pd.DataFrame:
    main, revised = unbroken(europe_growth, **span), unbroken(europe_growth_2024, **span)
    growth, p = main.mask(_removed(main)), lags_for(main, lags)
    rows = {
        ("main", "Main"): statistics_of(main, p),
        ("gaps_mean", "Gaps set to the mean"): statistics_of(growth.fillna(growth.mean()), p),
        ("gaps_dropped", "Gaps dropped"): statistics_of(growth.dropna(), p),
        ("short_var", f"VAR({max(1, p // 2)})"): statistics_of(main, max(1, p // 2)),
        ("long_var", f"VAR({2 * p})"): statistics_of(main, 2 * p),
        ("kernel", f"Bartlett kernel, {2 * p} lags"): statistics_of(main, 2 * p, "kernel"),
        ("residuals", "On the VAR's residuals"): statistics_of(main, p, residuals=True),
        ("revised", "2024 vintage"): statistics_of(revised, lags_for(revised, lags)),
    }
    return pd.DataFrame(
        {"choice": label, **values, "key": key} for (key, label), values in rows.items()
    )


def trend(
    europe_growth: pd.DataFrame, lags: int, replications: int, seed: int, **span: Any
) -> tuple[pd.DataFrame, dict[str, float]]:
    Z, order = unbroken(europe_growth, **span), lags_for(europe_growth, lags)
    limit = common_trend(Z, lags=order, distribution="paper", replications=replications, seed=seed)
    tests = reduced_rank_test(Z, lags=order, replications=max(100, replications // 3), seed=seed)
    finite = common_trend(
        Z, np.ones(Z.shape[1]), lags=order, replications=max(100, replications // 30), seed=seed
    )
    values = {name: test.pvalue for name, test in tests.items()} | {"common": finite.pvalue}
    values |= dict(
        zip(("sigma", "low", "high"), (finite.sigma, *finite.sigma_interval), strict=True)
    )
    return limit.trend, values
