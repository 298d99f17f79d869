"""Turn what a user passes into checked arrays, keeping dates and names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.inputs.dates import check_dates
from macrodrift.methods.inputs.options import refuse_above, require_observations
from macrodrift.methods.numerics.arrays import Data, Floats
from macrodrift.methods.numerics.least_squares import first_dependent_column

CONSTANT = "const"
_LONGEST_OWN_LAG, _EXTREME = 24, 1e120
OWN_CONSTANT = "If X has its own constant, pass constant=False."


@dataclass(frozen=True)
class Regression:
    """y on X. `index` holds a Series' labels, or counts from 1 for an array."""

    y: Floats
    X: Floats
    names: tuple[str, ...]
    index: pd.Index

    @cached_property
    def observed(self) -> np.ndarray:
        return ~(np.isnan(self.y) | np.isnan(self.X).any(axis=1))

    @cached_property
    def own_lags(self) -> dict[int, int]:
        """The columns of X that are y itself some periods earlier, and by how many."""
        y, probe = self.y, np.flatnonzero(self.observed)[-1]
        tolerance, found = 1e-9 * np.nanmedian(abs(y - np.nanmedian(y))), {}
        # One row rules nearly all pairs out. A missing value rules nothing out.
        possible = ~(abs(self.X[probe, :, None] - y[:probe][::-1][:_LONGEST_OWN_LAG]) > tolerance)
        for column, lag in (np.argwhere(possible) + np.array([0, 1])).tolist():
            gaps = np.abs(self.X[lag:, column] - y[:-lag])
            if not (gaps > tolerance).any() and (gaps <= tolerance).sum() > 10:
                found[column] = lag
        return found

    def frame(self, values: Floats) -> pd.DataFrame:
        """One column for each coefficient, one row for each observation."""
        return pd.DataFrame(values, index=self.index, columns=list(self.names))


class Columns(NamedTuple):
    """Lighter than a DataFrame, which costs more to build than a small model does to fit."""

    values: Floats
    labels: pd.Index
    names: list[str]


def as_columns(data: Data, name: str) -> Columns:
    """Numbers in columns, on a Series' own index or on counts from 1."""
    try:
        if isinstance(data, pd.Series | pd.DataFrame):
            kinds = [data.dtype] if isinstance(data, pd.Series) else data.dtypes
            names = [data.name or 0] if isinstance(data, pd.Series) else list(data.columns)
        else:
            kinds, names = [np.asarray(data).dtype], []
        if any(kind.kind in "Mmc" for kind in kinds):
            raise TypeError("dates and complex numbers are not data")
        if any(map(_is_categorical, _parts(data))):
            raise TypeError("it holds categories. If they are quantities, use .astype(float)")
        if isinstance(data, pd.Series | pd.DataFrame):
            values = data.to_numpy(dtype=float, na_value=np.nan)
            index = data.index
        else:
            masked = isinstance(data, np.ma.MaskedArray)
            values = data.astype(float).filled(np.nan) if masked else np.asarray(data, dtype=float)
            index = None
        values = values[:, None] if values.ndim == 1 else values
        if values.ndim != 2:
            raise TypeError(f"it has {values.ndim} dimensions")
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a column or a table of numbers: {error}.") from None
    if names == list(range(len(names))):
        names = [f"{name.lower()}{position + 1}" for position in range(values.shape[1])]
    return Columns(
        values, pd.RangeIndex(1, len(values) + 1) if index is None else index, list(map(str, names))
    )


def _parts(data: Data) -> list[Data]:
    """The columns, if any of them could be categorical."""
    if isinstance(data, pd.DataFrame) and any(kind == "category" for kind in data.dtypes):
        return [column for _, column in data.items()]
    return [data]


def _is_categorical(column: Data) -> bool:
    """Two numeric categories are a dummy as they stand."""
    if not isinstance(getattr(column, "dtype", None), pd.CategoricalDtype):
        return False
    levels = pd.Categorical(column).remove_unused_categories().categories
    return len(levels) > 2 or levels.dtype.kind not in "biuf"


def regressor_columns(X: Data, constant: bool) -> Columns:
    """A categorical column becomes dummies named `column[level]`, less one that a constant spans."""
    found = {
        position: pd.Categorical(part).remove_unused_categories()
        for position, part in enumerate(_parts(X))
        if _is_categorical(part)
    }
    if not found:
        return as_columns(X, "X")
    coded = pd.DataFrame(X if isinstance(X, pd.Series | pd.DataFrame) else found[0]).copy()
    for position, categorical in found.items():
        coded.isetitem(position, np.where(categorical.isna(), np.nan, categorical.codes))
    codes = as_columns(coded, "X")
    columns, names = [], []
    for position, name in enumerate(codes.names):
        column = codes.values[:, [position]]
        if position not in found:
            columns.append(column)
            names.append(name)
            continue
        levels = found[position].categories
        refuse_above(len(levels), 500, f"categories in {name!r}", "each gets a dummy")
        # A lone category keeps its dummy, to be reported as collinear.
        first = int((constant or position > min(found)) and len(levels) > 1)
        columns.append((column == np.arange(first, len(levels))) + 0 * column)
        names += [f"{name}[{level}]" for level in levels[first:]]
    return Columns(np.hstack(columns), codes.labels, names)


def check_values(columns: Columns, name: str, allow_missing: bool) -> None:
    values, index, names = columns
    check_dates(index, name)
    faults = {"infinite": np.isinf(values)}
    if not allow_missing:
        faults["missing"] = np.isnan(values)
    for fault, where in faults.items():
        if where.any():
            row, column = np.argwhere(where)[0]
            place = f" in column {names[column]!r}" if len(names) > 1 else ""
            raise InputError(
                f"{name} has {where.sum()} {fault} value(s), the first at {index[row]}"
                f"{place}. Choose a sample without them, or fill them in."
            )


def regression(
    y: Data, X: Data = None, constant: bool = True, allow_missing: bool = False
) -> Regression:
    """Check y and X, and put the constant first."""
    outcome = as_columns(y, "y")
    if len(outcome.names) != 1:
        raise InputError(f"y must be one series, but it has {len(outcome.names)} columns.")
    check_values(outcome, "y", allow_missing)
    index, names = outcome.labels, []
    columns: list[Floats] = []
    if constant:
        names.append(CONSTANT)
        columns.append(np.ones((len(index), 1)))
    if X is not None:
        regressors = regressor_columns(X, constant)
        if len(regressors.labels) != len(index):
            raise InputError(f"y has {len(index)} observations but X has {len(regressors.labels)}.")
        y_labelled, x_labelled = (isinstance(data, pd.Series | pd.DataFrame) for data in (y, X))
        if y_labelled and x_labelled and not regressors.labels.equals(index):
            raise InputError("y and X have different indexes. Align their dates first.")
        index = regressors.labels if x_labelled else index
        check_values(regressors._replace(labels=index), "X", allow_missing)
        names += regressors.names
        columns.append(regressors.values)
    if not names:
        raise InputError("There are no regressors: give X, or leave constant=True.")
    model = Regression(outcome.values[:, 0].copy(), np.hstack(columns), tuple(names), index)
    _check_variation(model)
    return model


def _check_variation(model: Regression) -> None:
    observed = model.observed
    y, X = model.y[observed], model.X[observed]
    k = X.shape[1]
    require_observations(len(y), k + 2, f"a regression with {k} coefficient(s)")
    sizes = np.abs(np.column_stack([y, X])).max(axis=0)
    for name, size in zip(("y", *model.names), sizes, strict=True):
        if size and not 1 / _EXTREME < size < _EXTREME:
            raise InputError(
                f"The values of {name} are of size {size:.0e}, and their squares are beyond a "
                "computer's range. Change the units."
            )
    if np.ptp(y) <= 1e-14 * np.abs(y).max():
        raise InputError(f"y is constant (every value is {y[0]:g}), so there is nothing to fit.")
    dependent = first_dependent_column(np.column_stack([X, y]))
    if dependent == k:
        raise InputError("The regressors fit y exactly, so the error variance is zero.")
    if dependent is not None:
        hint = f" {OWN_CONSTANT}" if model.names[0] == CONSTANT else ""
        raise InputError(
            f"The regressors are collinear: {model.names[dependent]!r} is zero or a linear "
            f"combination of those before it.{hint}"
        )
    if len(set(model.names)) < k:
        raise InputError(f"The regressors' names are not distinct: {', '.join(model.names)}.")


def index_caution(level: pd.Series, a_year: float) -> tuple[str, ...]:
    """If what should be 100 times a log seems to be an index: some date or year stands at 100."""
    distances = level - 100, (level.rolling(round(a_year)).mean() - 100) / 3
    if not any((own.abs() < 0.005).any() for own in distances):
        return ()
    return ("Caution: the level looks like an index with a base of 100. Give 100 times its log.",)


def chosen_columns(model: Regression, names: Sequence[str] | None, option: str) -> list[int]:
    """The positions of the named coefficients, or of all. A categorical's name means its dummies."""
    if names is None:
        return list(range(len(model.names)))
    given = [names] if np.ndim(names) == 0 else names
    chosen = []
    for name in map(str, given):
        dummies = [own for own in model.names if own.startswith(f"{name}[")]
        chosen += dummies if dummies and name not in model.names else [name]
    if not chosen or not set(chosen) <= set(model.names):
        raise InputError(f"{option} must name some of {', '.join(model.names)}, not {names!r}.")
    return [position for position, name in enumerate(model.names) if name in chosen]


def breaking_first(model: Regression, names: Sequence[str] | None) -> tuple[Regression, int]:
    """The regression with the coefficients that may break in front, and their number."""
    breaking = chosen_columns(model, names, "breaking")
    order = breaking + [
        position for position in range(len(model.names)) if position not in breaking
    ]
    reordered = replace(model, X=model.X[:, order], names=tuple(model.names[i] for i in order))
    return reordered, len(breaking)
