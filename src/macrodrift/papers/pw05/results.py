"""The sample, and fitted decompositions as tidy tables."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.data.series import sample

if TYPE_CHECKING:
    from macrodrift.methods.trend_cycle.result import TrendCycle


def log_level(gdp: pd.DataFrame, *span: Any, **named_span: Any) -> pd.Series:
    return 100 * np.log(sample(gdp["value"], *span, **named_span))


def parameters(fits: Mapping[str, "TrendCycle"], errors: bool = True) -> pd.DataFrame:
    rows = []
    for name, fit in fits.items():
        for key, value in fit.params.items():
            error = fit.std_errors[key] if errors else np.nan
            rows.append((name, key, value, error, key in fit.at_boundary))
        counts = {"loglike": fit.loglike, "starts": fit.starts, "converged": fit.converged}
        rows += [(name, key, value, np.nan, False) for key, value in counts.items()]
    return pd.DataFrame(rows, columns=["model", "parameter", "value", "std_error", "boundary"])


def estimates_of(fits: pd.DataFrame) -> pd.DataFrame:
    """One column for each model, with the sums of the AR and MA coefficients added."""
    wide = fits.pivot(index="parameter", columns="model", values="value")[fits["model"].unique()]
    for kind in ("ar", "ma"):
        wide.loc[f"{kind}_sum"] = wide.filter(regex=rf"^{kind}\d", axis=0).sum(min_count=1)
    return wide


def components(y: pd.Series, fits: Mapping[str, "TrendCycle"]) -> pd.DataFrame:
    columns = {"y": y}
    for name, fit in fits.items():
        columns |= {f"{name} trend": fit.trend, f"{name} cycle": fit.cycle}
        columns |= {f"{name} smoothed {part}": fit.smoothed[part] for part in ("trend", "cycle")}
        columns[f"{name} residual"] = fit.residuals
    return pd.DataFrame(columns)


def optima(fits: Mapping[str, "TrendCycle"]) -> pd.DataFrame:
    peaks = pd.concat({name: fit.optima for name, fit in fits.items()}, names=["model"])
    return peaks.reset_index("model")
