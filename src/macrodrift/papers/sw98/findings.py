"""The step that hands each claim and erratum of Stock and Watson its data."""

from collections.abc import Iterable

import pandas as pd

from macrodrift.papers.sw98 import claims, errata, scorecard_notes
from macrodrift.papers.sw98.design import MLES
from macrodrift.papers.sw98.estimators import Estimators
from macrodrift.papers.sw98.power import envelope, power, power_lost
from macrodrift.replication.cells import Cells
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.lookups import TESTS
from macrodrift.replication.simulated import Simulated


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
        errata.table2_equation(printed2, estimators.stated_efficiency(), capped),
        errata.table2_cap(printed2, efficiency.value),
        errata.table4_autoregression(
            printed4["statistic"], coded.column("statistic"), stated.column("statistic")
        ),
        errata.table4_bound_QLR(printed4["sigma_high"], printed4["lambda_high"]),
        errata.table4_bound_POI7(printed4["sigma_high"], printed4["lambda_high"]),
    )
    scorecard_notes.on_the_mles(found, estimators)
    scorecard_notes.on_weak_checks(found, Cells(table2), coded)
    scorecard_notes.on_the_poi_tests(found, paper, distributions)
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
