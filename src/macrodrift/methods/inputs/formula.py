"""Formulas such as "y ~ x + C(quarter)", by the library that statsmodels uses for them."""

import keyword
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from macrodrift.errors import InputError, suggestion
from macrodrift.methods.numerics.arrays import Data

_INTERCEPT, _ALIASED = "Intercept", "__column"


@contextmanager
def _explained(formula: str, columns: pd.Index) -> Iterator[None]:
    from formulaic.errors import DataMismatchWarning, FormulaicError

    try:
        with warnings.catch_warnings():
            # A category that the fit never saw would silently count as the first one.
            warnings.simplefilter("error", DataMismatchWarning)
            yield
    except (FormulaicError, DataMismatchWarning, SyntaxError, ValueError, TypeError) as error:
        reason = str(error).partition("\n")[0]
        if unknown := re.search(r"NameError: (?:name )?['`](.+?)['`]", reason):
            hint = suggestion(unknown[1], map(str, columns))
            reason = f"data has no column {unknown[1]!r}. {hint}"
        raise InputError(f"The formula {formula!r} cannot be used: {reason}".strip()) from None


def _passing_gaps() -> dict[str, Any]:
    """formulaic's own versions of these turn one missing value into a missing column."""
    from formulaic.transforms import TRANSFORMS
    from formulaic.utils.stateful_transforms import stateful_transform

    def passing(name: str) -> Any:
        def transform(values: Any, *more: Any, _state: Any = None, **options: Any) -> pd.Series:
            known = pd.Series(values).dropna()
            found = TRANSFORMS[name](known, *more, _state=_state, **options)
            return pd.Series(np.asarray(found), known.index).reindex(pd.Series(values).index)

        return stateful_transform(transform)

    return {name: passing(name) for name in ("center", "scale", "standardize")}


def _aliases(text: str, columns: pd.Index) -> dict[str, str]:
    """For columns whose names mean something else in this formula, as C does in C(quarter)."""
    taken = {_INTERCEPT, *keyword.kwlist, *re.findall(r"(\w+)\s*\(", text)}
    return {name: name + _ALIASED for name in columns if name in taken}


def _columns(matrix: pd.DataFrame, rows: range) -> pd.DataFrame:
    """Without the constant. Rows that the formula dropped come back as missing."""
    table = pd.DataFrame(matrix).drop(columns=_INTERCEPT, errors="ignore").reindex(rows)
    return table.rename(columns=lambda name: name.replace(_ALIASED, ""))


@dataclass(frozen=True)
class Formula:
    """What is needed to make the same regressors from later rows."""

    text: str
    specification: Any
    names: dict[str, Any]
    past: pd.DataFrame
    outcomes: list[str]

    def regressors(self, future: pd.DataFrame) -> pd.DataFrame:
        """Lags reach back into the fitted sample. What depends on a future outcome is missing."""
        future = future.rename(columns=_aliases(self.text, future.columns))
        # formulaic drops a whole row for one missing value. Two guesses show which terms need it.
        # They vary from row to row, or a difference of guesses would pass for a known zero.
        future = future.reindex(columns=future.columns.union(self.outcomes, sort=False))
        sizes, rows = self.past[self.outcomes].abs().mean(), np.arange(len(future))
        guesses = (np.outer(1.5 + np.sin(speed * rows + speed) / 4, sizes) for speed in (1.0, 1.7))
        low, high = (
            self._evaluated(future.fillna(pd.DataFrame(guess, future.index, self.outcomes)))
            for guess in guesses
        )
        return low.where(low == high)

    def _evaluated(self, future: pd.DataFrame) -> pd.DataFrame:
        rows, context = (
            pd.concat([self.past, future], ignore_index=True),
            _passing_gaps() | self.names,
        )
        with _explained(self.text, rows.columns):
            before, after = (
                _columns(
                    self.specification.get_model_matrix(own, context=context), range(len(rows))
                )
                for own in (self.past, rows)
            )
        if moved := list(
            before.columns[((after - before).abs() > 1e-9 * before.abs().max()).any()]
        ):
            raise InputError(
                f"The term {moved[0]} would change meaning once the future rows are added. Use "
                "center() or scale(), or make it a column of data."
            )
        return after.iloc[len(self.past) :]


class Variables(NamedTuple):
    y: Data
    X: Data
    constant: bool
    formula: Formula | None = None


def variables(y: Data, X: Data, data: pd.DataFrame | None, constant: bool = True) -> Variables:
    """The arguments as they are, unless y is a formula. Call it straight from a public function.

    Incomplete rows at either end, as a lag leaves them, are dropped. Others stay, as missing.
    """
    if not isinstance(y, str):
        if data is not None:
            raise InputError('data goes with a formula, such as "y ~ x", in place of y and X.')
        return Variables(y, X, constant)
    if X is not None and data is not None:
        raise InputError("With a formula, name the regressors in it and leave X out.")
    data = X if data is None else data
    if not isinstance(data, pd.DataFrame):
        raise InputError(f"The formula {y!r} needs data=, a DataFrame with its variables.")
    if y.count("~") != 1 or not all(map(str.strip, y.split("~"))):
        raise InputError(
            f'The formula {y!r} needs two sides, as in "y ~ x", or "y ~ 1" for a mean.'
        )
    if not constant:
        y += " - 1"
    caller, words = sys._getframe(2), set(re.findall(r"\w+", y))
    known = caller.f_globals | dict(caller.f_locals)
    # formulaic knows np itself, and a result that held a module could not be pickled.
    names = {w: known[w] for w in words & known.keys() if w != "np" and w not in data.columns}
    return _evaluated(y, data, names)


def _evaluated(text: str, data: pd.DataFrame, names: dict[str, Any]) -> Variables:
    from formulaic import model_matrix

    # Rows go by position inside the formula, where a Series with dates would be misaligned.
    for name, value in names.items():
        if isinstance(value, pd.Series) and not value.index.equals(data.index):
            raise InputError(f"{name} and data have different indexes. Make it a column of data.")
    names = {
        name: value.reset_index(drop=True) if isinstance(value, pd.Series) else value
        for name, value in names.items()
    }
    aliases, written = _aliases(text, data.columns), text
    rows = data.reset_index(drop=True).rename(columns=aliases)
    for name, alias in aliases.items():
        written = re.sub(rf"(?<![\w.]){name}(?!\w|\s*\()", alias, written)
    for name, column in rows.select_dtypes("category").items():
        rows[name] = column.cat.remove_unused_categories()
    with _explained(text, data.columns):
        left, right = model_matrix(written, rows, context=_passing_gaps() | names)
    if not isinstance(right, pd.DataFrame) or not isinstance(left, pd.DataFrame):
        raise InputError(f'The formula {text!r} has several parts. Leave out the "|".')
    if left.shape[1] != 1:
        raise InputError(f"The left side of {text!r} must be one series of numbers.")
    if not len(left):
        raise InputError(f"No row of data has all the variables of {text!r}.")
    kept = range(int(np.min(left.index)), int(np.max(left.index)) + 1)
    y, X = (_columns(side, kept).set_axis(data.index[kept]) for side in (left, right))
    on_the_left = set(left.model_spec.required_variables)
    outcomes = [name for name in rows.select_dtypes("number") if name in on_the_left]
    formula = Formula(text, right.model_spec, names, rows.iloc[: kept.stop], outcomes)
    return Variables(y.iloc[:, 0], X if X.shape[1] else None, _INTERCEPT in right, formula)
