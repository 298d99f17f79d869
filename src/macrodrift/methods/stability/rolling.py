"""`rolling_regression`: least squares on a window that slides."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from macrodrift.errors import InputError
from macrodrift.methods.adaptive.likelihood import Model
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import refuse_above, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.inputs.standardized import Standardized
from macrodrift.methods.numerics.arrays import Data, Floats, Integers
from macrodrift.methods.numerics.least_squares import fit
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import Part

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class RollingRegression(Result):
    """Least squares on each window.

    Attributes
    ----------
    params
        A row for each window, labelled by its last date. NaN marks what it cannot determine.
    std_errors
        Theirs, for independent errors.
    window
        The windows' length.
    """

    params: pd.DataFrame
    std_errors: pd.DataFrame
    window: int
    _caveats: tuple[str, ...] = ()
    _headline = ("window",)

    def _parts(self) -> tuple[Part, ...]:
        title = f"Least squares on {len(self.params)} windows of {self.window} observations"
        return (title, self.params.agg(["min", "median", "max"]).T, *self._caveats)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw each coefficient with two standard errors, in a panel of its own.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import coefficient_paths

        return coefficient_paths(self.params, self.std_errors, ax=ax)


def rolling_regression(
    y: Data,
    X: Data = None,
    *,
    window: int,
    step: int = 1,
    constant: bool = True,
    data: pd.DataFrame | None = None,
) -> RollingRegression:
    """Regress y on X in a window that slides.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    window
        Its length. It skips its missing rows.
    step
        How far apart the windows start.
    constant
        Whether to add a constant, named `const`.
    data
        The variables of a formula.

    Returns
    -------
    RollingRegression
        Coefficients and standard errors for each window.

    Notes
    -----
    The errors are taken to be independent with one variance, and the summary warns if they look
    autocorrelated. Windows overlap, so even constant coefficients seem to wander.

    References
    ----------
    Zivot (2001), lectures on structural change.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> str(md.rolling_regression(growth, window=40).params.index[0])
    '1957Q1'
    """
    y, X, constant, _ = variables(y, X, data, constant)
    model = regression(y, X, constant, allow_missing=True)
    (n, k), seen = model.X.shape, model.observed
    if not k < whole_number("window", window) <= n:
        raise InputError(
            f"window must exceed the {k} coefficient(s) and be at most {n}, not {window}."
        )
    ends = np.arange(window, n + 1, whole_number("step", step, least=1))
    work = len(ends) * (k + 1) ** 2 * (k + 1 + 2 * np.sqrt(window))
    refuse_above(work, 2e10, "operations", "each window is solved. Take a larger step")
    rows = np.where(seen[:, None], np.column_stack([model.X, model.y]), 0.0)
    groups = np.array_split(ends, min(len(ends), 1 + int(len(ends) * step / np.sqrt(window))))
    values = np.hstack([_window_fits(rows, seen, group, window, step) for group in groups])
    params, errors = (
        pd.DataFrame(part, model.index[ends - 1], list(model.names)) for part in values
    )
    # Recursive residuals that start afresh in each block are independent if the errors are.
    scaled = Standardized.of(model)
    blocks = np.split(np.column_stack([scaled.basis, scaled.y]), range(window, n, window))
    with np.errstate(all="ignore"):
        residuals = np.concatenate(
            [Model(own, k, False, np.ones(len(own))).run(0.0).errors for own in blocks]
        )
    return RollingRegression(params, errors, window, dependence_caveat(residuals, "lags of y in X"))


def _window_fits(rows: Floats, seen: np.ndarray, ends: Integers, window: int, step: int) -> Floats:
    """Coefficients and standard errors. The rows that all these windows share are condensed once.

    No row is ever subtracted, so an outlier leaves no trace once it has left the window.
    """
    starts, width = ends - window, rows.shape[1]
    shared = np.linalg.qr(rows[starts[-1] : ends[0]], mode="r")
    edges = np.vstack([rows[starts[0] : starts[-1]], rows[ends[0] : ends[-1]]])
    own = sliding_window_view(edges, ends[-1] - ends[0], axis=0)[::step].mT
    stacked = np.hstack([np.tile(shared, (len(ends), 1, 1)), own])
    counts = sliding_window_view(seen[starts[0] : ends[-1]], window)[::step].sum(axis=1)
    found = fit(stacked[..., -1], stacked[..., :-1], counts)
    return np.where(counts[:, None] >= width, [found.coefficients, found.std_errors], np.nan)
