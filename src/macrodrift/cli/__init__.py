"""The `macrodrift` command. Each subcommand imports what it needs only when it runs."""

import sys
import warnings
from importlib import import_module

from macrodrift.cli.parser import parser
from macrodrift.collector import collect_seldom
from macrodrift.errors import exit_on_input_error


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    split = words.index("--") if "--" in words and words[0] == "replicate" else len(words)
    options = parser().parse_args(words[:split])
    options.snakemake = words[split + 1 :]
    # A Windows console's code page may lack the Greek letters in summaries.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    warnings.formatwarning = lambda message, *_: f"Warning: {message}\n"
    collect_seldom()
    try:
        with exit_on_input_error():
            return import_module(f"macrodrift.cli.{options.command}").run(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        sys.stdout = None
        return 0
