"""The claims that Stock and Watson make in words, and their errata, each decided by a rule."""

import numpy as np
import pandas as pd

from macrodrift.papers.sw98.design import MLE_GRID, MLE_LAMBDAS, MLES, TABLE2_CAP
from macrodrift.papers.sw98.estimators import Estimators, power
from macrodrift.replication.counts import lookup
from macrodrift.replication.drift_design import PAPER_DRAWS, TESTS
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.table import by_id, grid, listed


def findings(
    printed: pd.DataFrame,
    distributions: pd.DataFrame,
    unit_root: dict[str, float],
    table1: pd.DataFrame,
    table2: pd.DataFrame,
    table2_uncapped: pd.DataFrame,
    table4: pd.DataFrame,
    table4_corrected: pd.DataFrame,
    table5: pd.DataFrame,
    text_estimated: pd.DataFrame,
    error_models: pd.DataFrame,
) -> Frames:
    found, paper = Findings("sw98"), printed_values(printed)
    _power_claims(found, power(distributions))
    _estimator_claims(found, grid(table1), grid(table2_uncapped))
    _growth_claims(found, grid(table4_corrected), table5, by_id(text_estimated))
    _robustness_claims(found, grid(error_models), unit_root)
    _table2_errata(found, paper, Estimators.of(distributions), by_id(table2), grid(table2_uncapped))
    _table4_errata(found, paper, grid(table4), grid(table4_corrected))
    _poi_remark(found, paper, distributions)
    return found.frames()


def _power_claims(found: Findings, curves: pd.DataFrame) -> None:
    lowest = curves.loc[15:, list(TESTS)].min()
    found.claim(
        "power_above_14",
        "For λ above 14 the tests' power exceeds 80%.",
        f"From λ = 15 on, the lowest power is {lowest.min():.3f} ({lowest.idxmin()}); "
        f"{(lowest > 0.8).sum()} of the six tests stay above .80.",
        lowest.min() > 0.8,
    )
    loss = curves[list(TESTS)].rsub(curves["Envelope"], axis=0).dropna()
    near = loss.loc[:4].max()
    found.claim(
        "envelope",
        "For small λ every test is practically on the power envelope.",
        f"Up to λ = 4 the largest gap is {near.max():.3f}, for {near.idxmax()}, and the next "
        f"{near.nlargest(2).iloc[1]:.3f} (rule: all below .03).",
        near.max() < 0.03,
    )
    worst = loss.max()
    found.claim(
        "distant_power",
        "Against distant alternatives L and MW lose more power than EW and QLR.",
        "Largest loss against the envelope: "
        + ", ".join(f"{name} {worst[name]:.3f}" for name in TESTS[:4])
        + ".",
        worst[["L", "MW"]].min() > worst[["EW", "QLR"]].max(),
    )
    gap = (curves["EW"] - curves["QLR"]).abs().max()
    found.claim(
        "ew_like_qlr",
        "EW and QLR have practically the same power.",
        f"Their largest difference is {gap:.3f} (rule: .02).",
        gap < 0.02,
    )


def _estimator_claims(found: Findings, pile_up: pd.DataFrame, efficiency: pd.DataFrame) -> None:
    found.claim(
        "mple_pile_up",
        "The MPLE is zero more than half the time up to λ = 6, and more often than the MMLE.",
        f"At λ = 6 the shares are {pile_up.loc['6', 'MPLE']:.3f} and {pile_up.loc['6', 'MMLE']:.3f}.",
        pile_up.loc["6", "MPLE"] > 0.5 and (pile_up["MPLE"] > pile_up["MMLE"]).all(),
    )
    found.claim(
        "mmle_beats_mple",
        "The MMLE is more efficient than the MPLE at every λ shown.",
        f"Uncapped, the MPLE's efficiency is at most {efficiency['MPLE'].max():.2f}.",
        efficiency["MPLE"].max() < 1,
    )
    small = efficiency.loc[:"4", list(TESTS)]
    large = efficiency.loc["12":, list(TESTS)]
    found.claim(
        "efficient_for_small_drift",
        "The median-unbiased estimators match the MMLE up to λ = 4 and fall behind beyond 10.",
        f"Their mean efficiency is {small.mean().mean():.2f} up to λ = 4 (rule: at least 1) and "
        f"none exceeds {large.max().max():.2f} from λ = 12 on.",
        small.mean().mean() >= 1 and large.max().max() < 1,
    )


def _growth_claims(
    found: Findings, tests: pd.DataFrame, table5: pd.DataFrame, text: pd.Series
) -> None:
    found.claim(
        "no_rejection",
        "No test rejects constant trend growth at the 10% level.",
        f"Without the slip the smallest p-value is {tests['p-value'].min():.2f}.",
        tests["p-value"].min() > 0.10,
    )
    found.claim(
        "nonzero_estimates",
        "All but one of the median-unbiased estimates are above zero.",
        f"Without the slip {(tests['λ'] > 0).sum()} of the six are.",
        (tests["λ"] > 0).sum() >= 5,
    )
    falls = [text[f"sw98.text.slowdown_{name}"] for name in MLES]
    found.claim(
        "mle_decline",
        "The MLEs put the decline in trend growth between 0 and .2% a year.",
        f"From the 1950s to 1990–95 it is {falls[0]:z.2f} (MPLE) and {falls[1]:z.2f} (MMLE).",
        all(0 <= round(fall, 1) <= 0.2 for fall in falls),
    )
    means = by_id(table5).filter(regex=r"table5\.(?!GY)")
    rises = means.filter(like="1990_1995").to_numpy() - means.filter(like="1980_1990").to_numpy()
    largest = max(rises, default=np.nan)
    found.claim(
        "no_pickup",
        "No model finds higher trend growth in the 1990s than in the 1980s.",
        f"The largest change between them is {largest:+z.2f}.",
        largest < 0.005,
    )


def _robustness_claims(found: Findings, models: pd.DataFrame, unit_root: dict[str, float]) -> None:
    orders = models.drop("ARMA(2,3)")
    sigmas, mle = orders["σ_Δβ from L"], models["MMLE of σ_Δβ"]
    found.claim(
        "ar_order",
        "The results do not depend on the AR order.",
        f"With 1 to 8 lags σ_Δβ from L runs from {sigmas.min():.2f} to {sigmas.max():.2f} (rule: "
        f"within .10), and the smallest p-value is {orders['Smallest p-value'].min():.2f}.",
        np.ptp(sigmas) < 0.10 and orders["Smallest p-value"].min() > 0.10,
    )
    found.claim(
        "arma_errors",
        "The results are the same with ARMA(2,3) errors.",
        f"The MMLE of σ_Δβ is {mle['ARMA(2,3)']:.3f} with them and {mle['AR(4)']:.3f} with AR(4) "
        "errors (rule: within 50%, the paper's own measure of a close estimate).",
        abs(mle["ARMA(2,3)"] - mle["AR(4)"]) <= 0.5 * mle["AR(4)"],
    )
    found.claim(
        "unit_root",
        "Unit-root tests soundly reject a unit root in the growth rate.",
        f"The augmented Dickey–Fuller statistic is {unit_root['statistic']:.2f} "
        f"(p = {unit_root['pvalue']:.4f}; rule: below .01).",
        unit_root["pvalue"] < 0.01,
    )


def _table2_errata(
    found: Findings,
    paper: pd.Series,
    estimators: Estimators,
    capped: pd.Series,
    uncapped: pd.DataFrame,
) -> None:
    shares = estimators.concentration()
    unsolvable = sum(shares[name].max() < shares.loc[30, "MMLE"] for name in TESTS)
    found.erratum(
        "table2_equation",
        "Table 2 does not solve the equation in its text. It prints λ_M/λ, where the MMLE at λ_M "
        "is as concentrated as the estimator is at λ.",
        f"At λ = 30 the stated equation has no solution for {unsolvable} of the six tests, while "
        f"λ_M/λ is on average {(capped - paper[capped.index]).abs().mean():.3f} from the table.",
        unsolvable > 0 and (capped - paper[capped.index]).abs().mean() < 0.05,
    )
    free = pd.Series({f"sw98.table2.{n}.{lam}": v for (lam, n), v in uncapped.stack().items()})
    binding = capped.index[capped < free[capped.index]]
    errors = [(values - paper)[binding].abs().mean() for values in (capped, free)]
    found.erratum(
        "table2_cap",
        f"Table 2 stops λ_M at {TABLE2_CAP:g}, so its lower right is {TABLE2_CAP:g}/λ.",
        f"In the {len(binding)} cells where the cap binds, the mean gap to the table is "
        f"{errors[0]:.3f} with it and {errors[1]:.3f} without. The MPLE's efficiency at λ = 30 is "
        f"{uncapped.loc['30', 'MPLE']:.2f}, not {paper['sw98.table2.MPLE.30']:.2f}.",
        errors[0] < errors[1] / 3,
    )
    found.remark(
        f"The MPLE is either zero or far above so small a λ: it is within 50% of the truth in "
        f"{listed(100 * shares.loc[1:3, 'MPLE'], 1)}% of draws at λ = 1, 2 and 3. "
        "Neither the capped nor the uncapped inversion gives the printed cell.",
        "table2.MPLE.[1-3]",
    )
    nearest = MLE_GRID[np.abs(MLE_GRID - 5).argmin()]
    found.remark(
        f"The grid has no point at 5. Counting its nearest one, {nearest:.2f}, as below gives "
        f"{estimators.cdf('MMLE', nearest)[MLE_LAMBDAS.index(5)]:.3f}; we count only points below.",
        "text.MMLE_mass_below_5",
    )


def _table4_errata(
    found: Findings, paper: pd.Series, published: pd.DataFrame, corrected: pd.DataFrame
) -> None:
    def column(quantity: str) -> pd.Series:
        return pd.Series({test: paper[f"sw98.table4.{test}.{quantity}"] for test in TESTS})

    gaps = [(t["Statistic"] - column("statistic")).abs().max() for t in (published, corrected)]
    found.erratum(
        "table4_autoregression",
        "The autoregression behind Table 4 demeans the first lag but not the other three.",
        f"The six statistics are within {gaps[0]:.3f} of the printed ones with the slip, and "
        f"within {gaps[1]:.3f} without it.",
        gaps[0] <= 0.01 < gaps[1],
    )
    units = column("sigma_high") / column("lambda_high")
    implied = units.median() * column("lambda_high")
    for test in ("QLR", "POI7"):
        found.erratum(
            f"table4_bound_{test}",
            f"Table 4's upper bound for σ_Δβ from {test} contradicts its own bound for λ.",
            f"The table's median ratio of σ to λ, {units.median():.4f}, turns the printed "
            f"{column('lambda_high')[test]:.1f} into {implied[test]:.2f}, not "
            f"{column('sigma_high')[test]:.2f}.",
            abs(implied[test] - column("sigma_high")[test]) > 0.01,
            [f"table4.{test}.sigma_high"],
        )


def _poi_remark(found: Findings, paper: pd.Series, distributions: pd.DataFrame) -> None:
    def largest_gap(suffix: str) -> float:
        gaps = []
        for test in ("POI7", "POI17"):
            table = lookup(distributions, test + suffix)
            ours = table.distribution.replications
            errors = table.distribution.quantile_error(0.5) * np.sqrt(1 + ours / PAPER_DRAWS)
            medians = np.array([paper[f"sw98.table3.{test}.{lam}"] for lam in range(31)])
            gaps.append(np.abs((table.medians[:31] - medians) / errors[:31]).max())
        return max(gaps)

    found.remark(
        "The POI alternative is set through the MA root, chosen because it fits Table 3 better: "
        f"the largest gap is {largest_gap(''):.1f} standard errors, against "
        f"{largest_gap(' plain'):.1f} with λ/T.",
        "table3.POI*",
    )
