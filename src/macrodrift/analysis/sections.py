"""Run each method and collect what it has to show."""

from argparse import Namespace
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

import macrodrift as md
from macrodrift.analysis.prepare import Prepared
from macrodrift.methods.results.text import pvalue_phrase


@dataclass(frozen=True)
class Section:
    """`numbers` are tables for the page and the files; `paths` are dated columns for the files."""

    key: str
    title: str
    finding: str
    numbers: dict[str, pd.DataFrame]
    paths: pd.DataFrame = field(default_factory=pd.DataFrame)
    figure: Any = None
    caption: str = ""


def sections(data: Prepared, options: Namespace) -> list[Section]:
    found = [method(data, options) for method in (_stability, _breaks, _drift, _adaptive)]
    return found + [
        _trend_cycle(data, model, options) for model in dict.fromkeys(options.trend_cycle)
    ]


def _stability(data: Prepared, options: Namespace) -> Section:
    tests = md.stability_tests(data.bridged, data.X, data.ar, options.trim, replications=10_000)
    rejecting = [name for name, test in tests.items() if test.pvalue < 0.05]
    verdict = (
        f"{', '.join(rejecting)} reject{'s' * (len(rejecting) == 1)}"
        if rejecting
        else "No test rejects"
    )
    errors = f"AR({data.ar})" if data.ar else "serially uncorrelated"
    return Section(
        "stability",
        "Stability tests",
        f"{verdict} constant coefficients at the 5% level, with {errors} errors.",
        {"tests": tests.to_frame()},
        tests.path.to_frame(),
        tests.plot(),
        "The Wald statistic for a break after each date.",
    )


def _breaks(data: Prepared, options: Namespace) -> Section:
    found = md.bai_perron(data.bridged, data.X, options.max_breaks, options.trim)
    dates = {"dates": found.intervals(covariance="hac").astype(str)} if found.breaks else {}
    count = {0: "no break", 1: "one break, after "}.get(len(found.breaks), "breaks after ")
    after = count + ", ".join(map(str, found.breaks))
    figure = found.plot()
    figure.axes[0].set_ylabel(data.unit)
    return Section(
        "breaks",
        "Break dates",
        f"BIC picks {after}." + " The 95% intervals allow serial correlation." * bool(dates),
        dates | {"coefficients": found.params},
        found.fitted.to_frame("fitted"),
        figure,
        "The data, and the fit with its breaks.",
    )


def _drift(data: Prepared, options: Namespace) -> Section:
    found = md.median_unbiased(data.bridged, data.X, data.ar, trim=options.trim, replications=2000)
    caveats = " The interval is open above." * found.open_above
    caveats += " The statistic exceeds every median, so read this as a lower bound." * found.capped
    return Section(
        "drift",
        "Median-unbiased drift",
        f"From QLR, lambda is {found.lam:.1f} (Monte Carlo error {found.lam_error:.2g}). Sigma is the "
        f"standard deviation of a coefficient's change in one period.{caveats}",
        {"estimates": found.to_frame()},
    )


def _adaptive(data: Prepared, options: Namespace) -> Section:
    found = md.adaptive_least_squares(data.y, data.X)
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
    last = pd.DataFrame(
        {"last estimate": found.filtered.iloc[-1], "std. error": found.filtered_se.iloc[-1]}
    )
    return Section(
        "adaptive",
        "Adaptive least squares",
        f"The filter {memory}. The test of constant coefficients has {pvalue_phrase(test.pvalue)}.",
        {"fit": pd.Series(numbers).to_frame("estimate"), "coefficients": last},
        pd.concat(
            [found.filtered.add_prefix("filtered "), found.smoothed.add_prefix("smoothed ")], axis=1
        ),
        found.plot(),
        "The smoothed and the filtered coefficients.",
    )


def _trend_cycle(data: Prepared, model: str, options: Namespace) -> Section:
    found = md.trend_cycle(data.level, model, None if model == "mixture" else options.break_date)
    edges = f" On a boundary: {', '.join(found.at_boundary)}." * bool(found.at_boundary)
    return Section(
        model,
        f"Trend and cycle, {model}",
        f"The log-likelihood is {found.loglike:.2f}, and the last cycle {found.cycle.iloc[-1]:.2f}.{edges}",
        {"parameters": pd.DataFrame({"estimate": found.params, "std. error": found.std_errors})},
        found.smoothed[["trend", "cycle"]].add_prefix("smoothed ").assign(cycle=found.cycle),
        found.plot(),
        "The series before differencing, with its trend and its cycle.",
    )
