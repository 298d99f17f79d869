"""The forward-rate regressions. Logs are in percent."""

import pandas as pd

from macrodrift.data.series import filled, lags_of, trimmed
from macrodrift.errors import InputError, suggestion
from macrodrift.methods.breaks.bai_perron import bai_perron
from macrodrift.methods.numerics.least_squares import fit
from macrodrift.methods.statespace.tvp import tvp_regression
from macrodrift.papers.z01.battery import battery, rolling, stacked


def currencies_of(rates: pd.DataFrame) -> list[str]:
    return [name.removesuffix(" spot") for name in rates if name.endswith(" spot")]


def main_currency(rates: pd.DataFrame, wanted: str) -> str:
    """Data on one currency leave no choice."""
    names = currencies_of(rates)
    if wanted not in names and len(names) > 1:
        raise InputError(f"The data have no currency {wanted!r}. {suggestion(wanted, names)}")
    return wanted if wanted in names else names[0]


def regressions(rates: pd.DataFrame, currency: str) -> dict[str, tuple[pd.Series, pd.DataFrame]]:
    """The differences regression and the discount's AR(1), on the months that the currency has."""
    own = 100 * filled(trimmed(rates[[f"{currency} spot", f"{currency} forward"]]))
    spot, discount = own.iloc[:, 0], own.iloc[:, 1] - own.iloc[:, 0]
    lagged = lags_of(discount, 1).set_axis(["slope"], axis=1)
    # The lectures' AR(1) starts a month later than it could.
    return {
        "differences": (spot.diff().iloc[1:], lagged.iloc[1:]),
        "ar1": (discount.iloc[2:], lagged.iloc[2:]),
    }


def tests(
    forward_rates: pd.DataFrame, currency: str, replications: int, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The battery for every currency, the main one first, and its paths."""
    results = {}
    paths = {}
    currency = main_currency(forward_rates, currency)
    for name in dict.fromkeys([currency, *currencies_of(forward_rates)]):
        for case, (y, X) in regressions(forward_rates, name).items():
            robust = ("hc", "hac") if name == currency else ("hac",)
            found, own = battery(y, X, replications, seed, robust)
            ols = fit(y.to_numpy(), X.assign(const=1.0).to_numpy())
            results[f"{name} {case}"] = found.assign(
                slope=ols.coefficients[0], slope_se=ols.std_errors[0]
            )
            if name == currency:
                windows = rolling(y, X, 24, 1, "rolling24"), rolling(y, X, 48, 12, "rolling48")
                paths[case] = pd.concat([own, *windows], axis=1)
    return stacked(results), stacked(paths)


def breaks(
    forward_rates: pd.DataFrame, currency: str, replications: int, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """Section 6.3.1: the tests and the chosen dates of each model of the discount, and its fit."""
    y, X = regressions(forward_rates, main_currency(forward_rates, currency))["ar1"]
    models = {"Mean": (None, None), "AR(1), intercept": (X, ["const"]), "AR(1), both": (X, None)}
    evidence, dates, fits = {}, {}, {"y": y}
    for name, (regressors, breaking) in models.items():
        found = bai_perron(y, regressors, breaking=breaking, replications=replications, seed=seed)
        counts = found.criteria.idxmin().add_prefix("Breaks by ").to_frame("statistic")
        evidence[name] = pd.concat(
            [found.tests.to_frame()[["statistic", "pvalue"]], counts]
        ).reset_index(names="test")
        shown = found.with_breaks(max(len(found.breaks), 1))
        dates[name] = shown.intervals(covariance="hac").astype(str)
        fits[name] = shown.fitted
    return stacked(evidence), stacked(dates), pd.DataFrame(fits)


def drifting_slope(forward_rates: pd.DataFrame, currency: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Section 7.6."""
    found = tvp_regression(
        *regressions(forward_rates, main_currency(forward_rates, currency))["differences"]
    )
    estimates = pd.DataFrame({"value": found.params, "std_error": found.std_errors})
    estimates.loc["loglike", "value"] = found.loglike
    parts = {"smoothed": found.smoothed, "se": found.smoothed_se, "filtered": found.filtered}
    paths = pd.concat([part.add_prefix(f"{name} ") for name, part in parts.items()], axis=1)
    return estimates.reset_index(names="parameter"), paths
