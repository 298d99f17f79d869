ESW04 = f"{OUT}/esw04"
ESW04_NULLS, ESW04_CURVES = f"{SIMULATIONS}/esw04/nulls.csv", f"{SIMULATIONS}/esw04/curves.csv"
ESW04_JACKKNIFE = f"{SIMULATIONS}/esw04/jackknife.csv"
ESW04_STATISTICS, ESW04_GROWTH = f"{ESW04}/statistics.csv", f"{ESW04}/growth.csv"


rule esw04_simulate_null:
    output:
        f"{SIMULATIONS}/esw04/shards/{{shard}}.csv",
    params:
        **step("papers.esw04.simulations:null", **RUN.draws("esw04_null")),
    shell:
        STEP


rule esw04_nulls:
    input:
        RUN.shards(f"{SIMULATIONS}/esw04/shards"),
    output:
        ESW04_NULLS,
    params:
        **step("papers.counts:add_shards"),
    shell:
        STEP


rule esw04_simulate_power:
    output:
        f"{SIMULATIONS}/esw04/powers/{{shard}}.csv",
    params:
        **step("papers.esw04.simulations:power", **RUN.draws("esw04_power")),
    shell:
        STEP


rule esw04_power_curves:
    input:
        RUN.shards(f"{SIMULATIONS}/esw04/powers"),
    output:
        ESW04_CURVES,
    params:
        **step("papers.esw04.power:power_curves"),
    shell:
        STEP


rule esw04_jackknife:
    input:
        RUN.shards(f"{SIMULATIONS}/esw04/powers"),
    output:
        ESW04_JACKKNIFE,
    params:
        **step("papers.esw04.power:jackknife_curves"),
    shell:
        STEP


rule esw04_regression:
    input:
        ESW04_NULLS,
    output:
        f"{SIMULATIONS}/esw04/rejections.csv",
    params:
        **step(
            "papers.esw04.regression:rejections",
            seed=RUN.seed,
            replications=RUN.counts["esw04_regression"],
        ),
    shell:
        STEP


rule esw04_statistics:
    input:
        RUN.data("europe_growth"),
    output:
        ESW04_STATISTICS,
        ESW04_GROWTH,
    params:
        **step(
            "papers.esw04.europe:statistics",
            **RUN.settings("esw04", "start", "end", "omit", "lags"),
        ),
    shell:
        STEP


rule esw04_choices:
    input:
        RUN.data("europe_growth"),
        RUN.data("europe_growth_2024"),
    output:
        f"{ESW04}/alternatives.csv",
    params:
        **step(
            "papers.esw04.europe:alternatives",
            **RUN.settings("esw04", "start", "end", "omit", "lags"),
        ),
    shell:
        STEP


rule esw04_trend:
    input:
        RUN.data("europe_growth"),
    output:
        f"{ESW04}/trends.csv",
        f"{ESW04}/finite_sample.json",
    params:
        **step(
            "papers.esw04.trend:trend",
            seed=RUN.seed,
            replications=RUN.counts["esw04_null"],
            **RUN.settings("esw04", "start", "end", "omit", "lags"),
        ),
    shell:
        STEP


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
        PRINTED,
        ESW04_CURVES,
        ESW04_JACKKNIFE,
        RUN.tables("esw04", "table2", "table3"),
    output:
        RUN.findings("esw04"),
    params:
        **step("papers.esw04.findings:findings"),
    shell:
        STEP


if RUN.edition == "updated":

    rule esw04_today:
        input:
            RUN.data("europe_growth"),
            ESW04_NULLS,
        output:
            RUN.today("esw04"),
        params:
            **step("papers.esw04.today:today", seed=RUN.seed, **RUN.then_and_now("esw04")),
        shell:
            STEP

    RUN.headline("esw04", RUN.data("europe_growth"), ESW04_NULLS)
