"""`rolling_regression`: least squares on a window that slides."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import summary_text
from macrodrift.methods.stability.windows import block_residuals, window_fits

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class RollingRegression:
    """Each row is labelled by its window's last date. NaN marks what a window cannot determine."""

    params: pd.DataFrame
    std_errors: pd.DataFrame
    window: int
    _caveats: tuple[str, ...] = field(default=(), repr=False)

    def summary(self) -> str:
        title = f"Least squares on {len(self.params)} windows of {self.window} observations"
        return summary_text(title, self.params.agg(["min", "median", "max"]).T, *self._caveats)

    def plot(self) -> "Figure":
        from macrodrift.methods.drawing.charts import coefficient_paths

        return coefficient_paths(self.params, self.std_errors)


def rolling_regression(
    y: Data, X: Data = None, *, window: int, step: int = 1, constant: bool = True
) -> RollingRegression:
    """Regress y on X in windows that start `step` apart. A window skips its missing rows."""
    model = regression(y, X, constant, allow_missing=True)
    (n, k), seen = model.X.shape, model.observed
    if not k < whole_number("window", window) <= n:
        raise InputError(
            f"window must exceed the {k} coefficient(s) and be at most {n}, not {window}."
        )
    ends = np.arange(window, n + 1, whole_number("step", step, least=1))
    rows = np.where(seen[:, None], np.column_stack([model.X, model.y]), 0.0)
    values = window_fits(rows, seen, ends, int(window))
    params, errors = (
        pd.DataFrame(part, model.index[ends - 1], list(model.names)) for part in values
    )
    caveats = dependence_caveat(block_residuals(rows, int(window)), "lags of y in X")
    return RollingRegression(params, errors, window, caveats)
