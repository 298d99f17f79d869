"""What `adaptive_least_squares` returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.likelihood import Model, limiting_size
from macrodrift.methods.inputs.options import require_observations, whole_number
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.laws import chi_square
from macrodrift.methods.results.hypothesis import HypothesisTest, HypothesisTests
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.results.text import summary_text
from macrodrift.methods.simulation.histogram import Histogram, total_counts
from macrodrift.methods.simulation.streams import normal_blocks

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class AdaptiveLeastSquares:
    """`filtered` and `smoothed` have a column for each coefficient, NaN where it is unknown.

    `lr` is twice the log-likelihood's rise from ρ = 0. `errors` are the one-step forecast errors
    over their standard deviations, and `sigmas` is the deviation of the regression's error.
    """

    rho: float
    rho_se: float
    loglike: float
    lr: float
    garch: pd.Series | None
    filtered: pd.DataFrame = field(repr=False)
    smoothed: pd.DataFrame = field(repr=False)
    filtered_cov: Floats = field(repr=False)
    smoothed_cov: Floats = field(repr=False)
    errors: pd.Series = field(repr=False)
    sigmas: pd.Series = field(repr=False)
    effective_sizes: pd.Series = field(repr=False)
    _null: Model = field(repr=False)

    @property
    def effective_size(self) -> float:
        """The number of observations that the filter comes to remember."""
        return float(limiting_size(self.rho))

    @property
    def gain(self) -> float:
        return 1 / self.effective_size

    @property
    def filtered_se(self) -> pd.DataFrame:
        return 0 * self.filtered + np.sqrt(np.diagonal(self.filtered_cov, axis1=1, axis2=2))

    @property
    def smoothed_se(self) -> pd.DataFrame:
        return 0 * self.smoothed + np.sqrt(np.diagonal(self.smoothed_cov, axis1=1, axis2=2))

    def function(self, of: Callable[[pd.DataFrame], Any], smoothed: bool = False) -> pd.DataFrame:
        """`value` and delta-method `se` at each date of a function of the coefficients' columns.

        `se` is NaN where rounding error swamps it, as in const + b·x for an x that is ten million
        times its own spread. Centre such a regressor.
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
        """Test ρ = 0 by simulation, holding the regressors and the null's variances as they are."""
        draws = range(whole_number("replications", replications, least=100))
        # Small blocks stay in the processor's cache while every ρ is tried.
        blocks = normal_blocks(
            whole_number("seed", seed), "adaptive", draws, len(self.errors), most=250
        )
        counts = total_counts(self._null.null_ratios(block)[:, None] for block in blocks)
        return Histogram(counts).test("LR", self.lr, "the coefficients are constant")

    def diagnostics(self, lags: int = 12) -> HypothesisTests:
        """Ljung–Box tests of the errors ("Q") and of their squares ("Q2"), and Jarque–Bera ("JB")."""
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

    def summary(self) -> str:
        last = pd.DataFrame(
            {"estimate": self.filtered.iloc[-1], "std. error": self.filtered_se.iloc[-1]}
        )
        error = "" if np.isnan(self.rho_se) else f" (s.e. {self.rho_se:.2g})"
        garch = (
            [] if self.garch is None else [", ".join(f"{k} {v:.3g}" for k, v in self.garch.items())]
        )
        return summary_text(
            f"Adaptive least squares: rho {self.rho:.4g}{error}, gain {self.gain:.4g}, "
            f"effective sample size {self.effective_size:.1f}",
            *(f"GARCH: {line}" for line in garch),
            f"Log-likelihood {self.loglike:.4f}; LR against constant coefficients {self.lr:.3f}.",
            f"Coefficients at {self.filtered.index[-1]}:",
            last,
            *dependence_caveat(self.errors, "lags of y in X"),
        )

    def plot(self) -> "Figure":
        from macrodrift.methods.drawing.charts import coefficient_paths

        return coefficient_paths(self.smoothed, self.smoothed_se, self.filtered)
