"""The step that hands each claim and erratum of Stock and Watson its data, and remarks on numbers."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from macrodrift.papers.sw98 import claims, errata
from macrodrift.papers.sw98.design import MLE_GRID, MLE_LAMBDAS, MLES
from macrodrift.papers.sw98.estimators import Estimators, power
from macrodrift.replication.cells import Cells
from macrodrift.replication.counts import lookup
from macrodrift.replication.drift_design import PAPER_DRAWS, TESTS
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.wording import decimals, listed, percent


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
    tests, curves = list(TESTS), power(distributions)
    lost = curves[tests].rsub(curves["Envelope"], axis=0).dropna()
    zero, capped, uncapped = (
        Cells(table).grid().rename(index=int) for table in (table1, table2, table2_uncapped)
    )
    stated, models = Cells(table4_corrected), Cells(error_models)
    means = Cells(table5).panel("means").grid().drop(columns="GY")
    decades = means.reindex(["1980_1990", "1990_1995"])
    found.add(
        claims.power_above_14(curves[tests].dropna()),
        claims.envelope(lost),
        claims.distant_power(lost),
        claims.ew_like_qlr(curves[tests].dropna()),
        claims.mple_pile_up(zero),
        claims.mmle_beats_mple(uncapped),
        claims.efficient_for_small_drift(uncapped[tests]),
        claims.no_rejection(stated.column("pvalue")),
        claims.nonzero_estimates(stated.column("lambda")),
        claims.mle_decline(Cells(text_estimated).column()[list(MLES)]),
        claims.no_pickup(decades.diff().iloc[-1]),
        claims.ar_order(models.column("L"), models.column("pvalue")),
        claims.arma_errors(models.value("arma2_3", "MMLE"), models.value("arma4_0", "MMLE")),
        claims.unit_root(unit_root["pvalue"]),
    )
    printed2 = _printed(paper, "table2", capped.columns, capped.index)
    printed4 = _printed(paper, "table4", TESTS, ["statistic", "sigma_high", "lambda_high"]).T
    found.add(
        errata.table2_equation((capped - printed2).abs().mean().mean()),
        errata.table2_cap(printed2, uncapped),
        errata.table4_autoregression(
            printed4["statistic"], Cells(table4).column("statistic"), stated.column("statistic")
        ),
        errata.table4_bound_QLR(printed4["sigma_high"], printed4["lambda_high"]),
        errata.table4_bound_POI7(printed4["sigma_high"], printed4["lambda_high"]),
    )
    _mle_remarks(found, Estimators.of(distributions))
    _poi_remark(found, paper, distributions)
    return found.frames()


def _printed(
    paper: pd.Series, table: str, columns: Iterable[str], rows: pd.Index | list[str]
) -> pd.DataFrame:
    return pd.DataFrame(
        {c: [paper[f"sw98.{table}.{c}.{row}"] for row in rows] for c in columns}, rows
    )


def _mle_remarks(found: Findings, estimators: Estimators) -> None:
    found.remark(
        "The MPLE is either zero or far above so small a λ: it is within 50% of the truth in "
        f"{listed(estimators.concentration().loc[1:3, 'MPLE'], percent)} of draws at λ = 1, 2 and 3. "
        "Neither the capped nor the uncapped inversion gives the printed cell.",
        "table2.MPLE.[1-3]",
    )
    nearest = MLE_GRID[np.abs(MLE_GRID - 5).argmin()]
    share = estimators.cdf("MMLE", nearest)[MLE_LAMBDAS.index(5)]
    found.remark(
        f"The grid has no point at 5. Counting its nearest one, {decimals(nearest, 2)}, as below gives "
        f"{decimals(share, 3)}; we count only points below.",
        "text.MMLE_mass_below_5",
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
        f"the largest gap is {decimals(largest_gap(''), 1)} standard errors, against "
        f"{decimals(largest_gap(' plain'), 1)} with λ/T.",
        "table3.POI*",
    )
