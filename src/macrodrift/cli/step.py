"""`macrodrift step`."""

from argparse import Namespace

from macrodrift.pipeline.warm import hand_over


def run(options: Namespace) -> int:
    words = [options.name, options.inputs, options.out, options.set]
    if options.arguments:
        from macrodrift.pipeline.commands import Command

        kept = Command.from_file(options.name, options.arguments)
        words = [kept.name, kept.inputs + options.inputs, kept.outputs, kept.settings + options.set]
    if (status := hand_over(words)) is not None:
        return status
    from macrodrift.pipeline.step import run_step

    return run_step(*words)
