"""The `macrodrift` command. Each subcommand imports what it needs only when it runs."""

import sys
import warnings
from argparse import Namespace
from importlib import import_module

from macrodrift.cli.parser import parser
from macrodrift.errors import exit_on_input_error
from macrodrift.pipeline.fork_server import hand_over
from macrodrift.pipeline.processes import collect_seldom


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
            if options.command == "step":
                return _step(options)
            return import_module(f"macrodrift.cli.{options.command}").run(options)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        sys.stdout = None
        return 0


def _step(options: Namespace) -> int:
    words = [options.name, options.inputs, options.out, options.set]
    if options.arguments:
        from macrodrift.pipeline.commands import Command

        kept = Command.from_file(options.name, options.arguments)
        words = [kept.name, kept.inputs + options.inputs, kept.outputs, kept.settings + options.set]
    if (status := hand_over([*words, options.log])) is not None:
        return status
    from macrodrift.pipeline.step import run_step

    return run_step(*[*words, options.log])
