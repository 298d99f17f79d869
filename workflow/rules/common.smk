# Rules call one Python function each, a step, through a command that you can also run by hand:
#
#     input:   each file goes to the function's argument of the same name;
#              `stale` makes the job run again if its results no longer match their record
#     output:  the files that take what the function returns, in order
#     params:  step("MODULE:FUNCTION", SETTING=VALUE, ...) is the command; wildcards are settings too
#
# RUN holds the checked config. RUN.data(NAME) is a clean series, RUN.settings(PAPER, KEY, ...) are
# values from the config, and RUN.draws(COUNT) the seed and size of a simulation.

from macrodrift.pipeline.commands import step
from macrodrift.pipeline.staleness import NOW
from macrodrift.pipeline.tex import tex_is_ready
from macrodrift.pipeline.wiring import Run, project_files

RUN = Run(config, leader=workflow.is_main_process)
# results/paper or results/updated, and results/simulations, which both editions share.
OUT, SIMULATIONS = RUN.out, RUN.simulations


wildcard_constraints:
    shard=r"\d+",
    paper="|".join(RUN.papers),


def stale():
    """A file that is newer than every result. Snakemake ignores its age where it is `ancient`."""
    is_stale = RUN.watch_this_rule()
    return lambda wildcards: NOW if is_stale(wildcards) else ancient(NOW)
