SW98_SAMPLE = RUN.settings("sw98", "start", "end", "omit", "ar")
SW98_STATISTICS = f"{OUT}/sw98/statistics.csv"
SW98_FITS = f"{OUT}/sw98/fits.csv"
SW98_TRENDS = f"{OUT}/sw98/trends.csv"


rule sw98_calibration_draws:
    output:
        f"{SIMULATIONS}/sw98/studies/{{regressors,[13]}}{{ar,[01]}}/qlr/{{shard}}.csv",
    params:
        **step("papers.sw98.calibration:qlr_draws", **RUN.draws("sw98_calibration")),
    shell:
        STEP


rule sw98_calibration:
    input:
        RUN.shards(f"{SIMULATIONS}/sw98/studies/{{regressors}}{{ar}}/qlr"),
    output:
        f"{SIMULATIONS}/sw98/studies/{{regressors,[13]}}{{ar,[01]}}.csv",
    params:
        **step(
            "papers.sw98.calibration:study",
            seed=RUN.seed,
            replications=RUN.counts["sw98_calibration"],
        ),
    shell:
        STEP


rule sw98_statistics:
    input:
        RUN.data("us_growth"),
    output:
        SW98_STATISTICS,
    params:
        **step("papers.sw98.statistics:statistics", **SW98_SAMPLE),
    shell:
        STEP


rule sw98_likelihoods:
    input:
        RUN.data("us_growth"),
    output:
        SW98_FITS,
        SW98_TRENDS,
    params:
        **step(
            "papers.sw98.estimates:likelihoods",
            **SW98_SAMPLE,
            **RUN.settings("sw98", "fixed_sigmas"),
        ),
    shell:
        STEP


rule sw98_unit_root:
    input:
        RUN.data("us_growth"),
    output:
        f"{OUT}/sw98/unit_root.json",
    params:
        **step("papers.sw98.estimates:unit_root", **SW98_SAMPLE),
    shell:
        STEP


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
        PRINTED,
        RUN.tables("sw98", "table2", "table2_uncapped", "table4", "table4_corrected"),
        RUN.tables("sw98", "table5", "text_estimated", "error_models"),
        DRIFT_DISTRIBUTIONS,
        rules.sw98_unit_root.output,
    output:
        RUN.findings("sw98"),
    params:
        **step("papers.sw98.findings:findings"),
    shell:
        STEP


if RUN.edition == "updated":

    rule sw98_vintages:
        input:
            RUN.data("us_gdp_vintages"),
            RUN.data("us_population"),
            DRIFT_DISTRIBUTIONS,
        output:
            f"{OUT}/sw98/by_vintage.csv",
        params:
            **step("papers.sw98.updated:vintages", **RUN.then_and_now("sw98")),
        shell:
            STEP

    rule sw98_today:
        input:
            RUN.data("us_growth"),
            RUN.data("us_gdp"),
            RUN.data("us_population"),
            DRIFT_DISTRIBUTIONS,
        output:
            RUN.today("sw98"),
        params:
            **step("papers.sw98.today:today", seed=RUN.seed, **RUN.then_and_now("sw98")),
        shell:
            STEP

    RUN.headline("sw98", RUN.data("us_growth"), DRIFT_DISTRIBUTIONS)
    RUN.figure("sw98.population", RUN.data("us_population"))
    RUN.figure("sw98.vintages", f"{OUT}/sw98/by_vintage.csv")
