"""`stability_tests`: the tests of constant coefficients against change at an unknown time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd

from macrodrift.methods.inputs.dates import label_of
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import refuse_above, whole_number
from macrodrift.methods.inputs.regression import breaking_first, regression
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.numerics.least_squares import residuals_on
from macrodrift.methods.numerics.long_run import bandwidth
from macrodrift.methods.results.hypothesis import HypothesisTests, with_caveats
from macrodrift.methods.stability.caveats import caveat_beside_break
from macrodrift.methods.stability.design import Design, design_for, distributions
from macrodrift.methods.stability.dummies import has_dummies
from macrodrift.methods.stability.robust import Robust, simulated_null
from macrodrift.methods.stability.scan import GENERAL_TESTS, ordinary_paths

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROBUST_DRAWS = 1000


@dataclass(frozen=True, eq=False, repr=False)
class StabilityTests(HypothesisTests):
    """Tests of constant coefficients, looked up by name.

    Attributes
    ----------
    path
        The Wald statistic for a break after each date.
    break_date
        Where `path` peaks.
    """

    path: pd.Series
    break_date: Any

    def plot(self, ax: Any = None) -> "Figure":
        """Draw `path` and the 5% critical value of its maximum, in one panel.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import path_with_threshold
        from macrodrift.methods.drawing.style import canvas

        with canvas(ax=ax) as (figure, [panel]):
            path_with_threshold(panel, self.path, self["QLR"].critical_values[0.05])
        return figure


def stability_tests(
    y: Data,
    X: Data = None,
    ar: int = 0,
    trim: float = 0.15,
    *,
    breaking: Sequence[str] | None = None,
    covariance: str = "ordinary",
    lags: int | None = None,
    constant: bool = True,
    replications: int = 20_000,
    seed: int = 0,
    data: pd.DataFrame | None = None,
) -> StabilityTests:
    """Test whether the coefficients of a regression are constant, against change at any date.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    ar
        The order of the errors' autoregression, which is removed by feasible GLS.
    trim
        The share of the sample at each end in which no break is sought.
    breaking
        The names of the coefficients that may change, if not all.
    covariance
        "ordinary", White's "hc", or Newey and West's "hac". With dummies in X, the robust forms add
        the variance that a break's fit hides.
    lags
        Of "hac". By default they follow from the sample's size.
    constant
        Whether to add a constant, named `const`.
    replications
        Draws for the p-values, made at this sample's size and regressors. A robust statistic is
        slow to compute, so it gets at most 1,000.
    seed
        Of the simulation.
    data
        The variables of a formula.

    Returns
    -------
    StabilityTests
        Nyblom's "L" and the mean ("MW"), exponential ("EW") and largest ("QLR") Wald statistic over
        break dates, on the scale k·F. With a constant alone and the ordinary covariance, also the
        point-optimal "POI7" and "POI17".

    Notes
    -----
    The defaults take the errors to be independent with one variance. `ar` is fitted under no
    change, and so can hide a large shift; `diagnose` avoids both faults.

    References
    ----------
    Nyblom (1989); Andrews (1993); Andrews and Ploberger (1994); Stock and Watson (1998), Section 2.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> md.stability_tests(growth, ar=2, replications=1000)["QLR"].pvalue > 0.05
    True
    """
    y, X, constant, _ = variables(y, X, data, constant)
    model, q = breaking_first(regression(y, X, constant), breaking)
    refuse_above(model.X.size, 500_000, "observations times coefficients", "each is simulated")
    design = design_for(model, ar, trim, q)
    order = bandwidth(covariance, lags, len(model.y))
    draws = whole_number("replications", replications, least=100)
    seed = whole_number("seed", seed)
    basis, innovations, _ = design.prewhitened(model.y)
    residuals = residuals_on(basis, innovations)
    if order is None:
        path = ordinary_paths(basis, residuals, q, design.shortest)
        values = design.statistics(model.y)
        del values["scale"]
        null = distributions(design, (0.0,), draws, seed)
    else:
        refuse_above(
            len(residuals),
            20_000,
            "observations",
            "a robust covariance is estimated at every break date",
        )
        robust = Robust(Design.of(basis.T, 0, trim, q), order, has_dummies(model.X))
        [path] = robust.paths(residuals[None])
        [found] = robust.statistics(residuals[None], path[None])
        values = dict(zip(GENERAL_TESTS, found, strict=True))
        null = simulated_null(robust, min(draws, _ROBUST_DRAWS), seed)
    which = "" if q == len(model.names) else f" on {', '.join(model.names[:q])}"
    first = design.ar + design.shortest
    tests = {
        name: null[name].test(name, value, f"the coefficients{which} are constant")
        for name, value in values.items()
    }
    if not order:
        remedy = "a larger ar" if design.ar else 'ar=1 or covariance="hac"'
        tests = with_caveats(tests, caveat_beside_break, basis, residuals, q, trim, remedy)
    return StabilityTests(
        tests,
        pd.Series(path, model.index[first - 1 : first - 1 + len(path)], name="Wald"),
        label_of(model.index, first + int(path.argmax())),
    )
