"""`output_gap`: how far output is from its trend, with a band and with no tuning."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.diagnosis import seasons
from macrodrift.methods.diagnosis.outliers import winsorized
from macrodrift.methods.gap.models import Models
from macrodrift.methods.inputs.dates import periods_in_a_year
from macrodrift.methods.inputs.options import one_of, refuse_above, require_observations
from macrodrift.methods.inputs.regression import index_caution, regression
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.results.bands import band_frame
from macrodrift.methods.results.base import Result
from macrodrift.methods.results.text import Part, dated, joined, number

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FEWEST, _FEWEST_YEARS, _UNSETTLED_YEARS = 24, 6, 3
# A year's change in 100 log output has a standard deviation in this range.
_USUAL_CHANGES = (0.2, 20.0)


@dataclass(frozen=True, eq=False, repr=False)
class OutputGap(Result):
    """The output gap and trend growth, averaged over models. Each is computed on first use.

    Attributes
    ----------
    data
        The series.
    """

    data: pd.Series
    _models: Models

    @property
    def _span(self) -> pd.Series:
        """From the first observation on."""
        return self.data.iloc[-len(self._models.y) :]

    def bands(self, level: float = 0.95, smoothed: bool = True) -> pd.DataFrame:
        """The gap, trend growth and the trend, with bands that allow for all that was estimated.

        Parameters
        ----------
        level
            The band's coverage at each date.
        smoothed
            Whether each date has all the data, or only those up to it. The latter leaves out the
            first three years.

        Returns
        -------
        DataFrame
            `gap`, `trend_growth` and `trend`, each followed by its `low` and `high`. The gap is in
            percent of the trend, and growth in percent a year.
        """
        one_of("smoothed", smoothed, (True, False))
        models = self._models
        table = band_frame(
            self._span.index, models.smoothed if smoothed else models.filtered, level
        )
        unsettled = self._span.notna().cumsum() <= max(_UNSETTLED_YEARS * models.a_year, 6)
        return (table if smoothed else table[~unsettled]).reindex(self.data.index)

    @cached_property
    def path(self) -> pd.DataFrame:
        """The 95% `bands` given all the data."""
        return self.bands()

    @cached_property
    def real_time(self) -> pd.DataFrame:
        """The same as it looked at each date, but for later revisions of the data."""
        return self.bands(smoothed=False)

    @cached_property
    def by_method(self) -> pd.DataFrame:
        """Our `gap` beside `hodrick_prescott`, `hamilton` and `beveridge_nelson`."""
        from macrodrift.methods.gap.rivals import beveridge_nelson, hamilton, hodrick_prescott

        rivals = (hodrick_prescott, hamilton, beveridge_nelson)
        gaps = {rival.__name__: rival(self._span, self._models.a_year) for rival in rivals}
        return self.path[["gap"]].assign(**gaps)

    @property
    def crises(self) -> list[Any]:
        """The dates whose change was too large for the cycle, and got shocks of its own."""
        return self._span.index[self._models.crises != 0].tolist()

    def __repr__(self) -> str:
        return f"<OutputGap: gap={self.path['gap'].iloc[-1]:.3g} at {dated(self.data.index[-1])}>"

    def _cautions(self) -> Iterator[str]:
        changes, a_year = self._span.diff().iloc[1:], self._models.a_year
        seen, known = changes.notna().to_numpy(), changes.dropna().to_numpy()
        if not _USUAL_CHANGES[0] < known.std() * np.sqrt(a_year) < _USUAL_CHANGES[1]:
            yield "Caution: the changes do not look like percentages. Give 100 times the log of output."
        yield from index_caution(self._span, a_year)
        cycles, constant = seasons.candidates(changes.index), np.ones((len(known), 1))
        if len(known) > 12 and seasons.present(cycles, winsorized(known), constant, seen):
            yield "Caution: the series has seasons, which stay in the gap. Adjust it first."
        elif changes.autocorr() < -0.3 and abs(known.sum()) < 4 * known.std():
            yield "Caution: the series looks like a growth rate. Give 100 times the log of the level."
        if periods_in_a_year(self.data.index) is None:
            yield "The series has no dates, so it was taken to be quarterly."

    def _parts(self) -> tuple[Part, ...]:
        last = self.data.last_valid_index()
        gap, growth, _ = (
            [number(value, (band[2] - band[1]) / 2) for value in band]
            for band in self.path.loc[last].to_numpy().reshape(3, 3)
        )
        low, high = self.path.loc[last, ["gap low", "gap high"]]
        side = "above" if low > 0 else "below" if high < 0 else "not clearly above or below"
        crises = list(map(dated, self.crises))
        return (
            f"At the last observation, {dated(last)}, output is {side} its trend.",
            f"The gap is {gap[0]}%, with a 95% band from {gap[1]} to {gap[2]}.",
            f"Trend growth is {growth[0]}% a year, with a 95% band from {growth[1]} to {growth[2]}.",
            *(
                [f"Changes too large for the cycle got shocks of their own: {joined(crises)}."]
                if crises
                else []
            ),
            *self._cautions(),
        )

    def plot(self, ax: Any = None) -> "Figure":
        """Draw the gap and trend growth with their 95% bands, in two panels.

        Parameters
        ----------
        ax
            Matplotlib axes to draw on: one, or one for each panel. By default a new figure.

        Returns
        -------
        Figure
            The figure that holds the axes.
        """
        from macrodrift.methods.drawing.style import canvas, line, named_band, zero_line

        with canvas(2, height=4.6, sharex=True, ax=ax) as (figure, panels):
            for panel, name in zip(panels, ("gap", "trend_growth"), strict=True):
                named_band(panel, self.path, name, "With all the data, and its 95% band")
                line(panel, self.real_time[name], "As it looked at the time", linewidth=0.8)
            zero_line(panels[0])
            panels[0].set_ylabel("Output gap, percent")
            panels[1].set_ylabel("Trend growth, percent a year")
        return figure


def output_gap(level: Data) -> OutputGap:
    """Estimate the output gap and trend growth, averaged over trend–cycle models.

    In each model the trend is a random walk whose growth rate drifts, and the cycle has a period
    of 4 to 30 years. A change far beyond those before it, as in 2020, has a passing and
    a lasting part of its own, and so does not decide the fit. Models count by their likelihood.

    Parameters
    ----------
    level
        100 times the log of output, seasonally adjusted. Missing observations are allowed. Without
        dates it is taken to be quarterly.

    Returns
    -------
    OutputGap
        The `path` with its bands, the same in `real_time`, and other methods' gaps in `by_method`.

    Notes
    -----
    Only output is used, so inflation and unemployment have no say. One series tells little about
    its trend, and the band shows that. It takes the volatility to be the whole sample's.

    References
    ----------
    Clark (1987), Quarterly Journal of Economics 102. The manual's page on the output gap has the
    prior, and the measured coverage.

    Examples
    --------
    >>> found = md.output_gap(100 * np.log(md.datasets.load("us_gdp")))
    >>> bool(found.path.loc["1982Q4", "gap high"] < 0)
    True
    """
    sample = regression(level, allow_missing=True)
    a_year, y = periods_in_a_year(sample.index) or 4, sample.y[sample.observed.argmax() :]
    if not 1 <= a_year <= 12:
        raise InputError(
            f"The output gap needs annual, quarterly or monthly data, not {a_year:g} periods a year."
        )
    need = max(_FEWEST, round(_FEWEST_YEARS * a_year))
    require_observations(sample.observed.sum(), need, "the output gap")
    refuse_above(len(y), 5000, "observations", "a thousand models are kept for every date")
    seen = np.flatnonzero(~np.isnan(y))
    if np.ptp(np.diff(y[seen]) / np.diff(seen)) <= 1e-12 * np.abs(y[seen]).max():
        raise InputError(
            "The level lies exactly on a straight line, so there is no gap to estimate."
        )
    return OutputGap(pd.Series(sample.y, sample.index), Models(y, a_year))
