"""`natural_rate`: r*, the real interest rate at which output would stay at its potential."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from macrodrift.errors import InputError, InputWarning
from macrodrift.methods.inputs.dates import periods_in_a_year
from macrodrift.methods.inputs.options import one_of, refuse_above, require_observations
from macrodrift.methods.inputs.regression import index_caution, regression
from macrodrift.methods.natural_rate.model import LAGS, Economy, Parameters, as_frame
from macrodrift.methods.natural_rate.stages import (
    CONSTRAINTS,
    EW_MEDIANS,
    Stage,
    Stages,
    with_rate_gap,
)
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.posterior import USUAL_LAMBDA, weighted_draws
from macrodrift.methods.results.bands import Mixture, band_frame
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, dated, joined

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MODELS, _FEWEST = 96, 60
# The bands' prior: a mean and a standard deviation for each coefficient. Those that have a sign are
# log-normal, with a median and the log's standard deviation.
_NORMAL = {"persistence": (0.9, 0.15), "a2": (-0.4, 0.4), "b_pi": (0.6, 0.3)}
_LOG_NORMAL = {"ar": (-0.07, 0.7), "by": (0.08, 0.8), "sigma_gap": (0.5, 0.7)}
_LOG_NORMAL |= {"sigma_inflation": (1.0, 0.7), "sigma_potential": (0.5, 0.7)}


@dataclass(frozen=True, eq=False, repr=False)
class NaturalRate(Result):
    """The natural rate of interest, with its parts: r* = g + z. All are in percent a year.

    Attributes
    ----------
    method
        "published" or "corrected".
    """

    method: str
    _stages: Stages
    _index: pd.Index
    _headline = ("method", "lambda_g", "lambda_z")

    @property
    def _last_stage(self) -> Stage:
        return self._stages.third if self.method == "published" else self._stages.corrected_third

    @property
    def lambda_g(self) -> float:
        """The size of the shocks to trend growth, over that of the shocks to potential output."""
        return float(
            (self._last_stage.full["sigma_g"] / self._last_stage.full["sigma_potential"])[0]
        )

    @property
    def lambda_z(self) -> float:
        """The effect on the gap of a shock to z, over the size of the gap's own shocks."""
        return (
            self._stages.lambda_z if self.method == "published" else self._stages.corrected_lambda_z
        )

    @property
    def params(self) -> pd.Series:
        """The estimates of the last stage."""
        full = self._last_stage.full
        return pd.Series({n: full[n][0] for n in (*self._last_stage.free, "sigma_g", "sigma_z")})

    @property
    def loglike(self) -> float:
        """Of the last stage."""
        return float(self._last_stage.loglike)

    def _moments(self, smoothed: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
        stage = self._last_stage
        [means], [variances] = self._stages.economy.paths(stage.full, stage.first_cov, smoothed)
        return as_frame(means, self._index), as_frame(np.sqrt(variances), self._index)

    @cached_property
    def filtered(self) -> pd.DataFrame:
        """`rstar`, trend growth `g`, the rest `z`, and the output `gap`, given the data to each date."""
        return self._moments(False)[0]

    @cached_property
    def smoothed(self) -> pd.DataFrame:
        """The same, given all the data."""
        return self._moments(True)[0]

    @property
    def smoothed_se(self) -> pd.DataFrame:
        """The standard errors of `smoothed`. They take every parameter as known; `bands` does not."""
        return self._moments(True)[1]

    def _parameters(self, scores: Floats) -> Parameters:
        """From rows of standard normal scores. Each λ has the half-Cauchy prior of the other fits."""
        (lambda_z, lambda_g), others = np.tan(np.pi / 2 * ndtr(scores.T[:2])), iter(scores.T[2:])
        p = {name: mean + spread * next(others) for name, (mean, spread) in _NORMAL.items()}
        p |= {
            name: mid * np.exp(spread * next(others)) for name, (mid, spread) in _LOG_NORMAL.items()
        }
        unit = USUAL_LAMBDA / len(self._index)
        return with_rate_gap(p) | {
            "a1": p["persistence"] - p["a2"],
            "sigma_g": unit * lambda_g * p["sigma_potential"],
            "sigma_z": unit * lambda_z * p["sigma_gap"] / abs(p["ar"]),
        }

    @cached_property
    def _draws(self) -> Floats:
        economy, first_cov = self._stages.economy, self._stages.third.first_cov

        def loglike(scores: Floats) -> Floats:
            groups = np.array_split(scores, 1 + len(scores) // 32)
            return np.concatenate(
                [economy.filter(self._parameters(g), first_cov).loglike() for g in groups]
            )

        start = np.zeros((1, 2 + len(_NORMAL) + len(_LOG_NORMAL)))
        return weighted_draws(loglike, start, _MODELS).evenly(_MODELS)

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """r* and its parts, with bands that allow for the λs and all else that was estimated.

        They average over the last stage's parameters by its likelihood, with each λ down to zero.
        So they are the same for both methods, and need not be centred on `smoothed`.

        Parameters
        ----------
        level
            The band's coverage at each date.
        smoothed
            Whether each date has all the data, or only those up to it. The parameters always have
            all the data.

        Returns
        -------
        DataFrame
            `rstar`, `g`, `z` and `gap`, each followed by its `low` and `high`.
        """
        one_of("smoothed", smoothed, (True, False))
        economy, first_cov = self._stages.economy, self._stages.third.first_cov
        groups = map(self._parameters, np.array_split(self._draws, 8))
        means, variances = np.hstack([economy.paths(p, first_cov, smoothed) for p in groups])
        paths = map(Mixture.evenly, means.T.mT, variances.T.mT)
        return band_frame(self._index, dict(zip(self.smoothed, paths, strict=True)), level)

    def _cautions(self) -> Iterator[str]:
        stages = self._stages
        used = {"1": stages.first, "2": stages.second, "3": stages.third}
        used["the corrected 3"] = stages.corrected_third
        for name, limits in CONSTRAINTS.items():
            if bound := [n for n, stage in used.items() if stage.free.get(name) in limits]:
                what = "the gap on inflation" if name == "by" else "the real rate on the gap"
                yield f"The limit on the effect of {what} binds in stage {joined(bound)}."
        if (gain := stages.other_first.loglike - stages.first.loglike) > 0.1:
            yield (
                f"From the authors' start, stage 1 stops at a local peak. Another is {gain:.1f} higher in "
                f"log-likelihood,\nand would give lambda_g = {stages.lambda_g_at(stages.other_first):.3f}."
            )
        if self.params["ar"] > -0.02:
            yield "Caution: the real rate hardly moves the gap, so the data say almost nothing about z."
        if max(stages.lambda_g, stages.lambda_z) * len(self._index) >= len(EW_MEDIANS) - 1:
            yield "Caution: a λ is beyond Stock and Watson's table, and was set to its last entry."
        if not all(stage.converged for stage in used.values()):
            yield "Caution: a search for the likelihood's peak did not converge."
        changes = pd.Series(stages.economy.y).diff().iloc[LAGS:].set_axis(self._index)
        spread = (changes.quantile(0.9) - changes.quantile(0.1)) / 2.56
        if len(wild := changes.index[(changes - changes.median()).abs() > 7 * spread]):
            yield (
                f"Caution: output's change in {joined(list(map(dated, wild)))} is far beyond "
                "the others, and distorts the fit. Set it to missing."
            )

    def _parts(self) -> tuple[Part, ...]:
        fits = [
            NaturalRate(method, self._stages, self._index) for method in ("published", "corrected")
        ]
        table = {
            fit.method: {
                "lambda_g": fit.lambda_g,
                "lambda_z": fit.lambda_z,
                **fit.filtered.iloc[-1],
            }
            for fit in fits
        }
        now, (low, high) = table[self.method]["rstar"], self.bands().iloc[-1, 1:3]
        return (
            f"At {dated(self._index[-1])}, r* is {now:.1f}% by the {self.method} method. Allowing for "
            f"all that was estimated,\nits 95% band runs from {low:.1f} to {high:.1f}.",
            pd.DataFrame(table),
            "The two differ in stage 2, which sets how far z can wander. The published method refits the\n"
            "whole gap equation in its break test. Buncic argues that this overstates lambda_z, and tests\n"
            "only the mean of that equation's residual. His estimate is not known to be the better one:\n"
            "the likelihood says little about lambda_z, and the band allows for both.",
            *self._cautions(),
        )

    def plot(self, ax: Any = None) -> "Figure":
        """Draw r* with its 95% band, and each method's estimate given all the data.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.style import canvas, line, named_band, zero_line

        with canvas(ax=ax) as (figure, [panel]):
            named_band(panel, self.bands(), "rstar", "Averaged over models, with its 95% band")
            for method in ("published", "corrected"):
                path = NaturalRate(method, self._stages, self._index).smoothed["rstar"]
                line(panel, path, f"The {method} method", linewidth=1.0)
            zero_line(panel)
            panel.set_ylabel("r*, percent a year")
        return figure


def natural_rate(
    level: Data, inflation: Data, real_rate: Data, *, method: str = "published"
) -> NaturalRate:
    """Estimate the natural rate of interest by Holston, Laubach and Williams' three stages.

    Output falls below its potential when the real rate is above r*, and inflation then falls. r* is
    trend growth plus a random walk, z. The first two stages use Stock and Watson's median-unbiased
    estimator to set how fast each of these drifts.

    Parameters
    ----------
    level
        100 times the log of real GDP, quarterly. The first four quarters serve as lags only.
    inflation
        In percent a year.
    real_rate
        The short-term interest rate less expected inflation, in percent a year.
    method
        "published" follows the authors' programs. "corrected" has Buncic's second stage, and
        estimates the drift in growth by likelihood.

    Returns
    -------
    NaturalRate
        `filtered` and `smoothed` paths, the λs, and `bands`. Its summary shows both methods.

    Notes
    -----
    Series with dates are used over the span that they share. Missing quarters are allowed. An
    equation is then left out until its lags are known again.

    References
    ----------
    Holston, Laubach and Williams (2017), Journal of International Economics 108; Buncic (2020),
    Econometric issues with Laubach and Williams' estimates of the natural rate of interest.

    Examples
    --------
    >>> data = md.datasets.load("us_natural_rate").loc[:"2019"]
    >>> fit = md.natural_rate(data["level"], data["inflation"], data["real_rate"])
    >>> list(fit.smoothed)
    ['rstar', 'g', 'z', 'gap']
    """
    one_of("method", method, ("published", "corrected"))
    given = {"level": level, "inflation": inflation, "real_rate": real_rate}
    data = _checked({name: _series(name, values) for name, values in given.items()})
    return NaturalRate(method, Stages(Economy(*data.to_numpy().T)), data.index[LAGS:])


def _series(name: str, values: Data) -> pd.Series:
    try:
        sample = regression(values, allow_missing=True)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if (count := periods_in_a_year(sample.index)) not in (4, None):
        raise InputError(f"{name} must be quarterly, and it has {count:g} periods a year.")
    if isinstance(sample.index, pd.DatetimeIndex):
        return pd.Series(sample.y, sample.index.tz_localize(None).to_period("Q"))
    return pd.Series(sample.y, sample.index)


def _checked(series: dict[str, pd.Series]) -> pd.DataFrame:
    dated_alike = all(isinstance(own.index, pd.PeriodIndex) for own in series.values())
    if not dated_alike and not all(
        own.index.equals(series["level"].index) for own in series.values()
    ):
        raise InputError("Give all three series dates, or the same length and labels.")
    data = pd.DataFrame(series)
    require_observations(len(data.dropna()), _FEWEST, "the natural rate")
    # The real rate is first needed two quarters before the sample.
    usable = data.assign(real_rate=data["real_rate"].bfill(limit=LAGS - 1)).dropna().index
    data = data.loc[usable[0] : usable[-1]]
    refuse_above(len(data), 1000, "quarters", "the model is fitted hundreds of times")
    changes = data["level"].diff()
    if not 0.1 < changes.std() < 8 or abs(changes.mean()) < 0.02 * changes.std():
        raise InputError(
            f"level must be 100 times the log of GDP. Its changes have a mean of {changes.mean():.2g} "
            f"and a standard deviation of {changes.std():.2g}."
        )
    for name in ("inflation", "real_rate"):
        if not 0.15 < data[name].std() < 20 or abs(data[name].mean()) > 30:
            raise InputError(
                f"{name} must be a rate in percent a year. It has a mean of {data[name].mean():.2g} and "
                f"a standard deviation of {data[name].std():.2g}."
            )
    doubts = list(index_caution(data["level"], 4))
    if not 0.35 < (ratio := data["real_rate"].std() / data["inflation"].std()) < 3:
        doubts.append(
            f"Caution: real_rate varies {ratio:.2g} times as much as inflation. Are both in percent a year?"
        )
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, stacklevel=3)
    return data
