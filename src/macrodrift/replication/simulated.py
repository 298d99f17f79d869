"""Simulated values that keep their standard errors on the way to a claim's rule."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrodrift.replication.cells import Cells
from macrodrift.replication.rules import Measured
from macrodrift.replication.wording import Format, rounded


class Simulated(NamedTuple):
    """A number, a Series or a frame, and standard errors of the same shape."""

    value: Any
    error: Any

    @classmethod
    def shares(cls, shares: Any, replications: int) -> "Simulated":
        return cls(shares, np.sqrt(shares * (1 - shares) / replications))

    @classmethod
    def column_of(cls, cells: Cells, id: str) -> "Simulated":
        return cls(cells.column(id), cells.column(id, "error"))

    def at(self, *labels: Any) -> "Simulated":
        """The rows, and then the columns, that `loc` would give."""
        key = labels if len(labels) > 1 else labels[0]
        return Simulated(self.value.loc[key], self.error.loc[key])

    def column(self, names: str | list[str]) -> "Simulated":
        return self.at(slice(None), names)

    def less(self, other: "Simulated") -> "Simulated":
        """As if independent, which overstates the error of two values from the same draws."""
        return Simulated(self.value - other.value, np.hypot(self.error, other.error))

    def mean(self) -> "Simulated":
        """With the largest error that any correlation allows."""
        return Simulated(np.mean(np.ravel(self.value)), np.mean(np.ravel(self.error)))

    def ranked(self, position: int) -> "Simulated":
        """0 is the smallest value and −1 the largest."""
        values, errors = map(np.ravel, self)
        chosen = np.argsort(values)[position]
        return Simulated(values[chosen], errors[chosen])

    def smallest(self) -> "Simulated":
        return self.ranked(0)

    def largest(self) -> "Simulated":
        return self.ranked(-1)

    def measured(self, sentence: str, show: Format = rounded) -> Measured:
        return Measured(sentence, self.value, show, self.error)


def side_by_side(columns: dict[str, Simulated]) -> Simulated:
    """A frame from Series, with the rows that all of them have."""
    values = pd.DataFrame({name: part.value for name, part in columns.items()}).dropna()
    errors = pd.DataFrame({name: part.error for name, part in columns.items()})
    return Simulated(values, errors.loc[values.index])
