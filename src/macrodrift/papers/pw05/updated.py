"""Perron and Wada's headline estimates on revised data, to date, and on every vintage."""

from typing import Any

import pandas as pd

from macrodrift.methods.trend_cycle.decompose import trend_cycle
from macrodrift.papers.pw05.results import log_level
from macrodrift.replication.headline import Estimate, Results, headline_table, usable_vintages
from macrodrift.replication.retest import Finding

# For the many fits of a path or a study of vintages.
FEW_STARTS = 16
FINDING = Finding(
    topic="US trend is a bent line",
    sentence="Once its growth may fall in 1973, the trend of US GDP is a bent line with no shocks.",
    rule="With one break, the trend has no shocks",
    statistic="Standard deviation of shocks, percent",
    logarithmic=False,
)


def _fits(
    gdp: pd.DataFrame, own: dict[str, Any], omit: list[str] | None, **search: Any
) -> tuple[pd.Series, pd.Series]:
    """The parameters of UC073 and of the ARIMA(2,1,1) with the break."""
    y = log_level(gdp, own["start"], own["end"], omit)
    uc0, arima = (
        trend_cycle(y, model, own["break_date"], ma=1, **search).params for model in ("uc0", "bn")
    )
    return uc0, arima


def headline(
    us_gdp: pd.DataFrame, then: dict[str, Any], now: dict[str, Any], **search: Any
) -> pd.DataFrame:
    def results(to_date: bool, omit: list[str] | None) -> Results:
        uc0, arima = _fits(us_gdp, now if to_date else then, omit, **search)
        before, after = 4 * uc0["drift"], 4 * (uc0["drift"] + uc0["drift_change"])
        return {
            FINDING.rule: uc0["sigma_trend"] == 0,
            "UC073's σ_η": Estimate(uc0["sigma_trend"], "break.UC073.sigma_eta"),
            "θ of the ARIMA(2,1,1)": Estimate(arima["ma1"], "break.ARIMA211.theta"),
            "Its φ_1": Estimate(arima["ar1"]),
            "Its φ_2": Estimate(arima["ar2"]),
            "Annual growth before the break": Estimate(before, "break.annual_growth_pre"),
            "Annual growth after it": Estimate(after, "break.annual_growth_post"),
        }

    return headline_table(results, now["omit"], "pw05")


def vintages(
    us_gdp_vintages: pd.DataFrame, then: dict[str, Any], now: dict[str, Any], seed: int
) -> pd.DataFrame:
    rows: dict[pd.Period, dict[str, float]] = {}
    for vintage, gdp in usable_vintages(us_gdp_vintages, then["end"]):
        rows[vintage] = {}
        for name, own in (("then", then), ("now", now)):
            uc0, arima = _fits(
                gdp.to_frame("value"), own, own["omit"], starts=FEW_STARTS, seed=seed
            )
            values = {
                "sigma": uc0["sigma_trend"],
                "theta": arima["ma1"],
                "holds": uc0["sigma_trend"] == 0,
                "fall": -4 * uc0["drift_change"],
            }
            rows[vintage] |= {f"{key} {name}": value for key, value in values.items()}
    return pd.DataFrame.from_dict(rows, orient="index")
