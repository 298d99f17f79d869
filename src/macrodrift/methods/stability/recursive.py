"""`recursive_least_squares`: estimates on a growing sample, and the three CUSUM tests."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.least_squares import well_scaled
from macrodrift.methods.numerics.null_distributions import (
    Distribution,
    bridge_maximum,
    linear_boundary,
)
from macrodrift.methods.results.hypothesis import HypothesisTest, HypothesisTests, with_caveats
from macrodrift.methods.simulation.histogram import Histogram, total_counts
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.caveats import regression_caveat

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DRAWS, _LONGEST_SIMULATED = 20_000, 1000


@dataclass(frozen=True, eq=False, repr=False)
class RecursiveLeastSquares(HypothesisTests):
    """The CUSUM tests, looked up by name, with the estimates behind them.

    Attributes
    ----------
    params
        The coefficients from the data up to each date.
    std_errors
        Theirs, with the whole sample's error variance.
    residuals
        Recursive. An observation that first reveals a coefficient, as when a dummy turns on, has
        none.
    paths
        For each test, its `path` and the `lower` and `upper` edges of its 5% band.
    """

    params: pd.DataFrame
    std_errors: pd.DataFrame
    residuals: pd.Series
    paths: dict[str, pd.DataFrame]

    def plot(self, ax: Any = None) -> "Figure":
        """Draw each test's path in its band, in three panels.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import path_in_band
        from macrodrift.methods.drawing.style import canvas

        with canvas(1, 3, height=2.6, ax=ax) as (figure, panels):
            for panel, (name, path) in zip(panels, self.paths.items(), strict=True):
                path_in_band(panel, path)
                panel.set_title(name)
        return figure


def _distance_from_line(squares: Floats) -> Floats:
    sums = squares.cumsum(axis=-1)
    return sums / sums[..., -1:] - np.arange(1, sums.shape[-1] + 1) / sums.shape[-1]


@lru_cache(maxsize=16)
def _squares_law(count: int) -> Distribution:
    """Exact for normal errors, up to simulation error. Long samples rescale a shorter one's."""
    length = min(count, _LONGEST_SIMULATED)
    blocks = normal_blocks(0, "cusum of squares", _DRAWS, length)
    distribution = Histogram(
        total_counts(np.abs(_distance_from_line(b**2)).max(axis=1)[:, None] for b in blocks)
    )
    return Distribution(lambda x: distribution.pvalue(x * np.sqrt(count / length)))


def recursive_least_squares(
    y: Data, X: Data = None, *, constant: bool = True, data: pd.DataFrame | None = None
) -> RecursiveLeastSquares:
    """Regress y on X with the data up to each date, and make the CUSUM tests.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    constant
        Whether to add a constant, named `const`.
    data
        The variables of a formula.

    Returns
    -------
    RecursiveLeastSquares
        The tests "CUSUM", "CUSUMSQ" and "OLS-CUSUM", with the estimates behind them.

    Notes
    -----
    The errors are taken to be independent with one variance, and the summary warns if they look
    autocorrelated. CUSUMSQ also needs them to be normal.

    References
    ----------
    Brown, Durbin and Evans (1975), Journal of the Royal Statistical Society B 37; Ploberger and
    Krämer (1992), Econometrica 60.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> list(md.recursive_least_squares(growth))
    ['CUSUM', 'CUSUMSQ', 'OLS-CUSUM']
    """
    y, X, constant, _ = variables(y, X, data, constant)
    model = regression(y, X, constant)
    recursive = adaptive_least_squares(y, X, rho=0, constant=constant)
    sigma = recursive.sigmas.iloc[0]
    residuals = sigma * recursive.errors
    w = residuals.dropna()
    ordinary = pd.Series(well_scaled(model.y, model.X)[:, -1], model.index)
    shares = np.arange(1, len(w) + 1) / len(w)
    # Each is a path, its centre, the shape of its band, and the law of its largest deviation.
    processes: dict[str, tuple[pd.Series, Any, Any, Distribution]] = {
        "CUSUM": (w.cumsum() / (w.std() * np.sqrt(len(w))), 0.0, 1 + 2 * shares, linear_boundary()),
        "CUSUMSQ": ((w**2).cumsum() / (w**2).sum(), shares, 1.0, _squares_law(len(w))),
        "OLS-CUSUM": (
            ordinary.cumsum() / (sigma * np.sqrt(len(ordinary))),
            0.0,
            1.0,
            bridge_maximum(),
        ),
    }
    tests, paths = {}, {}
    for name, (path, centre, shape, distribution) in processes.items():
        largest = (np.abs(path - centre) / shape).max()
        tests[name] = HypothesisTest.from_distribution(
            name, largest, distribution, "the parameters are constant"
        )
        width = tests[name].critical_values[0.05] * shape
        paths[name] = pd.DataFrame({"path": path, "lower": centre - width, "upper": centre + width})
    tests = with_caveats(tests, regression_caveat, model)
    return RecursiveLeastSquares(tests, recursive.filtered, recursive.filtered_se, residuals, paths)
