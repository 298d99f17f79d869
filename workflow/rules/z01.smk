Z01, Z01_SIMULATED = f"{OUT}/z01", f"{SIMULATIONS}/z01"
Z01_CURRENCY = RUN.settings("z01", "currency")
Z01_PVALUES = {"replications": RUN.counts["z01_pvalues"], "seed": RUN.seed}
Z01_DRAWS, Z01_DATES = (RUN.shards(f"{Z01_SIMULATED}/{name}") for name in ("draws", "dates"))


rule z01_examples:
    input:
        stale=stale(),
    output:
        example_tests=f"{SIMULATIONS}/z01/example_tests.csv",
        example_paths=f"{SIMULATIONS}/z01/example_paths.csv",
    log:
        f"{SIMULATIONS}/z01/logs/example_tests.csv.log",
    params:
        command=step("papers.z01.examples:examples", **Z01_PVALUES),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_draws:
    input:
        stale=stale(),
    output:
        draws=f"{SIMULATIONS}/z01/draws/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/z01/draws/logs/{{shard}}.csv.log",
    params:
        command=step("papers.z01.simulations:draws", **RUN.draws("z01_draws")),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_power:
    input:
        stale=stale(),
    output:
        rejections=f"{SIMULATIONS}/z01/rejections.csv",
    log:
        f"{SIMULATIONS}/z01/logs/rejections.csv.log",
    params:
        command=step("papers.z01.power:power", replications=RUN.counts["z01_power"], seed=RUN.seed),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_limits:
    input:
        stale=stale(),
    output:
        limits=f"{SIMULATIONS}/z01/limits/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/z01/limits/logs/{{shard}}.csv.log",
    params:
        command=step("papers.z01.simulations:limits", **RUN.draws("z01_limits")),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_dating:
    input:
        stale=stale(),
    output:
        dates=f"{SIMULATIONS}/z01/dates/{{shard}}.csv",
    log:
        f"{SIMULATIONS}/z01/dates/logs/{{shard}}.csv.log",
    params:
        command=step("papers.z01.dating:dates", **RUN.draws("z01_dating")),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_misprints:
    input:
        stale=stale(),
    output:
        misprints=f"{SIMULATIONS}/z01/misprints.json",
    log:
        f"{SIMULATIONS}/z01/logs/misprints.json.log",
    params:
        command=step("papers.z01.misprints:misprints", **Z01_PVALUES),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_forward_tests:
    input:
        forward_rates=RUN.data("forward_rates"),
        stale=stale(),
    output:
        forward_tests=f"{OUT}/z01/forward_tests.csv",
        forward_paths=f"{OUT}/z01/forward_paths.csv",
    log:
        f"{OUT}/z01/logs/forward_tests.csv.log",
    params:
        command=step("papers.z01.forward:tests", **Z01_CURRENCY, **Z01_PVALUES),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_forward_breaks:
    input:
        forward_rates=RUN.data("forward_rates"),
        stale=stale(),
    output:
        break_tests=f"{OUT}/z01/break_tests.csv",
        break_dates=f"{OUT}/z01/break_dates.csv",
        break_fits=f"{OUT}/z01/break_fits.csv",
    log:
        f"{OUT}/z01/logs/break_tests.csv.log",
    params:
        command=step(
            "papers.z01.forward:breaks",
            replications=RUN.counts["z01_dating"],
            seed=RUN.seed,
            **Z01_CURRENCY,
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_drifting_slope:
    input:
        forward_rates=RUN.data("forward_rates"),
        stale=stale(),
    output:
        tvp_fit=f"{OUT}/z01/tvp_fit.csv",
        tvp_paths=f"{OUT}/z01/tvp_paths.csv",
    log:
        f"{OUT}/z01/logs/tvp_fit.csv.log",
    params:
        command=step("papers.z01.forward:drifting_slope", **Z01_CURRENCY),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_us_series:
    input:
        **LONGEST_GDP,
        us_growth=RUN.data("us_growth"),
        us_unemployment=RUN.data("us_unemployment"),
        us_cpi=RUN.data("us_cpi"),
        stale=stale(),
    output:
        us_tests=f"{OUT}/z01/us_tests.csv",
    log:
        f"{OUT}/z01/logs/us_tests.csv.log",
    params:
        command=step(
            "papers.z01.us_series:autoregressions",
            **RUN.settings("z01", "us_series")["us_series"],
            **RUN.settings("z01", "omit"),
            **Z01_PVALUES,
        ),
    shell:
        "{params.command:q} --log {log:q}"


RUN.table("z01.simulated", *Z01_DRAWS)
RUN.table("z01.critical_values", *RUN.shards(f"{Z01_SIMULATED}/limits"))
RUN.table("z01.power", *rules.z01_power.output)
RUN.table("z01.chow", f"{Z01_SIMULATED}/example_tests.csv")
RUN.table("z01.forward", f"{Z01}/forward_tests.csv")
RUN.table("z01.currencies", f"{Z01}/forward_tests.csv")
RUN.table("z01.discount_breaks", f"{Z01}/break_tests.csv", f"{Z01}/break_dates.csv")
RUN.table("z01.drifting_slope", *rules.z01_drifting_slope.output)
RUN.table("z01.us_series", *rules.z01_us_series.output)
for name in ("one_break", "three_breaks", "number_of_breaks"):
    RUN.table(f"z01.{name}", *Z01_DATES)
for name in ("data", "rolling", "recursive", "cusum", "wald", "autoregression"):
    RUN.figure(f"z01.{name}", f"{Z01_SIMULATED}/example_paths.csv")
for name in ("data", "rolling24", "rolling48", "recursive", "cusum"):
    RUN.figure(f"z01.forward_{name}", f"{Z01}/forward_paths.csv")
RUN.figure("z01.distributions", *Z01_DRAWS, f"{Z01}/printed_draws.csv")
RUN.figure("z01.discount_regimes", f"{Z01}/break_dates.csv", f"{Z01}/break_fits.csv")
RUN.figure("z01.discount_levels", f"{Z01}/break_fits.csv")
RUN.figure("z01.drifting_coefficients", f"{Z01}/tvp_paths.csv")
RUN.figure("z01.date_errors", *Z01_DATES)


rule z01_findings:
    input:
        **RUN.tables("z01", "power", "forward", "one_break", "three_breaks", "number_of_breaks"),
        printed=PRINTED,
        draws=Z01_DRAWS,
        misprints=f"{Z01_SIMULATED}/misprints.json",
        stale=stale(),
    output:
        claims=f"{OUT}/z01/claims.csv",
        errata=f"{OUT}/z01/errata.csv",
        remarks=f"{OUT}/z01/remarks.csv",
    log:
        f"{OUT}/z01/logs/claims.csv.log",
    params:
        command=step("papers.z01.findings:findings"),
    shell:
        "{params.command:q} --log {log:q}"


rule z01_printed_draws:
    input:
        printed=PRINTED,
        stale=stale(),
    output:
        printed_draws=f"{OUT}/z01/printed_draws.csv",
    log:
        f"{OUT}/z01/logs/printed_draws.csv.log",
    params:
        command=step("papers.z01.findings:printed_draws"),
    shell:
        "{params.command:q} --log {log:q}"


if RUN.edition == "updated":

    rule z01_today:
        input:
            forward_rates=RUN.data("forward_rates"),
            stale=stale(),
        output:
            today=f"{OUT}/z01/today.json",
            by_end=f"{OUT}/z01/by_end.csv",
        log:
            f"{OUT}/z01/logs/today.json.log",
        params:
            command=step(
                "papers.z01.to_date:today", seed=RUN.seed, now=RUN.then_and_now("z01")["now"]
            ),
        shell:
            "{params.command:q} --log {log:q}"

    RUN.headline("z01", RUN.data("forward_rates"), RUN.data("us_gdp"), **Z01_PVALUES)
