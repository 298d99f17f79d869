"""What the three applications share: an autoregression's long-run mean, and a fit as tidy rows."""

from typing import Any

import pandas as pd

from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.methods.adaptive.result import AdaptiveLeastSquares


def long_run(coefficients: pd.DataFrame) -> pd.Series:
    return coefficients["const"] / (1 - persistence(coefficients))


def persistence(coefficients: pd.DataFrame) -> pd.Series:
    return coefficients.drop(columns="const").sum(axis=1, skipna=False)


def excess(y: pd.Series, fit: AdaptiveLeastSquares, smoothed: bool) -> pd.Series:
    """The t-ratio of "y is at its long-run mean", as the linear restriction y(1 − Σφ) − c = 0.

    This is Fieller's test. Unlike the delta method it stays valid when 1 − Σφ is near zero.
    """
    gap = fit.function(lambda b: y * (1 - persistence(b)) - b["const"], smoothed)
    return gap["value"] / gap["se"]


def three_ways(y: pd.Series, X: pd.DataFrame, **options: Any) -> dict[str, AdaptiveLeastSquares]:
    return {
        "ALS": adaptive_least_squares(y, X, **options),
        "Constant gain": adaptive_least_squares(y, X, constant_gain=True, **options),
        "GARCH-ALS": adaptive_least_squares(y, X, garch=True, **options),
    }


def describe(fits: dict[str, AdaptiveLeastSquares], replications: int, seed: int) -> pd.DataFrame:
    rows = []
    for name, fit in fits.items():
        test = fit.lr_test(replications, seed)
        checks = fit.diagnostics()
        row = {
            key: getattr(fit, key)
            for key in ("rho", "rho_se", "gain", "effective_size", "loglike", "lr")
        }
        row |= {
            "pvalue": test.pvalue,
            "critical": test.critical_values[0.05],
            "replications": replications,
        }
        row |= {f"{key} pvalue": check.pvalue for key, check in checks.items()}
        row |= {"kurtosis": fit.errors.kurtosis() + 3} | (
            {} if fit.garch is None else fit.garch.to_dict()
        )
        rows.append({"model": name, **row})
    return pd.DataFrame(rows)


def error_paths(fits: dict[str, AdaptiveLeastSquares]) -> dict[str, pd.Series]:
    plain, garch = fits["ALS"], fits["GARCH-ALS"]
    return {
        "error": plain.errors * plain.sigmas,
        "garch error": garch.errors,
        "garch sigma": garch.sigmas,
    }


def autoregression_paths(y: pd.Series, fits: dict[str, AdaptiveLeastSquares]) -> pd.DataFrame:
    fit = fits["ALS"]
    parts = [y.rename("y"), pd.DataFrame(error_paths(fits))]
    for kind, smoothed in (("filtered", False), ("smoothed", True)):
        parts.append(getattr(fit, kind).add_prefix(f"{kind} "))
        parts.append(getattr(fit, f"{kind}_se").add_prefix(f"{kind} ").add_suffix(" se"))
        for name, function in (("sum", persistence), ("mean", long_run)):
            columns = [f"{kind} {name}", f"{kind} {name} se"]
            parts.append(fit.function(function, smoothed).set_axis(columns, axis=1))
        parts.append(excess(y, fit, smoothed).rename(f"{kind} excess"))
    parts.append(long_run(fits["GARCH-ALS"].smoothed).rename("garch mean"))
    return pd.concat(parts, axis=1)
