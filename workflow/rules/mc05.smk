MC05 = f"{OUT}/mc05"
MC05_MODELS = RUN.settings("mc05", "unemployment", "inflation", "growth")
MC05_COMMON = RUN.settings("mc05", "omit", "interpolate_lags") | {"seed": RUN.seed}
MC05_UNEMPLOYMENT = [f"{MC05}/unemployment_fits.csv", f"{MC05}/unemployment_paths.csv"]
MC05_INFLATION = [f"{MC05}/inflation_fits.csv", f"{MC05}/inflation_paths.csv"]
MC05_GROWTH = [f"{MC05}/growth_fits.csv", f"{MC05}/growth_paths.csv"]


rule mc05_unemployment:
    input:
        RUN.data("us_unemployment"),
    output:
        MC05_UNEMPLOYMENT,
    params:
        **step(
            "papers.mc05.applications:unemployment",
            replications=RUN.counts["mc05_null"],
            **MC05_MODELS["unemployment"],
            **MC05_COMMON,
        ),
    shell:
        STEP


rule mc05_inflation:
    input:
        RUN.data("us_cpi"),
    output:
        MC05_INFLATION,
    params:
        **step(
            "papers.mc05.applications:inflation",
            replications=RUN.counts["mc05_inflation_null"],
            **MC05_MODELS["inflation"],
            **MC05_COMMON,
            **RUN.settings("mc05", "horizons"),
        ),
    shell:
        STEP


rule mc05_growth:
    input:
        LONGEST_GDP,
    output:
        MC05_GROWTH,
    params:
        **step(
            "papers.mc05.applications:growth",
            replications=RUN.counts["mc05_null"],
            **MC05_MODELS["growth"],
            **MC05_COMMON,
        ),
    shell:
        STEP


rule mc05_simulate:
    output:
        f"{SIMULATIONS}/mc05/null_ratios/{{shard}}.csv",
    params:
        **step("papers.mc05.simulations:null_ratios", **RUN.draws("mc05_null")),
    shell:
        STEP


RUN.table("mc05.unemployment", *MC05_UNEMPLOYMENT)
RUN.table("mc05.inflation", *MC05_INFLATION)
RUN.table("mc05.critical_values", *RUN.shards(f"{SIMULATIONS}/mc05/null_ratios"))
RUN.table("mc05.variants", MC05_UNEMPLOYMENT[0], MC05_INFLATION[0], MC05_GROWTH[0])
for number in range(1, 20):
    RUN.figure(f"mc05.figure{number}", MC05_UNEMPLOYMENT[1] if number < 10 else MC05_INFLATION[1])
RUN.figure("mc05.natural_rate_gap", MC05_UNEMPLOYMENT[1])
RUN.figure("mc05.horizons", MC05_INFLATION[1])
RUN.figure("mc05.garch", MC05_UNEMPLOYMENT[1], MC05_INFLATION[1])
RUN.figure("mc05.gdp_growth", MC05_GROWTH[1])


rule mc05_findings:
    input:
        PRINTED,
        MC05_UNEMPLOYMENT,
        MC05_INFLATION,
        RUN.tables("mc05", "critical_values"),
    output:
        RUN.findings("mc05"),
    params:
        **step("papers.mc05.findings:findings"),
    shell:
        STEP


if RUN.edition == "updated":

    rule mc05_today:
        input:
            RUN.data("us_unemployment"),
            RUN.data("us_cpi"),
            MC05_UNEMPLOYMENT[0],
            MC05_INFLATION[0],
        output:
            RUN.today("mc05"),
        params:
            **step(
                "papers.mc05.today:today",
                replications=RUN.counts["mc05_inflation_null"],
                seed=RUN.seed,
                **RUN.then_and_now("mc05"),
            ),
        shell:
            STEP

    RUN.headline(
        "mc05",
        RUN.data("us_unemployment"),
        RUN.data("us_cpi"),
        replications=RUN.counts["mc05_inflation_null"],
        seed=RUN.seed,
    )
