"""Do McCulloch's findings still hold, and what are the natural rate and long-run inflation now?"""

from collections.abc import Callable
from functools import cache
from typing import Any

import pandas as pd

from macrodrift.data.series import annualized_growth, sample
from macrodrift.methods.adaptive.estimator import adaptive_least_squares
from macrodrift.methods.adaptive.result import AdaptiveLeastSquares
from macrodrift.methods.results.hypothesis import HypothesisTest
from macrodrift.papers.mc05 import regressions
from macrodrift.papers.mc05.fits import long_run
from macrodrift.papers.mc05.updated import INFLATION, LEVEL, UNEMPLOYMENT, long_run_inflation
from macrodrift.replication.retest import (
    Finding,
    Latest,
    Reading,
    Retest,
    by_pvalue,
    retest,
    today_results,
)
from macrodrift.replication.wording import decimals

Fit = Callable[[str | None, list[str] | None], AdaptiveLeastSquares]


def _drifts(
    finding: Finding,
    fit: Fit,
    fits: pd.DataFrame,
    paper_end: str,
    omit: list[str] | None,
    every: int,
    draws: dict[str, int],
) -> Retest:
    """The null is simulated at the paper's end and today's. Other ends borrow today's critical value."""
    dates = fit(None, None).errors.index
    exact = {str(dates[-1]), str(pd.Period(paper_end).asfreq(dates.freq, "E"))}

    @cache
    def test(end: str, *left_out: str) -> HypothesisTest:
        return fit(end, list(left_out)).lr_test(**draws)

    critical = test(str(dates[-1]), *omit or ()).critical_values[LEVEL]

    def read(end: str, omit: list[str] | None) -> Reading:
        if end not in exact:
            lr = fit(end, omit).lr
            return Reading(lr, lr > critical, f"LR = {decimals(lr, 1)}")
        found = test(end, *omit or ())
        return by_pvalue(found.pvalue, LEVEL)._replace(value=found.statistic)

    garch = by_pvalue(fits.set_index("model").loc["GARCH-ALS", "pvalue"], LEVEL)
    others = {"with GARCH errors": garch}
    return retest(finding, read, dates, paper_end, omit, critical, every, others)


def _latest(name: str, path: pd.DataFrame) -> Latest:
    last = path.dropna().iloc[-1]
    how = "the filter's long-run mean; a ratio, so its error is rough"
    return Latest(name, str(last.name), last["value"], last["se"], how)


def today(
    us_unemployment: pd.DataFrame,
    us_cpi: pd.DataFrame,
    unemployment_fits: pd.DataFrame,
    inflation_fits: pd.DataFrame,
    then: dict[str, Any],
    now: dict[str, Any],
    **draws: int,
) -> tuple[dict[str, Any], pd.DataFrame]:
    def settings(model: str, end: str | None, omit: list[str] | None) -> dict[str, Any]:
        own = now[model] | {"omit": omit, "interpolate_lags": now["interpolate_lags"]}
        return own | ({"end": end} if end else {})

    def jobless(end: str | None, omit: list[str] | None) -> AdaptiveLeastSquares:
        own = settings("unemployment", end, omit)
        return adaptive_least_squares(*regressions.unemployment(us_unemployment, **own))

    def prices(end: str | None, omit: list[str] | None) -> AdaptiveLeastSquares:
        own = settings("inflation", end, omit)
        growth = regressions.growth_and_its_past(us_cpi["value"], **own)
        return adaptive_least_squares(*regressions.inflation(*growth), constant=False)

    omit = now["omit"]
    rate = sample(us_unemployment["value"], *(now["unemployment"][key] for key in ("start", "end")))
    return today_results(
        [
            _drifts(
                UNEMPLOYMENT,
                jobless,
                unemployment_fits,
                then["unemployment"]["end"],
                omit,
                1,
                draws,
            ),
            _drifts(INFLATION, prices, inflation_fits, then["inflation"]["end"], omit, 12, draws),
        ],
        [
            _latest("US natural rate of unemployment", jobless(None, omit).function(long_run)),
            _latest("US long-run inflation", prices(None, omit).function(long_run_inflation)),
        ],
        {
            "US unemployment": regressions.first_months(rate),
            "US inflation": annualized_growth(sample(us_cpi["value"], **now["inflation"])),
        },
        draws["seed"],
    )
