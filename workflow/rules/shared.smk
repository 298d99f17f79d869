# What more than one paper uses. A paper's rule file may use these names and its own, and no others.

PRINTED = project_files("data/printed.csv")
BOOTSTRAP = {"seed": RUN.seed, "bootstrap": RUN.counts["bootstrap"]}
# The longest GDP series that each edition has.
GDP_INPUT = "us_gdp_2004" if RUN.edition == "paper" else "us_gdp"
LONGEST_GDP = {GDP_INPUT: RUN.data(GDP_INPUT)}
# The distributions of the stability statistics under each amount of drift, in Stock and Watson's
# design. Every median-unbiased estimate of drift is read from them.
DRIFT_DISTRIBUTIONS = f"{SIMULATIONS}/sw98/distributions.csv"


rule sw98_simulate:
    input:
        stale=stale(),
    output:
        shards=f"{SIMULATIONS}/sw98/shards/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/sw98/shards/logs/{{shard}}.csv.log",
    params:
        command=step("papers.sw98.simulations:simulate", **RUN.draws("sw98_tables")),
    shell:
        "{params.command:q} --log {log:q}"


rule sw98_distributions:
    input:
        shards=RUN.shards(f"{SIMULATIONS}/sw98/shards"),
        stale=stale(),
    output:
        distributions=f"{SIMULATIONS}/sw98/distributions.csv",
    log:
        f"{SIMULATIONS}/sw98/logs/distributions.csv.log",
    params:
        command=step("replication.counts:add_shards"),
    shell:
        "{params.command:q} --log {log:q}"
