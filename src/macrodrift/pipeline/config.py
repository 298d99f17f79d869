"""The settings of a run: workflow/config.yaml, overridden by the user's and checked."""

from collections.abc import Mapping
from copy import deepcopy
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from macrodrift.data.passwords import set_logins_aside, without_passwords
from macrodrift.errors import InputError, suggestion
from macrodrift.locations import PROJECT
from macrodrift.pipeline.schema import completed

Config = dict[str, Any]


def read_yaml(path: Path) -> Config:
    try:
        content = yaml.safe_load(path.read_text(encoding="utf-8-sig"))
    except (OSError, UnicodeError, yaml.YAMLError) as error:
        cause = str(error)
        # PyYAML's own message quotes a piece of the line, which may be a piece of a password.
        if isinstance(error, yaml.MarkedYAMLError) and (mark := error.problem_mark):
            cause = f"{error.problem}, at line {mark.line + 1}, column {mark.column + 1}."
        raise InputError(
            f"Cannot read the config file {path}: {without_passwords(cause)}"
        ) from None
    if not isinstance(content, dict | None):
        raise InputError(f"The config file {path} must hold `key: value` lines.")
    return content or {}


def defaults() -> Config:
    return deepcopy(_defaults())


@cache
def _defaults() -> Config:
    return read_yaml(PROJECT / "workflow" / "config.yaml")


def merged(base: Any, override: Any) -> Any:
    if isinstance(base, Mapping) and isinstance(override, Mapping):
        return {**base, **{key: merged(base.get(key), value) for key, value in override.items()}}
    # YAML turns 2026-01-31 into a date.
    if isinstance(override, date):
        return override.isoformat()
    # Snakemake's --config turns nested numbers into text.
    if isinstance(override, str) and isinstance(base, int | float):
        return yaml.safe_load(override)
    return override


def load(*overrides: Mapping[str, Any]) -> Config:
    config = defaults()
    for override in overrides:
        config = merged(config, override)
    config["services"] = set_logins_aside(config["services"])
    _check(config)
    return config


def _check(config: Config) -> None:
    from jsonschema import Draft202012Validator

    schema = completed(read_yaml(PROJECT / "workflow" / "config.schema.yaml"), defaults())
    for error in Draft202012Validator(schema).iter_errors(config):
        where = [str(key) for key in error.absolute_path]
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            key = str(next(key for key in error.instance if key not in known))
            name = without_passwords(".".join([*where, key]))
            raise InputError(f"The config has no key {name!r}. {suggestion(key, known)}")
        form = error.schema.get("description")
        cause = f"{error.instance!r} is not {form}" if form else error.message
        raise InputError(f"The config's {'.'.join(where)} is wrong: {without_passwords(cause)}.")


def results_root(config: Config) -> str:
    return "results/quick" if config["quick"] else "results"


def edition_folder(config: Config) -> str:
    return f"{results_root(config)}/{config['edition']}"


def paper_settings(config: Config, paper: str) -> Config:
    """The updated edition lists only what it changes."""
    settings = config["paper"].get(paper, {}) | {"omit": config["omit"][config["edition"]]}
    if config["edition"] == "updated":
        settings = merged(_open_ended(settings), config["updated"].get(paper, {}))
    return settings


def _open_ended(settings: Config) -> Config:
    """Otherwise a paper that forgot to say so would stop at its own last date, and look up to date."""
    return {
        key: None if key == "end" else _open_ended(value) if isinstance(value, dict) else value
        for key, value in settings.items()
    }


def changed_settings(config: Config) -> list[str]:
    """The keys of the samples, lags and dates that are not at their defaults, as `sw98.start`."""

    def changed(key: str, ours: Any, usual: Any) -> list[str]:
        if isinstance(ours, Mapping):
            return [k for name in ours for k in changed(f"{key}.{name}", ours[name], usual[name])]
        return [key] * (ours != usual)

    usual = defaults() | {"edition": config["edition"]}
    return [
        key
        for paper in config["paper"]
        for key in changed(paper, paper_settings(config, paper), paper_settings(usual, paper))
    ]


def counts(config: Config) -> dict[str, int]:
    own = config["quick_counts" if config["quick"] else "counts"]
    caps = config["updated_starts"] if config["edition"] == "updated" else {}
    return {key: min(count, caps.get(key, count)) for key, count in own.items()}


def config_snapshot(**config: Any) -> dict[str, Any]:
    return config
