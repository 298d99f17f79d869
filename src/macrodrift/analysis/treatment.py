"""The data as the sections below the verdict see them: its outliers, seasonal means and lags."""

from argparse import Namespace
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

import macrodrift as md
from macrodrift.analysis.prepare import Prepared
from macrodrift.data.series import evened, filled
from macrodrift.methods.diagnosis.result import Diagnosis
from macrodrift.methods.numerics.autoregression import autoregression, stationary
from macrodrift.methods.numerics.least_squares import fit


@dataclass(frozen=True)
class Treatment:
    """`verdict` is None if the data were too few or too many for one."""

    data: Prepared
    verdict: Diagnosis | None
    options: Namespace

    @property
    def ar(self) -> int:
        if self.options.ar is not None:
            return self.options.ar
        return self.verdict.ar if self.verdict else 0

    @property
    def outliers(self) -> list[Any]:
        return self.verdict.outliers if self.verdict and not self.options.keep_outliers else []

    @property
    def seasonal(self) -> bool:
        return bool(self.verdict and self.verdict.seasonal and not self.options.keep_seasons)

    @cached_property
    def dates(self) -> pd.Index:
        """Of the rows of `unbroken`. An observation is not explained by an invented lag."""
        y, X = self.data.y, self.data.X
        usable = y.index if X is None else y.index[y.isna() | X.notna().all(axis=1)]
        return usable.drop(self.outliers)

    def _adjusted(self, y: pd.Series) -> pd.Series:
        return y - self.verdict.seasonal_means if self.verdict and self.seasonal else y

    @cached_property
    def unbroken(self) -> tuple[pd.Series, pd.DataFrame | None]:
        """y and X with gaps bridged and outliers left out, numbered from 1 since their dates skip."""
        data = self.data
        y, gaps = self._adjusted(data.bridged), data.y.isna()
        if self.seasonal:
            changes = self.options.transform in ("diff", "growth")
            y = evened(y, gaps) if changes else filled(y.mask(gaps)).fillna(y)
        counts = pd.RangeIndex(1, len(self.dates) + 1)
        X = None if data.bridged_X is None else data.bridged_X.loc[self.dates].set_axis(counts)
        return y.loc[self.dates].set_axis(counts), X

    def date(self, count: int) -> Any:
        return self.dates[count - 1]

    def dated(self, values: pd.Series) -> pd.Series:
        """What was computed from `unbroken`, back on the calendar."""
        found = values.set_axis(self.dates[values.index - 1])
        return found.reindex(self.data.y.loc[found.index[0] : found.index[-1]].index)

    def filtered(self) -> tuple[pd.Series, pd.DataFrame | None]:
        """y and X after the errors' AR filter, scaled so that the coefficients keep their units.

        A row that lacks a lag is missing: no invented value serves as one.
        """
        y = self._adjusted(self.data.y).drop(self.outliers).reindex(self.data.y.index)
        if not self.ar:
            return y, self.data.X
        polynomial = np.append(1.0, -stationary(autoregression(self._residuals(y), self.ar)[0]))

        def passed(values: Any) -> Any:
            terms = (weight * values.shift(lag) for lag, weight in enumerate(polynomial))
            return sum(terms) / polynomial.sum()

        return passed(y), None if self.data.X is None else passed(self.data.X)

    def _residuals(self, y: pd.Series) -> np.ndarray:
        """Around the verdict's path, or the filter would take a change for persistence."""
        X = pd.concat([pd.Series(1.0, y.index), self.data.X], axis=1).to_numpy()
        seen = y.notna().to_numpy() & ~np.isnan(X).any(axis=1)
        if self.verdict and self.verdict.changed and not self.verdict.near_unit_root:
            fitted = (self.verdict.path.to_numpy()[:, ::3] * X).sum(axis=1)
            y = y - fitted
        return fit(y.to_numpy()[seen], X[seen]).residuals

    def level(self) -> pd.Series:
        """The level has seasonal means of its own, which its changes' means add up to."""
        level = self.data.level
        level = level - md.diagnose(level).seasonal_means if self.seasonal else level
        return level.mask(level.index.isin(self.outliers))
