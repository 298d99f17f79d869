"""Perron and Wada's headline estimates on revised data, to date, and on every vintage."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.data.series import annualized_growth, filled, sample
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.search import maximize
from macrodrift.methods.simulation.streams import normals
from macrodrift.methods.trend_cycle.decompose import specified, trend_cycle
from macrodrift.methods.trend_cycle.specification import Specification
from macrodrift.papers.pw05.results import log_level
from macrodrift.replication.arma import arma
from macrodrift.replication.to_date import (
    Answer,
    Estimate,
    Finding,
    Reading,
    Results,
    Span,
    Today,
    by_pvalue,
    headline_table,
    named,
    today_results,
    usable_vintages,
)
from macrodrift.replication.wording import decimals

# For the many fits of a path or a study of vintages.
FEW_STARTS = 16
LEVEL = 0.05
# Cycles are the same if they are correlated above this, the looser of the paper edition's two readings.
_SAME_CYCLE = 0.9
_WARM_UP = 200
FINDING = Finding(
    topic="US trend is a bent line",
    sentence="With one slowdown in 1973, the trend of US GDP was a bent line, and rival methods "
    "found the same business cycle.",
    rule="With one break, the trend has no shocks",
    statistic="Likelihood ratio against the bent line",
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


def _ratios(model: Specification, samples: Floats, seed: int) -> Floats:
    """For each row, the likelihood ratio of UC0 against a trend without shocks."""
    columns, fixed = model.columns(samples), [(-np.inf, np.inf)] * model.ar + [(0.0, 0.0)]
    line = maximize(model.likelihood(columns), np.tile([2.0, -0.3, 0.0], (len(samples), 1)), fixed)
    free = model.search(columns, model.starts(FEW_STARTS, seed)).loglikes
    return 2 * (np.nanmax(free, axis=1) - line.loglikes).clip(0)


def _ratio(y: pd.Series, breaks: list[str], seed: int) -> float:
    model = specified(y, "uc0", breaks, 2, 2)
    return float(_ratios(model, filled(y).to_numpy()[None], seed)[0])


def _test(y: pd.Series, breaks: list[str], draws: int, seed: int) -> tuple[Reading, float]:
    """Against samples from the fitted line. And the 5% critical value."""
    line = trend_cycle(y, "level", breaks or None, starts=FEW_STARTS, seed=seed).params
    # The ratio does not depend on the line itself, so the cycle alone is drawn, without gaps.
    cycles = arma(normals(seed, "bent line", range(draws), _WARM_UP + len(y)), line[["ar1", "ar2"]])
    model, ratio = replace(specified(y, "uc0", breaks, 2, 2), gaps=()), _ratio(y, breaks, seed)
    blocks = np.array_split(cycles[:, _WARM_UP:], 1 + draws // 250)
    null = np.concatenate([_ratios(model, block, seed) for block in blocks])
    pvalue = (1 + np.sum(null >= ratio - 1e-4)) / (1 + draws)
    reading = by_pvalue(pvalue, LEVEL, holds_if_rejected=False)._replace(value=ratio)
    return reading, float(np.quantile(null, 1 - LEVEL))


def _agreement(y: pd.Series, breaks: list[str], seed: int) -> float:
    """The lowest correlation between the cycles of the paper's three models."""
    cycles = {
        model: trend_cycle(y, model, breaks, seed=seed).cycle for model in ("uc0", "ucur", "bn")
    }
    return float(pd.DataFrame(cycles).corr().fillna(0.0).min(axis=None))


def _why(holds: bool, two: dict[str, Any]) -> str:
    first, second, third = (f"{decimals(rate, 1)}%" for rate in two["growth"])
    early, late = two["dates"]
    moves = f"from {first} a year to {second} after {early}, and to {third} after {late}"
    if holds:
        return "Growth has not changed enough since then to need a second bend."
    if two["holds"] and two["agreement"] > _SAME_CYCLE:
        return (
            f"Growth now has two changes: it went {moves}. With two bends the methods agree, "
            "though dates that are chosen to fit make that easier."
        )
    return f"Growth went {moves}, and even two bends do not restore the result."


def today(
    us_gdp: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    draws: int,
    seed: int,
    place: str = "US",
) -> Today:
    def level(dates: pd.PeriodIndex) -> pd.Series:
        return log_level(us_gdp, dates[0], dates[-1], now["omit"])

    real = sample(us_gdp["value"], now["start"], now["end"])
    span, y = Span(real.index, then["end"]), level(real.index)
    best, two = (trend_cycle(y, breaks=count, starts=FEW_STARTS, seed=seed) for count in (1, 2))
    # Another country's growth need not have slowed when America's did.
    date = now["break_date"] if place == "US" else str(best.break_dates[0])
    (line, critical), agreement = _test(y, [date], draws, seed), _agreement(y, [date], seed)
    one = trend_cycle(y, "uc0", date, starts=FEW_STARTS, seed=seed)
    # A very persistent cycle can hide a second bend from the test. Schwarz's price is that of its
    # size and of its date, which counts twice.
    hidden = line.holds and 2 * (two.loglike - one.loglike) > 3 * np.log(len(y))
    reading, dates = (
        line._replace(holds=line.holds and agreement > _SAME_CYCLE and not hidden),
        list(map(str, two.break_dates)),
    )
    second = {"dates": dates, "growth": (4 * two.params.filter(like="drift").cumsum()).tolist()}
    second |= {
        "holds": bool(two.params["sigma_trend"] == 0),
        "agreement": _agreement(y, dates, seed),
    }
    fewer, has_old = max(draws // 4, 100), span.enough(span.old[span.old > date])
    answer = Answer(
        FINDING,
        span,
        reading if reading.holds or not line.holds else reading._replace(close=""),
        _test(level(span.old), [date], fewer, seed)[0] if has_old else None,
        now=f"With one bend after {date}, the methods' cycles of {named('GDP', place)} "
        f"{'agree' if agreement > _SAME_CYCLE else 'disagree'} (correlation "
        f"{decimals(agreement, 2)}), and a test "
        f"{'does not reject' if line.holds else 'rejects'} the bent line ({line.text})"
        f"{', but a second bend fits far better' if hidden else ''}.",
        why=_why(reading.holds, second),
        new_years=f"The years from {span.new[0]} on their own give "
        f"{_test(level(span.new), [], fewer, seed)[0].text} for a straight line."
        if span.enough(span.new)
        else "",
        robustness=f"With two bends the trend has {'no shocks' if second['holds'] else 'shocks'}, and the "
        f"cycles' lowest correlation is {decimals(second['agreement'], 3)}.",
        path=[
            _ratio(level(span.dates[span.dates <= end]), [date], seed)
            if pd.Period(end) > pd.Period(date) + 8
            else np.nan
            for end in span.ends
        ],
        threshold=critical,
        alarm=span.alarm(annualized_growth(real[real.index >= date]), "growth") if has_old else "",
        place=place,
    )
    return today_results(
        [answer],
        chance=line.text,
        draws=draws,
        ratio=line.value,
        best_break={"date": str(best.break_dates[0]), "gain": best.loglike - one.loglike},
        two_breaks=second | {"gain": two.loglike - one.loglike},
    )
