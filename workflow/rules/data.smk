# data/sources.yaml says which raw files make each clean series.
rule ingest:
    input:
        files=RUN.raw_files,
        stale=stale(),
    output:
        series=f"{OUT}/data/{{name}}.csv",
    log:
        f"{OUT}/data/logs/{{name}}.csv.log",
    params:
        command=step(RUN.ingest),
    shell:
        "{params.command:q} --log {log:q}"
