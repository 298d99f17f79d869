PW05 = f"{OUT}/pw05"
PW05_SAMPLE = RUN.settings("pw05", "start", "end", "omit")
PW05_BREAK = RUN.settings("pw05", "break_date")
PW05_SEARCH = {"starts": RUN.counts["pw05_starts"], "seed": RUN.seed}
PW05_MIXTURE = {"starts": RUN.counts["pw05_mixture_starts"], "seed": RUN.seed}
PW05_MIXTURE |= RUN.settings("pw05", "initial_slope")
PW05_FITS, PW05_COMPONENTS = f"{PW05}/fits.csv", f"{PW05}/components.csv"
PW05_PILE_UPS = RUN.shards(f"{SIMULATIONS}/pw05/pile_ups")
PW05_SHARDS = {"shards": RUN.config["shards"]}
RECESSIONS = RUN.data("recessions")


rule pw05_gaussian_searches:
    input:
        RUN.data("us_gdp"),
    output:
        f"{PW05}/searches/{{shard}}.csv",
    params:
        **step(
            "papers.pw05.estimates:gaussian_searches",
            **PW05_SAMPLE,
            **PW05_BREAK,
            **PW05_SEARCH,
            **PW05_SHARDS,
        ),
    shell:
        STEP


rule pw05_gaussian:
    input:
        RUN.data("us_gdp"),
        RUN.shards(f"{PW05}/searches"),
    output:
        PW05_FITS,
        PW05_COMPONENTS,
        f"{PW05}/peaks.csv",
    params:
        **step("papers.pw05.estimates:gaussian", **PW05_SAMPLE, **PW05_BREAK, **PW05_SEARCH),
    shell:
        STEP


rule pw05_other_searches:
    input:
        RUN.data("us_gdp"),
        RUN.data("us_gdp_2004"),
    output:
        f"{PW05}/other_searches/{{shard}}.csv",
    params:
        **step(
            "papers.pw05.estimates:other_searches",
            **PW05_SAMPLE,
            **PW05_SEARCH,
            **PW05_SHARDS,
            **RUN.settings("pw05", "break_date", "after_korea"),
        ),
    shell:
        STEP


rule pw05_other_samples:
    input:
        RUN.data("us_gdp"),
        RUN.data("us_gdp_2004"),
        RUN.shards(f"{PW05}/other_searches"),
    output:
        f"{PW05}/other_fits.csv",
    params:
        **step(
            "papers.pw05.estimates:other_samples",
            **PW05_SAMPLE,
            **PW05_SEARCH,
            **RUN.settings("pw05", "break_date", "after_korea"),
        ),
    shell:
        STEP


rule pw05_profile_shard:
    input:
        RUN.data("us_gdp"),
    output:
        f"{PW05}/profiles/{{shard}}.csv",
    params:
        **step(
            "papers.pw05.estimates:profile_shard",
            starts=RUN.counts["pw05_profile_starts"],
            seed=RUN.seed,
            **PW05_SAMPLE,
            **PW05_SHARDS,
        ),
    shell:
        STEP


rule pw05_break_profile:
    input:
        RUN.shards(f"{PW05}/profiles"),
    output:
        f"{PW05}/profile.csv",
    params:
        **step("papers.pw05.estimates:joined_profile"),
    shell:
        STEP


rule pw05_mixture_searches:
    input:
        RUN.data("us_gdp"),
    output:
        f"{PW05}/mixture_searches/{{shard}}.csv",
    params:
        **step("papers.pw05.mixture:mixture_searches", **PW05_SAMPLE, **PW05_MIXTURE, **PW05_SHARDS),
    shell:
        STEP


rule pw05_mixture:
    input:
        RUN.data("us_gdp"),
        RUN.shards(f"{PW05}/mixture_searches"),
    output:
        f"{PW05}/mixture_fits.csv",
        f"{PW05}/mixture_components.csv",
        f"{PW05}/mixture_peaks.csv",
    params:
        **step("papers.pw05.mixture:mixture", **PW05_SAMPLE, **PW05_MIXTURE),
    shell:
        STEP


rule pw05_mixture_to_2004:
    input:
        RUN.data("us_gdp_2004"),
    output:
        f"{PW05}/mixture_fits_2004.csv",
        f"{PW05}/mixture_components_2004.csv",
    params:
        **step(
            "papers.pw05.mixture:mixture_to_2004",
            **RUN.settings("pw05", "start"),
            **PW05_MIXTURE | {"starts": 1 + PW05_MIXTURE["starts"] // 10},
        ),
    shell:
        STEP


rule pw05_slope:
    input:
        f"{PW05}/mixture_components.csv",
    output:
        f"{PW05}/slope_fits.csv",
        f"{PW05}/slopes.csv",
    params:
        **step("papers.pw05.mixture:slope", seed=RUN.seed),
    shell:
        STEP


rule pw05_slope_to_2004:
    input:
        f"{PW05}/mixture_components_2004.csv",
    output:
        f"{PW05}/slope_fits_2004.csv",
        f"{PW05}/slopes_2004.csv",
    params:
        **step("papers.pw05.mixture:slope_to_2004"),
    shell:
        STEP


rule pw05_filters:
    input:
        PW05_COMPONENTS,
    output:
        f"{PW05}/cycles.csv",
        f"{PW05}/ljung_box.json",
    params:
        **step("papers.pw05.filters:filters"),
    shell:
        STEP


rule pw05_drift:
    input:
        RUN.data("us_gdp"),
    output:
        f"{PW05}/drift_statistics.csv",
    params:
        **step("papers.pw05.drift:drift_statistics", **PW05_SAMPLE, **PW05_BREAK),
    shell:
        STEP


rule pw05_pile_up:
    output:
        f"{SIMULATIONS}/pw05/pile_ups/{{shard}}.csv",
    params:
        **step("papers.pw05.simulations:pile_up", **RUN.draws("pw05_pile_up")),
    shell:
        STEP


# Section 4 is shared out by design, and has only so many.
PW05_DESIGN_SHARDS = min(RUN.config["shards"], 4)


rule pw05_neglected_break_shard:
    output:
        f"{SIMULATIONS}/pw05/estimates/{{shard}}.csv",
        f"{SIMULATIONS}/pw05/shocks/{{shard}}.csv",
    params:
        **step(
            "papers.pw05.simulations:neglected_break",
            seed=RUN.seed,
            draws=RUN.counts["pw05_draws"],
            multiple=5,
            shards=PW05_DESIGN_SHARDS,
        ),
    shell:
        STEP


rule pw05_neglected_break:
    input:
        RUN.shards(f"{SIMULATIONS}/pw05/estimates")[:PW05_DESIGN_SHARDS],
        RUN.shards(f"{SIMULATIONS}/pw05/shocks")[:PW05_DESIGN_SHARDS],
    output:
        f"{SIMULATIONS}/pw05/estimates.csv",
        f"{SIMULATIONS}/pw05/shocks.csv",
    params:
        **step("papers.pw05.simulations:in_order_of_change"),
    shell:
        STEP


rule pw05_correlation_shard:
    output:
        f"{SIMULATIONS}/pw05/correlations/{{shard}}.csv",
    params:
        **step(
            "papers.pw05.simulations:perfect_correlation",
            seed=RUN.seed,
            draws=RUN.counts["pw05_draws"],
            **PW05_SHARDS,
        ),
    shell:
        STEP


rule pw05_perfect_correlation:
    input:
        RUN.shards(f"{SIMULATIONS}/pw05/correlations"),
    output:
        f"{SIMULATIONS}/pw05/correlations.csv",
    params:
        **step("papers.pw05.simulations:in_order_of_design"),
    shell:
        STEP


RUN.table("pw05.no_break", PW05_FITS)
RUN.table("pw05.table1", PW05_FITS)
RUN.table("pw05.table2", PW05_FITS)
RUN.table("pw05.table3", f"{SIMULATIONS}/pw05/estimates.csv", PW05_FITS)
RUN.table("pw05.table4", f"{SIMULATIONS}/pw05/estimates.csv")
RUN.table("pw05.table5", f"{SIMULATIONS}/pw05/shocks.csv", PW05_FITS, PW05_COMPONENTS, **PW05_BREAK)
RUN.table("pw05.table6", f"{PW05}/mixture_fits.csv", f"{PW05}/mixture_fits_2004.csv")
RUN.table("pw05.table7", *rules.pw05_slope.output, *rules.pw05_slope_to_2004.output)
RUN.table("pw05.tableA1", *rules.pw05_drift.output, DRIFT_DISTRIBUTIONS, **BOOTSTRAP)
RUN.table("pw05.ar_orders", *rules.pw05_drift.output, DRIFT_DISTRIBUTIONS)
RUN.table("pw05.text", PW05_FITS, PW05_COMPONENTS, f"{PW05}/ljung_box.json", **PW05_BREAK)
RUN.table("pw05.pile_up", *PW05_PILE_UPS)
RUN.table("pw05.footnote4", *PW05_PILE_UPS)
RUN.table("pw05.footnote1", *rules.pw05_perfect_correlation.output)
RUN.table("pw05.other_samples", *rules.pw05_other_samples.output)
RUN.table(
    "pw05.optima",
    PW05_FITS,
    f"{PW05}/peaks.csv",
    f"{PW05}/mixture_fits.csv",
    f"{PW05}/mixture_peaks.csv",
)
RUN.figure("pw05.agreement", PW05_COMPONENTS, RECESSIONS, **PW05_BREAK)
RUN.figure("pw05.figure1", PW05_COMPONENTS, RECESSIONS)
RUN.figure("pw05.figure2", PW05_COMPONENTS, RECESSIONS)
RUN.figure("pw05.figure3", f"{PW05}/mixture_components.csv", RECESSIONS)
RUN.figure("pw05.figure4", f"{PW05}/slopes.csv", f"{PW05}/slopes_2004.csv")
RUN.figure("pw05.figure5", f"{PW05}/cycles.csv", PW05_COMPONENTS, RECESSIONS)
RUN.figure("pw05.figure6", f"{PW05}/cycles.csv", PW05_COMPONENTS, RECESSIONS)
RUN.figure("pw05.figure7", f"{PW05}/cycles.csv", RECESSIONS)
RUN.figure("pw05.break_dates", f"{PW05}/profile.csv", PW05_FITS, **PW05_BREAK)


rule pw05_findings:
    input:
        PRINTED,
        RECESSIONS,
        rules.pw05_gaussian.output,
        rules.pw05_mixture.output[:2],
        f"{PW05}/other_fits.csv",
        f"{PW05}/cycles.csv",
        f"{PW05}/slopes.csv",
        f"{PW05}/slopes_2004.csv",
        f"{PW05}/profile.csv",
        RUN.tables("pw05", "text", "table3", "table4", "table5", "table7", "tableA1", "ar_orders"),
        RUN.tables("pw05", "pile_up", "footnote1", "footnote4"),
    output:
        RUN.findings("pw05"),
    params:
        **step("papers.pw05.findings:findings"),
    shell:
        STEP


if RUN.edition == "updated":

    rule pw05_vintages:
        input:
            RUN.data("us_gdp_vintages"),
        output:
            f"{PW05}/by_vintage.csv",
        params:
            **step("papers.pw05.updated:vintages", seed=RUN.seed, **RUN.then_and_now("pw05")),
        shell:
            STEP

    rule pw05_today:
        input:
            RUN.data("us_gdp"),
        output:
            RUN.today("pw05"),
        params:
            **step(
                "papers.pw05.today:today",
                draws=RUN.counts["pw05_draws"],
                seed=RUN.seed,
                **RUN.then_and_now("pw05"),
            ),
        shell:
            STEP

    RUN.headline("pw05", RUN.data("us_gdp"), **PW05_SEARCH)
    RUN.figure("pw05.vintages", f"{PW05}/by_vintage.csv")
