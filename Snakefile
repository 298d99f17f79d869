# Sources → clean series → estimates and simulations → tables and figures → scorecard → report.

import sys
from pathlib import Path

from macrodrift.errors import exit_on_input_error
from macrodrift.pipeline import repair, scheduling, warm
from macrodrift.pipeline.config import changed_settings
from macrodrift.pipeline.params import STEP, step
from macrodrift.pipeline.tex import tex_is_ready
from macrodrift.pipeline.wiring import Run, project_files
from macrodrift.report.updated.history import keep_older_run

PYTHON = sys.executable
with exit_on_input_error():
    RUN = Run(config, leader=workflow.is_main_process)
    if RUN.leader:
        repair.keep_edited_raw_files()
        repair.watch(workflow)
OUT, SIMULATIONS = RUN.out, RUN.simulations


wildcard_constraints:
    shard=r"\d+",
    paper="|".join(RUN.papers),


with exit_on_input_error():

    include: "workflow/rules/data.smk"
    include: "workflow/rules/shared.smk"

    for rule_file in RUN.rule_files():

        include: rule_file
    include: "workflow/rules/exhibits.smk"
    include: "workflow/rules/report.smk"

    RUN.check(workflow.rules)
    TARGETS = RUN.targets(EVERYTHING)


RUN.announce()


rule all:
    default_target: True
    input:
        TARGETS,


onstart:
    if RUN.edition == "updated":
        keep_older_run(Path(OUT))
    if workflow.local_exec:
        scheduling.lift_rate_limit(workflow)
        warm.start()
