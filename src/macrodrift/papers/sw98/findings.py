"""The step that hands each claim and erratum of Stock and Watson its data.

It also remarks on their numbers: the causes of misses, and weak checks.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from macrodrift.methods.median_unbiased.inversion import first_crossing
from macrodrift.papers.sw98 import claims
from macrodrift.papers.sw98.design import FIGURE2_LAMBDA, MLE_GRID, MLE_LAMBDAS, MLES
from macrodrift.papers.sw98.estimators import Estimators
from macrodrift.papers.sw98.power import envelope, power, power_lost
from macrodrift.replication.cells import Cells
from macrodrift.replication.counts import lookup
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.lookups import PAPER_DRAWS, TESTS
from macrodrift.replication.simulated import Simulated
from macrodrift.replication.wording import decimals, joined, listed, percent, rounded


def findings(
    printed: pd.DataFrame,
    distributions: pd.DataFrame,
    unit_root: dict[str, float],
    table2: pd.DataFrame,
    table2_uncapped: pd.DataFrame,
    table4: pd.DataFrame,
    table4_corrected: pd.DataFrame,
    table5: pd.DataFrame,
    text_estimated: pd.DataFrame,
    error_models: pd.DataFrame,
) -> Frames:
    found, paper = Findings("sw98"), printed_values(printed)
    estimators = Estimators.of(distributions)
    efficiency = Simulated(*(_by_lambda(table2_uncapped, of) for of in ("value", "error")))
    _judge_simulations(found, distributions, estimators, efficiency)
    coded, stated = Cells(table4), Cells(table4_corrected)
    pvalues = Simulated.shares(stated.column("pvalue"), estimators.replications)
    trends = Cells(table5).panel("means").grid().drop(columns="GY")
    models = Cells(error_models)
    found.add(
        claims.no_rejection(pvalues),
        claims.nonzero_estimates(pvalues, coded.column("lambda")),
        claims.mle_decline(Cells(text_estimated).column()[list(MLES)]),
        claims.no_pickup(trends.reindex(["1980_1990", "1990_1995"]).diff().iloc[-1]),
        claims.ar_order(Simulated.column_of(models, "L"), Simulated.column_of(models, "pvalue")),
        claims.arma_errors(
            models.value("arma2_3", "MMLE"),
            models.value("arma4_0", "MMLE"),
            models.value("arma2_3", "ma_sum"),
        ),
        claims.unit_root(unit_root["pvalue"]),
        on="us_growth",
    )
    capped = _by_lambda(table2)
    printed2 = _printed(paper, "table2", capped.columns, capped.index)
    printed4 = _printed(
        paper, "table4", TESTS, pd.Index(["statistic", "sigma_high", "lambda_high"])
    ).T
    found.add(
        claims.table2_equation(printed2, estimators.stated_efficiency(), capped),
        claims.table2_cap(printed2, efficiency.value),
        claims.table4_autoregression(
            printed4["statistic"], coded.column("statistic"), stated.column("statistic")
        ),
        claims.table4_bound_QLR(printed4["sigma_high"], printed4["lambda_high"]),
        claims.table4_bound_POI7(printed4["sigma_high"], printed4["lambda_high"]),
    )
    _remark_on_the_mles(found, estimators)
    _remark_on_weak_checks(found, Cells(table2), coded)
    _remark_on_the_poi_tests(found, paper, distributions)
    return found.frames()


def _judge_simulations(
    found: Findings, distributions: pd.DataFrame, estimators: Estimators, efficiency: Simulated
) -> None:
    curves, draws = power(distributions), estimators.replications
    lost = power_lost(curves, envelope(distributions))
    found.add(
        claims.power_above_14(curves),
        claims.envelope(lost),
        claims.distant_power(lost),
        claims.ew_like_qlr(curves),
        claims.mple_pile_up(Simulated.shares(estimators.pile_up(), draws)),
        claims.mles_biased(Simulated.shares(estimators.too_low(), draws)),
        claims.mmle_beats_mple(efficiency.column("MPLE")),
        claims.efficient_for_small_drift(efficiency.column(list(TESTS))),
        claims.qlr_recommended(efficiency),
    )


def _by_lambda(table: pd.DataFrame, of: str = "value") -> pd.DataFrame:
    return Cells(table).grid(of).rename(index=int)


def _printed(paper: pd.Series, table: str, names: Iterable[str], keys: pd.Index) -> pd.DataFrame:
    """The printed numbers TABLE.NAME.KEY, with a column for each name."""
    return pd.DataFrame(
        {n: [paper[f"sw98.{table}.{n}.{key}"] for key in keys] for n in names}, keys
    )


def _remark_on_the_mles(found: Findings, estimators: Estimators) -> None:
    found.remark(
        "The paper quotes this from Shephard and Harvey (1990). It is the limiting chance of a local "
        "maximum at zero, and so is ours; the other rows are for the global maximum.",
        "table1.M[PM]LE.0",
    )
    found.remark(
        "The MPLE is either zero or far above so small a λ: it is within 50% of the truth in "
        f"{listed(estimators.concentration().loc[1:3, 'MPLE'], percent)} of draws at λ = 1, 2 and 3. "
        "So the cell turns on a few points of the likelihood's grid and on how the paper "
        "interpolated, which it does not say in full.",
        "table2.MPLE.[1-3]",
    )
    # Our grid has points just above 1.5 and 4.5, so only the upper one lies outside the range.
    inside = estimators.cdf("MPLE", 4.55) - estimators.cdf("MPLE", 1.45)
    curve = estimators.concentration()["MMLE"].to_numpy()
    matched = first_crossing(np.array(MLE_LAMBDAS, float), curve, inside[MLE_LAMBDAS.index(3)])
    found.remark(
        "A grid of step 0.25 has points at both ends of that range. Counting both as inside for the "
        f"MPLE gives {decimals(float(matched) / 3, 2)}.",
        "table2.MPLE.3",
    )
    found.remark(
        "Under a convention that we inferred: the table is listed by the λ of the estimator being "
        "judged, and not as the text's equation has it.",
        "table2.*",
    )
    nearest = MLE_GRID[np.abs(MLE_GRID - FIGURE2_LAMBDA).argmin()]
    row = MLE_LAMBDAS.index(FIGURE2_LAMBDA)
    shares = joined(f"{decimals(estimators.cdf(n, nearest)[row], 3)} for the {n}" for n in MLES)
    found.remark(
        "The paper probably counts an estimate at the truth as below it, as a distribution function "
        f"does. Counting the grid's nearest point, {decimals(nearest, 2)}, gives {shares}. We score "
        "the share strictly below, as the text has it.",
        "text.M[PM]LE_mass_below_5",
    )


def _remark_on_weak_checks(found: Findings, table2: Cells, table4: Cells) -> None:
    cells = {
        **{f"table2.{test}.1": table2.value(1, test, "spread") for test in TESTS},
        **{f"table4.QLR.{key}": table4.value("QLR", key, "spread") for key in ("lambda", "sigma")},
    }
    for id, spread in cells.items():
        found.remark(
            f"A weak check: the paper's own {rounded(PAPER_DRAWS)} draws leave this a standard error "
            f"of {rounded(spread / np.sqrt(PAPER_DRAWS))}, which more draws of ours cannot reduce.",
            id,
        )


def _remark_on_the_poi_tests(
    found: Findings, paper: pd.Series, distributions: pd.DataFrame
) -> None:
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
        "Under a convention that we inferred: the POI alternative is set through the MA root. That "
        "fits Table 3 better: "
        f"the largest gap is {decimals(largest_gap(''), 1)} standard errors, against "
        f"{decimals(largest_gap(' plain'), 1)} with λ/T.",
        "table3.POI*",
    )
