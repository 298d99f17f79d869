# Sources → clean series → estimates and simulations → tables and figures → scorecard → report.
# workflow/rules/common.smk explains the few names that the rules share.

from pathlib import Path

from macrodrift.errors import exit_on_input_error
from macrodrift.pipeline import fork_server
from macrodrift.report.updated.history import keep_older_run

with exit_on_input_error():

    include: "workflow/rules/common.smk"
    include: "workflow/rules/data.smk"
    include: "workflow/rules/shared.smk"

    for rule_file in RUN.rule_files():

        include: rule_file

    if RUN.edition == "updated":

        include: "workflow/rules/economy.smk"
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
    with exit_on_input_error():
        if RUN.edition == "updated":
            keep_older_run(Path(OUT))
        RUN.staleness.keep_damaged()
    if workflow.local_exec:
        fork_server.start()
