"""`macrodrift analyze`."""

import re
from argparse import Namespace
from itertools import count
from pathlib import Path

from macrodrift.analysis.output import as_csv, as_html, as_json, as_text
from macrodrift.analysis.prepare import prepare
from macrodrift.analysis.sections import sections
from macrodrift.analysis.survey_page import survey_files
from macrodrift.data.resolve import split_column
from macrodrift.data.storage import as_bytes, write_whole
from macrodrift.errors import InputError, readable

_FOR_ONE_SERIES = (
    "column",
    "x",
    "lags",
    "ar",
    "since",
    "trend_cycle",
    "keep_outliers",
    "keep_seasons",
)
_OUTPUTS = ("index.html", "results.csv", "paths.csv", "results.json", "survey.csv")


def run(options: Namespace) -> int:
    if (options.break_date or options.trend_breaks) and not options.trend_cycle:
        flag = "--break-date" if options.break_date else "--trend-breaks"
        raise InputError(f"{flag} is for a trend–cycle model. Add --trend-cycle uc0, for example.")
    name, text, files = (_every_series if options.all else _one_series)(options)
    folder = options.out or Path("results", "analyze", "-".join(re.findall(r"\w+", name))[-80:])
    inputs = {options.file.resolve(), *(split_column(name)[0].resolve() for name in options.x)}
    if clash := next((name for name in files if (folder / name).resolve() in inputs), None):
        raise InputError(
            f"The output {folder / clash} would overwrite an input. Choose another --out."
        )
    try:
        kept = _keep_earlier(folder, files, inputs)
        for name, content in files.items():
            write_whole(folder / name, content)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}.") from None
    print(f"{text}\n\nReport: {(folder / 'index.html').absolute()}")
    print(f"Numbers: {', '.join(list(files)[1:])}, beside it")
    if kept:
        print(f"The earlier result in that folder is kept in {kept}")
    return 0


def _one_series(options: Namespace) -> tuple[str, str, dict[str, str]]:
    """Its name, the console's text, and the files."""
    options.transform = options.transform or "level"
    data = prepare(options)
    analysis = data, sections(data, options), readable(options.file.name)
    numbers = (as_csv if options.format == "csv" else as_json)(*analysis)
    files = {"index.html": as_html(*analysis)} | numbers
    return f"{data.name} {options.transform}", as_text(*analysis), files


def _every_series(options: Namespace) -> tuple[str, str, dict[str, str]]:
    given = [f"--{key.replace('_', '-')}" for key in _FOR_ONE_SERIES if getattr(options, key)]
    if given or options.format == "json":
        raise InputError(f"{(given or ['--format json'])[0]} is for one series, not for --all.")
    return f"{options.file.stem} all", *survey_files(options)


def _keep_earlier(folder: Path, files: dict[str, str], inputs: set[Path]) -> Path | None:
    """Move a different result out of the way, into a numbered folder."""
    earlier = [
        p for name in _OUTPUTS if (p := folder / name).is_file() and p.resolve() not in inputs
    ]
    if all(
        path.read_bytes() == as_bytes(files[path.name]) for path in earlier if path.name in files
    ):
        return None
    kept = next(path for n in count(1) if not (path := folder / "earlier" / str(n)).exists())
    kept.mkdir(parents=True)
    for path in earlier:
        path.rename(kept / path.name)
    return kept
