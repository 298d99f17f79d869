"""The tables of Zivot's lectures, those that they leave blank included."""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.null_distributions import chi_square, cramer_von_mises
from macrodrift.papers.z01.designs import (
    AFTER_BREAK,
    ARMA_ERRORS,
    DESIGNS,
    DRAW_RANGE,
    MEANS,
    METHODS,
    STATISTICS,
)
from macrodrift.papers.z01.frequencies import (
    describe_errors,
    expected_range,
    range_spread,
    replications,
    shares,
)
from macrodrift.papers.z01.qlr_limit import qlr_limit
from macrodrift.replication.counts import lookup
from macrodrift.replication.table import Label, Table, share_scoring

_REGRESSIONS = {"ar1": "AR(1) of the discount", "differences": "Differences regression"}
_SCORED = dict(
    zip(
        ("L", "Hansen const", "Hansen slope", "Hansen variance", "Hansen joint"),
        STATISTICS,
        strict=True,
    )
)
_LABELS = {
    "L": "Nyblom",
    "L simulated": "Nyblom, p simulated",
    "Hansen const": "Hansen intercept",
    "HC L": "HC Nyblom",
    "HAC L": "HAC Nyblom",
}
_DATE_ERRORS = {
    "exact": "Exact",
    "early": "Early",
    "late": "Late",
    "median": "Median error",
    "mean_absolute": "Mean absolute error",
    "central": "90% range",
}


def _test_label(name: str) -> Label:
    return Label(_SCORED.get(name, name.replace(" ", "_")), _LABELS.get(name, name))


def _stars(pvalue: float) -> str:
    return "*" * sum(pvalue < size for size in (0.10, 0.05, 0.01))


def _add_draws(table: Table, draws: pd.DataFrame, design: str, row: str) -> None:
    for key, heading in STATISTICS.items():
        distribution = lookup(draws, f"{design} {key}").distribution
        null = lookup(draws, f"none {key}").distribution
        low, high, null_low, null_high = (
            each.quantile(level)[0] for each in (distribution, null) for level in DRAW_RANGE
        )
        ranges = {"low": low, "high": high, "null_low": null_low, "null_high": null_high}
        mark = f" ({low:.2f}–{high:.{2 if high < 10 else 1}f})"
        cell = Label(design, row), Label(key, heading)
        table.add(*cell, distribution.quantile(0.5)[0], 2, f"{design}.{key}", mark, **ranges)


def simulated(draws: pd.DataFrame) -> pd.DataFrame:
    table = Table("Design", "z01.simulated")
    for design, row in DESIGNS.items():
        _add_draws(table, draws, design, row)
    table.panel = "Other readings"
    for design in (name for name in AFTER_BREAK if name not in DESIGNS):
        _add_draws(table, draws, design, design.replace("_", " ").capitalize())
    return table.frame()


def critical_values(limits: pd.DataFrame) -> pd.DataFrame:
    table = Table("Coefficients", "z01.critical")
    simulated = lookup(limits, "QLR")
    for k, value in zip(
        simulated.lambdas.astype(int), simulated.distribution.quantile(0.95), strict=True
    ):
        table.add(k, "Nyblom and Hansen", cramer_von_mises(k).isf(0.05), 3, f"hansen.k{k}")
        table.add(k, "χ², known date", chi_square(k).isf(0.05))
        table.add(k, "QLR", qlr_limit(k, 0.15).isf(0.05), 2, f"QLR.k{k}")
        table.add(k, Label("grid", "QLR on 1,000 dates"), value)
    return table.frame()


def power(rejections: pd.DataFrame) -> pd.DataFrame:
    table = Table("Design")
    for _, row in rejections.iterrows():
        design = row["design"]
        label = Label(design, DESIGNS.get(design, design.replace("_", " ").capitalize()))
        table.row(label, row[["CUSUM", "CUSUMSQ", "Nyblom"]], draws=row["replications"])
    return table.frame()


def _tests_by_case(
    tests: pd.DataFrame, cases: dict[str, str], names: list[str], stub: str
) -> pd.DataFrame:
    """A row for each case. A cell is a statistic with its stars."""
    table, cells = Table(stub), tests.set_index(["case", "test"])
    for case, row in cases.items():
        for name in names:
            cell = cells.loc[(case, name)]
            table.add(row, _test_label(name), cell["statistic"], 2, mark=_stars(cell["pvalue"]))
        table.add(row, "Peak", str(cell["peak"]).removesuffix(".0"))
        if "breaks" in cell:
            table.add(row, "Breaks by BIC", cell["breaks"], 0)
    return table.frame()


def chow(example_tests: pd.DataFrame) -> pd.DataFrame:
    names = ["Chow breakpoint", "Chow forecast", "CUSUM", "CUSUMSQ", "MW", "EW", "QLR"]
    return _tests_by_case(
        example_tests, DESIGNS | {"autoregression": "AR(1), .3 to .8"}, names, "Design"
    )


def us_series(us_tests: pd.DataFrame) -> pd.DataFrame:
    names = ["L", "Hansen variance", "Hansen joint", "CUSUM", "QLR", "HC QLR"]
    spans = us_tests.groupby("case", sort=False).first()
    cases = {name: f"{name}, {row['first']}–{row['last']}" for name, row in spans.iterrows()}
    return _tests_by_case(us_tests, cases, names, "Series")


def forward(forward_tests: pd.DataFrame) -> pd.DataFrame:
    currency = forward_tests["case"].iloc[0].rpartition(" ")[0]
    table = Table(currency, "z01.forward")
    for case, heading in _REGRESSIONS.items():
        for row in forward_tests[forward_tests["case"] == f"{currency} {case}"].itertuples():
            label = _test_label(row.test)
            name = _SCORED.get(row.test)
            id = f"{case}.{name}" if name else None
            table.add(label, Label(case, heading), row.statistic, 3, id)
            column = Label(f"p_{case}", f"p, {'AR(1)' if case == 'ar1' else case}")
            table.add(label, column, row.pvalue, 3)
    return table.frame()


def currencies(forward_tests: pd.DataFrame) -> pd.DataFrame:
    table = Table("Currency")
    main = forward_tests["case"].iloc[0].rpartition(" ")[0]
    for case, heading in _REGRESSIONS.items():
        table.panel = Label(case, heading)
        for name, own in forward_tests[forward_tests["case"].str.endswith(case)].groupby(
            "case", sort=False
        ):
            currency = str(name).removesuffix(f" {case}")
            row = Label("main", currency) if currency == main else currency
            about = own.iloc[0]
            tests = own.set_index("test")
            table.add(row, "From", about["first"])
            table.add(row, "Months", about["nobs"], 0)
            table.add(
                row, Label("slope", "Slope"), about["slope"], mark=f" ({about['slope_se']:.2f})"
            )
            for test in ("L", "Hansen variance", "Hansen joint", "QLR", "HAC QLR"):
                statistic, pvalue = tests.loc[test, ["statistic", "pvalue"]]
                table.add(row, _test_label(test), statistic, mark=_stars(pvalue))
            table.add(row, "Peak", about["peak"])
    return table.frame()


def discount_breaks(break_tests: pd.DataFrame, break_dates: pd.DataFrame) -> pd.DataFrame:
    table = Table()
    for row in break_tests.itertuples():
        table.add(
            row.test,
            row.case,
            row.statistic,
            0 if np.isnan(row.pvalue) else 2,
            mark=_stars(row.pvalue),
        )
    table.panel = "Dates, with 95% intervals"
    for case, own in break_dates.groupby("case", sort=False):
        for number, (low, date, high) in enumerate(
            own[["low", "break", "high"]].to_numpy(), start=1
        ):
            table.add(f"Break {number}", case, f"{date} ({low} to {high})")
    return table.frame()


def drifting_slope(tvp_fit: pd.DataFrame, tvp_paths: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity")
    labels = {
        "sigma_const": "Standard deviation of the intercept's step",
        "sigma_slope": "Standard deviation of the slope's step",
        "sigma_error": "Standard deviation of the error",
        "loglike": "Log-likelihood",
    }
    for row in tvp_fit.itertuples():
        table.line(
            Label(row.parameter, labels[row.parameter]),
            row.value,
            3,
            mark="" if np.isnan(row.std_error) else f" ({row.std_error:.3f})",
        )
    slope, width = tvp_paths["smoothed slope"], 1.96 * tvp_paths["se slope"]
    table.line(Label("lowest", "Lowest smoothed slope"), slope.min())
    table.line(Label("highest", "Highest smoothed slope"), slope.max())
    table.line(
        Label("excludes_one", "Share of months in which its 95% band excludes 1"),
        ((slope - 1).abs() > width).mean(),
    )
    return table.frame()


def _add_errors(table: Table, row: Label, own: pd.Series, draws: int) -> None:
    for key, value in describe_errors(own).items():
        scoring = share_scoring(value, draws) if key in ("exact", "early", "late") else {}
        digits = 0 if key in ("median", "central") else 2
        table.add(row, Label(key, _DATE_ERRORS[key]), value, digits, **scoring)


def one_break(dates: pd.DataFrame) -> pd.DataFrame:
    table, found, draws = Table("Errors"), shares(dates), replications(dates)
    for rho, theta in ARMA_ERRORS:
        table.panel = Label(str(theta), f"θ = {theta:g}")
        row = Label(str(rho), f"ρ = {rho:g}")
        own = found[f"{rho:g} {theta:g}", "least squares", "date"]
        _add_errors(table, row, own, draws)
        table.add(
            row,
            Label("range", "Range of 100"),
            expected_range(own, 100),
            1,
            spread=range_spread(own, 100),
            replications=draws,
        )
    return table.frame()


def _design_label(design: str) -> Label:
    return Label(design, f"Design {design}: means {MEANS[design]}")


def three_breaks(dates: pd.DataFrame) -> pd.DataFrame:
    table, found, draws = Table("Estimate"), shares(dates), replications(dates)
    for design in MEANS:
        table.panel = _design_label(design)
        for which in (1, 2, 3):
            for method in METHODS:
                row = Label(f"{which}_{method}", f"Break {which}, {method}")
                _add_errors(table, row, found[design, method, f"break {which}"], draws)
    return table.frame()


def number_of_breaks(dates: pd.DataFrame) -> pd.DataFrame:
    table, found, draws = Table("Method"), shares(dates), replications(dates)
    for design in MEANS:
        table.panel = _design_label(design)
        for method in ("sequential", "two-step", "BIC"):
            own = found[design, method, "number"]
            columns = {str(number): own.get(number, 0.0) for number in range(5)}
            table.row(method, columns | {"More": own[own.index > 4].sum()}, 3, draws)
    return table.frame()
