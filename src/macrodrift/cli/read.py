"""`macrodrift read`."""

import math
from argparse import Namespace
from collections.abc import Iterator

from macrodrift.data.reading.frequency import FREQUENCIES
from macrodrift.data.reading.series import SeriesFile
from macrodrift.data.reading.values import Observations
from macrodrift.errors import InputError

_MOST_LISTED, _WIDEST_LABELS = 1000, 120


def run(options: Namespace) -> int:
    file = SeriesFile(
        options.file,
        options.decimal,
        frequency=options.frequency,
        how=options.how,
        sheet=options.sheet,
    )
    if options.list:
        _print_list(file, options.column)
        return 0
    series = file.series(options.column)
    print("date,value")
    for period, value in series.items():
        print(f"{period.asfreq('D', 'start')},{'' if math.isnan(value) else value}")
    return 0


def _print_list(file: SeriesFile, wanted: str | None) -> None:
    found = file.found(wanted)
    rows = [["series", "sheet", "frequency", "first", "last", "values", "other labels"]]
    rows += [row for at in found[:_MOST_LISTED] for row in _described(file, at)]
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    for row in zip(*columns, strict=True):
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    if len(found) > _MOST_LISTED:
        print(
            f"And {len(found) - _MOST_LISTED:,} more. --column LABEL lists those with that label."
        )


def _described(file: SeriesFile, at: int) -> Iterator[list[str]]:
    """A row for each frequency of the series."""
    entry, name = file.catalogue.entries[at], file.catalogue.names[at]
    start = [name, entry.table.sheet.name]
    # A name that is broken over rows is also kept joined up, which would only repeat it here.
    own = [a for a in entry.labels if not any(a.startswith(f"{b} ") for b in entry.labels if b)]
    labels = "; ".join(dict.fromkeys(label for label in own if label not in name))
    try:
        observations = Observations(entry)
        for code in observations.stretches:
            index = observations.series(code, file.decimal, []).dropna().index
            span = [str(index[0]), str(index[-1]), str(len(index))]
            yield [*start, FREQUENCIES[code], *span, labels[:_WIDEST_LABELS]]
    except InputError as error:
        yield [*start, "", "", "", "", f"Cannot be read: {error}"]
