"""`monitor`: a test for change that stays valid however often it is repeated on new data."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from macrodrift.errors import InputError
from macrodrift.methods.diagnosis.cleaning import clean
from macrodrift.methods.diagnosis.constancy import Noise
from macrodrift.methods.diagnosis.diagnose import diagnose, without_constant
from macrodrift.methods.inputs.dates import label_of, within
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import (
    between,
    one_of,
    refuse_above,
    require_observations,
    whole_number,
)
from macrodrift.methods.inputs.regression import Regression, regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.autoregression import (
    autoregression,
    filtered,
    simulated,
    stationary,
)
from macrodrift.methods.numerics.least_squares import fit, solve_moments, times
from macrodrift.methods.numerics.null_distributions import bisect
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, counted, dated
from macrodrift.methods.simulation.streams import stream

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A shock counts for at most this many standard deviations of those in the history.
_CLIP = 2.5
# The latest stretches that are compared with the history. One observation can add at most 1 to a
# detector's square, so a few outliers cannot raise an alarm.
_WINDOWS = np.unique(np.rint(12 * 1.5 ** np.arange(16)).astype(int))
# The boundary is simulated over twice the history's length. This share of the false alarms falls there.
_EARLY_SHARE = 0.7
_FEWEST, _SMALLEST_LEVEL = 30, 0.005


@dataclass(frozen=True, eq=False, repr=False)
class Monitor(Result):
    """Whether the data since a date have left the relation that held before it.

    Attributes
    ----------
    alarm
        The first date at which the detector crossed its boundary, or None. The change itself came
        earlier.
    path
        The `detector` and its `boundary` at each date after the history.
    since
        The history's last date.
    level
        The chance of any false alarm, however long the monitoring goes on.
    method
        "robust" or "ols-cusum".
    """

    alarm: Any
    path: pd.DataFrame
    since: Any
    level: float
    method: str
    _history: Regression
    _headline = ("alarm", "since")

    def _finding(self) -> str:
        count, since = int(self.path["detector"].count()), dated(self.since)
        if self.alarm is None:
            return f"The {counted(count, 'observation')} after {since} raised no alarm."
        return (
            f"The data after {since} have left the earlier pattern. The alarm came at "
            f"{dated(self.alarm)}, and the change came before that."
        )

    def _parts(self) -> tuple[Part, ...]:
        history = self._history
        lines = [self._finding(), f"The chance of ever raising a false alarm is {self.level:.0%}."]
        if self.alarm is None and self.method == "robust":
            lines[0] += " Even a large change needs about ten observations to raise one."
        if self.method == "ols-cusum":
            lines[1] += " That needs independent errors with one variance."
        if history.observed.sum() >= _FEWEST + 6 * len(history.names):
            found = diagnose(pd.Series(history.y, history.index), history.X)
            if found.near_unit_root:
                lines.append("Caution: the history is close to a unit root. Monitor its changes.")
            elif found.changed:
                lines.append("Caution: the history itself changed. Start it later, after that.")
        return tuple(lines)

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the detector and its boundary.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.style import canvas, line

        with canvas(ax=ax) as (figure, [panel]):
            line(panel, self.path["detector"], "Distance from the history")
            line(panel, self.path["boundary"], f"Boundary for an alarm, {self.level:.0%} level")
            if self.alarm is not None:
                at = self.path.loc[[self.alarm], "detector"]
                line(panel, at, f"Alarm, {dated(self.alarm)}", marker="o", color="black", ls="none")
            panel.set(ylabel="Detector", ylim=(0, None))
        return figure


def monitor(
    y: Data,
    X: Data = None,
    *,
    since: Any,
    level: float = 0.05,
    method: str = "robust",
    seed: int = 0,
    data: pd.DataFrame | None = None,
) -> Monitor:
    """Watch new data for a change in the mean of y, or in its regression on X and a constant.

    An ordinary test that is repeated every quarter rejects sooner or later. This one fits the
    history once, and its chance of ever raising a false alarm is `level`. Adding data never moves
    an earlier alarm.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, all of whose coefficients may change.
    since
        The last observation of the history: a label of y, a year, or a count from 1 for an array.
    level
        The chance of any false alarm, from 0.005 to 0.5.
    method
        "robust" allows for autocorrelation, seasonal means, changing volatility and outliers.
        "ols-cusum" is Chu, Stinchcombe and White's, for independent errors with one variance.
    seed
        Of the simulation that sets the robust boundary.
    data
        The variables of a formula.

    Returns
    -------
    Monitor
        The date of the `alarm`, if any, and the detector's `path`.

    Notes
    -----
    The history must be stable, and the summary warns if it is not. Missing values are passed over.

    References
    ----------
    Chu, Stinchcombe and White (1996), Econometrica 64. The manual's page on monitoring has the robust
    method, and its measured false alarms and power.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp")).diff()
    >>> md.monitor(growth["2010":], since="2018Q4").alarm is None
    True
    """
    one_of("method", method, ("robust", "ols-cusum"))
    if between("level", level, 0.0, 0.5) < _SMALLEST_LEVEL:
        raise InputError(f"level must be at least {_SMALLEST_LEVEL}, not {level!r}.")
    seed = whole_number("seed", seed)
    given = variables(y, X, data)
    model = regression(given.y, without_constant(given.X), given.constant, allow_missing=True)
    count, k = int(within(model.index, since, "since")[-1]) + 1, len(model.names)
    refuse_above(
        model.X.size * k, 100_000, "observations times squared coefficients", "each is simulated"
    )
    history = replace(model, y=model.y[:count], X=model.X[:count], index=model.index[:count])
    need = _FEWEST + 6 * (k - 1) if method == "robust" else k + 2
    require_observations(history.observed.sum(), need, "the history up to `since`")
    try:
        regression(history.y, history.frame(history.X), False, allow_missing=True)
    except InputError as error:
        raise InputError(f"In the history up to {since}: {error}") from None
    if method == "robust" and not given.constant:
        raise InputError("The robust method always has a constant. Leave it in the formula.")
    path = pd.DataFrame(np.nan, model.index[count:], ["detector", "boundary"])
    if model.observed[count:].any():
        watch = _robust if method == "robust" else _cusum
        path.loc[model.observed[count:]] = np.column_stack(watch(model, history, level, seed))
    crossed = np.flatnonzero(path["detector"] > path["boundary"])
    alarm = label_of(path.index, crossed[0] + 1) if crossed.size else None
    return Monitor(alarm, path, label_of(model.index, count), level, method, history)


def _cusum(model: Regression, history: Regression, level: float, _: int) -> tuple[Floats, Floats]:
    y, X, n = model.y[model.observed], model.X[model.observed], history.observed.sum()
    past = fit(y[:n], X[:n])
    sums = (y - X @ past.some_solution).cumsum()[n:] / np.sqrt(n * past.ssr / (n - X.shape[1]))
    a = bisect(lambda a: 2 * (ndtr(-a) + a * np.exp(-a * a / 2) / np.sqrt(2 * np.pi)) < level)
    u = np.arange(n + 1, len(y) + 1) / n
    return abs(sums), np.sqrt(u * (u - 1) * (a * a + np.log(u / (u - 1))))


def _robust(
    model: Regression, history: Regression, level: float, seed: int
) -> tuple[Floats, Floats]:
    cleaned, later = clean(history), model.observed[len(history.y) :]
    seasons = np.append(cleaned.seasonal_means, cleaned.later_seasonal_means(len(later)))
    kept, n, sample = np.append(cleaned.kept, later), cleaned.kept.sum(), cleaned.sample
    y, X = (model.y - seasons)[kept], model.X[kept]
    # In this basis the history's regressors are uncorrelated, and of size one.
    X = X @ np.linalg.pinv(np.linalg.qr(X[:n], mode="r")) * np.sqrt(n)
    y = (y - y[:n].mean()) / y[:n].std()

    def widening(count: int) -> Floats:
        """It makes late false alarms ever rarer, so that their chances have a finite sum."""
        return 4 * np.log1p(np.arange(1, count + 1) / n)

    generator, order = stream(seed, "monitor"), max(sample.order, 1)
    noise = Noise.fitted(replace(sample, longest_lag=order), sample.residuals, generator)
    peaks = []
    for _ in range(int(max(1000, 50 / level)) // 50):
        shocks = generator.choice(noise.shocks, (50, 3 * n + 50))
        errors = simulated(shocks, noise.ar)[:, 50:]
        squares = _squared_detector(errors, np.tile(X[:n], (3, 1)), n, order)
        peaks.append((squares - widening(2 * n)).max(axis=1))
    height = np.quantile(peaks, 1 - _EARLY_SHARE * level)
    [squares] = _squared_detector(y[None], X, n, order)
    return np.sqrt(squares), np.sqrt(height + widening(len(squares)))


def _squared_detector(y: Floats, X: Floats, n: int, order: int) -> Floats:
    """For each row of y and each date after the first n: the largest squared t-ratio of a recent
    sum of scores. Its variance is the scores' own, plus what the history's estimates add."""
    ar = autoregression(y[:, :n] - y[:, :n] @ X[:n] @ X[:n].T / n, order)[0]
    ar, n = stationary(ar, 0.97), n - order
    y, X = filtered(y, ar), filtered(X.T, ar[:, None]).mT
    weights = np.ones((len(y), n, 1))
    for _ in range(4):
        weighted = (X[:, :n] * weights).mT
        errors = y - times(X, solve_moments(weighted @ X[:, :n], times(weighted, y[:, :n])))
        limit = _CLIP * errors[:, :n].std(axis=1, keepdims=True)
        weights = (limit / np.maximum(abs(errors[:, :n]), limit))[..., None]
    scores = X * errors.clip(-limit, limit)[..., None]
    slopes = X[..., None] * (X * (abs(errors) < limit)[..., None])[..., None, :]
    spread = np.linalg.qr(scores[:, :n], mode="r") @ np.linalg.pinv(slopes[:, :n].sum(axis=1))
    parts = (
        scores,
        scores**2,
        (slopes.reshape(len(y), -1, X.shape[2]) @ spread.mT).reshape(slopes.shape),
    )
    totals = [np.insert(part[:, n:].cumsum(axis=1), 0, 0.0, axis=1) for part in parts]
    ends, found = np.arange(1, y.shape[1] - n + 1), []
    for window in _WINDOWS[1.5 * len(ends) + _WINDOWS[0] > _WINDOWS]:
        sums, own, inherited = (
            total[:, 1:] - total[:, (ends - window).clip(0)] for total in totals
        )
        found.append((sums**2 / (own + np.vecdot(inherited, inherited) + 1e-300)).max(axis=-1))
    return np.max(found, axis=0)
