ESW04 = f"{OUT}/esw04"
ESW04_NULLS, ESW04_CURVES = f"{SIMULATIONS}/esw04/nulls.csv", f"{SIMULATIONS}/esw04/curves.csv"
ESW04_JACKKNIFE = f"{SIMULATIONS}/esw04/jackknife.csv"
ESW04_STATISTICS, ESW04_GROWTH = f"{ESW04}/statistics.csv", f"{ESW04}/growth.csv"


rule esw04_simulate_null:
    input:
        stale=stale(),
    output:
        shards=f"{SIMULATIONS}/esw04/shards/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/esw04/shards/logs/{{shard}}.csv.log",
    params:
        command=step("papers.esw04.simulations:null", **RUN.draws("esw04_null")),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_nulls:
    input:
        shards=RUN.shards(f"{SIMULATIONS}/esw04/shards"),
        stale=stale(),
    output:
        nulls=f"{SIMULATIONS}/esw04/nulls.csv",
    log:
        f"{SIMULATIONS}/esw04/logs/nulls.csv.log",
    params:
        command=step("replication.counts:add_shards"),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_simulate_power:
    input:
        stale=stale(),
    output:
        powers=f"{SIMULATIONS}/esw04/powers/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/esw04/powers/logs/{{shard}}.csv.log",
    params:
        command=step("papers.esw04.simulations:power", **RUN.draws("esw04_power")),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_power_curves:
    input:
        powers=RUN.shards(f"{SIMULATIONS}/esw04/powers"),
        stale=stale(),
    output:
        curves=f"{SIMULATIONS}/esw04/curves.csv",
    log:
        f"{SIMULATIONS}/esw04/logs/curves.csv.log",
    params:
        command=step("papers.esw04.power:power_curves"),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_jackknife:
    input:
        powers=RUN.shards(f"{SIMULATIONS}/esw04/powers"),
        stale=stale(),
    output:
        jackknife=f"{SIMULATIONS}/esw04/jackknife.csv",
    log:
        f"{SIMULATIONS}/esw04/logs/jackknife.csv.log",
    params:
        command=step("papers.esw04.power:jackknife_curves"),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_regression:
    input:
        nulls=ESW04_NULLS,
        stale=stale(),
    output:
        rejections=f"{SIMULATIONS}/esw04/rejections.csv",
    log:
        f"{SIMULATIONS}/esw04/logs/rejections.csv.log",
    params:
        command=step(
            "papers.esw04.regression:rejections",
            seed=RUN.seed,
            replications=RUN.counts["esw04_regression"],
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_statistics:
    input:
        europe_growth=RUN.data("europe_growth"),
        stale=stale(),
    output:
        statistics=f"{OUT}/esw04/statistics.csv",
        growth=f"{OUT}/esw04/growth.csv",
    log:
        f"{OUT}/esw04/logs/statistics.csv.log",
    params:
        command=step(
            "papers.esw04.europe:statistics",
            **RUN.settings("esw04", "start", "end", "omit", "lags"),
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_choices:
    input:
        europe_growth=RUN.data("europe_growth"),
        europe_growth_2024=RUN.data("europe_growth_2024"),
        stale=stale(),
    output:
        alternatives=f"{OUT}/esw04/alternatives.csv",
    log:
        f"{OUT}/esw04/logs/alternatives.csv.log",
    params:
        command=step(
            "papers.esw04.europe:alternatives",
            **RUN.settings("esw04", "start", "end", "omit", "lags"),
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule esw04_trend:
    input:
        europe_growth=RUN.data("europe_growth"),
        stale=stale(),
    output:
        trends=f"{OUT}/esw04/trends.csv",
        finite_sample=f"{OUT}/esw04/finite_sample.json",
    log:
        f"{OUT}/esw04/logs/trends.csv.log",
    params:
        command=step(
            "papers.esw04.europe:trend",
            seed=RUN.seed,
            replications=RUN.counts["esw04_null"],
            **RUN.settings("esw04", "start", "end", "omit", "lags"),
        ),
    shell:
        "{params.command:q} --log {log:q}"


RUN.table("esw04.table1", ESW04_NULLS)
RUN.table("esw04.efficiency", ESW04_CURVES)
RUN.table("esw04.regression", *rules.esw04_regression.output, ESW04_CURVES)
RUN.table("esw04.table2", ESW04_GROWTH, **RUN.settings("esw04", "windows"))
RUN.table("esw04.table3", ESW04_STATISTICS, ESW04_NULLS, **BOOTSTRAP)
RUN.table("esw04.choices", f"{ESW04}/alternatives.csv", ESW04_NULLS, f"{ESW04}/finite_sample.json")
RUN.figure("esw04.figure1", ESW04_CURVES)
RUN.figure("esw04.figure2", ESW04_CURVES)
RUN.figure("esw04.figure3", ESW04_CURVES)
RUN.figure("esw04.figure4", ESW04_GROWTH, f"{ESW04}/trends.csv")
RUN.figure("esw04.slowdown", ESW04_GROWTH, f"{ESW04}/trends.csv")


rule esw04_findings:
    input:
        **RUN.tables("esw04", "table2", "table3"),
        printed=PRINTED,
        curves=ESW04_CURVES,
        jackknife=ESW04_JACKKNIFE,
        stale=stale(),
    output:
        claims=f"{OUT}/esw04/claims.csv",
        errata=f"{OUT}/esw04/errata.csv",
        remarks=f"{OUT}/esw04/remarks.csv",
    log:
        f"{OUT}/esw04/logs/claims.csv.log",
    params:
        command=step("papers.esw04.findings:findings"),
    shell:
        "{params.command:q} --log {log:q}"


if RUN.edition == "updated":

    rule esw04_today:
        input:
            europe_growth=RUN.data("europe_growth"),
            nulls=ESW04_NULLS,
            stale=stale(),
        output:
            today=f"{OUT}/esw04/today.json",
            by_end=f"{OUT}/esw04/by_end.csv",
        log:
            f"{OUT}/esw04/logs/today.json.log",
        params:
            command=step("papers.esw04.to_date:today", seed=RUN.seed, **RUN.then_and_now("esw04")),
        shell:
            "{params.command:q} --log {log:q}"

    RUN.headline("esw04", RUN.data("europe_growth"), ESW04_NULLS)
