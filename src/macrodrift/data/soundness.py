"""Whether a service's reply is the series that was asked for, whole and believable."""

import csv
import io
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data import supplied
from macrodrift.data.catalogue import BUNDLED, catalogue
from macrodrift.data.reading.series import SeriesFile
from macrodrift.errors import InputError

# An agency may skip a release again, as it did in October 2025.
_MOST_NEW_GAPS = 2

Entry = dict[str, Any]


def sound_series(name: str, body: bytes, retrieved: date) -> pd.DataFrame:
    """The reply's values, a column for each part, or an InputError that says what is wrong."""
    entry = catalogue()["current"][name]
    with _as_file(body) as path:
        table = _values(name, path)
        _check_ending(body)
        _check_labels(body, entry.get("labels", {}))
        _check_dates(table, entry, retrieved)
        _check_gaps(table, entry)
        _run_recipe(name, path)
        _check_steps(table, entry["largest_step"])
    return table


def require_all_known(name: str, table: pd.DataFrame, previous: Path | None) -> None:
    """A new reply must reach as far as the source list says, and lack nothing that the last had."""
    entry, dates = catalogue()["current"][name], table.dropna().index
    if dates[-1] < pd.Period(entry["reaches"]):
        raise InputError(_short_span(dates, entry))
    if previous:
        lost = _values(name, previous).dropna().loc[entry["starts"] :].index.difference(dates)
        if len(lost):
            raise InputError(
                f"the reply lacks {_listed(lost)}, which {previous} has. If that file is the "
                "wrong one, delete it"
            )


@contextmanager
def _as_file(body: bytes) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "the reply")
        path.write_bytes(body)
        try:
            yield path
        except InputError as error:
            raise InputError(str(error).replace(str(path), path.name)) from None


def _values(name: str, path: Path) -> pd.DataFrame:
    entry, file = catalogue()["current"][name], SeriesFile(path)
    # A series that gives no name is called "value", or after its file.
    accepted = ([name], ["VALUE"], [path.stem.upper()])
    if "parts" not in entry and [found.upper() for found in file.names] not in accepted:
        raise InputError(
            f"the reply holds {', '.join(map(repr, file.names[:3]))}, not {name} alone"
        )
    parts = {part: file.series(part) for part in entry.get("parts", file.names)}
    if any(part.index.freq != pd.Period(entry["starts"]).freq for part in parts.values()):
        raise InputError(f"the reply's periods are not of the same length as {entry['starts']}")
    table = pd.DataFrame(parts)
    if table.dropna().empty:
        raise InputError(f"the reply has no period with all of {', '.join(parts)}")
    return table.reindex(pd.period_range(table.index.min(), table.index.max()))


def _check_ending(body: bytes) -> None:
    """A reply that states no length can stop anywhere, and still look complete to the client."""
    if body.endswith((b"\n", b"\r")):
        return

    def shape(row: bytes) -> tuple[int, int, int]:
        cell = row.rpartition(b",")[2]
        return row.count(b","), len(cell), len(cell.partition(b".")[2])

    rows = body.splitlines()[-2:]
    if np.less(shape(rows[-1]), shape(rows[0])).any():
        ending = rows[-1][-30:].decode(errors="replace")
        raise InputError(f"the reply is cut off inside its last row, at {ending!r}")


def _check_labels(body: bytes, labels: dict[str, str]) -> None:
    if not labels:
        return
    try:
        rows = list(csv.DictReader(io.StringIO(body.decode("utf-8-sig"), newline="")))
    except (UnicodeError, csv.Error):
        raise InputError("the reply is not the CSV file that was asked for") from None
    for column, wanted in labels.items():
        if others := {row.get(column) or wanted for row in rows} - {wanted}:
            raise InputError(f"the reply's {column} is {min(others)!r}, not {wanted}")


def _check_dates(table: pd.DataFrame, entry: Entry, retrieved: date) -> None:
    last, complete = table.dropna(how="all").index[-1], table.dropna().index
    if last >= pd.Period(retrieved, last.freq):
        raise InputError(f"the reply has a value for {last}, which had not ended on {retrieved}")
    if complete[0] > pd.Period(entry["starts"]):
        raise InputError(_short_span(complete, entry))


def _check_gaps(table: pd.DataFrame, entry: Entry) -> None:
    complete = table.dropna().index
    gaps = pd.period_range(entry["starts"], complete[-1]).difference(complete)
    gaps = gaps[~gaps.astype(str).isin(entry.get("unpublished", []))]
    if len(gaps) > _MOST_NEW_GAPS or (gaps <= pd.Period(entry["reaches"])).any():
        raise InputError(f"the reply lacks {_listed(gaps)}")


def _run_recipe(name: str, path: Path) -> None:
    """The recipe of the updated edition that needs only this download and bundled files."""
    for source in catalogue()["inputs"].values():
        for recipe in source.get("updated", ()):
            files = recipe.get("files", [])
            if set(files) - set(catalogue()["bundled"]) == {name}:
                build = getattr(supplied, recipe["build"].removeprefix("supplied."))
                build(*(path if file == name else BUNDLED / file for file in files), column=None)


def _check_steps(table: pd.DataFrame, largest: float) -> None:
    for part in table:
        values = table[part].dropna()
        steps = np.log(values).diff().abs().to_numpy()[1:]
        if (wild := np.flatnonzero(~(steps <= np.log(largest)))).size:
            before, after = values.iloc[wild[0] : wild[0] + 2]
            raise InputError(
                f"in the reply {part} goes from {before:,.10g} to {after:,.10g} in "
                f"{values.index[wild[0] + 1]}, which cannot be right"
            )


def _short_span(dates: pd.PeriodIndex, entry: Entry) -> str:
    needed = f"{entry['starts']} to {entry['reaches']}"
    return f"the reply covers {dates[0]} to {dates[-1]}, and must cover {needed}"


def _listed(periods: pd.PeriodIndex) -> str:
    if len(periods) <= 2:
        return " and ".join(map(str, periods))
    return f"{len(periods)} periods between {periods[0]} and {periods[-1]}"
