"""Run each method and collect what it has to show."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

import pandas as pd

import macrodrift as md
from macrodrift.analysis.output import Section
from macrodrift.analysis.parallel import side_by_side
from macrodrift.analysis.prepare import Prepared
from macrodrift.analysis.treatment import Treatment
from macrodrift.analysis.verdict import disagreement, one_variance, verdict_section
from macrodrift.errors import InputError
from macrodrift.methods.drawing.charts import fit_with_breaks
from macrodrift.methods.drawing.style import canvas
from macrodrift.methods.results.text import joined, pvalue_phrase
from macrodrift.pipeline.figure_files import figure_bytes

_LEVEL = 0.05


def sections(data: Prepared, options: Namespace) -> list[Section]:
    try:
        verdict = md.diagnose(data.y, data.X, level=_LEVEL)
    except InputError as error:
        treatment = Treatment(data, None, options)
        unchecked = "So nothing has checked what the methods below assume."
        finding = f"There is none. {error} {unchecked}"
        first = partial(Section, "diagnosis", "Verdict", finding, {})
    else:
        treatment = Treatment(data, verdict, options)
        first = partial(verdict_section, treatment, verdict)
        # Several sections need these, which are computed on first use.
        _ = verdict.path, verdict.variance_breaks
    makers = [
        first,
        *([partial(_monitor, treatment)] if options.since else []),
        *(partial(method, treatment) for method in (_stability, _breaks, _drift, _adaptive)),
        *(partial(_trend_cycle, treatment, model) for model in dict.fromkeys(options.trend_cycle)),
    ]
    # The later sections take longest, so they start first.
    return side_by_side([partial(_drawn, make) for make in makers[::-1]])[::-1]


def _drawn(make: Callable[[], Section]) -> Section:
    section = make()
    return replace(section, figure=section.figure and figure_bytes(section.figure, "svg"))


def _monitor(treatment: Treatment) -> Section:
    found = md.monitor(treatment.data.y, treatment.data.X, since=treatment.options.since)
    finding, *caveats = map(str, found._parts())
    dates = pd.Series({"since": str(found.since), "alarm": str(found.alarm or "")})
    return Section(
        "monitor",
        f"Monitoring since {found.since}",
        f"{finding} {caveats.pop(0)}",
        {},
        found.path,
        found.plot(),
        "How far the new data have moved from the history, and the boundary for an alarm.",
        caveats,
        records={"dates": dates.to_frame("value")},
    )


def _errors(treatment: Treatment) -> str:
    return f"AR({treatment.ar})" if treatment.ar else "serially uncorrelated"


def _stability(treatment: Treatment) -> Section:
    y, X = treatment.unbroken
    tests = md.stability_tests(y, X, treatment.ar, treatment.options.trim, replications=10_000)
    tests = replace(tests, path=treatment.dated(tests.path))
    rejecting = [name for name, test in tests.items() if test.pvalue < _LEVEL]
    verdict = (
        f"{', '.join(rejecting)} reject{'s' if len(rejecting) == 1 else ''}"
        if rejecting
        else "No test rejects"
    )
    several = f"it makes {len(tests)} tests, of which one often rejects by chance"
    absorbing = (
        "its AR filter is fitted as if all were constant, and absorbs a large or reversed change"
    )
    caveats = disagreement(
        treatment,
        bool(rejecting),
        too_often=one_variance(treatment) or several * (len(rejecting) < len(tests)),
        too_seldom=absorbing if treatment.ar else one_variance(treatment),
    )
    if not caveats and treatment.ar and 0 < len(rejecting) < len(tests) / 2:
        caveats = [f"The others find no change. Each has the failing that {absorbing}."]
    return Section(
        "stability",
        "Stability tests",
        f"{verdict} constant coefficients at the 5% level, with {_errors(treatment)} errors.",
        {"tests": tests.to_frame()},
        tests.path.to_frame(),
        tests.plot(),
        "The Wald statistic for a break after each date.",
        caveats,
    )


def _picked(dates: list[object]) -> str:
    if not dates:
        return "no break"
    return f"{'breaks' if dates[1:] else 'one break,'} after {joined(list(map(str, dates)))}"


def _breaks(treatment: Treatment) -> Section:
    (y, X), options, verdict = treatment.unbroken, treatment.options, treatment.verdict
    # BIC takes the errors to be independent with one variance, and otherwise picks too many.
    robust = bool(treatment.ar or one_variance(treatment))
    choice: dict[str, Any] = (
        {"select": "sequential", "covariance": "hac", "replications": 1000} if robust else {}
    )
    found = md.bai_perron(y, X, options.max_breaks, options.trim, **choice)
    dates = list(map(treatment.date, found.breaks))
    intervals = found.intervals(covariance="hac").map(treatment.date)
    edges = zip([0, *found.breaks], [*found.breaks, len(y)], strict=True)
    regimes = [f"{treatment.date(first + 1)} to {treatment.date(last)}" for first, last in edges]
    fitted = treatment.dated(found.fitted)
    with canvas() as (figure, [panel]):
        fit_with_breaks(panel, treatment.dated(y), fitted, intervals)
        panel.set_ylabel(treatment.data.unit)
    caveats = disagreement(
        treatment,
        bool(dates),
        too_often=(
            "its tests reject too often when errors are persistent or regimes short"
            if robust
            else ""
        ),
        too_seldom=(
            "it stops if no single break is significant, as when a change is reversed"
            if robust
            else ""
        ),
    )
    if verdict and not caveats and dates and (dates != verdict.breaks or verdict.kind == "drift"):
        caveats = [
            "The verdict is drift, so read these dates as a summary of it."
            if verdict.kind == "drift"
            else f"The verdict has {_picked(verdict.breaks)}. It allows shorter regimes than "
            f"{options.trim:.0%} of the sample, weights by volatility, and counts breaks by their odds."
        ]
    chooser = "Sequential tests with a robust (HAC) covariance pick" if robust else "BIC picks"
    return Section(
        "breaks",
        "Break dates",
        f"{chooser} {_picked(dates)}."
        + (" The 95% intervals allow serial correlation." if dates else ""),
        ({"dates": intervals.astype(str)} if dates else {})
        | {"coefficients": found.params.set_axis(regimes)},
        fitted.to_frame("fitted"),
        figure,
        "The data, and the fit with its breaks.",
        caveats,
    )


def _only_drift(pvalue: float) -> str:
    return "its p-value only just misses 5%" if pvalue < 2 * _LEVEL else "it looks for drift alone"


def _drift(treatment: Treatment) -> Section:
    (y, X), ar = treatment.unbroken, treatment.ar
    test = "LR" if ar else "QLR"
    found = md.median_unbiased(y, X, ar, test, trim=treatment.options.trim, replications=4000)
    limits = " The interval is open above." if found.open_above else ""
    limits += (
        " The statistic exceeds every median, so read this as a lower bound."
        if found.capped
        else ""
    )
    caveats = disagreement(
        treatment,
        found.pvalue < _LEVEL,
        too_often=one_variance(treatment),
        too_seldom=_only_drift(found.pvalue),
    )
    if not caveats and treatment.verdict and treatment.verdict.kind == "break":
        caveats = ["The verdict is a break, so this is only the drift that would best imitate it."]
    return Section(
        "drift",
        "Median-unbiased drift",
        f"From {test} with {_errors(treatment)} errors, lambda is {found.lam:.1f} (Monte Carlo error "
        f"{found.lam_error:.2g}), and the test of no drift has {pvalue_phrase(found.pvalue)}. Sigma is "
        f"the standard deviation of a coefficient's change in one period.{limits}",
        {"estimates": found.to_frame()},
        caveats=caveats,
    )


def _adaptive(treatment: Treatment) -> Section:
    # Without it the filter would start in plain Python, which suits one fit but not its bands.
    import_module("numba")
    found = md.adaptive_least_squares(*treatment.filtered())
    test = found.lr_test(2000)
    numbers = {
        "rho": found.rho,
        "effective size": found.effective_size,
        "LR": found.lr,
        "pvalue": test.pvalue,
    }
    memory = (
        f"remembers {found.effective_size:.1f} observations" if found.rho else "forgets nothing"
    )
    bands = found.bands()
    last = pd.DataFrame(
        {
            "last estimate": found.filtered.iloc[-1],
            "std. error": found.filtered_se.iloc[-1],
            "95% band from": bands.to_numpy()[-1, 1::3],
            "to": bands.to_numpy()[-1, 2::3],
        }
    )
    before = f" The errors' AR({treatment.ar}) is filtered out first." if treatment.ar else ""
    known = "it takes the errors' autoregression as known" if treatment.ar else ""
    return Section(
        "adaptive",
        "Adaptive least squares",
        f"The filter {memory}. The test of constant coefficients has {pvalue_phrase(test.pvalue)}.{before}",
        {"fit": pd.Series(numbers).to_frame("estimate"), "coefficients": last},
        pd.concat(
            [found.filtered.add_prefix("filtered "), found.smoothed.add_prefix("smoothed "), bands],
            axis=1,
        ),
        found.plot(),
        "The coefficients with their 95% bands, and as filtered.",
        disagreement(
            treatment,
            test.pvalue < _LEVEL,
            too_often=one_variance(treatment) or known,
            too_seldom=_only_drift(test.pvalue),
        ),
    )


def _trend_cycle(treatment: Treatment, model: str) -> Section:
    options = treatment.options
    dating = {"break_date": options.break_date, "breaks": options.trend_breaks}
    found = md.trend_cycle(treatment.level(), model, **({} if model == "mixture" else dating))
    bands = found.bands()
    low, high = bands.iloc[-1][["cycle low", "cycle high"]]
    edges = f" On a boundary: {', '.join(found.at_boundary)}." if found.at_boundary else ""
    caveats = (
        [] if found.identified else ["The data do not determine this cycle: do not rely on it."]
    )
    if options.trend_breaks and found.break_dates:
        caveats.append(
            f"The slope is estimated to change after {joined(list(map(str, found.break_dates)))}. "
            "The standard errors take that as known, and the band does not."
        )
    return Section(
        model,
        f"Trend and cycle, {model}",
        f"The log-likelihood is {found.loglike:.2f}, and the last cycle {found.cycle.iloc[-1]:.2f}. "
        f"Allowing for all that was estimated, its 95% band is {low:.2f} to {high:.2f}.{edges}",
        {"parameters": pd.DataFrame({"estimate": found.params, "std. error": found.std_errors})},
        found.smoothed[["trend", "cycle"]]
        .add_prefix("smoothed ")
        .assign(cycle=found.cycle)
        .join(bands.add_prefix("averaged ")),
        found.plot(),
        "The series before differencing, with its trend and its cycle.",
        caveats,
    )
