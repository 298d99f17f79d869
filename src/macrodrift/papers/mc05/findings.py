"""The claims that McCulloch makes in words, and the errata, each decided by a rule."""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.laws import chi_square
from macrodrift.methods.results.text import pvalue_phrase
from macrodrift.papers.mc05.equation32 import NESTING_RHO
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.table import grid, listed


def findings(
    printed: pd.DataFrame,
    unemployment_fits: pd.DataFrame,
    unemployment_paths: pd.DataFrame,
    inflation_fits: pd.DataFrame,
    inflation_paths: pd.DataFrame,
    critical_values: pd.DataFrame,
) -> Frames:
    found, paper = Findings("mc05"), printed_values(printed)
    jobless = unemployment_fits.set_index("model")
    prices = inflation_fits.set_index("model")
    _constancy_claims(found, jobless, prices)
    _conjecture(found, critical_values)
    _unemployment_claims(found, unemployment_paths, jobless.loc["ALS", "effective_size"])
    _inflation_claims(found, inflation_paths.dropna(subset="long run"))
    _errata(found, paper, jobless.loc["ALS"], inflation_paths.iloc[-1])
    return found.frames()


def _constancy_claims(found: Findings, jobless: pd.DataFrame, prices: pd.DataFrame) -> None:
    def test(fits: pd.DataFrame, model: str) -> tuple[str, bool]:
        lr, pvalue = fits.loc[model, ["lr", "pvalue"]]
        return f"{model} gives LR = {lr:.2f} ({pvalue_phrase(pvalue)}).", pvalue < 0.05

    found.claim(
        "unemployment_drifts",
        "Unemployment's coefficients drift, at the 5% level.",
        *test(jobless, "ALS"),
    )
    found.claim("inflation_drifts", "Inflation's coefficients drift.", *test(prices, "ALS"))
    found.claim(
        "inflation_drifts_with_garch",
        "Constancy of inflation's coefficients will still be rejected once GARCH is allowed.",
        *test(prices, "GARCH-ALS"),
    )
    squares = [fits.loc["ALS", "Q2 pvalue"] for fits in (jobless, prices)]
    ratios = [
        2 * (fits.loc["GARCH-ALS", "loglike"] - fits.loc["ALS", "loglike"])
        for fits in (jobless, prices)
    ]
    critical = chi_square(2).isf(0.05)
    found.claim(
        "volatility_clusters",
        "Both models' errors show volatility clustering.",
        f"The LR statistics for GARCH are {listed(ratios, 1)} (rule: above {critical:.2f}). Ljung–Box "
        f"tests on the squared errors, which one outlier can swamp, have p-values of {listed(squares)}.",
        min(ratios) > critical,
    )
    fit = jobless.loc["GARCH-ALS"]
    found.claim(
        "kurtosis_remains",
        "Unemployment's errors keep some kurtosis after the clustering is removed.",
        f"With GARCH it is {fit['kurtosis']:.1f} (Jarque–Bera {pvalue_phrase(fit['JB pvalue'])}).",
        fit["kurtosis"] > 3 and fit["JB pvalue"] < 0.05,
    )


def _conjecture(found: Findings, cells: pd.DataFrame) -> None:
    values = grid(cells)["5%"]
    errors = (grid(cells, of="spread") / np.sqrt(grid(cells, of="replications")))["5%"]
    base = "Local level, n = 1,000"
    distance = ((values - values[base]) / np.hypot(errors, errors[base])).abs()
    sizes = values.index.str.startswith("Local")
    for id, what, shown, judged in (
        ("n", "sample size", sizes, "Local level, n = 225"),
        ("k", "regressors", ~sizes, "10 regressors, n = 1,000"),
    ):
        cases = "; ".join(f"{name}: {value:.2f}" for name, value in values[shown].items())
        found.claim(
            f"critical_values_and_{id}",
            f"In large samples the LR statistic's critical values do not depend on the {what} "
            "(a conjecture).",
            f"At 5%: {cases}. The value for {judged.lower()} is {distance[judged]:.1f} standard errors "
            f"from the local level's {values[base]:.2f} at n = 1,000 (rule: 3.5).",
            distance[judged] < 3.5,
        )


def _unemployment_claims(found: Findings, paths: pd.DataFrame, memory: float) -> None:
    def error_ratio(left_out: int) -> float:
        inner = paths.iloc[left_out:-left_out]
        smoothed, filtered = (
            inner.filter(regex=rf"{kind} (const|lag\d+) se").to_numpy()
            for kind in ("smoothed", "filtered")
        )
        return float((smoothed / filtered).mean())

    edge = int(min(memory, len(paths) / 4))
    # The ends still show at one effective sample size from them, and hardly at two.
    middle = min(2 * edge, len(paths) // 2 - 2)
    found.claim(
        "smoother_errors",
        "Away from the ends, the smoother's standard errors are about 71% of the filter's.",
        f"With {middle} quarters left out at each end they average {error_ratio(middle):.0%} (rule: "
        f"within 5 points), and with {edge} left out {error_ratio(edge):.0%}.",
        abs(error_ratio(middle) - 0.71) <= 0.05,
    )
    if "filtered lag2" in paths:
        ratios = (paths["filtered lag2"] / paths["filtered lag2 se"]).dropna()
        weak = ratios[ratios > -2]
        found.claim(
            "second_lag",
            "The second lag's coefficient is always two standard errors below zero.",
            f"It is in {len(ratios) - len(weak)} of {len(ratios)} quarters"
            + (f"; the last exception is {weak.index[-1]}" if len(weak) else "")
            + " (rule: all but the first three years).",
            (ratios.iloc[12:] < -2).all(),
        )
    early = paths.iloc[edge // 2 : edge].mean()
    late = paths.iloc[-edge // 2 :].mean()
    found.claim(
        "persistence_rose",
        "The intercept has fallen and the sum of the lags has risen.",
        f"They go from {listed(early[['filtered const', 'filtered sum']])} early in the sample to "
        f"{listed(late[['filtered const', 'filtered sum']])} at its end.",
        late["filtered const"] < early["filtered const"]
        and late["filtered sum"] > early["filtered sum"],
    )
    gaps = {
        k: (paths["y"] - paths[f"{k} mean"]) / paths[f"{k} mean se"]
        for k in ("filtered", "smoothed")
    }
    peaks = [gap.loc["1980Q1":"1984Q4"].max() for gap in gaps.values()]
    found.claim(
        "early_eighties",
        "In the early 1980s unemployment is significantly above the smoothed natural rate, but not "
        "above the filtered one.",
        f"Its largest gaps are {peaks[1]:.1f} and {peaks[0]:.1f} standard errors.",
        peaks[0] < 1.96 < peaks[1],
    )
    since = gaps["filtered"].loc["1981Q1":].dropna()
    found.claim(
        "within_one_error",
        "Since 1980 unemployment has always been within one standard error of the filtered natural rate.",
        f"It is in {(since.abs() <= 1).sum()} of {len(since)} quarters.",
        (since.abs() <= 1).all(),
    )


def _inflation_claims(found: Findings, paths: pd.DataFrame) -> None:
    for id, years, claim, short, stated, rule in (
        (
            "1932",
            ("1932", "1932"),
            "about −8% at one month, and never below −1% in the long run",
            -8,
            "none below −1",
            lambda long: long.min() >= -1,
        ),
        (
            "1980",
            ("1980", "1981"),
            "about 9% at one month, and barely 5% in the long run",
            9,
            "a mean within 1 of 5",
            lambda long: abs(long.mean() - 5) <= 1,
        ),
    ):
        window = paths.loc[f"{years[0]}-01" : f"{years[1]}-12"]
        near, far = window["one month"], window["long run"]
        found.claim(
            f"forecasts_{id}",
            f"In {'–'.join(dict.fromkeys(years))} expected inflation was {claim}.",
            f"One-month forecasts run from {near.min():.1f} to {near.max():.1f} and average "
            f"{near.mean():.1f} (rule: within 1.5). The long-run ones run from {far.min():.1f} to "
            f"{far.max():.1f} (rule: {stated}).",
            abs(near.mean() - short) <= 1.5 and rule(far),
        )
    settled = paths.iloc[120:]
    if settled.empty:
        return
    first = settled["lag 1"]
    found.claim(
        "first_lag",
        "The coefficient on the first lag is always near .4.",
        f"After ten years it runs from {first.min():.2f} to {first.max():.2f} (rule: .25 to .55).",
        first.between(0.25, 0.55).all(),
    )
    ratios = (settled["INF24"] / settled["INF24 se"]).abs()
    found.claim(
        "second_year",
        "The coefficient on INF24 is never significant.",
        f"After the first ten years its largest t-ratio is {ratios.max():.2f}.",
        ratios.max() < 1.96,
    )
    if settled.index[0].year < 1950 and settled.index[-1].year >= 2004:
        _seasonal_claim(found, settled.loc[:, "Jan":"Dec"])
    if "horizon 1" in settled:
        changes = settled[["one month", "horizon 1"]].diff()
        jitter, recent = changes.std(), changes.iloc[-180:].std()
        found.claim(
            "full_adjustment",
            "Full seasonal adjustment would make the one-month forecasts considerably less volatile.",
            f"The deviation of their monthly change goes from {jitter.iloc[0]:.2f} to "
            f"{jitter.iloc[1]:.2f} (rule: a fall of 10%), and in the last 15 years from "
            f"{recent.iloc[0]:.2f} to {recent.iloc[1]:.2f}.",
            jitter.iloc[1] < 0.9 * jitter.iloc[0],
        )


def _seasonal_claim(found: Findings, months: pd.DataFrame) -> None:
    sizes = months.std(axis=1)
    before = sizes.loc[:"1959-12"].mean()
    after = sizes.loc["1960-01":].mean()
    early = months.loc[:"1949-12"].mean()
    last = months.loc[:"2004-08"].iloc[-1]
    found.claim(
        "seasonals",
        "Seasonals were larger before 1960. April and February were the extremes until 1950, and "
        "January and December in 2004.",
        f"Their deviation averages {before:.1f} before 1960 and {after:.1f} after. The extremes are "
        f"{early.idxmax()} and {early.idxmin()}, then {last.idxmax()} and {last.idxmin()}.",
        before > after
        and [early.idxmax(), early.idxmin(), last.idxmax(), last.idxmin()]
        == ["Apr", "Feb", "Jan", "Dec"],
    )


def _errata(found: Findings, paper: pd.Series, fit: pd.Series, last: pd.Series) -> None:
    stated = paper["mc05.unemployment.rho_se"]
    found.erratum(
        "rho_se",
        "The standard error of unemployment's ρ has lost a zero.",
        f"The Hessian gives {fit['rho_se']:.6f}, where the paper prints {stated:.5f}.",
        abs(10 * fit["rho_se"] / stated - 1) < 0.02,
        ["unemployment.rho_se"],
    )
    found.erratum(
        "equation32",
        "Equation 32 has the effective sample size at t where its derivation has that at t − 1.",
        "With an intercept alone it must give the local-level model's log-likelihood. For "
        f"unemployment at ρ = {NESTING_RHO} the derivation's form misses that by "
        f"{fit['derived gap']:.4f} and the printed form by {fit['printed gap']:.4f}.",
        fit["derived gap"] < 1e-6 < fit["printed gap"],
    )
    found.remark(
        f"Three datings were tried: next month's forecast is {last['one month']:.2f}; this month's, "
        f"made a month earlier, {last['made a month earlier']:.2f}; and this month's fitted value "
        f"{last['fitted']:.2f}.",
        "inflation.forecast_one_month",
    )
