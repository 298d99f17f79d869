"""`compare_forecasts`: would allowing for drift have forecast better?"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import stdtr

from macrodrift.errors import InputError, suggestion
from macrodrift.methods.comparison.forecasters import STANDARD
from macrodrift.methods.inputs.dates import within
from macrodrift.methods.inputs.options import refuse_above, require_observations, whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, counted, dated, joined

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FEWEST_PAST, _FEWEST_TESTED = 30, 10


@dataclass(frozen=True, eq=False, repr=False)
class ForecastComparison(Result):
    """Forecasts that used the past alone, and how well each model did. The first is the benchmark.

    Attributes
    ----------
    table
        A row for each model, on the `count` dates that it shares with the benchmark: its root mean
        squared error `rmse`, that `relative` to the benchmark's, the `coverage` of its 95%
        intervals, and a `test` against the benchmark with its `statistic` and `pvalue`. A positive
        statistic favours the model.
    forecasts
        A column for each model, dated by the period that is forecast. NaN where it could give none.
    actual
        What happened.
    steps
        How many periods ahead.
    """

    table: pd.DataFrame
    forecasts: pd.DataFrame
    actual: pd.Series
    steps: int
    _headline = ("steps",)

    @property
    def errors(self) -> pd.DataFrame:
        """What happened less each forecast."""
        return self.forecasts.rsub(self.actual, axis=0)

    def _parts(self) -> tuple[Part, ...]:
        table, dates, squares = self.table, self.actual.index, self.errors.iloc[:, 0] ** 2
        wins = (table["pvalue"] < 0.05) & (table["statistic"] > 0) & (table["relative"] < 1)
        names = joined(list(map(str, table.index[wins]))) if wins.any() else "no model"
        lines = [
            f"Forecasts {counted(self.steps, 'step')} ahead, for {dated(dates[0])} to {dated(dates[-1])}.",
            f"At the 5% level for each pair, {names} beat the benchmark, {table.index[0]}."
            if table["pvalue"].count()
            else f"No test was possible. It needs two models that differ, and {_FEWEST_TESTED} forecasts "
            "or twice as many as there are steps.",
        ]
        worst = squares.nlargest(3)
        if worst.sum() > 0.5 * squares.sum() and squares.count() > 20:
            lines.append(
                f"Caution: {joined(list(map(dated, worst.index.sort_values())))} make up "
                f"{worst.sum() / squares.sum():.0%} of the benchmark's squared errors, so they decide "
                "the comparison."
            )
        if table["count"].min() < self.actual.count():
            lines.append("Some models gave no forecast at some dates: see `count`.")
        return *lines, table.drop(columns="statistic")

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the cumulated squared errors of the benchmark less those of each model.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes. A line rises while its model does better.
        """
        from macrodrift.methods.drawing.style import canvas, line, zero_line

        squares = self.errors**2
        with canvas(ax=ax) as (figure, [panel]):
            for name in squares.columns[1:]:
                line(panel, (squares.iloc[:, 0] - squares[name]).cumsum(), str(name))
            zero_line(panel)
            panel.set_ylabel(f"Squared errors saved against {squares.columns[0]}")
        return figure


def compare_forecasts(
    y: Data,
    X: Data = None,
    *,
    start: Any,
    steps: int = 1,
    models: Sequence[str] | Mapping[str, Callable[..., Any]] | None = None,
) -> ForecastComparison:
    """Forecast each date from the data before it, with several models, and compare their errors.

    Every model is fitted again at each date, with its cleaning and tuning, so later data cannot
    alter an earlier forecast.

    Parameters
    ----------
    y
        The series. Missing values are allowed.
    X
        Further predictors. A forecast uses their values `steps` periods before its target.
    start
        The first date to forecast: a label of y, a year, or a count from 1 for an array.
    steps
        How many periods ahead.
    models
        By default five. "autoregression", the benchmark, has four lags (one in annual data) and all
        past data. "rolling" has the last ten years, "adaptive" is adaptive least squares, and
        "drifting_mean" is the forecast of `diagnose`. "no_change" repeats the last value.

        A list picks some of these, with the benchmark first. A dict adds your own functions to
        them. Each is called as `function(past, steps)`, with `X=` the past predictors if there are
        any. It returns a number, the path up to it, or a table like that of `forecast()`.

    Returns
    -------
    ForecastComparison
        Its `table` of errors and tests, and the `forecasts`.

    Notes
    -----
    "adaptive" has "autoregression" as a special case, so that pair gets Clark and West's one-sided
    test. It asks whether the drift is there, and can reject even if the errors are larger. Other pairs
    get Diebold and Mariano's two-sided test, with Harvey, Leybourne and Newbold's correction.

    References
    ----------
    Clark and West (2007), Journal of Econometrics 138; Harvey, Leybourne and Newbold (1997),
    International Journal of Forecasting 13.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> md.compare_forecasts(growth, start="2002", models=["autoregression", "rolling"]).forecasts.shape
    (12, 2)
    """
    model = regression(y, X, allow_missing=True)
    series, steps = pd.Series(model.y, model.index), whole_number("steps", steps, least=1)
    first, chosen = int(within(model.index, start, "start")[0]), _chosen(models)
    before = series.iloc[: max(first + 1 - steps, 0)].count()
    require_observations(before, _FEWEST_PAST, "the first forecast, made before `start`,")
    refuse_above(
        (len(series) - first) * len(series), 5e6, "forecasts times observations", "each is fitted"
    )
    predictors = model.frame(model.X).iloc[:, 1:]
    lagged = predictors.shift(steps).to_numpy()

    def forecast(name: str, target: int) -> Any:
        past = series.iloc[: target + 1 - steps].copy()
        if chosen[name] is not STANDARD.get(name):
            given = {} if X is None else {"X": predictors.iloc[: len(past)].copy()}
            return _understood(name, chosen[name](past, steps, **given), steps)
        try:
            return chosen[name](past, steps, lagged[: target + 1])
        except InputError:
            return np.full(3, np.nan)

    actual = series.iloc[first:]
    found = {
        name: np.array([forecast(name, t) for t in range(first, len(series))]) for name in chosen
    }
    benchmark = next(iter(found))
    rows = {
        name: _scores(actual.to_numpy(), own, found[benchmark][:, 0], steps, (benchmark, name))
        for name, own in found.items()
    }
    means = pd.DataFrame({name: own[:, 0] for name, own in found.items()}, actual.index)
    return ForecastComparison(pd.DataFrame.from_dict(rows, "index"), means, actual, steps)


def _chosen(models: Any) -> dict[str, Callable[..., Any]]:
    if models is None or isinstance(models, Mapping):
        for name in (name for name, own in (models or {}).items() if not callable(own)):
            raise InputError(f"The model {name!r} must be a function of the past and the steps.")
        return STANDARD | dict(models or {})
    names = [models] if isinstance(models, str) else list(models)
    for name in (
        name for name in names or [""] if not isinstance(name, str) or name not in STANDARD
    ):
        hint = suggestion(str(name), STANDARD)
        raise InputError(f"There is no model {name!r}. {hint} Give your own in a dict, by name.")
    return {name: STANDARD[name] for name in names}


def _understood(name: str, answer: Any, steps: int) -> Floats:
    """A path that is longer than `steps` is read at that step."""
    try:
        if isinstance(answer, pd.DataFrame):
            last = answer.iloc[:steps].iloc[-1]
            return np.array([last["mean"], last.get("lower"), last.get("upper")], float)
        return np.array([float(np.ravel(answer)[:steps][-1]), np.nan, np.nan])
    except (KeyError, IndexError, TypeError, ValueError):
        raise InputError(
            f"The model {name!r} must return a number, a path or a table with a column `mean`."
        ) from None


def _scores(
    actual: Floats, own: Floats, benchmark: Floats, steps: int, pair: tuple[str, str]
) -> dict[str, Any]:
    shared = np.isfinite(actual + own[:, 0] + benchmark)
    (mean, lower, upper), actual = own[shared].T, actual[shared]
    ours, theirs = pd.Series(actual - mean), pd.Series(actual - benchmark[shared])
    inside = pd.Series((lower <= actual) & (actual <= upper))[np.isfinite(lower + upper)]
    rmse, nested = np.sqrt((ours**2).mean()), pair == ("autoregression", "adaptive")
    gains = theirs**2 - ours**2 + ((ours - theirs) ** 2 if nested else 0.0)
    statistic = (
        equal_accuracy(gains.to_numpy(), steps)
        if (ours - theirs).abs().max() > 1e-9 * rmse
        else np.nan
    )
    return {
        "count": len(ours),
        "rmse": rmse,
        "relative": rmse / np.sqrt((theirs**2).mean()),
        "coverage": inside.mean(),
        "test": "" if np.isnan(statistic) else "Clark–West" if nested else "Diebold–Mariano",
        "statistic": statistic,
        "pvalue": stdtr(len(ours) - 1, -statistic)
        if nested
        else 2 * stdtr(len(ours) - 1, -abs(statistic)),
    }


def equal_accuracy(gains: Floats, steps: int) -> float:
    """The t-ratio of the mean gain. Errors of forecasts that overlap are correlated to steps − 1."""
    n, centred = len(gains), gains - gains.mean()
    if n < max(_FEWEST_TESTED, 2 * steps):
        return np.nan
    products = np.array([centred[lag:] @ centred[: n - lag] for lag in range(steps)]) / n
    variance = 2 * products.sum() - products[0]
    if variance <= 0:
        # Bartlett's weights cannot give a negative one.
        variance = 2 * products @ (1 - np.arange(steps) / steps) - products[0]
    correction = (n + 1 - 2 * steps + steps * (steps - 1) / n) / n
    return float(gains.mean() * np.sqrt(correction * n / variance))
