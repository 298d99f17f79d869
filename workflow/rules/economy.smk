# The updated edition's estimates of the economy today, which belong to no one paper.

ECONOMY = f"{OUT}/economy"
PLACES = {name: RUN.place(name) for name in ("us_gdp", "us_unemployment", "us_cpi")}
SHARDS = RUN.config["shards"]


rule where_things_stand:
    input:
        us_gdp=RUN.data("us_gdp"),
        us_unemployment=RUN.data("us_unemployment"),
        us_cpi=RUN.data("us_cpi"),
        europe_growth=RUN.data("europe_growth"),
        cbo=RUN.data("cbo"),
        us_rates=RUN.data("us_rates"),
        stale=stale(),
    output:
        today=f"{OUT}/economy/today.json",
        paths=f"{OUT}/economy/paths.csv",
    log:
        f"{OUT}/economy/logs/today.json.log",
    params:
        command=step(
            "economy.standing:today",
            places=PLACES,
            seed=RUN.seed,
            omit=RUN.config["omit"]["updated"],
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule gap_by_vintage:
    input:
        us_gdp_vintages=RUN.data("us_gdp_vintages"),
        stale=stale(),
    output:
        last_gaps=f"{OUT}/economy/last_gaps/{{shard}}.csv",
    log:
        f"{OUT}/economy/last_gaps/logs/{{shard}}.csv.log",
    params:
        command=step(
            "economy.real_time:last_gaps", most=RUN.counts["economy_vintages"], shards=SHARDS
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule gap_revisions:
    input:
        us_gdp=RUN.data("us_gdp"),
        us_gdp_vintages=RUN.data("us_gdp_vintages"),
        last_gaps=RUN.shards(f"{ECONOMY}/last_gaps"),
        stale=stale(),
    output:
        gaps=f"{OUT}/economy/gaps.csv",
    log:
        f"{OUT}/economy/logs/gaps.csv.log",
    params:
        command=step("economy.real_time:with_hindsight"),
    shell:
        "{params.command:q} --log {log:q}"


rule survey_shard:
    input:
        us_panel=RUN.data("us_panel"),
        stale=stale(),
    output:
        rows=f"{OUT}/economy/rows/{{shard}}.csv",
    log:
        f"{OUT}/economy/rows/logs/{{shard}}.csv.log",
    params:
        command=step(
            "economy.panel:rows", most=RUN.counts["economy_series"], seed=RUN.seed, shards=SHARDS
        ),
    shell:
        "{params.command:q} --log {log:q}"


rule survey:
    input:
        us_panel=RUN.data("us_panel"),
        rows=RUN.shards(f"{ECONOMY}/rows"),
        stale=stale(),
    output:
        survey=f"{OUT}/economy/survey.csv",
        common_dates=f"{OUT}/economy/common_dates.csv",
    log:
        f"{OUT}/economy/logs/survey.csv.log",
    params:
        command=step("economy.panel:joined"),
    shell:
        "{params.command:q} --log {log:q}"


rule compare_forecasts:
    input:
        us_main_series=RUN.data("us_main_series"),
        stale=stale(),
    output:
        comparisons=f"{OUT}/economy/comparisons/{{shard}}.csv",
    log:
        f"{OUT}/economy/comparisons/logs/{{shard}}.csv.log",
    params:
        command=step(
            "economy.panel:comparisons",
            quarters=RUN.counts["economy_forecasts"],
            omit=RUN.config["omit"]["updated"],
            shards=SHARDS,
        ),
    shell:
        "{params.command:q} --log {log:q}"


RUN.figure("economy.standing", f"{ECONOMY}/paths.csv")
# These describe the US alone.
if not RUN.foreign:
    RUN.figure("economy.real_time", f"{ECONOMY}/gaps.csv")
    RUN.table("economy.revisions", f"{ECONOMY}/gaps.csv")
    RUN.table("economy.changed", f"{ECONOMY}/survey.csv")
    RUN.figure("economy.break_years", f"{ECONOMY}/common_dates.csv")
    RUN.table("economy.forecasts", *RUN.shards(f"{ECONOMY}/comparisons"))
