"""McCulloch's headline estimates on revised data and to date."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.methods.adaptive.result import AdaptiveLeastSquares
from macrodrift.papers.mc05 import regressions
from macrodrift.papers.mc05.fits import long_run, persistence
from macrodrift.papers.mc05.regressions import MONTHS
from macrodrift.replication.to_date import (
    Answer,
    Estimate,
    Finding,
    Latest,
    Reading,
    Results,
    Span,
    Today,
    by_pvalue,
    headline_table,
    named,
    today_results,
)
from macrodrift.replication.wording import decimals, percent

LEVEL = 0.05
# Forecast errors count as smaller from this share on.
_WORTHWHILE = 0.02
# The later start that tests how much the first years matter.
_LATER_START = "1960"
_DATES = {"M": "%B %Y", "Q": "%YQ%q"}
UNEMPLOYMENT = Finding(
    topic="Unemployment's dynamics drift",
    sentence="The dynamics of US unemployment drifted, and with them its natural rate.",
    rule=f"Unemployment's coefficients drift, at {LEVEL:.0%}",
    statistic="Likelihood ratio",
    logarithmic=False,
)
INFLATION = Finding(
    topic="Inflation's dynamics drift",
    sentence="The dynamics of US inflation drifted, so a forecaster should forget the distant past.",
    rule=f"Inflation's coefficients drift, at {LEVEL:.0%}",
    statistic="Likelihood ratio",
    logarithmic=False,
)


def long_run_inflation(coefficients: pd.DataFrame) -> pd.Series:
    return coefficients[list(MONTHS)].mean(axis=1, skipna=False) / (1 - _sum_of_lags(coefficients))


def _sum_of_lags(coefficients: pd.DataFrame) -> pd.Series:
    return coefficients.drop(columns=list(MONTHS)).sum(axis=1, skipna=False)


def headline(
    us_unemployment: pd.DataFrame,
    us_cpi: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    **draws: int,
) -> pd.DataFrame:
    """`draws` are no longer needed, and are taken for the sake of older commands."""

    def results(to_date: bool, omit: list[str] | None) -> Results:
        own = now if to_date else then
        common = {"omit": omit, "interpolate_lags": own["interpolate_lags"]}
        jobless = adaptive_least_squares(
            *regressions.unemployment(us_unemployment, **own["unemployment"], **common)
        )
        growth = regressions.growth_and_its_past(us_cpi["value"], **own["inflation"], **common)
        prices = adaptive_least_squares(*regressions.inflation(*growth), constant=False)
        expected = long_run_inflation(prices.filtered).iloc[-1]
        natural = long_run(jobless.filtered).iloc[-1]
        quarters, months = jobless.effective_size, prices.effective_size
        return {
            "LR, unemployment": Estimate(jobless.lr, "unemployment.LR"),
            "Its effective sample size, quarters": Estimate(quarters, "unemployment.T", digits=1),
            "Last natural rate": Estimate(natural, "unemployment.natural_rate"),
            "LR, inflation": Estimate(prices.lr, "inflation.LR"),
            "Its effective sample size, months": Estimate(months, "inflation.T", digits=1),
            "Last long-run inflation forecast": Estimate(expected, "inflation.forecast_long_run"),
        }

    return headline_table(results, now["omit"], "mc05")


def _forecast_errors(fit: AdaptiveLeastSquares, y: pd.Series, X: pd.DataFrame) -> pd.Series:
    """One step ahead, from the coefficients as they stood a period before."""
    return y - (fit.filtered.ffill().shift() * X.assign(const=1.0)[fit.filtered.columns]).sum(
        axis=1, skipna=False
    )


def _drifts(
    finding: Finding,
    subject: str,
    y: pd.Series,
    X: pd.DataFrame,
    paper_end: str,
    draws: dict[str, int],
    place: str,
) -> tuple[Answer, AdaptiveLeastSquares, dict[str, float]]:
    span = Span(y.index, paper_end)

    def on(dates: pd.Index, **options: Any) -> AdaptiveLeastSquares:
        return adaptive_least_squares(
            y.loc[dates], X.loc[dates], constant=MONTHS[0] not in X, **options
        )

    def read(found: AdaptiveLeastSquares) -> Reading:
        return by_pvalue(found.lr_test(**draws).pvalue, LEVEL)._replace(value=found.lr)

    whole, later = on(span.dates), span.dates[span.dates >= _LATER_START]
    old = on(span.old) if span.enough(span.old) else None
    reading, from_later = (
        read(whole),
        read(on(later)) if span.enough(later) and len(later) < len(y) else None,
    )
    forecasts, errors = "", {}
    if old and span.enough(span.new):
        for name, rho in (("forgetting", old.rho), ("remembering", 0.0)):
            errors[name] = float(
                np.sqrt((_forecast_errors(on(span.dates, rho=rho), y, X)[span.new] ** 2).mean())
            )
        saved = 1 - errors["forgetting"] / errors["remembering"]
        gain = (
            f"made forecast errors {percent(round(abs(saved), 2))} "
            f"{'smaller' if saved > 0 else 'larger'}"
        )
        forecasts = (
            "Forgetting the past has "
            f"{gain if abs(saved) > _WORTHWHILE else 'not improved forecasts'} since {span.old[-1].year}"
        )
    if from_later is None:
        evidence = (
            f"The filter remembers {decimals(whole.effective_size, 0)} periods"
            if whole.rho
            else "The filter forgets nothing"
        )
    elif from_later.holds:
        evidence = (
            f"The drift {'also shows' if reading.holds else 'shows only'} in the years "
            f"from {_LATER_START} on"
        )
    else:
        evidence = (
            f"The evidence is fragile, and disappears if the sample starts in {_LATER_START}"
            if reading.holds
            else f"The years from {_LATER_START} on show no drift either"
        )
    with_garch = read(on(span.dates, garch=True))
    if reading.holds and not (with_garch.holds and (from_later or reading).holds):
        reading = reading._replace(close=reading.close or "it rests on the paper's assumptions")
    if reading.holds and not with_garch.holds:
        evidence += ". A change in volatility could also explain it"
    answer = Answer(
        finding,
        span,
        reading,
        read(old) if old else None,
        now="With volatility held constant, the test "
        f"{'finds' if reading.holds else 'finds no clear'} "
        f"drift in {named(subject, place)} ({reading.text}).",
        why=f"{evidence}. {forecasts}." if forecasts else f"{evidence}.",
        new_years=f"The data since {span.new[0].strftime(_DATES[span.new.freqstr[0]])} alone give "
        f"{read(on(span.new)).text}, or "
        f"{read(on(span.new, garch=True)).text} if volatility may change."
        if span.enough(span.new)
        else "",
        robustness=f"Starting in {_LATER_START} gives {from_later.text}."
        if from_later
        else f"With volatility that may change, {with_garch.text}.",
        path=[on(span.dates[span.dates <= end]).lr for end in span.ends],
        threshold=whole.lr_test(**draws).critical_values[LEVEL],
        place=place,
    )
    return answer, whole, errors


def _long_run(
    name: str,
    fit: AdaptiveLeastSquares,
    ratio: Callable[..., pd.Series],
    lags: Callable[..., pd.Series],
) -> Latest:
    """With Fieller's interval: the values that a linear test does not reject."""

    def excess(value: float) -> float:
        test = fit.function(lambda b: (ratio(b) - value) * (1 - lags(b))).dropna().iloc[-1]
        return test["value"] ** 2 - (1.96 * test["se"]) ** 2

    last, below = (fit.function(of).dropna().iloc[-1] for of in (ratio, lambda b: 1 - lags(b)))
    ends: list[float | None] = [None, None]
    if abs(below["value"]) > 1.96 * below["se"]:
        values = last["value"] + np.array([-1.0, 0.0, 1.0])
        ends = sorted(np.roots(np.polyfit(values, list(map(excess, values)), 2)).real.tolist())
    return Latest(
        name,
        str(last.name),
        last["value"],
        last["se"],
        "the adaptive filter's long-run mean",
        *ends,
    )


def today(
    us_unemployment: pd.DataFrame,
    us_cpi: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    places: tuple[str, str] = ("US", "US"),
    unemployment_fits: pd.DataFrame | None = None,
    inflation_fits: pd.DataFrame | None = None,
    **draws: int,
) -> Today:
    """The two tables of fits are no longer needed, and are taken for the sake of older commands."""
    common = {"omit": now["omit"], "interpolate_lags": now["interpolate_lags"]}
    y, X = regressions.unemployment(us_unemployment, **now["unemployment"], **common)
    jobs, jobless, job_errors = _drifts(
        UNEMPLOYMENT, "unemployment", y, X, then["unemployment"]["end"], draws, places[0]
    )
    firsts = [
        first
        for first in ("1950Q1", "1950Q3", "1952Q1")
        if y.index[0] < pd.Period(first) < y.index[-60:][0]
    ]
    by_start = {first: adaptive_least_squares(y.loc[first:], X.loc[first:]).lr for first in firsts}
    y, X = regressions.inflation(
        *regressions.growth_and_its_past(us_cpi["value"], **now["inflation"], **common)
    )
    inflation, prices, price_errors = _drifts(
        INFLATION, "inflation", y, X, then["inflation"]["end"], draws, places[1]
    )
    return today_results(
        [jobs, inflation],
        [
            _long_run(
                named("natural rate of unemployment", places[0]), jobless, long_run, persistence
            ),
            _long_run(
                named("long-run inflation", places[1]), prices, long_run_inflation, _sum_of_lags
            ),
        ],
        by_start=by_start,
        errors={"unemployment": job_errors, "inflation": price_errors},
    )
