Z01, Z01_SIMULATED = f"{OUT}/z01", f"{SIMULATIONS}/z01"
Z01_CURRENCY = RUN.settings("z01", "currency")
Z01_PVALUES = {"replications": RUN.counts["z01_pvalues"], "seed": RUN.seed}
Z01_DRAWS, Z01_DATES = (RUN.shards(f"{Z01_SIMULATED}/{name}") for name in ("draws", "dates"))


rule z01_examples:
    output:
        f"{Z01_SIMULATED}/example_tests.csv",
        f"{Z01_SIMULATED}/example_paths.csv",
    params:
        **step("papers.z01.examples:examples", **Z01_PVALUES),
    shell:
        STEP


rule z01_draws:
    output:
        f"{Z01_SIMULATED}/draws/{{shard}}.csv",
    params:
        **step("papers.z01.simulations:draws", **RUN.draws("z01_draws")),
    shell:
        STEP


rule z01_power:
    output:
        f"{Z01_SIMULATED}/rejections.csv",
    params:
        **step("papers.z01.power:power", replications=RUN.counts["z01_power"], seed=RUN.seed),
    shell:
        STEP


rule z01_limits:
    output:
        f"{Z01_SIMULATED}/limits/{{shard}}.csv",
    params:
        **step("papers.z01.simulations:limits", **RUN.draws("z01_limits")),
    shell:
        STEP


rule z01_dating:
    output:
        f"{Z01_SIMULATED}/dates/{{shard}}.csv",
    params:
        **step("papers.z01.dating:dates", **RUN.draws("z01_dating")),
    shell:
        STEP


rule z01_misprints:
    output:
        f"{Z01_SIMULATED}/misprints.json",
    params:
        **step("papers.z01.misprints:misprints", **Z01_PVALUES),
    shell:
        STEP


rule z01_forward_tests:
    input:
        RUN.data("forward_rates"),
    output:
        f"{Z01}/forward_tests.csv",
        f"{Z01}/forward_paths.csv",
    params:
        **step("papers.z01.forward:tests", **Z01_CURRENCY, **Z01_PVALUES),
    shell:
        STEP


rule z01_forward_breaks:
    input:
        RUN.data("forward_rates"),
    output:
        f"{Z01}/break_tests.csv",
        f"{Z01}/break_dates.csv",
        f"{Z01}/break_fits.csv",
    params:
        **step(
            "papers.z01.forward:breaks",
            replications=RUN.counts["z01_dating"],
            seed=RUN.seed,
            **Z01_CURRENCY,
        ),
    shell:
        STEP


rule z01_drifting_slope:
    input:
        RUN.data("forward_rates"),
    output:
        f"{Z01}/tvp_fit.csv",
        f"{Z01}/tvp_paths.csv",
    params:
        **step("papers.z01.forward:drifting_slope", **Z01_CURRENCY),
    shell:
        STEP


rule z01_us_series:
    input:
        LONGEST_GDP,
        list(map(RUN.data, ("us_growth", "us_unemployment", "us_cpi"))),
    output:
        f"{Z01}/us_tests.csv",
    params:
        **step(
            "papers.z01.us_series:autoregressions",
            **RUN.settings("z01", "us_series")["us_series"],
            **RUN.settings("z01", "omit"),
            **Z01_PVALUES,
        ),
    shell:
        STEP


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
        PRINTED,
        Z01_DRAWS,
        f"{Z01_SIMULATED}/misprints.json",
        RUN.tables("z01", "power", "forward", "one_break", "three_breaks", "number_of_breaks"),
    output:
        RUN.findings("z01"),
    params:
        **step("papers.z01.findings:findings"),
    shell:
        STEP


rule z01_printed_draws:
    input:
        PRINTED,
    output:
        f"{Z01}/printed_draws.csv",
    params:
        **step("papers.z01.findings:printed_draws"),
    shell:
        STEP


if RUN.edition == "updated":

    rule z01_today:
        input:
            RUN.data("forward_rates"),
        output:
            RUN.today("z01"),
        params:
            **step("papers.z01.today:today", seed=RUN.seed, now=RUN.then_and_now("z01")["now"]),
        shell:
            STEP

    RUN.headline("z01", RUN.data("forward_rates"), RUN.data("us_gdp"), **Z01_PVALUES)
