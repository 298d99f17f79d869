"""Formulas such as "y ~ x + C(quarter)", by the library that statsmodels uses for them."""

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

_INTERCEPT = "Intercept"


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


def _without_intercept(matrix: pd.DataFrame, rows: range) -> pd.DataFrame:
    """Rows that the formula dropped come back as missing."""
    return pd.DataFrame(matrix).drop(columns=_INTERCEPT, errors="ignore").reindex(rows)


@dataclass(frozen=True)
class Formula:
    """What is needed to make the same regressors from later rows."""

    text: str
    specification: Any
    names: dict[str, Any]
    past: pd.DataFrame

    def regressors(self, future: pd.DataFrame) -> pd.DataFrame:
        """Lags reach back into the fitted sample."""
        rows = pd.concat([self.past, future], ignore_index=True)
        with _explained(self.text, rows.columns):
            matrix = self.specification.get_model_matrix(rows, context=self.names)
        return _without_intercept(matrix, range(len(self.past), len(rows)))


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
    if not constant and not re.search(r"-\s*1\b|[~+]\s*0\b", y):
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
    rows = data.reset_index(drop=True)
    with _explained(text, data.columns):
        left, right = model_matrix(text, rows, context=names)
    if not isinstance(right, pd.DataFrame) or not isinstance(left, pd.DataFrame):
        raise InputError(f'The formula {text!r} has several parts. Leave out the "|".')
    if left.shape[1] != 1:
        raise InputError(f"The left side of {text!r} must be one series of numbers.")
    if not len(left):
        raise InputError(f"No row of data has all the variables of {text!r}.")
    kept = range(int(np.min(left.index)), int(np.max(left.index)) + 1)
    y, X = (_without_intercept(side, kept).set_axis(data.index[kept]) for side in (left, right))
    formula = Formula(text, right.model_spec, names, rows.iloc[: kept.stop])
    return Variables(y.iloc[:, 0], X if X.shape[1] else None, _INTERCEPT in right, formula)
