# What more than one paper uses. A paper's rule file may use these names and its own, and no others.

PRINTED = project_files("data/printed.csv")
BOOTSTRAP = {"seed": RUN.seed, "bootstrap": RUN.counts["bootstrap"]}
# The longest GDP series that each edition has.
LONGEST_GDP = RUN.data("us_gdp_2004" if RUN.edition == "paper" else "us_gdp")
# The distributions of the stability statistics under each amount of drift, in Stock and Watson's
# design. Every median-unbiased estimate of drift is read from them.
DRIFT_DISTRIBUTIONS = f"{SIMULATIONS}/sw98/distributions.csv"


rule sw98_simulate:
    output:
        f"{SIMULATIONS}/sw98/shards/{{shard}}.csv",
    params:
        **step("papers.sw98.simulations:simulate", **RUN.draws("sw98_tables")),
    shell:
        STEP


rule sw98_distributions:
    input:
        RUN.shards(f"{SIMULATIONS}/sw98/shards"),
    output:
        DRIFT_DISTRIBUTIONS,
    params:
        **step("papers.counts:add_shards"),
    shell:
        STEP
