"""What `adaptive_least_squares` returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.bands import Average
from macrodrift.methods.adaptive.likelihood import Model, limiting_size
from macrodrift.methods.inputs.future import Future
from macrodrift.methods.inputs.options import one_of, require_observations, whole_number
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.null_distributions import chi_square
from macrodrift.methods.results.bands import band_frame
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.hypothesis import HypothesisTest, HypothesisTests
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import Part
from macrodrift.methods.simulation.histogram import histograms
from macrodrift.methods.simulation.streams import normal_blocks

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class AdaptiveLeastSquares(Result):
    """A fit by adaptive least squares.

    Attributes
    ----------
    rho
        The signal-to-noise ratio.
    rho_se
        Its standard error; NaN if it was held or is zero.
    loglike
        At `rho`.
    lr
        Twice the log-likelihood's rise from ρ = 0. `lr_test()` gives its p-value.
    garch
        omega, alpha and beta, if they were fitted.
    filtered
        The coefficients given the data up to each date; NaN where one is unknown.
    smoothed
        The coefficients given all the data.
    filtered_cov
        A covariance matrix for each date.
    smoothed_cov
        The same, given all the data.
    errors
        The one-step forecast errors over their standard deviations.
    sigmas
        The deviation of the regression's error at each date.
    effective_sizes
        How many observations the filter remembers at each date.
    """

    rho: float
    rho_se: float
    loglike: float
    lr: float
    garch: pd.Series | None
    filtered: pd.DataFrame
    smoothed: pd.DataFrame
    filtered_cov: Floats
    smoothed_cov: Floats
    errors: pd.Series
    sigmas: pd.Series
    effective_sizes: pd.Series
    _null: Model
    _average: Average
    _future: Future
    _headline = ("rho", "lr")

    @property
    def effective_size(self) -> float:
        """The number of observations that the filter comes to remember."""
        return float(limiting_size(self.rho))

    @property
    def gain(self) -> float:
        """One over `effective_size`."""
        return 1 / self.effective_size

    @property
    def filtered_se(self) -> pd.DataFrame:
        """The standard errors of `filtered`. They take ρ as known; `bands` does not."""
        return 0 * self.filtered + np.sqrt(np.diagonal(self.filtered_cov, axis1=1, axis2=2))

    @property
    def smoothed_se(self) -> pd.DataFrame:
        """The standard errors of `smoothed`, which also take ρ as known."""
        return 0 * self.smoothed + np.sqrt(np.diagonal(self.smoothed_cov, axis1=1, axis2=2))

    def function(self, of: Callable[[pd.DataFrame], Any], smoothed: bool = False) -> pd.DataFrame:
        """A function of the coefficients at each date, with its delta-method error.

        Parameters
        ----------
        of
            Takes the table of coefficients, as in `lambda b: b["const"] / (1 - b["lag"])`.
        smoothed
            Use all the data, and not only those up to each date.

        Returns
        -------
        DataFrame
            `value` and `se`. That is NaN where rounding error swamps it, as in const + b·x for an x
            that is ten million times its own spread. Centre such a regressor.
        """
        means, covs = (
            (self.smoothed, self.smoothed_cov) if smoothed else (self.filtered, self.filtered_cov)
        )
        errors = self.smoothed_se if smoothed else self.filtered_se
        # Beside a coefficient that is huge for its error, small steps are lost in rounding.
        noise = np.finfo(float).eps * (means.abs() / errors).max(axis=1)
        steps = errors.mul(np.cbrt(noise).clip(1e-5, 0.1), axis=0)
        slopes = np.zeros(means.shape)
        for position, name in enumerate(means):
            up, down = (
                of(means.assign(**{name: means[name] + sign * steps[name]})) for sign in (1, -1)
            )
            slopes[:, position] = np.nan_to_num((up - down) / (2 * steps[name]))
        terms = slopes[:, :, None] * np.nan_to_num(covs) * slopes[:, None, :]
        variance = terms.sum(axis=(1, 2))
        variance[variance < 1e-14 * np.abs(terms).sum(axis=(1, 2))] = np.nan
        value = pd.Series(of(means), means.index)
        return pd.DataFrame({"value": value, "se": 0 * value + np.sqrt(variance)})

    def lr_test(self, replications: int = 10_000, seed: int = 0) -> HypothesisTest:
        """Test ρ = 0 by simulation, holding the regressors and the null's variances as they are.

        Parameters
        ----------
        replications
            Draws for the p-value.
        seed
            Of the simulation.

        Returns
        -------
        HypothesisTest
            The test of `lr`.
        """
        draws = whole_number("replications", replications, least=100)
        # Small blocks stay in the processor's cache while every ρ is tried.
        blocks = normal_blocks(
            whole_number("seed", seed), "adaptive", draws, len(self.errors), most=250
        )
        null = histograms(["LR"], map(self._null.null_ratios, blocks))["LR"]
        return null.test("LR", self.lr, "the coefficients are constant")

    def diagnostics(self, lags: int = 12) -> HypothesisTests:
        """Test that the forecast errors are independent and normal.

        Parameters
        ----------
        lags
            Of the Ljung–Box tests.

        Returns
        -------
        HypothesisTests
            Ljung–Box on the errors ("Q") and on their squares ("Q2"), and Jarque–Bera ("JB").
        """
        from statsmodels.stats.stattools import jarque_bera
        from statsmodels.tsa.stattools import acf, q_stat

        errors = self.errors.dropna().to_numpy()
        require_observations(
            len(errors), whole_number("lags", lags, 1) + 2, f"a test of {lags} lags"
        )
        found = {
            name: (q_stat(acf(values, nlags=lags)[1:], len(values))[0][-1], lags)
            for name, values in (("Q", errors), ("Q2", errors**2))
        }
        found["JB"] = jarque_bera(errors)[0], 2
        null = "the errors are independent and normal"
        return HypothesisTests(
            {
                n: HypothesisTest.from_distribution(n, value, chi_square(df), null)
                for n, (value, df) in found.items()
            }
        )

    def _parts(self) -> tuple[Part, ...]:
        last = pd.DataFrame(
            {"estimate": self.filtered.iloc[-1], "std. error": self.filtered_se.iloc[-1]}
        )
        error = "" if np.isnan(self.rho_se) else f" (s.e. {self.rho_se:.2g})"
        garch = (
            [] if self.garch is None else [", ".join(f"{k} {v:.3g}" for k, v in self.garch.items())]
        )
        return (
            f"Adaptive least squares: rho {self.rho:.4g}{error}, gain {self.gain:.4g}, "
            f"effective sample size {self.effective_size:.1f}",
            *(f"GARCH: {line}" for line in garch),
            f"Log-likelihood {self.loglike:.4f}; LR against constant coefficients {self.lr:.3f}.",
            f"Coefficients at {self.filtered.index[-1]}:",
            last,
            *dependence_caveat(self.errors, "lags of y in X"),
        )

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """The coefficients at each date, with bands that allow for the error in ρ.

        They average over ρ, down to zero, and over the errors' variance. So they need not be
        centred on `smoothed`. A `rho` that was given stays as it is, and so do the GARCH terms.

        Parameters
        ----------
        level
            The band's coverage at each date.
        smoothed
            Whether each date has all the data, or only those up to it. ρ always has all the data.

        Returns
        -------
        DataFrame
            The columns NAME, `NAME low` and `NAME high` for each coefficient.
        """
        one_of("smoothed", smoothed, (True, False))
        paths = zip(self.smoothed, self._average.coefficients(smoothed), strict=True)
        return band_frame(self.smoothed.index, dict(paths), level)

    def forecast(self, steps: int = 1, X: Data = None, *, level: float = 0.95) -> pd.DataFrame:
        """Forecast y, given X. The mean and its `se` take ρ as known, and the interval does not.

        Parameters
        ----------
        steps
            How many periods ahead.
        X
            The regressors at each step, in the form that the fit was given: after a formula, a
            DataFrame with its variables. Dated rows are matched by date. Lags of y may be left
            out, or missing: each forecast then feeds into the next.
        level
            The coverage of the interval.

        Returns
        -------
        DataFrame
            A row for each later date, with the `mean`, its `se`, and the interval from `lower` to
            `upper`.
        """
        dates, later = self._future.ahead(steps, X, iterated=True)
        return self._average.forecast(dates, later, self._future.model.own_lags, level)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw each coefficient with its 95% band, and as filtered, in a panel of its own.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import coefficient_bands

        return coefficient_bands(self.bands(), self.bands(smoothed=False), ax)
