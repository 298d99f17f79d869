"""The claims that Perron and Wada make in words, and their errata, each decided by a rule."""

import numpy as np
import pandas as pd

from macrodrift.methods.trend_cycle.mixture_components import MixtureDecomposition
from macrodrift.methods.trend_cycle.mixture_filter import NAMES
from macrodrift.papers.pw05 import cycle_claims, simulation_claims
from macrodrift.papers.pw05.results import estimates_of
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.table import by_id, grid


def findings(
    printed: pd.DataFrame,
    recessions: pd.DataFrame,
    fits: pd.DataFrame,
    components: pd.DataFrame,
    peaks: pd.DataFrame,
    mixture_fits: pd.DataFrame,
    mixture_components: pd.DataFrame,
    mixture_components_2004: pd.DataFrame,
    other_fits: pd.DataFrame,
    cycles: pd.DataFrame,
    slopes: pd.DataFrame,
    profile: pd.DataFrame,
    text: pd.DataFrame,
    table3: pd.DataFrame,
    table4: pd.DataFrame,
    table5: pd.DataFrame,
    table7: pd.DataFrame,
    tableA1: pd.DataFrame,
    ar_orders: pd.DataFrame,
    pile_up: pd.DataFrame,
    footnote1: pd.DataFrame,
    footnote4: pd.DataFrame,
) -> Frames:
    found, paper = Findings("pw05"), printed_values(printed)
    values = estimates_of(pd.concat([fits, mixture_fits]))
    _growth_claims(found, values, by_id(text), profile)
    cycle_claims.gaussian(found, components, recessions)
    cycle_claims.mixture(found, mixture_components, components, slopes)
    cycle_claims.filters(found, cycles, components)
    _robustness_claims(found, grid(tableA1), grid(ar_orders), estimates_of(other_fits))
    _longer_mixture_claim(found, mixture_components_2004)
    _search_claims(found, values, peaks)
    simulation_claims.neglected_break(found, table3, table4, grid(table5))
    simulation_claims.footnotes(
        found, grid(pile_up), grid(footnote1), grid(footnote4)["Ours"], values
    )
    _errata(found, paper, values)
    _mixture_remarks(found, paper, values["Mixture"], mixture_components["y"], grid(table7))
    return found.frames()


def _growth_claims(
    found: Findings, values: pd.DataFrame, text: pd.Series, profile: pd.DataFrame
) -> None:
    fall = 100 * text["pw05.trend_shock.UCUR.annual_fall"] / text["pw05.mnz.annual_growth"]
    found.claim(
        "forty_percent",
        "Without a break, UCUR's trend shocks imply that growth fell by 40% after 1973.",
        f"They imply {fall:.1f}% (rule: within 2.5 points).",
        abs(fall - 40) <= 2.5,
    )
    spread = 4 * values.loc[["drift", "drift_change"], ["UC073", "UCUR73", "ARIMA73"]].agg(
        np.ptp, axis=1
    )
    found.claim(
        "models_agree",
        "With the break, the three models agree on the growth rates.",
        f"They differ by at most {spread.max():.3f} points a year (rule: .05).",
        spread.max() < 0.05,
    )
    sigma, total = values.loc["sigma_trend", "UC073"], values.loc["ma_sum", "ARIMA73"]
    found.claim(
        "deterministic_trend",
        "With the break, the trend has no shocks.",
        f"UC073's σ_η is {sigma:.3f} and ARIMA73's MA coefficients sum to {total:.3f}.",
        sigma == 0 and abs(total + 1) < 1e-6,
    )
    best = profile["UC0"].idxmax()
    gap = profile["UC0"].max() - profile["UC0"].get(pd.Period("1973Q1"), np.nan)
    found.claim(
        "break_date",
        "The slope changed around 1973.",
        f"UC0's likelihood is highest with the break at {best}; at 1973Q1 its log is "
        f"{gap:.2f} lower (rule: less than 1).",
        gap < 1,
    )
    lead = values.loc["loglike", "Mixture"] - values.loc["loglike"].drop("Mixture").max()
    found.claim(
        "mixture_fits_best",
        "The mixture model's likelihood is well above the others'.",
        f"Its log is {lead:.1f} above the best of them (rule: 3).",
        lead > 3,
    )


def _robustness_claims(
    found: Findings, tests: pd.DataFrame, orders: pd.DataFrame, others: pd.DataFrame
) -> None:
    found.claim(
        "median_unbiased_zero",
        "Every median-unbiased estimate of the trend's variance is zero.",
        f"The largest λ is {tests['λ'].max():.2f} and the smallest p-value {tests['p-value'].min():.2f}.",
        tests["λ"].max() == 0,
    )
    largest = orders.drop(columns="Smallest p-value").max(axis=1)
    found.claim(
        "ar_order",
        "It is zero with other AR orders too.",
        f"The largest estimate at orders 2 to {len(largest)} is {largest.iloc[1:].max():.2f} (rule: "
        f"zero). At order 1, which the paper rejects for the cycle, it is {largest.iloc[0]:.2f}.",
        largest.iloc[1:].max() == 0,
    )
    sigmas, sums = (others.loc[key].dropna() for key in ("sigma_trend", "ma_sum"))
    uc0, ucur = (sigmas.filter(like=model).to_numpy() for model in ("UC0", "UCUR"))
    linear = (uc0 == 0) & (np.abs(sums.to_numpy() + 1) < 1e-6)

    def evidence(*rows: int) -> str:
        parts = (
            f"{sums.index[r].split('|')[0]}: {uc0[r]:.2f}, {ucur[r]:.2f} and {sums.iloc[r]:.2f}"
            for r in rows
        )
        return (
            f"UC0's and UCUR's σ_η and the ARIMA's MA sum are, for {'; '.join(parts)} (rule: a "
            "line has 0 for the first and −1 for the last)."
        )

    found.claim("to_2004", "Data to 2004Q2 give the same result.", evidence(0), linear[0])
    if len(linear) < 4:
        # The sample starts after the Korean War, so two of the samples are one.
        return
    found.claim(
        "split_samples",
        "The trend is a line on each side of 1973, provided that the Korean War is left out.",
        evidence(1, 2, 3),
        linear[2] and linear[3] and not linear[1],
    )


def _longer_mixture_claim(found: Findings, components: pd.DataFrame) -> None:
    slope = components["Mixture smoothed slope"]
    before = slope.loc[:"1969Q4"].mean()
    after = slope.loc["1977Q1":].mean()
    found.claim(
        "mixture_to_2004",
        "The mixture model also finds the slowdown in data to 2004Q2.",
        f"Its smoothed slope averages {before:.2f} before 1970 and {after:.2f} from 1977 "
        "(rule: a fall of .1).",
        before - after > 0.1,
    )


def _search_claims(found: Findings, values: pd.DataFrame, peaks: pd.DataFrame) -> None:
    shares = peaks["starts"] / peaks["model"].map(values.loc["starts"])
    best = shares.groupby(peaks["model"]).first()
    unit = ((peaks["ma1"] + peaks["ma2"] + 1).abs() < 1e-6) & (peaks["model"] == "ARIMA73")
    stated = {
        "UC073": ("reach the best peak", 0.3, best["UC073"]),
        "UCUR73": ("reach the best peak", 0.2, best["UCUR73"]),
        "ARIMA73": ("end at a unit MA root", 0.6, shares[unit].sum()),
    }
    for model, (outcome, share, ours) in stated.items():
        error = np.sqrt(share * (1 - share) * (1 / 1000 + 1 / values.loc["starts", model]))
        found.claim(
            f"starts_{model}",
            f"For {model}, {share:.0%} of random starts {outcome}.",
            f"Here {ours:.0%} do (rule: no fewer, within 3.5 standard errors of the two counts). The "
            "share depends on the optimiser and on how starts are drawn, and ours are not the paper's.",
            ours >= share - 3.5 * error,
        )


def _errata(found: Findings, paper: pd.Series, values: pd.DataFrame) -> None:
    sigma, stated = values.loc["sigma", "Level"], paper["pw05.level.sigma"]
    found.erratum(
        "variance",
        "Section 4 calls 0.94 the variance of the cycle's shock. It is the standard deviation.",
        f"The model in levels gives σ = {sigma:.3f} and σ² = {sigma**2:.3f}.",
        abs(sigma - stated) <= 0.01 < abs(sigma**2 - stated),
    )


def _mixture_remarks(
    found: Findings, paper: pd.Series, ours: pd.Series, y: pd.Series, slopes: pd.DataFrame
) -> None:
    def loglike(**changes: float) -> float:
        return MixtureDecomposition(ours[list(NAMES)].to_dict() | changes, y.to_numpy()).loglike()

    ridge = {
        "sigma_slope1": "sigma_gamma1",
        "sigma_slope2": "sigma_gamma2",
        "share_slope": "alpha1",
    }
    gap = loglike() - loglike(**{key: paper[f"pw05.mixture.{name}"] for key, name in ridge.items()})
    found.remark(
        f"With the three printed parameters of the slope the log-likelihood is {gap:.4f} below ours.",
        *(f"mixture.{name}" for name in ridge.values()),
        loglike_gap=gap,
    )
    swapped = loglike(
        **{
            f"sigma_{a}{j}": ours[f"sigma_{b}{j}"]
            for a, b in (("slope", "cycle"), ("cycle", "slope"))
            for j in (1, 2)
        }
    )
    found.erratum(
        "mixture_order",
        "Section 5's Q matrices list the slope's and the cycle's variances in the wrong order, and "
        "Appendix C initialises another state vector than Section 5 defines.",
        f"With Section 5's state and its shocks in the order of u_t the log-likelihood is "
        f"{loglike():.1f}; with the variances as the matrices list them it is {swapped:.1f}.",
        abs(loglike() - paper["pw05.mixture.loglike"]) <= 0.1 and swapped < loglike() - 10,
    )
    medians = slopes[slopes.index.str.startswith("Slope in")]
    tried = (
        f"{name.lower()}: {', '.join(f'{value:.2f}' for value in medians[name])} "
        f"(log-likelihood {slopes.loc['Log-likelihood', name]:.1f})"
        for name in slopes
    )
    found.remark(
        "The score is for the highest likelihood under Section 5's restrictions, which we assume to "
        "hold for the slope too. Three sets were "
        "tried; their slopes at the start, in 1974Q4 and at the end are, "
        f"{'; '.join(tried)}.",
        "slope.*",
    )
