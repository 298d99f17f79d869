"""`survey`: `diagnose` on every column of a table, with control of false discoveries."""

import sys
import time
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError, suggestion
from macrodrift.methods.diagnosis.constancy import tail_pvalue
from macrodrift.methods.diagnosis.diagnose import diagnose, diagnosed
from macrodrift.methods.diagnosis.path import with_interval
from macrodrift.methods.diagnosis.result import Diagnosis
from macrodrift.methods.inputs.dates import as_dates, check_dates
from macrodrift.methods.inputs.formula import Variables
from macrodrift.methods.inputs.options import between, refuse_above, whole_number
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, dated, joined

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLUMNS = (
    *("first", "last", "nobs", "tested", "pvalue", "qvalue", "changed", "kind", "temporary"),
    *("breaks", "variance_pvalue", "variance_breaks", "now", "now low", "now high"),
    *("level_pvalue", "problem"),
)
_MOST_SERIES, _MOST_VALUES = 5000, 2_000_000
# Below this many series, starting other processes takes longer than it saves.
_WORTH_SHARING = 24


@dataclass(frozen=True, eq=False, repr=False)
class Survey(Result):
    """Which of many series changed, and when. `survey[name]` is one series' whole diagnosis.

    Attributes
    ----------
    table
        A row for each series. `changed` is whether its `qvalue`, the p-value adjusted for false
        discoveries, is below `level`, and `temporary` whether short episodes made all of that change.
        `now` is the mean at its last date, with a 95% band. If
        `tested` is "changes", the series is near a unit root and the row describes its changes;
        `level_pvalue` is then the test of the series itself. If that test is the one that finds a
        change, the row describes the series. `pvalue` allows for making both. `problem`
        says why a row is empty.
    paths
        The mean of what was tested, through time, with a column for each series.
    data
        The series.
    level
        The share of false discoveries that is allowed.
    """

    table: pd.DataFrame
    paths: pd.DataFrame
    data: pd.DataFrame
    level: float
    _seed: int

    def __getitem__(self, name: Any) -> Diagnosis:
        if name not in self.data:
            hint = suggestion(str(name), map(str, self.data))
            raise InputError(f"The survey has no series {name!r}. {hint}")
        return diagnose(self.tested(name), level=self.level, seed=self._seed)

    def __repr__(self) -> str:
        return f"<Survey: {self.table['changed'].sum()} of {len(self.table)} series changed>"

    def tested(self, name: Any) -> pd.Series:
        """What a row describes: the series over its own span, or its changes.

        Parameters
        ----------
        name
            Its column.
        """
        series = _own_span(self.data[name])
        return _own_span(series.diff()) if self.table.loc[name, "tested"] == "changes" else series

    @property
    def common_dates(self) -> pd.DataFrame:
        """For each year, how many `series` have data, and how many of them have a break in their
        `mean` or their `volatility`. Data without dates are counted by observation."""
        dates = as_dates(self.data.index)
        years = pd.Series(getattr(dates, "year", dates), self.data.index)
        used = self.table[self.table["problem"] == ""]
        found = pd.DataFrame(
            {"series": self.data[used.index].notna().groupby(years).any().sum(axis=1)}
        )
        for name, column in (("mean", "breaks"), ("volatility", "variance_breaks")):
            each = [year for breaks in used[column] for year in set(years.loc[breaks])]
            found[name] = (
                pd.Series(each, dtype=object).value_counts().reindex(found.index, fill_value=0)
            )
        return found.rename_axis("year")

    def _sentences(self) -> list[str]:
        table, dates = self.table[self.table["problem"] == ""], self.common_dates
        lines = [
            f"Of {len(table):,} series, {table['changed'].sum():,} changed in mean and "
            f"{table['variance_breaks'].map(bool).sum():,} in volatility. Up to {self.level:.0%} of "
            "either count are expected to be false discoveries."
        ]
        if count := table["temporary"].sum():
            lines.append(f"In {count:,} series the change in mean was only a short episode.")
        for name in ("mean", "volatility"):
            busiest = dates[name][dates[name] > 1].nlargest(3)
            if len(busiest):
                years = joined([f"{dated(year)} ({n} series)" for year, n in busiest.items()])
                lines.append(f"Breaks in {name} are most common in {years}.")
        if count := (table["tested"] == "changes").sum():
            lines.append(
                f"For {count:,} series near a unit root, the verdict and the mean are those of their "
                "changes. A shift in the level of such a series is easily missed."
            )
        if len(table) < len(self.table):
            names = joined(list(map(str, self.table.index.difference(table.index, sort=False))))
            lines.append(f"These could not be tested, and `problem` says why: {names}.")
        return lines

    def _parts(self) -> tuple[Part, ...]:
        changed = self.table[self.table["changed"]].sort_values("pvalue")
        shown = changed[["kind", "pvalue", "now"]].head(10)
        return *self._sentences(), *(["The clearest changes:", shown] if len(shown) else [])

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the share of series with a break in each year: in mean, and below it in volatility.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.charts import breaks_by_year

        return breaks_by_year(self.common_dates, ax)


def survey(
    frame: pd.DataFrame, *, level: float = 0.05, seed: int = 0, cores: int | None = None
) -> Survey:
    """Test every column for a change in its mean, allowing for the number of tests.

    Among a hundred stable series, five fail a 5% test. Here `level` limits instead the expected
    share of false ones among the series that are reported as changed (Benjamini and Hochberg).

    Parameters
    ----------
    frame
        The series, in columns: at most 5,000. They may start and end on different dates. One that
        cannot be tested gets its reason in the table, and stops nothing.
    level
        The share of false discoveries that is allowed.
    seed
        Of the bootstrap.
    cores
        How many to use; by default all. The answer does not depend on it.

    Returns
    -------
    Survey
        Its `table`, and the `common_dates` at which changes cluster.

    Notes
    -----
    The test is that of `diagnose`. Its smallest p-values come from a curve fitted to the bootstrap's
    tail, so they can be finer than those of `survey[name]`, and differ by simulation error.

    Examples
    --------
    >>> gdp = md.datasets.load("europe").filter(like="gdp")
    >>> list(md.survey(100 * np.log(gdp).diff()).table.index)
    ['france_gdp', 'germany_gdp', 'italy_gdp']
    """
    from joblib import Parallel, cpu_count, delayed

    if not isinstance(frame, pd.DataFrame) or not frame.shape[1]:
        raise InputError("survey takes a DataFrame with a column for each series.")
    if frame.columns.has_duplicates:
        raise InputError(f"Two series are called {frame.columns[frame.columns.duplicated()][0]!r}.")
    refuse_above(frame.shape[1], _MOST_SERIES, "series", "each takes a fraction of a second")
    refuse_above(frame.size, _MOST_VALUES, "values", "a path is kept for every series")
    check_dates(frame.index, "the frame")
    level, seed = between("level", level, 0.001, 0.5), whole_number("seed", seed)
    cores = cpu_count() if cores is None else whole_number("cores", cores, least=1)
    workers = Parallel(cores if frame.shape[1] >= _WORTH_SHARING else 1, return_as="generator")
    found, started = [], time.monotonic()
    for row in workers(delayed(surveyed)(column, level, seed) for _, column in frame.items()):
        found.append(row)
        if time.monotonic() - started > 2 and (sys.stderr.isatty() or "ipykernel" in sys.modules):
            end = "\n" if len(found) == frame.shape[1] else ""
            print(f"\rSurveyed {len(found)} of {frame.shape[1]} series", end=end, file=sys.stderr)
    rows, paths = zip(*found, strict=True)
    table = with_discoveries(pd.DataFrame(list(rows), frame.columns), level)
    for name, problem in frame.attrs.get("problems", {}).items():
        if name in frame and table.loc[name, "problem"]:
            table.loc[name, "problem"] = problem
    return Survey(
        table, pd.DataFrame(dict(zip(frame, paths, strict=True)), frame.index), frame, level, seed
    )


def _own_span(series: pd.Series) -> pd.Series:
    seen = np.flatnonzero(series.notna())
    return series.iloc[seen[0] : seen[-1] + 1] if seen.size else series.iloc[:0]


def surveyed(series: pd.Series, level: float, seed: int) -> tuple[dict[str, Any], pd.Series]:
    """One series' row, as if it were the only one, and its path."""
    y = _own_span(series)
    row: dict[str, Any] = {"nobs": y.count(), "breaks": [], "variance_breaks": [], "problem": ""}
    row |= {"first": y.index[0], "last": y.index[-1]} if len(y) else {}
    try:
        with warnings.catch_warnings(action="ignore"):
            found = diagnosed(Variables(y, None, True), level, seed, tail_pvalue)
            row |= {"tested": "level", "level_pvalue": found.pvalue}
            pvalue = found.pvalue
            if found.near_unit_root:
                row["tested"], moves = "changes", Variables(y.diff().iloc[1:], None, True)
                itself, found = found, diagnosed(moves, level, seed, tail_pvalue)
                # A step in the level is one outlier among the changes, so both tests count. A trend
                # is no news, and fails the first test as a matter of course.
                pvalue = found.pvalue
                if not itself._trending:
                    pvalue = min(2 * itself.pvalue, 2 * pvalue, 1.0)
                    if itself.pvalue < min(found.pvalue, level):
                        row["tested"], found = "level", itself
            row |= {key: getattr(found, key) for key in _COLUMNS if hasattr(Diagnosis, key)}
            [[now]] = with_interval(found._path.at(found._path.seen[-1:]), 0.95)
            row |= dict(zip(("now", "now low", "now high"), now, strict=True))
            in_episodes = {
                count for spell in found._path.episodes(found._counts) for count in spell
            }
            row["temporary"] = found.kind != "drift" and in_episodes == set(found._counts)
            if found._from_turbulence:
                row |= {"temporary": True, "breaks": []}
            return row | {"pvalue": pvalue}, pd.Series(found._path.mean(), found.cleaned.index)
    except (InputError, np.linalg.LinAlgError) as error:
        whose = "In its changes, " if "tested" in row else ""
        return row | {"problem": f"{whose}{error}"}, pd.Series(np.nan, y.index)


def with_discoveries(rows: pd.DataFrame, level: float) -> pd.DataFrame:
    """Benjamini and Hochberg's rule, for the means and then for the volatilities."""
    table = rows.reindex(columns=list(_COLUMNS))
    table["qvalue"] = _qvalues(table["pvalue"])
    table["changed"] = table["qvalue"] < level
    table["temporary"] = table["changed"] & table["temporary"].eq(True)
    table["kind"] = table["kind"].astype(object).where(table["changed"], "stable")
    table["kind"] = table["kind"].mask(table["problem"] != "", "")
    moved = {
        "breaks": table["changed"],
        "variance_breaks": _qvalues(table["variance_pvalue"]) < level,
    }
    for column, kept in moved.items():
        table[column] = [own if keep else [] for own, keep in zip(table[column], kept, strict=True)]
    return (
        table.fillna({"tested": ""}) if table["tested"].notna().any() else table.assign(tested="")
    )


def _qvalues(pvalues: pd.Series) -> pd.Series:
    falling = pvalues.dropna().sort_values(ascending=False)
    return (falling * len(falling) / np.arange(len(falling), 0, -1)).cummin().reindex(pvalues.index)
