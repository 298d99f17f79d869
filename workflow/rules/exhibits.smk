# These two rules make every exhibit. In a paper's rule file, the line
#     RUN.table("sw98.table4", FILE, ..., SETTING=VALUE, ...)
# says that `table4` in papers/sw98/tables.py makes that table from those files. RUN.figure is alike.
# The jobs are short, so they go last and fill the gaps between the long ones.


rule table:
    input:
        files=RUN.exhibit_inputs,
        stale=stale(),
    output:
        table=f"{OUT}/tables/{{exhibit}}.csv",
    log:
        f"{OUT}/tables/logs/{{exhibit}}.csv.log",
    priority: -1
    params:
        command=step(RUN.exhibit),
    shell:
        "{params.command:q} --log {log:q}"


rule figure:
    input:
        files=RUN.exhibit_inputs,
        stale=stale(),
    output:
        svg=f"{OUT}/figures/{{exhibit}}.svg",
        pdf=f"{OUT}/figures/{{exhibit}}.pdf",
    log:
        f"{OUT}/figures/logs/{{exhibit}}.svg.log",
    priority: -1
    params:
        command=step(RUN.exhibit),
    shell:
        "{params.command:q} --log {log:q}"
