SW98_SAMPLE = RUN.settings("sw98", "start", "end", "omit", "ar")
SW98_STATISTICS = f"{OUT}/sw98/statistics.csv"
SW98_FITS = f"{OUT}/sw98/fits.csv"
SW98_TRENDS = f"{OUT}/sw98/trends.csv"


rule sw98_calibration_draws:
    input:
        stale=stale(),
    output:
        qlr=f"{SIMULATIONS}/sw98/studies/{{regressors}}{{ar}}/qlr/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/sw98/studies/{{regressors}}{{ar}}/qlr/logs/{{shard}}.csv.log",
    wildcard_constraints:
        regressors="[13]",
        ar="[01]",
    params:
        command=step("papers.sw98.calibration:qlr_draws", **RUN.draws("sw98_calibration")),
    shell:
        "{params.command:q} --log {log:q}"


rule sw98_calibration:
    input:
        qlr=RUN.shards(f"{SIMULATIONS}/sw98/studies/{{regressors}}{{ar}}/qlr"),
        stale=stale(),
    output:
        study=f"{SIMULATIONS}/sw98/studies/{{regressors}}{{ar}}.csv",
    log:
        f"{SIMULATIONS}/sw98/studies/logs/{{regressors}}{{ar}}.csv.log",
    wildcard_constraints:
        regressors="[13]",
        ar="[01]",
    params:
        command=step(
            "papers.sw98.calibration:study",
            seed=RUN.seed,
            replications=RUN.counts["sw98_calibration"],
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule sw98_statistics:
    input:
        us_growth=RUN.data("us_growth"),
        stale=stale(),
    output:
        statistics=f"{OUT}/sw98/statistics.csv",
    log:
        f"{OUT}/sw98/logs/statistics.csv.log",
    params:
        command=step("papers.sw98.estimates:statistics", **SW98_SAMPLE),
    shell:
        "{params.command:q} --log {log:q}"


rule sw98_likelihoods:
    input:
        us_growth=RUN.data("us_growth"),
        stale=stale(),
    output:
        fits=f"{OUT}/sw98/fits.csv",
        trends=f"{OUT}/sw98/trends.csv",
    log:
        f"{OUT}/sw98/logs/fits.csv.log",
    params:
        command=step(
            "papers.sw98.estimates:likelihoods",
            **SW98_SAMPLE,
            **RUN.settings("sw98", "fixed_sigmas"),
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule sw98_unit_root:
    input:
        us_growth=RUN.data("us_growth"),
        stale=stale(),
    output:
        unit_root=f"{OUT}/sw98/unit_root.json",
    log:
        f"{OUT}/sw98/logs/unit_root.json.log",
    params:
        command=step("papers.sw98.estimates:unit_root", **SW98_SAMPLE),
    shell:
        "{params.command:q} --log {log:q}"


RUN.table("sw98.table1", DRIFT_DISTRIBUTIONS, **BOOTSTRAP)
RUN.table("sw98.table2", DRIFT_DISTRIBUTIONS, **BOOTSTRAP)
RUN.table("sw98.table2_uncapped", DRIFT_DISTRIBUTIONS, **BOOTSTRAP)
RUN.table("sw98.table2_stated", DRIFT_DISTRIBUTIONS)
RUN.table("sw98.table3", DRIFT_DISTRIBUTIONS)
RUN.table("sw98.table4", SW98_STATISTICS, DRIFT_DISTRIBUTIONS, **BOOTSTRAP)
RUN.table("sw98.table4_corrected", SW98_STATISTICS, DRIFT_DISTRIBUTIONS)
RUN.table("sw98.table5", SW98_FITS, SW98_TRENDS, **RUN.settings("sw98", "windows"))
RUN.table("sw98.text_simulated", DRIFT_DISTRIBUTIONS)
RUN.table("sw98.text_estimated", SW98_FITS, SW98_TRENDS)
RUN.table("sw98.error_models", SW98_STATISTICS, SW98_FITS, DRIFT_DISTRIBUTIONS)
RUN.table(
    "sw98.calibration",
    *expand(rules.sw98_calibration.output, regressors=[1, 3], ar=[0, 1]),
)
RUN.figure("sw98.figure1", DRIFT_DISTRIBUTIONS)
RUN.figure("sw98.figure2", DRIFT_DISTRIBUTIONS)
RUN.figure("sw98.figure3", SW98_TRENDS)
RUN.figure("sw98.figure4", SW98_TRENDS)
RUN.figure("sw98.slowdown", SW98_TRENDS)
RUN.figure("sw98.efficiency", DRIFT_DISTRIBUTIONS)


rule sw98_findings:
    input:
        **RUN.tables("sw98", "table2", "table2_uncapped", "table4", "table4_corrected"),
        **RUN.tables("sw98", "table5", "text_estimated", "error_models"),
        printed=PRINTED,
        distributions=DRIFT_DISTRIBUTIONS,
        unit_root=f"{OUT}/sw98/unit_root.json",
        stale=stale(),
    output:
        claims=f"{OUT}/sw98/claims.csv",
        errata=f"{OUT}/sw98/errata.csv",
        remarks=f"{OUT}/sw98/remarks.csv",
    log:
        f"{OUT}/sw98/logs/claims.csv.log",
    params:
        command=step("papers.sw98.findings:findings"),
    shell:
        "{params.command:q} --log {log:q}"


if RUN.edition == "updated":

    rule sw98_vintages:
        input:
            us_gdp_vintages=RUN.data("us_gdp_vintages"),
            us_population=RUN.data("us_population"),
            distributions=DRIFT_DISTRIBUTIONS,
            stale=stale(),
        output:
            by_vintage=f"{OUT}/sw98/by_vintage.csv",
        log:
            f"{OUT}/sw98/logs/by_vintage.csv.log",
        params:
            command=step("papers.sw98.to_date:vintages", **RUN.then_and_now("sw98")),
        shell:
            "{params.command:q} --log {log:q}"

    rule sw98_today:
        input:
            **({} if RUN.foreign else {"us_population": RUN.data("us_population")}),
            us_growth=RUN.data("us_growth"),
            distributions=DRIFT_DISTRIBUTIONS,
            stale=stale(),
        output:
            today=f"{OUT}/sw98/today.json",
            by_end=f"{OUT}/sw98/by_end.csv",
        log:
            f"{OUT}/sw98/logs/today.json.log",
        params:
            command=step(
                "papers.sw98.to_date:today",
                draws=2 * RUN.counts["today_draws"],
                place=RUN.place("us_growth", "us_gdp"),
                seed=RUN.seed,
                **RUN.then_and_now("sw98"),
            ),
        shell:
            "{params.command:q} --log {log:q}"

    RUN.headline("sw98", RUN.data("us_growth"), DRIFT_DISTRIBUTIONS)
    RUN.figure("sw98.population", RUN.data("us_population"))
    RUN.figure("sw98.vintages", f"{OUT}/sw98/by_vintage.csv")
