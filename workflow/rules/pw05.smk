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
        us_gdp=RUN.data("us_gdp"),
        stale=stale(),
    output:
        searches=f"{OUT}/pw05/searches/{{shard}}.csv",
    log:
        f"{OUT}/pw05/searches/logs/{{shard}}.csv.log",
    params:
        command=step(
            "papers.pw05.estimates:gaussian_searches",
            **PW05_SAMPLE,
            **PW05_BREAK,
            **PW05_SEARCH,
            **PW05_SHARDS,
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_gaussian:
    input:
        us_gdp=RUN.data("us_gdp"),
        searches=RUN.shards(f"{PW05}/searches"),
        stale=stale(),
    output:
        fits=f"{OUT}/pw05/fits.csv",
        components=f"{OUT}/pw05/components.csv",
        peaks=f"{OUT}/pw05/peaks.csv",
    log:
        f"{OUT}/pw05/logs/fits.csv.log",
    params:
        command=step("papers.pw05.estimates:gaussian", **PW05_SAMPLE, **PW05_BREAK, **PW05_SEARCH),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_other_searches:
    input:
        us_gdp=RUN.data("us_gdp"),
        us_gdp_2004=RUN.data("us_gdp_2004"),
        stale=stale(),
    output:
        other_searches=f"{OUT}/pw05/other_searches/{{shard}}.csv",
    log:
        f"{OUT}/pw05/other_searches/logs/{{shard}}.csv.log",
    params:
        command=step(
            "papers.pw05.estimates:other_searches",
            **PW05_SAMPLE,
            **PW05_SEARCH,
            **PW05_SHARDS,
            **RUN.settings("pw05", "break_date", "after_korea"),
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_other_samples:
    input:
        us_gdp=RUN.data("us_gdp"),
        us_gdp_2004=RUN.data("us_gdp_2004"),
        other_searches=RUN.shards(f"{PW05}/other_searches"),
        stale=stale(),
    output:
        other_fits=f"{OUT}/pw05/other_fits.csv",
    log:
        f"{OUT}/pw05/logs/other_fits.csv.log",
    params:
        command=step(
            "papers.pw05.estimates:other_samples",
            **PW05_SAMPLE,
            **PW05_SEARCH,
            **RUN.settings("pw05", "break_date", "after_korea"),
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_profile_shard:
    input:
        us_gdp=RUN.data("us_gdp"),
        stale=stale(),
    output:
        profiles=f"{OUT}/pw05/profiles/{{shard}}.csv",
    log:
        f"{OUT}/pw05/profiles/logs/{{shard}}.csv.log",
    params:
        command=step(
            "papers.pw05.estimates:profile_shard",
            starts=RUN.counts["pw05_profile_starts"],
            seed=RUN.seed,
            **PW05_SAMPLE,
            **PW05_SHARDS,
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_break_profile:
    input:
        profiles=RUN.shards(f"{PW05}/profiles"),
        stale=stale(),
    output:
        profile=f"{OUT}/pw05/profile.csv",
    log:
        f"{OUT}/pw05/logs/profile.csv.log",
    params:
        command=step("papers.pw05.estimates:joined_profile"),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_mixture_searches:
    input:
        us_gdp=RUN.data("us_gdp"),
        stale=stale(),
    output:
        mixture_searches=f"{OUT}/pw05/mixture_searches/{{shard}}.csv",
    log:
        f"{OUT}/pw05/mixture_searches/logs/{{shard}}.csv.log",
    params:
        command=step(
            "papers.pw05.mixture:mixture_searches", **PW05_SAMPLE, **PW05_MIXTURE, **PW05_SHARDS
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_mixture:
    input:
        us_gdp=RUN.data("us_gdp"),
        mixture_searches=RUN.shards(f"{PW05}/mixture_searches"),
        stale=stale(),
    output:
        mixture_fits=f"{OUT}/pw05/mixture_fits.csv",
        mixture_components=f"{OUT}/pw05/mixture_components.csv",
        mixture_peaks=f"{OUT}/pw05/mixture_peaks.csv",
    log:
        f"{OUT}/pw05/logs/mixture_fits.csv.log",
    params:
        command=step("papers.pw05.mixture:mixture", **PW05_SAMPLE, **PW05_MIXTURE),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_mixture_to_2004:
    input:
        us_gdp_2004=RUN.data("us_gdp_2004"),
        stale=stale(),
    output:
        mixture_fits_2004=f"{OUT}/pw05/mixture_fits_2004.csv",
        mixture_components_2004=f"{OUT}/pw05/mixture_components_2004.csv",
    log:
        f"{OUT}/pw05/logs/mixture_fits_2004.csv.log",
    params:
        command=step(
            "papers.pw05.mixture:mixture_to_2004",
            **RUN.settings("pw05", "start"),
            **PW05_MIXTURE | {"starts": 1 + PW05_MIXTURE["starts"] // 10},
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_slope:
    input:
        mixture_components=f"{PW05}/mixture_components.csv",
        stale=stale(),
    output:
        slope_fits=f"{OUT}/pw05/slope_fits.csv",
        slopes=f"{OUT}/pw05/slopes.csv",
    log:
        f"{OUT}/pw05/logs/slope_fits.csv.log",
    params:
        command=step("papers.pw05.mixture:slope", seed=RUN.seed),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_slope_to_2004:
    input:
        mixture_components_2004=f"{PW05}/mixture_components_2004.csv",
        stale=stale(),
    output:
        slope_fits_2004=f"{OUT}/pw05/slope_fits_2004.csv",
        slopes_2004=f"{OUT}/pw05/slopes_2004.csv",
    log:
        f"{OUT}/pw05/logs/slope_fits_2004.csv.log",
    params:
        command=step("papers.pw05.mixture:slope_to_2004"),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_filters:
    input:
        components=PW05_COMPONENTS,
        stale=stale(),
    output:
        cycles=f"{OUT}/pw05/cycles.csv",
        ljung_box=f"{OUT}/pw05/ljung_box.json",
    log:
        f"{OUT}/pw05/logs/cycles.csv.log",
    params:
        command=step("papers.pw05.other_methods:filters"),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_drift:
    input:
        us_gdp=RUN.data("us_gdp"),
        stale=stale(),
    output:
        drift_statistics=f"{OUT}/pw05/drift_statistics.csv",
    log:
        f"{OUT}/pw05/logs/drift_statistics.csv.log",
    params:
        command=step("papers.pw05.other_methods:drift_statistics", **PW05_SAMPLE, **PW05_BREAK),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_pile_up:
    input:
        stale=stale(),
    output:
        pile_ups=f"{SIMULATIONS}/pw05/pile_ups/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/pw05/pile_ups/logs/{{shard}}.csv.log",
    params:
        command=step("papers.pw05.simulations:pile_up", **RUN.draws("pw05_pile_up")),
    shell:
        "{params.command:q} --log {log:q}"


# Section 4 is shared out by design, and has only so many.
PW05_DESIGN_SHARDS = min(RUN.config["shards"], 4)


rule pw05_neglected_break_shard:
    input:
        stale=stale(),
    output:
        estimates=f"{SIMULATIONS}/pw05/estimates/{{shard}}.csv",
        shocks=f"{SIMULATIONS}/pw05/shocks/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/pw05/estimates/logs/{{shard}}.csv.log",
    params:
        command=step(
            "papers.pw05.simulations:neglected_break",
            seed=RUN.seed,
            draws=RUN.counts["pw05_draws"],
            multiple=5,
            shards=PW05_DESIGN_SHARDS,
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_neglected_break:
    input:
        estimates=RUN.shards(f"{SIMULATIONS}/pw05/estimates")[:PW05_DESIGN_SHARDS],
        shocks=RUN.shards(f"{SIMULATIONS}/pw05/shocks")[:PW05_DESIGN_SHARDS],
        stale=stale(),
    output:
        estimates=f"{SIMULATIONS}/pw05/estimates.csv",
        shocks=f"{SIMULATIONS}/pw05/shocks.csv",
    log:
        f"{SIMULATIONS}/pw05/logs/estimates.csv.log",
    params:
        command=step("papers.pw05.simulations:in_order_of_change"),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_correlation_shard:
    input:
        stale=stale(),
    output:
        correlations=f"{SIMULATIONS}/pw05/correlations/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/pw05/correlations/logs/{{shard}}.csv.log",
    params:
        command=step(
            "papers.pw05.simulations:perfect_correlation",
            seed=RUN.seed,
            draws=RUN.counts["pw05_draws"],
            **PW05_SHARDS,
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule pw05_perfect_correlation:
    input:
        correlations=RUN.shards(f"{SIMULATIONS}/pw05/correlations"),
        stale=stale(),
    output:
        correlations=f"{SIMULATIONS}/pw05/correlations.csv",
    log:
        f"{SIMULATIONS}/pw05/logs/correlations.csv.log",
    params:
        command=step("papers.pw05.simulations:in_order_of_design"),
    shell:
        "{params.command:q} --log {log:q}"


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
        **RUN.tables("pw05", "text", "table3", "table4", "table5", "table7", "tableA1", "ar_orders"),
        **RUN.tables("pw05", "pile_up", "footnote1", "footnote4"),
        printed=PRINTED,
        recessions=RECESSIONS,
        fits=f"{OUT}/pw05/fits.csv",
        components=f"{OUT}/pw05/components.csv",
        peaks=f"{OUT}/pw05/peaks.csv",
        mixture_fits=f"{OUT}/pw05/mixture_fits.csv",
        mixture_components=f"{OUT}/pw05/mixture_components.csv",
        other_fits=f"{PW05}/other_fits.csv",
        cycles=f"{PW05}/cycles.csv",
        slopes=f"{PW05}/slopes.csv",
        slopes_2004=f"{PW05}/slopes_2004.csv",
        profile=f"{PW05}/profile.csv",
        stale=stale(),
    output:
        claims=f"{OUT}/pw05/claims.csv",
        errata=f"{OUT}/pw05/errata.csv",
        remarks=f"{OUT}/pw05/remarks.csv",
    log:
        f"{OUT}/pw05/logs/claims.csv.log",
    params:
        command=step("papers.pw05.findings:findings"),
    shell:
        "{params.command:q} --log {log:q}"


if RUN.edition == "updated":

    rule pw05_vintages:
        input:
            us_gdp_vintages=RUN.data("us_gdp_vintages"),
            stale=stale(),
        output:
            by_vintage=f"{OUT}/pw05/by_vintage.csv",
        log:
            f"{OUT}/pw05/logs/by_vintage.csv.log",
        params:
            command=step("papers.pw05.to_date:vintages", seed=RUN.seed, **RUN.then_and_now("pw05")),
        shell:
            "{params.command:q} --log {log:q}"

    rule pw05_today:
        input:
            us_gdp=RUN.data("us_gdp"),
            stale=stale(),
        output:
            today=f"{OUT}/pw05/today.json",
            by_end=f"{OUT}/pw05/by_end.csv",
        log:
            f"{OUT}/pw05/logs/today.json.log",
        params:
            command=step(
                "papers.pw05.to_date:today",
                draws=RUN.counts["today_draws"],
                place=RUN.place("us_gdp"),
                seed=RUN.seed,
                **RUN.then_and_now("pw05"),
            ),
        shell:
            "{params.command:q} --log {log:q}"

    RUN.headline("pw05", RUN.data("us_gdp"), **PW05_SEARCH)
    RUN.figure("pw05.vintages", f"{PW05}/by_vintage.csv")
