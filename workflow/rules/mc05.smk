MC05 = f"{OUT}/mc05"
MC05_MODELS = RUN.settings("mc05", "unemployment", "inflation", "growth")
MC05_COMMON = RUN.settings("mc05", "omit", "interpolate_lags") | {"seed": RUN.seed}
MC05_UNEMPLOYMENT = [f"{MC05}/unemployment_fits.csv", f"{MC05}/unemployment_paths.csv"]
MC05_INFLATION = [f"{MC05}/inflation_fits.csv", f"{MC05}/inflation_paths.csv"]
MC05_GROWTH = [f"{MC05}/growth_fits.csv", f"{MC05}/growth_paths.csv"]


rule mc05_unemployment:
    input:
        us_unemployment=RUN.data("us_unemployment"),
        stale=stale(),
    output:
        unemployment_fits=f"{OUT}/mc05/unemployment_fits.csv",
        unemployment_paths=f"{OUT}/mc05/unemployment_paths.csv",
    log:
        f"{OUT}/mc05/logs/unemployment_fits.csv.log",
    params:
        command=step(
            "papers.mc05.applications:unemployment",
            replications=RUN.counts["mc05_null"],
            **MC05_MODELS["unemployment"],
            **MC05_COMMON,
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule mc05_inflation:
    input:
        us_cpi=RUN.data("us_cpi"),
        stale=stale(),
    output:
        inflation_fits=f"{OUT}/mc05/inflation_fits.csv",
        inflation_paths=f"{OUT}/mc05/inflation_paths.csv",
    log:
        f"{OUT}/mc05/logs/inflation_fits.csv.log",
    params:
        command=step(
            "papers.mc05.applications:inflation",
            replications=RUN.counts["mc05_inflation_null"],
            **MC05_MODELS["inflation"],
            **MC05_COMMON,
            **RUN.settings("mc05", "horizons"),
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule mc05_growth:
    input:
        **LONGEST_GDP,
        stale=stale(),
    output:
        growth_fits=f"{OUT}/mc05/growth_fits.csv",
        growth_paths=f"{OUT}/mc05/growth_paths.csv",
    log:
        f"{OUT}/mc05/logs/growth_fits.csv.log",
    params:
        command=step(
            "papers.mc05.applications:growth",
            replications=RUN.counts["mc05_null"],
            **MC05_MODELS["growth"],
            **MC05_COMMON,
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule mc05_simulate:
    input:
        stale=stale(),
    output:
        null_ratios=f"{SIMULATIONS}/mc05/null_ratios/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/mc05/null_ratios/logs/{{shard}}.csv.log",
    params:
        command=step("papers.mc05.simulations:null_ratios", **RUN.draws("mc05_null")),
    shell:
        "{params.command:q} --log {log:q}"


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
        **RUN.tables("mc05", "critical_values"),
        printed=PRINTED,
        unemployment_fits=f"{OUT}/mc05/unemployment_fits.csv",
        unemployment_paths=f"{OUT}/mc05/unemployment_paths.csv",
        inflation_fits=f"{OUT}/mc05/inflation_fits.csv",
        inflation_paths=f"{OUT}/mc05/inflation_paths.csv",
        stale=stale(),
    output:
        claims=f"{OUT}/mc05/claims.csv",
        errata=f"{OUT}/mc05/errata.csv",
        remarks=f"{OUT}/mc05/remarks.csv",
    log:
        f"{OUT}/mc05/logs/claims.csv.log",
    params:
        command=step("papers.mc05.findings:findings"),
    shell:
        "{params.command:q} --log {log:q}"


if RUN.edition == "updated":

    rule mc05_today:
        input:
            us_unemployment=RUN.data("us_unemployment"),
            us_cpi=RUN.data("us_cpi"),
            stale=stale(),
        output:
            today=f"{OUT}/mc05/today.json",
            by_end=f"{OUT}/mc05/by_end.csv",
        log:
            f"{OUT}/mc05/logs/today.json.log",
        params:
            command=step(
                "papers.mc05.to_date:today",
                places=[RUN.place("us_unemployment"), RUN.place("us_cpi")],
                replications=RUN.counts["mc05_inflation_null"],
                seed=RUN.seed,
                **RUN.then_and_now("mc05"),
            ),
        shell:
            "{params.command:q} --log {log:q}"

    RUN.headline("mc05", RUN.data("us_unemployment"), RUN.data("us_cpi"))
