"""`read_series`: one dated series from a file."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd

from macrodrift.data.reading.cells import Sheet, folded
from macrodrift.data.reading.files import read_sheets
from macrodrift.data.reading.frequency import (
    FREQUENCIES,
    METHODS,
    aggregated,
    frequency_code,
    rank,
    source_frequency,
)
from macrodrift.data.reading.layout import entries_of
from macrodrift.data.reading.lookup import Catalogue, are_one_series
from macrodrift.data.reading.values import Observations
from macrodrift.errors import InputError, InputWarning, readable, suggestion

_MOST_LISTED = 30


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Put the file's name in front of any error."""
    try:
        yield
    except InputError as error:
        joint = ", " if str(error).startswith(("row", "column", "sheet")) else ": "
        raise InputError(f"{place}{joint}{error}") from None


class SeriesFile:
    """The series in one file. Each is parsed when asked for, so a fault in another does no harm."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        decimal: str | None = None,
        *,
        frequency: str | None = None,
        how: str | None = None,
        sheet: str | int | None = None,
    ) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f'decimal must be "." or ",", not {decimal!r}.')
        if how not in (None, *METHODS):
            raise InputError(f"how must be one of {', '.join(METHODS)}, not {how!r}.")
        if how and frequency is None:
            raise InputError(
                f"how={how!r} (--how) needs a frequency (--frequency) to aggregate to."
            )
        self.path, self.decimal, self.how = Path(path), decimal, how
        self.frequency = None if frequency is None else frequency_code(frequency)
        self._sheet = sheet
        self._load()

    def _load(self, wanted: str = "") -> None:
        with naming(self.path):
            sheets = _chosen_sheets(read_sheets(self.path, wanted), self._sheet)
            entries = [entry for chosen in sheets for entry in entries_of(chosen)]
            if not entries:
                raise InputError(
                    "it has no column of dates with numbers beside it, nor a row of them."
                )
        for entry in entries:
            entry.name = entry.name or readable(self.path.stem)
        self.catalogue = Catalogue(entries)
        self._guess = max(sheet.guess for sheet in sheets)

    @property
    def names(self) -> list[str]:
        return [self.catalogue.names[at] for at in self.catalogue.offered]

    def matching(self, wanted: str) -> list[str]:
        """By the whole name, then by any label, then by several labels joined with dots."""
        return [self.catalogue.names[at] for at in self.catalogue.matching(wanted)]

    def series(
        self, wanted: str | None = None, example: str = '--column "NAME"', prefer: str = ""
    ) -> pd.Series:
        """`example` shows the way to choose among several. `prefer` has the codes of frequencies
        to take before the finest, if the file holds one."""
        return self.among(self.found(wanted), example, prefer)

    def among(self, found: list[int], example: str = "", prefer: str = "") -> pd.Series:
        with naming(self.path):
            if len(found) > 1 and not self._differ_in_frequency(found):
                raise self._question(found, example)
        held = self._held(found)
        listed = next((code for code in prefer if code in held), None)
        with naming(self.path):
            source = source_frequency(set(held), self.frequency or listed, self.how)
            family = are_one_series([self.catalogue.entries[at] for at in found])
            if len(held[source]) > 1 or not (family or source == self.frequency):
                raise self._question(found, example)
        at, observations = held[source][0]
        notices = list(observations.notices)
        if len(held) > 1 and not self.frequency and not listed:
            others = " and ".join(FREQUENCIES[c] for c in sorted(held, key=rank) if c != source)
            notices.append(
                f"The {FREQUENCIES[source]} values are read. There are also {others} ones, which "
                "--frequency chooses."
            )
        with naming(self._place(at)):
            series = observations.series(source, self.decimal, notices)
            if self.frequency and self.frequency != source:
                series = aggregated(series, source, self.frequency, self.how or "mean", notices)
        for notice in notices:
            warnings.warn(f"{self.path.name}: {notice}", InputWarning, stacklevel=4)
        return series.rename(observations.entry.name if found[1:] else self.catalogue.names[at])

    def found(self, wanted: str | None) -> list[int]:
        """Positions in the catalogue: one at least."""
        if not str(wanted).isascii() and (self._guess or not self.matching(str(wanted))):
            self._load(str(wanted))
        if self._guess:
            warnings.warn(
                f"{self.path.name}: Its encoding is guessed to be {self._guess}. If the names look "
                "wrong, ask for a series by its true name, or save the file as UTF-8.",
                InputWarning,
                stacklevel=4,
            )
        catalogue = self.catalogue
        found = catalogue.offered if wanted is None else catalogue.matching(str(wanted))
        if not found:
            near = suggestion(str(wanted), self.names[:20_000]) or suggestion(
                str(wanted), catalogue.labels[:20_000]
            )
            raise InputError(
                f"{self.path}: it has no series {wanted!r}. "
                + (near or "`macrodrift read FILE --list` shows them.")
            )
        return found

    def _differ_in_frequency(self, found: list[int]) -> bool:
        """Whether frequency could settle it: always within a sheet, and across sheets if asked for."""
        entries = [self.catalogue.entries[at] for at in found]
        namesakes = len({entry.name for entry in entries}) == 1
        return len(found) <= 20 and (
            are_one_series(entries) or (namesakes and bool(self.frequency))
        )

    def _held(self, found: list[int]) -> dict[str, list[tuple[int, Observations]]]:
        held: dict[str, list[tuple[int, Observations]]] = {}
        for at in found:
            with naming(self._place(at)):
                observations = Observations(self.catalogue.entries[at])
            for code in observations.stretches:
                held.setdefault(code, []).append((at, observations))
        return held

    def _place(self, at: int) -> str:
        entry = self.catalogue.entries[at]
        sheet = entry.table.sheet
        row = f", row {sheet.lines[entry.rows]}" if isinstance(entry.rows, int) else ""
        return f"{self.path}{f', sheet {sheet.name}' if sheet.name else ''}{row}"

    def _question(self, found: list[int], example: str) -> InputError:
        names = [self.catalogue.names[at] for at in found]
        more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
        sheets = {self.catalogue.entries[at].table.sheet.name for at in found}
        return InputError(
            f"it holds {len(names)} series: {', '.join(names[:_MOST_LISTED])}{more}. "
            f"Choose one, as in {example.replace('NAME', names[0])}"
            + (
                ", or pick a sheet with --sheet"
                if len(sheets) > 1 and "--column" in example
                else ""
            )
        )


def _chosen_sheets(sheets: list[Sheet], wanted: str | int | None) -> list[Sheet]:
    """By name, or else by number from 1."""
    if wanted is None:
        return sheets
    named = [sheet for sheet in sheets if folded(sheet.name).strip() == folded(str(wanted)).strip()]
    numbered = [sheet for number, sheet in enumerate(sheets, start=1) if str(number) == str(wanted)]
    if found := named or numbered:
        return found
    names = [sheet.name for sheet in sheets if sheet.name]
    hint = suggestion(str(wanted), names) if names else "It is not a workbook."
    raise InputError(f"it has no sheet {wanted!r}. {hint}")


def read_series(
    path: str | os.PathLike[str],
    column: str | None = None,
    *,
    decimal: str | None = None,
    frequency: str | None = None,
    how: str | None = None,
    sheet: str | int | None = None,
) -> pd.Series:
    """One series from a file, oldest first, on a PeriodIndex.

    A monthly, quarterly or annual series has NaN for every period that it lacks. A daily or
    weekly one has just the days that the file lists. Whatever is left out or could be meant in
    another way is told in an `InputWarning`.

    Parameters
    ----------
    path
        Text, a workbook, JSON from FRED or the World Bank, Parquet, or Stata's .dta; also in zip or gzip.
    column
        Which series, if there are several: any of its labels, or several joined by dots.
    decimal
        "." or ",", for numbers such as 1,234 that could be read either way.
    frequency
        "daily", "weekly", "monthly", "quarterly" or "annual" (or "D", "W", "M", "Q", "Y"). The
        file's own figures are taken if it has them, and otherwise finer ones are aggregated.
        The default is the finest in the file.
    how
        "mean" (the default), "last" or "sum". Naming one aggregates the finest figures even if
        the file has its own.
    sheet
        A sheet's name, or its number from 1.

    Returns
    -------
    Series
        Named as in the file.

    Examples
    --------
    >>> md.datasets.load("us_cpi").loc["2024"].to_csv("prices.csv")
    >>> len(md.read_series("prices.csv", frequency="quarterly"))
    4
    """
    file = SeriesFile(path, decimal, frequency=frequency, how=how, sheet=sheet)
    return file.series(column, '--column "NAME" or column="NAME"')
