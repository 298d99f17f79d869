"""Section 5: the mixture model, and the grid smoother for the slope of its filtered trend."""

from typing import Any

import pandas as pd

from macrodrift.methods.simulation.streams import share
from macrodrift.methods.trend_cycle.decompose import checked_series
from macrodrift.methods.trend_cycle.grid_smoother import slope_smoother
from macrodrift.methods.trend_cycle.mixture import fit_mixture, search_mixture
from macrodrift.papers.pw05.designs import CALM_LIMIT, CALM_SHARE, HELD_SHARE
from macrodrift.papers.pw05.results import components, log_level, optima, parameters
from macrodrift.papers.pw05.searches import as_table, from_table
from macrodrift.papers.pw05.slope import collapsed_fit, collapsed_loglike, on_the_grid


def mixture_searches(
    us_gdp: pd.DataFrame,
    initial_slope: float,
    starts: int,
    seed: int,
    shards: int,
    shard: int,
    **span: Any,
) -> pd.DataFrame:
    y, own = checked_series(log_level(us_gdp, **span), "mixture"), share(starts, shard, shards)
    return as_table("Mixture", search_mixture(y, own, seed, initial_slope, CALM_LIMIT))


def mixture(
    us_gdp: pd.DataFrame,
    initial_slope: float,
    starts: int,
    seed: int,
    mixture_searches: pd.DataFrame | None = None,
    **span: Any,
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    y = checked_series(log_level(us_gdp, **span), "mixture")
    searches = from_table("Mixture", mixture_searches)
    fit = fit_mixture(y, starts, seed, initial_slope, CALM_LIMIT, searches)
    parts = components(y, {"Mixture": fit})
    parts["Mixture slope"] = fit.filtered["slope"]
    parts["Mixture smoothed slope"] = fit.smoothed["slope"]
    parts["Mixture volatile"] = fit.filtered["volatile"]
    return parameters({"Mixture": fit}), parts, optima({"Mixture": fit})


def mixture_to_2004(
    us_gdp_2004: pd.DataFrame, **settings: Any
) -> tuple[pd.DataFrame, pd.DataFrame]:
    return mixture(us_gdp_2004, end="2004Q2", **settings)[:2]


def slope(mixture_components: pd.DataFrame, seed: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """By the paper's route, by the same with α_1 held, and by the likelihood on the grid."""
    trend, first = _filtered_trend(mixture_components)
    exact = slope_smoother(
        trend, starts=3, seed=seed, least_share=CALM_SHARE, calm_limit=CALM_LIMIT
    )
    fits = {
        "collapsed": collapsed_fit(trend, first),
        "held": collapsed_fit(trend, first, HELD_SHARE),
        "exact": exact.params,
    }
    return _smoothed(trend, first, fits)


def slope_to_2004(mixture_components_2004: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    trend, first = _filtered_trend(mixture_components_2004)
    return _smoothed(trend, first, {"collapsed": collapsed_fit(trend, first)})


def _filtered_trend(parts: pd.DataFrame) -> tuple[pd.Series, float]:
    """And the slope at which the first step started."""
    return parts["Mixture trend"].where(parts["y"].notna()), parts["Mixture slope"].dropna().iloc[0]


def _smoothed(
    trend: pd.Series, first: float, fits: dict[str, pd.Series]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The estimates with both log-likelihoods; the paper's route's bands, and every median."""
    rows, quantiles = [], {}
    for name, params in fits.items():
        loglike, quantiles[name] = on_the_grid(trend, params)
        collapsed = collapsed_loglike(trend, params, first)
        rows.append({"model": name, **params, "loglike": loglike, "collapsed_loglike": collapsed})
    medians = {name: found[0.5] for name, found in quantiles.items()}
    return pd.DataFrame(rows), quantiles["collapsed"].add_prefix("quantile ").assign(**medians)
