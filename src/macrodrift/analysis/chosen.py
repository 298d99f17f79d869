"""The series that the user's options name, on one calendar."""

import warnings
from argparse import Namespace
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrodrift.data.reading.frequency import FREQUENCIES
from macrodrift.data.reading.series import SeriesFile
from macrodrift.data.resolve import split_column
from macrodrift.data.series import frequency_of, periods_a_year, trimmed
from macrodrift.errors import InputError, InputWarning

_LONGEST_HOLIDAY = 10


class Chosen(NamedTuple):
    """`notices` say what the reader left out or assumed."""

    y: pd.Series
    regressors: list[pd.Series]
    notices: list[str]


def chosen_series(options: Namespace) -> Chosen:
    asked = {"frequency": options.frequency, "how": options.how}
    with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
        file = SeriesFile(options.file, options.decimal, sheet=options.sheet, **asked)
        y = trimmed(file.series(options.column))
        own = frequency_of(y.index)
        regressors = []
        for wanted in options.x:
            # A column of the same file, or FILE, or FILE#COLUMN.
            path, column = split_column(wanted)
            if file.matching(wanted) or not path.is_file():
                regressor = file.series(wanted, '--x "NAME"', prefer=own)
            else:
                other = SeriesFile(path, options.decimal, **asked)
                regressor = other.series(column, '--x "FILE#NAME"', prefer=own)
            regressors.append(trimmed(regressor))
    notices = list(dict.fromkeys(str(w.message) for w in caught if w.category is InputWarning))
    for regressor in regressors:
        if (its := frequency_of(regressor.index)) != own:
            raise InputError(
                f"{regressor.name} and {y.name} have different frequencies, {FREQUENCIES[its]} and "
                f"{FREQUENCIES[own]}. --frequency brings them to the coarser one."
            )
    if own in "DW":
        days = _common_days([y, *regressors])
        y, *regressors = (series.reindex(days) for series in (y, *regressors))
        notices.append(
            f"The data are {FREQUENCIES[own]}: a period is one observation, with "
            f"{periods_a_year(days)} to the year. For slow change, --frequency monthly may serve better."
        )
    return Chosen(y, regressors, notices)


def _common_days(columns: list[pd.Series]) -> pd.PeriodIndex:
    """Holidays are skipped, since no market was open. A longer hole gets its days back, as gaps."""
    days = np.sort(pd.concat(columns, axis=1).dropna().index.asi8)
    if len(days) < 2:
        raise InputError(
            "The series have too few dates in common. Try --frequency monthly if they are listed on "
            "different days."
        )
    step = 365.25 / periods_a_year(pd.PeriodIndex.from_ordinals(days, freq="D"))
    holes = np.flatnonzero(np.diff(days) > max(_LONGEST_HOLIDAY, 1.8 * step))
    spans = zip(days[holes], days[holes + 1], strict=True)
    lost = [np.linspace(a, b, round((b - a) / step) + 1).round().astype(int) for a, b in spans]
    return pd.PeriodIndex.from_ordinals(np.unique(np.concatenate([days, *lost])), freq="D")
