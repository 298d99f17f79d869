"""`macrodrift analyze`."""

import re
from argparse import Namespace
from pathlib import Path

from macrodrift.analysis.output import as_csv, as_html, as_json, as_text
from macrodrift.analysis.prepare import prepare
from macrodrift.analysis.sections import sections
from macrodrift.data.resolve import split_column
from macrodrift.data.storage import write_whole
from macrodrift.errors import InputError


def run(options: Namespace) -> int:
    if (options.break_date or options.trend_breaks) and not options.trend_cycle:
        flag = "--break-date" if options.break_date else "--trend-breaks"
        raise InputError(f"{flag} is for a trend–cycle model. Add --trend-cycle uc0, for example.")
    data = prepare(options)
    analysis = data, sections(data, options), options.file.name
    own_name = "-".join(re.findall(r"\w+", f"{data.name} {options.transform}"))[-80:]
    folder = options.out or Path("results", "analyze", own_name)
    numbers = (as_csv if options.format == "csv" else as_json)(*analysis)
    files = {"index.html": as_html(*analysis)} | numbers
    inputs = {options.file.resolve(), *(split_column(name)[0].resolve() for name in options.x)}
    if clash := next((name for name in files if (folder / name).resolve() in inputs), None):
        raise InputError(
            f"The output {folder / clash} would overwrite an input. Choose another --out."
        )
    try:
        for name, content in files.items():
            write_whole(folder / name, content)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    print(as_text(*analysis))
    print(f"\nReport: {(folder / 'index.html').absolute()}")
    print(f"Numbers: {', '.join(numbers)}, beside it")
    return 0
