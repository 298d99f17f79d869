"""Does Perron and Wada's finding still hold, with one break or two, and what is the gap now?"""

from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import annualized_growth, sample
from macrodrift.methods.simulation.streams import normals
from macrodrift.methods.trend_cycle.decompose import trend_cycle
from macrodrift.methods.trend_cycle.result import TrendCycle
from macrodrift.papers.pw05.results import log_level
from macrodrift.papers.pw05.updated import FEW_STARTS, FINDING
from macrodrift.replication.arma import arma
from macrodrift.replication.retest import Latest, Reading, by_pvalue, retest, today_results
from macrodrift.replication.wording import decimals

# In log-likelihood: a rival peak this near the highest makes the answer a close call.
_RIVAL = 0.5
_WARM_UP = 200
_BY_TEST = "by a test of the bent line at 5%"


def _reading(fit: TrendCycle) -> Reading:
    sigma = float(fit.params["sigma_trend"])
    return Reading(sigma, sigma == 0, f"σ_η = {decimals(sigma, 2 if sigma else 0)}")


def _with_rivals(fit: TrendCycle) -> Reading:
    reading, peaks = _reading(fit), fit.optima
    rivals = peaks.loc[(peaks["sigma_trend"] == 0) != reading.holds, "loglike"]
    if (rivals > fit.loglike - _RIVAL).any():
        return reading._replace(close="a fit with the opposite answer is almost as likely")
    return reading


def _gap(fit: TrendCycle, name: str, how: str) -> list[Latest]:
    last = fit.smoothed.iloc[-1]
    return [Latest(name, str(last.name), last["cycle"], last["cycle_se"], how)] * fit.identified


def _chance(y: pd.Series, break_date: str, sigma: float, draws: int, seed: int) -> float:
    """How often the trend's shocks come out this large when the fitted bent line is the truth."""
    line = trend_cycle(y, "level", break_date, starts=FEW_STARTS, seed=seed).params
    shocks = line["sigma"] * normals(seed, "bent line", range(draws), _WARM_UP + len(y))
    # The estimate does not depend on the line itself, so the cycle alone is drawn, without gaps.
    cycles = arma(shocks, line[["ar1", "ar2"]])[:, _WARM_UP:]
    fits = (
        trend_cycle(pd.Series(cycle, y.index), "uc0", break_date, starts=4, seed=seed)
        for cycle in cycles
    )
    return float(np.mean([fit.params["sigma_trend"] >= sigma for fit in fits]))


def today(
    us_gdp: pd.DataFrame, then: dict[str, Any], now: dict[str, Any], draws: int, seed: int
) -> tuple[dict[str, Any], pd.DataFrame]:
    def fit(end: str | None, omit: list[str] | None, **breaks: Any) -> TrendCycle:
        y = log_level(us_gdp, now["start"], end, omit)
        return trend_cycle(y, "uc0", starts=FEW_STARTS, seed=seed, **breaks)

    def read(end: str, omit: list[str] | None) -> Reading:
        found = fit(end, omit, break_date=now["break_date"])
        return _with_rivals(found) if end == str(real.index[-1]) else _reading(found)

    real = sample(us_gdp["value"], now["start"], now["end"])
    one = fit(now["end"], now["omit"], break_date=now["break_date"])
    two = fit(now["end"], now["omit"], breaks=2)
    dates, sigma = list(map(str, two.break_dates)), one.params["sigma_trend"]
    chance = _chance(one.data, now["break_date"], sigma, draws, seed) if sigma else None
    tested = {} if chance is None else {_BY_TEST: by_pvalue(chance, 0.05, holds_if_rejected=False)}
    return today_results(
        [retest(FINDING, read, real.index, then["end"], now["omit"], threshold=0, others=tested)],
        [
            *_gap(one, "US output gap, one break", f"the paper's model, {now['break_date']}"),
            *_gap(two, "US output gap, two breaks", f"{' and '.join(dates)}, taken as known"),
        ],
        {"US GDP growth": annualized_growth(real)},
        seed,
        chance=chance,
        draws=draws,
        two_breaks={
            "dates": dates,
            "growth": (4 * two.params.filter(like="drift").cumsum()).tolist(),
            "gain": two.loglike - one.loglike,
            **_reading(two)._asdict(),
        },
    )
