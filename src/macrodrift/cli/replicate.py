"""`macrodrift replicate`: settle the config, run Snakemake, and say what came of it."""

import hashlib
import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

import yaml

from macrodrift.cli.progress import run_snakemake
from macrodrift.data.passwords import without_passwords
from macrodrift.data.storage import as_bytes, to_json, write_whole
from macrodrift.errors import InputError
from macrodrift.locations import PROJECT
from macrodrift.pipeline.config import Config, edition_folder, load, read_yaml
from macrodrift.pipeline.declarations import papers


def run(options: Namespace) -> int:
    overrides, rest = _config_arguments(options.snakemake)
    flags = {
        key: value
        for key in ("edition", "quick", "offline", "refresh", "targets")
        if (value := getattr(options, key))
    }
    files = _pairs(options.data, "--data takes NAME=FILE, as in us_gdp=GDPC1.csv")
    flags["data"] = {name: str(Path(path).expanduser()) for name, path in files.items()}
    flags["places"] = _pairs(options.place, "--place takes NAME=PLACE, as in us_gdp=Japan")
    config = load(*overrides, flags)
    status, built = snakemake(config, options.cores, rest)
    if built:
        print(outcome(config))
    return status


def _pairs(words: list[str], form: str) -> dict[str, str]:
    for pair in words:
        if not all(pair.partition("=")):
            raise InputError(f"{form}, not {pair!r}.")
    return dict(pair.split("=", 1) for pair in words)


def _config_arguments(arguments: list[str]) -> tuple[list[Config], list[str]]:
    """Take Snakemake's two config options out, so that one checked config serves the run."""
    reader = ArgumentParser(prog="macrodrift replicate --", add_help=False, allow_abbrev=False)
    reader.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    reader.add_argument("--config", "-C", nargs="+", action="extend", default=[])
    found, rest = reader.parse_known_args(arguments)
    overrides = [read_yaml(Path(path)) for path in found.configfile]
    for pair in found.config:
        key, _, value = pair.partition("=")
        try:
            overrides.append({key: yaml.safe_load(value)})
        except yaml.YAMLError:
            message = without_passwords(f"--config {key}: {value!r} is not valid YAML.")
            raise InputError(message) from None
    return overrides, rest


def snakemake(config: Config, cores: int | None, arguments: list[str]) -> tuple[int, bool]:
    """The exit status, and whether the targets are now up to date."""
    text = to_json(config)
    settled = Path(".snakemake", f"config-{hashlib.sha256(as_bytes(text)).hexdigest()[:12]}.json")
    write_whole(settled, text)
    own = ["--configfile", str(settled), "--snakefile", str(PROJECT / "Snakefile")]
    if not arguments:
        # Snakemake would otherwise weigh every waiting job each second, which takes a tenth of a core.
        own += ["--scheduler-subsample", str(8 * (cores or os.cpu_count() or 1))]
    return run_snakemake([*own, "--cores", str(cores or "all"), *arguments], plain=not arguments)


def outcome(config: Config) -> str:
    folder = Path(edition_folder(config))
    if not config["targets"]:
        summary = (folder / "summary.txt").read_text(encoding="utf-8")
        report = (folder / "report").absolute()
        pdf = report / ("paper.pdf" if config["edition"] == "paper" else "report.pdf")
        lines = ["", summary, f"Report: {report / 'index.html'}"]
        return "\n".join([*lines, f"PDF:    {pdf}" if pdf.exists() else _no_pdf(report)])
    lines = []
    for target in config["targets"]:
        if target in papers():
            lines.append((folder / target / "summary.txt").read_text(encoding="utf-8"))
            lines.append(f"Report: {(folder / target / 'report' / 'index.html').absolute()}")
            continue
        built = [Path(target)] if Path(target).is_file() else sorted(folder.glob(f"*s/{target}.*"))
        lines += [str(path) for path in built]
    return "\n".join(lines)


def _no_pdf(report: Path) -> str:
    return (
        f"No PDF, because no TeX installation with the needed packages was found. Install one "
        f"(Debian: apt install texlive-latex-recommended lmodern) and run again, or "
        f"compile {report / 'report.tex'} elsewhere."
    )
