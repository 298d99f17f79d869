"""The commands and their options."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from macrodrift import __version__


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="macrodrift",
        description="Replicate five papers on slow change in macroeconomic time series.",
    )
    top.add_argument("--version", action="version", version=f"macrodrift {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for add in (_replicate, _explain, _verify, _read, _analyze, _reference, _step):
        add(commands)
    return top


def _command(commands: Any, name: str, purpose: str, **more: str) -> ArgumentParser:
    return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False, **more)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _whole(text: str) -> int:
    return 0 if text == "0" else _positive(text)


def _which_run(command: ArgumentParser) -> None:
    command.add_argument(
        "--edition", choices=["paper", "updated"], help="the papers' samples, or data to date"
    )
    command.add_argument(
        "--quick", action="store_true", help="few replications, kept apart in results/quick"
    )


def _cores(command: ArgumentParser) -> None:
    command.add_argument("--cores", type=_positive, metavar="N", help="default: all")


def _replicate(commands: Any) -> None:
    command = _command(
        commands,
        "replicate",
        "build the results and the report under ./results",
        epilog="Arguments after -- go to Snakemake, as in: -- --configfile mine.yaml --dry-run",
    )
    command.add_argument(
        "targets", nargs="*", metavar="TARGET", help="a paper (sw98), exhibit (sw98.table4) or file"
    )
    _which_run(command)
    command.add_argument("--offline", action="store_true", help="download nothing")
    command.add_argument(
        "--refresh", action="store_true", help="retry failed downloads; fetch current series"
    )
    _cores(command)
    command.add_argument(
        "--data", action="append", default=[], metavar="NAME=FILE", help="your file for an input"
    )
    command.add_argument(
        "--place",
        action="append",
        default=[],
        metavar="NAME=PLACE",
        help="the country of that file, as in us_gdp=Japan",
    )


def _explain(commands: Any) -> None:
    command = _command(commands, "explain", "show where one number, table or figure comes from")
    command.add_argument("id", metavar="ID", help="as in sw98.table4.L.lambda or sw98.figure1")
    _which_run(command)


def _verify(commands: Any) -> None:
    command = _command(commands, "verify", "check a run's files, and compare it with the reference")
    _which_run(command)
    command.add_argument(
        "--strict", action="store_true", help="also fail on other data, settings or steps"
    )


def _file_options(command: ArgumentParser) -> None:
    command.add_argument(
        "file", type=Path, metavar="FILE", help="text, a workbook, JSON, Parquet or .dta"
    )
    command.add_argument("--column", metavar="NAME", help="the series, if the file holds several")
    command.add_argument(
        "--decimal", choices=[".", ","], metavar="MARK", help="'.' or ',', if 1,234 is ambiguous"
    )
    command.add_argument("--sheet", metavar="NAME", help="a workbook's sheet, by name or number")
    command.add_argument(
        "--frequency",
        metavar="FREQUENCY",
        help="daily, weekly, monthly, quarterly or annual; default: the finest in the file",
    )
    command.add_argument(
        "--how", choices=["mean", "last", "sum"], help="to aggregate to --frequency; default: mean"
    )


def _read(commands: Any) -> None:
    command = _command(commands, "read", "print a file's series as it is understood")
    _file_options(command)
    command.add_argument(
        "--list", action="store_true", help="show the file's series, with frequency and span"
    )


def _analyze(commands: Any) -> None:
    command = _command(commands, "analyze", "test, date and measure change in your own series")
    _file_options(command)
    add, transforms = command.add_argument, ["level", "log", "diff", "growth"]
    add(
        "--transform",
        choices=transforms,
        help="log is times 100; growth is percent a year; default: level, or with --all a "
        "FRED-MD file's own codes",
    )
    add("--all", action="store_true", help="every series of the file, on one page")
    add("--since", metavar="DATE", help="also monitor the data after this date for a change")
    add(
        "--x",
        action="append",
        default=[],
        metavar="NAME",
        help="a regressor: a column, FILE or FILE#NAME",
    )
    add("--x-transform", choices=transforms, help="for the regressors; default: as --transform")
    add("--lags", type=_whole, default=0, metavar="P", help="the series' own lags as regressors")
    add(
        "--ar",
        type=_whole,
        metavar="P",
        help="the errors' AR order below the verdict; default: the verdict's",
    )
    add("--keep-outliers", action="store_true", help="in the sections below the verdict")
    add("--keep-seasons", action="store_true", help="in the sections below the verdict")
    add("--start", metavar="DATE", help="as in 1960, 1960Q2 or 1960-04")
    add("--end", metavar="DATE")
    add("--omit", nargs=2, metavar=("FIRST", "LAST"), help="treat these periods as missing")
    add(
        "--trim",
        type=float,
        default=0.15,
        metavar="SHARE",
        help="the shortest regime; default: 0.15",
    )
    add("--max-breaks", type=_positive, default=5, metavar="M")
    models = ["uc0", "ucur", "bn", "random_slope", "level", "mixture"]
    add(
        "--trend-cycle",
        action="append",
        default=[],
        choices=models,
        metavar="MODEL",
        help=", ".join(models),
    )
    add(
        "--break-date",
        action="append",
        metavar="DATE",
        help="the last period before the trend's slope changes; repeat it for several",
    )
    add("--trend-breaks", type=_positive, metavar="M", help="estimate this many such dates")
    add("--out", type=Path, metavar="FOLDER", help="default: under results/analyze")
    add("--format", choices=["csv", "json"], default="csv", help="of the files beside the page")


def _reference(commands: Any) -> None:
    _cores(_command(commands, "reference", "run in full and rewrite results/reference"))


def _step(commands: Any) -> None:
    command = _command(commands, "step", "run one step alone, as `explain` and the logs print it")
    command.add_argument("name", metavar="MODULE:FUNCTION")
    command.add_argument("--in", dest="inputs", nargs="*", default=[], metavar="FILE")
    given = command.add_mutually_exclusive_group(required=True)
    given.add_argument("--out", nargs="+", metavar="FILE")
    given.add_argument(
        "--arguments", type=Path, metavar="FILE", help="inputs, outputs and settings, as JSON lists"
    )
    command.add_argument("--set", nargs="*", default=[], metavar="KEY=VALUE")
    command.add_argument("--log", metavar="FILE", help="default: in logs/ beside the first output")
