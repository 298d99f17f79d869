"""The step that hands each of McCulloch's claims and errata its data, and remarks on the numbers."""

from contextlib import suppress

import numpy as np
import pandas as pd

from macrodrift.papers.mc05 import claims, inflation_claims, unemployment_claims
from macrodrift.papers.mc05.forecasts import once_a_decade
from macrodrift.papers.mc05.regressions import MONTHS
from macrodrift.replication.cells import Cells
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.needs import CannotJudge
from macrodrift.replication.wording import decimals

_TEST = ["lr", "pvalue", "replications"]
_KINDS = ("filtered", "smoothed")


def findings(
    printed: pd.DataFrame,
    unemployment_fits: pd.DataFrame,
    unemployment_paths: pd.DataFrame,
    inflation_fits: pd.DataFrame,
    inflation_paths: pd.DataFrame,
    critical_values: pd.DataFrame,
) -> Frames:
    found = Findings("mc05")
    jobless, prices = (fits.set_index("model") for fits in (unemployment_fits, inflation_fits))
    fit = jobless.loc["ALS"]
    _tests(found, jobless, prices)
    shorter, longer, wider = (
        pd.DataFrame(
            {of: Cells(critical_values).row(design, of)[["10", "5"]] for of in ("value", "error")}
        )
        for design in ("level_225", "level_1000", "k10_1000")
    )
    found.add(
        claims.critical_values_and_n(shorter, longer), claims.critical_values_and_k(wider, longer)
    )
    _unemployment(found, unemployment_paths, fit["effective_size"])
    _inflation(found, inflation_paths)
    found.add(
        claims.appendix_filter(fit["kalman gap"], fit["misdated gap"], fit["rho"]),
        claims.rho_se(fit["rho_se"], printed_values(printed)["mc05.unemployment.rho_se"]),
        claims.equation32(fit["printed gap"], fit["derived gap"]),
    )
    with suppress(CannotJudge):
        found.remark(_other_readings(inflation_paths.iloc[-1]), "inflation.forecast_one_month")
    found.remark(
        "The paper's value rests on 100 draws, so no number of ours can make this check sharp.",
        "LR_critical_5",
    )
    return found.frames()


def _tests(found: Findings, jobless: pd.DataFrame, prices: pd.DataFrame) -> None:
    both, garch = (jobless, prices), jobless.loc["GARCH-ALS"]
    found.add(claims.unemployment_drifts(jobless.loc["ALS", _TEST]), on="us_unemployment")
    found.add(
        claims.inflation_drifts(prices.loc["ALS", _TEST]),
        claims.inflation_drifts_with_garch(prices.loc["GARCH-ALS", _TEST]),
        claims.volatility_clusters(
            [2 * (fits["loglike"]["GARCH-ALS"] - fits["loglike"]["ALS"]) for fits in both],
            [fits.loc["ALS", "Q2 pvalue"] for fits in both],
        ),
        claims.kurtosis_remains(garch["kurtosis"], garch["JB pvalue"]),
        on="us_cpi",
    )


def _unemployment(found: Findings, paths: pd.DataFrame, memory: float) -> None:
    filtered, smoothed = (paths.filter(regex=rf"^{kind} (const|lag\d+) se$") for kind in _KINDS)
    gaps = pd.DataFrame({kind: paths[f"{kind} excess"] for kind in _KINDS})
    delta = pd.DataFrame(
        {kind: (paths["y"] - paths[f"{kind} mean"]) / paths[f"{kind} mean se"] for kind in _KINDS}
    )
    found.add(
        unemployment_claims.smoother_errors(smoothed / filtered.to_numpy(), memory),
        unemployment_claims.errors_stabilize(filtered, memory),
        unemployment_claims.second_lag(_t_ratios(paths, "filtered lag2")),
        unemployment_claims.persistence_rose(
            paths["filtered const"], paths["filtered sum"], memory
        ),
        unemployment_claims.early_eighties(gaps, delta),
        unemployment_claims.within_one_error(gaps["filtered"], delta["filtered"]),
        unemployment_claims.natural_rate_rose_and_fell(paths["filtered mean"]),
        unemployment_claims.misperceived_natural_rate(
            paths["filtered mean"] - paths["smoothed mean"]
        ),
        on="us_unemployment",
    )


def _inflation(found: Findings, paths: pd.DataFrame) -> None:
    one_month = paths["as described"]
    spliced = bool(np.log(paths["CPI-UX"] / paths["CPI-U"]).std() > claims.ROUNDING)
    lags = once_a_decade(paths[["lag 1", "lag 2", "lag 4"]])
    found.add(
        inflation_claims.forecasts_1932(one_month, paths["long run"]),
        inflation_claims.forecasts_1980(one_month, paths["long run"], spliced),
        inflation_claims.first_lag(*(lags[name] for name in lags)),
        inflation_claims.second_year(_t_ratios(paths, "INF24")),
        inflation_claims.seasonals(paths[list(MONTHS)]),
        inflation_claims.full_adjustment(paths["one month"], _column(paths, "horizon 1")),
        on="us_cpi",
    )


def _column(paths: pd.DataFrame, name: str) -> pd.Series:
    """Missing throughout if the settings leave it out."""
    return paths.reindex(columns=[name])[name]


def _t_ratios(paths: pd.DataFrame, name: str) -> pd.Series:
    return _column(paths, name) / _column(paths, f"{name} se")


def _other_readings(last: pd.Series) -> str:
    ahead, earlier, fitted = (
        decimals(last[name], 2) for name in ("one month", "made a month earlier", "fitted")
    )
    return (
        "Ours follows the text: the forecast made a month earlier, less the latest seasonal of "
        "Figure 12. It is also the closest of four readings. With the earlier month's seasonal it "
        f"is {earlier}, the fitted value is {fitted}, and next month's forecast is {ahead}."
    )
