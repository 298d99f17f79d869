"""Section 4 and footnotes 1, 3 and 4: fitting the models to simulated series."""

import itertools
from functools import cache, partial

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.simulation.streams import normal_blocks, normals, share
from macrodrift.methods.trend_cycle.components import state_space
from macrodrift.methods.trend_cycle.specification import Params, Specification, lags
from macrodrift.papers.pw05 import designs
from macrodrift.papers.pw05.designs import BEFORE_BREAK, MNZ, NOBS, UNIT_ROOT
from macrodrift.papers.pw05.simulation_errors import mean_of_medians_error
from macrodrift.replication.arma import arma

_BURN_IN, _AT_ONCE = 100, 100
# Beside the true parameters: starts with a unit MA root, and one with none of either structure.
_OTHER_STARTS = (
    {"ar1": 1.5, "ar2": -0.6, "ma1": -1.3, "ma2": 0.3},
    {"ar1": 1.2, "ar2": -0.3, "ma1": -0.9, "ma2": -0.1},
    {"ar1": 0.0, "ar2": 0.0, "ma1": 0.0, "ma2": 0.0},
)
# The first samples are also searched from many random starts, to see what the few starts miss.
_THOROUGH_SAMPLES, _THOROUGH_STARTS = 0.02, 40
# In footnote 1's designs 160 starts find no higher peak than these do, while 8 miss up to 3%.
_UCUR_STARTS = 40


def _integrated(params: Params, shocks: Floats) -> Floats:
    return arma(shocks, lags(params, "ar"), lags(params, "ma"))[:, _BURN_IN:].cumsum(axis=1)


def _ends(points: Floats, loglikes: Floats, converged: np.ndarray) -> tuple[Floats, np.ndarray]:
    """For each sample, the best of its searches, and whether that has a unit MA root."""
    best = np.where(converged, loglikes, loglikes - 1e6).argmax(axis=1)
    x = points[np.arange(len(points)), best]
    return x, np.abs(1 + x[:, 2:].sum(axis=1)) < UNIT_ROOT


def _ar_sums(points: Floats) -> Floats:
    first, second = (points[:, :2] / np.sqrt(1 + points[:, :2] ** 2)).T
    return first * (1 - second) + second


def pile_up(seed: int, replications: int, shards: int, shard: int) -> pd.DataFrame:
    """One row for each replication of footnotes 3 and 4."""
    own, frames = share(replications, shard, shards), []
    thorough = max(0, int(_THOROUGH_SAMPLES * replications) - own.start)
    for shocks in normal_blocks(seed, "pw05 pile-up", own, _BURN_IN + NOBS, most=500):
        rows = {}
        for name, breaks in (("no_break", ()), ("break", (BEFORE_BREAK,))):
            specification = Specification("bn", NOBS, breaks=breaks)
            columns = specification.columns(_integrated(MNZ["bn"], shocks))
            starts = np.array([specification.point_of(p)[0] for p in (MNZ["bn"], *_OTHER_STARTS)])
            found = specification.search(columns, starts)
            rows[f"{name} converged"] = found[2][:, 0]
            rows[f"{name} nearest"] = _ends(*(part[:, :1] for part in found))[1]
            points, rows[f"{name} best"] = _ends(*found)
            rows[f"{name} ar_sum"] = _ar_sums(points)
            many = np.vstack([starts, specification.starts(_THOROUGH_STARTS, seed)])
            checked = _ends(*specification.search(columns[:thorough], many))[1]
            rows[f"{name} thorough"] = np.append(
                checked, np.full(len(shocks) - len(checked), np.nan)
            )
        frames.append(pd.DataFrame(rows | _footnote4(shocks), dtype=float))
        thorough = max(0, thorough - len(shocks))
    return pd.concat(frames)


def _footnote4(shocks: Floats) -> dict[str, Floats]:
    specification = Specification("bn", NOBS, ma=1)
    columns = specification.columns(_integrated(designs.FOOTNOTE4, shocks))
    found = specification.search(columns, specification.point_of(designs.FOOTNOTE4)[0])
    x, piled = _ends(*found)
    total = np.where(piled, _ar_sums(x), np.nan)
    return {"footnote4 converged": found[2][:, 0], "footnote4 ar_sum": total}


def _broken_trend(params: Params, change: float, shocks: Floats, before: int) -> Floats:
    time = np.arange(1, shocks.shape[1] + 1)
    trend = params["level"] + params["drift"] * time + change * np.maximum(time - before, 0)
    levels = trend + params["sigma"] * arma(shocks, lags(params, "ar"))
    return levels[:, designs.SECTION4_DISCARDED :]


def neglected_break(
    seed: int, draws: int, multiple: int = 1, shards: int = 1, shard: int = 1
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Section 4: the estimates of each converged draw, and the median trend shock at each date.

    Breaks up to the estimated size get a `multiple` of the draws. The claims turn on these.
    A shard takes whole designs, since how many draws one needs is not known in advance.
    """
    estimates, medians = [], []
    for change in designs.CHANGES[shard - 1 :: shards]:
        wanted = draws * (multiple if abs(change) <= abs(designs.BASE_CHANGE) else 1)
        y, fits = _fits_without_break(seed, change, wanted)
        estimates += [
            {"change": change, "draw": draw, "model": model, **params}
            for draw, models in fits.items()
            for model, params in models.items()
        ]
        shocks = {
            model: _trend_shocks(
                model, y, pd.DataFrame([models[model] for models in fits.values()])
            )
            for model in ("uc0", "ucur")
        }
        medians += [
            _median_shocks(paths).assign(change=change, model=model)
            for model, paths in shocks.items()
        ]
    columns = ["change", "model", "t", "median", "error"]
    return pd.DataFrame(estimates), pd.concat(medians)[columns]


def in_order_of_change(
    estimates: pd.DataFrame, shocks: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The shards of `neglected_break`, as one job would have made them."""

    def ordered(table: pd.DataFrame) -> pd.DataFrame:
        design = np.abs(table[["change"]].to_numpy() - designs.CHANGES).argmin(axis=1)
        return table.iloc[design.argsort(kind="stable")]

    return ordered(estimates), ordered(shocks)


def _median_shocks(paths: Floats) -> pd.DataFrame:
    """`error` is that of the mean over the date's side of the break, which starts at t = 3."""
    dates = np.arange(2, designs.SECTION4_NOBS + 1)
    after = dates > designs.SECTION4_NOBS // 2
    errors = [mean_of_medians_error(paths[:, side]) for side in (after, ~after & (dates >= 3))]
    return pd.DataFrame(
        {"t": dates, "median": np.median(paths, axis=0), "error": np.where(after, *errors)}
    )


def _fits_without_break(
    seed: int, change: float, wanted: int
) -> tuple[Floats, dict[int, dict[str, Params]]]:
    """The first draws in which all three models converge: their series, and the estimates by draw."""
    n, skipped = designs.SECTION4_NOBS, designs.SECTION4_DISCARDED
    specifications = [Specification(model, n) for model in MNZ]
    series, fits = [], dict[int, dict[str, Params]]()
    for shocks, first in zip(
        normal_blocks(seed, "pw05 section 4", range(20 * wanted), n + skipped, most=_AT_ONCE),
        itertools.count(0, _AT_ONCE),
    ):
        y = _broken_trend(designs.LEVEL, change, shocks, n // 2 + skipped)
        columns = specifications[0].columns(y)
        found = {s: s.search(columns, s.point_of(MNZ[s.model])[0]) for s in specifications}
        converged = np.all([searches.converged[:, 0] for searches in found.values()], axis=0)
        for row in np.flatnonzero(converged)[: wanted - len(fits)]:
            series.append(y[row])
            fits[first + int(row)] = {
                s.model: s.settle(searches.points[row, 0], columns[row])[0]
                for s, searches in found.items()
            }
        if len(fits) == wanted:
            return np.array(series), fits
    raise InputError(f"Hardly any draw converges with a change in slope of {change}.")


def _trend_shocks(model: str, y: Floats, estimates: pd.DataFrame) -> Floats:
    """The filtered trend's changes less its drift, for each series at its own estimates."""
    changes = []
    for first in range(0, len(y), _AT_ONCE):
        rows = slice(first, first + _AT_ONCE)
        params = {name: values.to_numpy()[rows] for name, values in estimates.items()}
        system, views = state_space(Specification(model, y.shape[1]), params)
        rest = y[rows] - np.outer(params["drift"], np.arange(1, y.shape[1] + 1))
        changes.append(np.diff(rest - system.filter(rest).filtered(views[..., :1, :]).mean[..., 0]))
    return np.concatenate(changes)


def _correlations(seed: int, draws: range, phi1: float, phi2: float) -> list[float]:
    specification = Specification("ucur", NOBS, breaks=(BEFORE_BREAK,))
    skipped = designs.SECTION4_DISCARDED
    shocks = normals(seed, "pw05 footnote 1", draws, NOBS + skipped)
    params = designs.LEVEL | {"ar1": phi1, "ar2": phi2}
    y = _broken_trend(params, designs.BASE_CHANGE, shocks, BEFORE_BREAK + skipped)
    columns = specification.columns(y)
    points, loglikes, _ = specification.search(columns, specification.starts(_UCUR_STARTS, seed))
    return [
        specification.settle(x[best], own)[0]["correlation"]
        for x, best, own in zip(points, loglikes.argmax(axis=1), columns, strict=True)
    ]


def perfect_correlation(seed: int, draws: int, shards: int = 1, shard: int = 1) -> pd.DataFrame:
    """Footnote 1: UCUR with a break, fitted to series whose trend has no shocks.

    The drift's change is estimated by GLS, so its true size leaves the likelihood of the other
    parameters as it is. Designs that differ only in that size share their fits.
    """
    correlations = cache(partial(_correlations, seed, share(draws, shard, shards)))
    rows = [
        (change, phi1, phi2, correlation)
        for change, phi1, phi2 in designs.FOOTNOTE1
        for correlation in correlations(phi1, phi2)
    ]
    return pd.DataFrame(rows, columns=["change", "ar1", "ar2", "correlation"])


def in_order_of_design(correlations: pd.DataFrame) -> pd.DataFrame:
    """The shards of `perfect_correlation`, as one job would have made them."""
    by_design = correlations.astype(float).groupby(["change", "ar1", "ar2"], sort=False)
    return pd.concat(rows for _, rows in by_design)
