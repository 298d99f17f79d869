"""The tables of Perron and Wada (2005), built from the description in its text."""

import numpy as np
import pandas as pd

from macrodrift.papers.pw05.chronology import share_of_fall
from macrodrift.papers.pw05.designs import BASE_CHANGE, DATA_AR_SUM, HELD_SHARE, SECTION4_NOBS
from macrodrift.papers.pw05.results import estimates_of
from macrodrift.papers.pw05.simulation_errors import summary
from macrodrift.replication.lookups import add_lookups, invert_all, six_lookups
from macrodrift.replication.table import OURS, Label, Table, number, share_scoring

_SYMBOLS = {
    **{"level": "Level a", "drift": "Drift μ", "drift_change": "Change in drift d"},
    **{"ar1": "φ_1", "ar2": "φ_2", "ma1": "θ_1", "ma2": "θ_2", "sigma": "σ_e"},
    **{"sigma_trend": "σ_η", "sigma_cycle": "σ_ε", "correlation": "Correlation"},
    **{"sigma_slope": "σ_ω of the slope", "sigma_noise": "σ_ω of the noise"},
    **{"sigma_slope1": "σ_γ1", "sigma_slope2": "σ_γ2", "share_slope": "α_1"},
    **{"sigma_cycle1": "σ_ξ1", "sigma_cycle2": "σ_ξ2", "share_cycle": "α_2"},
    **{"ar_sum": "φ_1 + φ_2", "ma_sum": "θ_1 + θ_2", "loglike": "Log-likelihood"},
}
SYMBOLS = {key: Label(key, text) for key, text in _SYMBOLS.items()}
_NAMES = {"uc0": "UC0", "ucur": "UCUR", "bn": "ARIMA"}
_DATA = Label("data", "On the data")


def _estimates(
    fits: pd.DataFrame, columns: dict[str, str], ids: dict[tuple[str, str], str]
) -> pd.DataFrame:
    """Each model's estimates, followed by standard errors. `ids` is by model and parameter."""
    table = Table("", "pw05")
    values = estimates_of(fits)[list(columns)].dropna(how="all")
    details = fits.set_index(["model", "parameter"]).to_dict("index")
    for key in (key for key in SYMBOLS if key in values.index):
        for model, heading in columns.items():
            detail = details.get((model, key), {"boundary": False, "std_error": np.nan})
            bracket = "edge" if detail["boundary"] else number(detail["std_error"], 3)
            mark = f" ({bracket})" if bracket else ""
            digits = 4 if key.startswith("sigma_slope") else 3
            value, id = values.loc[key, model], ids.get((model, key))
            table.add(SYMBOLS[key], Label(model, heading), value, digits, id, mark)
    return table.frame()


def no_break(fits: pd.DataFrame) -> pd.DataFrame:
    names = {
        "ar1": "phi1",
        "ar2": "phi2",
        "ma1": "theta1",
        "ma2": "theta2",
        "sigma": "sigma",
        "drift": "mu",
    }
    columns = {
        "UC0": "UC0",
        "UCUR": "UCUR",
        "ARIMA": "ARIMA(2,1,2)",
        "Random slope": "Random slope",
    }
    return _estimates(fits, columns, {("ARIMA", key): f"mnz.{name}" for key, name in names.items()})


def table1(fits: pd.DataFrame) -> pd.DataFrame:
    ids = {
        ("UC073", "sigma_trend"): "break.UC073.sigma_eta",
        ("UCUR73", "correlation"): "break.UCUR73.correlation",
        ("ARIMA73", "ma_sum"): "break.ARIMA73.theta_sum",
    }
    return _estimates(fits, {name: name for name in ("UC073", "UCUR73", "ARIMA73")}, ids)


def table2(fits: pd.DataFrame) -> pd.DataFrame:
    ids = {
        ("Level", "level"): "level.a",
        ("Level", "drift"): "level.mu",
        ("Level", "drift_change"): "level.d",
        ("Level", "ar1"): "level.phi1",
        ("Level", "ar2"): "level.phi2",
        ("Level", "sigma"): "level.sigma",
        ("ARIMA211", "ma1"): "break.ARIMA211.theta",
    }
    cells = _estimates(fits, {"ARIMA211": "ARIMA(2,1,1)", "Level": "AR(2) in levels"}, ids)
    return cells[cells["row_id"] != "ma_sum"]


def _simulated(estimates: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """For each model, the draws of the parameters that it has."""
    by_model = {name: estimates[estimates["model"] == model] for model, name in _NAMES.items()}
    return {name: draws.dropna(axis=1, how="all") for name, draws in by_model.items()}


def _add_summary(
    table: Table, row: Label, column: Label, draws: pd.Series, level: float | None
) -> None:
    value, scoring = summary(draws, level)
    table.add(row, column, value, 3, **scoring)


def _size(change: float, text: str = "") -> Label:
    return Label(str(change), f"{text}d = {change:g}".replace("-", "−"))


def table3(estimates: pd.DataFrame, fits: pd.DataFrame) -> pd.DataFrame:
    table, sample = Table(), estimates_of(fits)
    for table.panel, draws in _simulated(estimates[estimates["change"] == BASE_CHANGE]).items():
        for key in (key for key in SYMBOLS if key in draws):
            table.add(SYMBOLS[key], _DATA, sample.loc[key, table.panel], 3)
            _add_summary(table, SYMBOLS[key], Label("median", "Median"), draws[key], 0.5)
            table.add(SYMBOLS[key], Label("mean", "Mean"), draws[key].mean(), 3)
            _add_summary(table, SYMBOLS[key], Label("std", "Std. dev."), draws[key], None)
    return table.frame()


def table4(estimates: pd.DataFrame) -> pd.DataFrame:
    table = Table()
    for table.panel, draws in _simulated(estimates).items():
        for key in (key for key in SYMBOLS if key in draws):
            for change, values in draws.groupby("change", sort=False)[key]:
                _add_summary(table, SYMBOLS[key], _size(change), values, 0.5)
    table.panel = "Draws"
    for change, draws in estimates.groupby("change", sort=False)["draw"]:
        table.add(Label("converged", "Converged"), _size(change), draws.nunique(), 0)
        table.add("Did not converge", _size(change), draws.max() + 1 - draws.nunique(), 0)
    return table.frame()


def _sample_shocks(fits: pd.DataFrame, components: pd.DataFrame, date: str) -> pd.DataFrame:
    """The mean filtered trend shock from the third observation to the break, and after it."""
    drifts, rows = estimates_of(fits).loc["drift"], {}
    for model in ("UC0", "UCUR"):
        shocks = (components[f"{model} trend"].diff() - drifts[model]).iloc[2:]
        before = shocks.loc[:date]
        rows[model] = {"pre": before.mean(), "post": shocks.iloc[len(before) :].mean()}
    return pd.DataFrame(rows)


def table5(
    shocks: pd.DataFrame, fits: pd.DataFrame, components: pd.DataFrame, break_date: str
) -> pd.DataFrame:
    table = Table("", "pw05.trend_shock")

    def heading(model: str, side: str) -> Label:
        return Label(f"{model}.{side}", f"{model} {'before' if side == 'pre' else 'after'}")

    for (model, side), mean in _sample_shocks(fits, components, break_date).unstack().items():
        table.add(_DATA, heading(model, side), mean, 4, f"{model}.{side}")
    shocks = shocks.assign(side=shocks["t"] > SECTION4_NOBS // 2).query("t >= 3")
    for (change, model, side), medians in shocks.groupby(["change", "model", "side"], sort=False):
        row, column = (
            _size(change, "Simulated, "),
            heading(_NAMES[model], "post" if side else "pre"),
        )
        error = {"spread": medians["error"].iloc[0], "replications": 1}
        table.add(row, column, medians["median"].mean(), 4, **error)
    return table.frame()


def table6(mixture_fits: pd.DataFrame, mixture_fits_2004: pd.DataFrame) -> pd.DataFrame:
    names = {
        "loglike": "loglike",
        "sigma_trend": "sigma_eta",
        "ar_sum": "phi_sum",
        "sigma_slope1": "sigma_gamma1",
        "sigma_slope2": "sigma_gamma2",
        "share_slope": "alpha1",
        "sigma_cycle1": "sigma_xi1",
        "sigma_cycle2": "sigma_xi2",
        "share_cycle": "alpha2",
    }
    both = pd.concat([mixture_fits, mixture_fits_2004.assign(model="2004")])
    ids = {("Mixture", key): f"mixture.{name}" for key, name in names.items()}
    return _estimates(both, {"Mixture": "Main sample", "2004": "To 2004Q2"}, ids)


def table7(
    slope_fits: pd.DataFrame,
    slopes: pd.DataFrame,
    slope_fits_2004: pd.DataFrame,
    slopes_2004: pd.DataFrame,
) -> pd.DataFrame:
    table = Table("", "pw05.slope")
    headings = {
        "collapsed": "Collapsing filter",
        "held": f"With α_1 = {HELD_SHARE}",
        "exact": "Exact likelihood",
        "to_2004": "To 2004Q2",
    }
    fits = pd.concat([slope_fits, slope_fits_2004.assign(model="to_2004")]).set_index("model")
    medians = dict(slopes.items()) | {"to_2004": slopes_2004["collapsed"]}
    for route, heading in headings.items():
        column, fit, slope = Label(route, heading), fits.loc[route], medians[route]
        table.add(Label("sigma_noise", "σ_η"), column, fit["sigma_noise"], 4)
        for key in ("sigma_slope1", "sigma_slope2", "share_slope"):
            table.add(SYMBOLS[key], column, fit[key], 4)
        for key, kind in (("collapsed_loglike", "collapsing"), ("loglike", "exact")):
            table.add(Label(key, f"Log-likelihood, {kind}"), column, fit[key])
        quoted = {
            Label("start", "Slope at the start"): slope.iloc[0],
            Label("after_1974", "Slope in 1974Q4"): slope.get(pd.Period("1974Q4"), np.nan),
            Label("end", "Slope at the end"): slope.iloc[-1],
        }
        for row, median in quoted.items():
            table.add(row, column, median, 3, row.id if route == "collapsed" else None)
        # A slope that swings up and down has no such share.
        share = share_of_fall(slope)
        step = Label("step", "Percent of the fall in 1973–74")
        table.add(step, column, 100 * share if 0 <= share <= 1 else np.nan, 0)
    return table.frame()


def tableA1(
    drift_statistics: pd.DataFrame, distributions: pd.DataFrame, seed: int, bootstrap: int
) -> pd.DataFrame:
    table = Table("Test", "pw05.tableA1")
    add_lookups(table, drift_statistics.set_index("ar").loc[2], distributions, 4, (seed, bootstrap))
    return table.frame()


def ar_orders(drift_statistics: pd.DataFrame, distributions: pd.DataFrame) -> pd.DataFrame:
    table = Table("AR order")
    lookups = six_lookups(distributions)
    for ar, row in drift_statistics.set_index("ar").iterrows():
        found = invert_all(lookups, row)
        table.row(ar, found["lam"])
        draws = lookups["L"].distribution.replications
        table.row(ar, {Label("pvalue", "Smallest p-value"): found["pvalue"].min()}, draws=draws)
    return table.frame()


def text(
    fits: pd.DataFrame, components: pd.DataFrame, ljung_box: dict[str, float], break_date: str
) -> pd.DataFrame:
    table, values = Table("Quantity", "pw05"), estimates_of(fits)
    growth = 4 * values.loc["drift"]
    shocks = _sample_shocks(fits, components, break_date)
    table.line(Label("growth", "Annual growth by UC0"), growth["UC0"], 3, "mnz.annual_growth")
    for model, fall in (4 * (shocks.loc["pre"] - shocks.loc["post"])).items():
        label = Label(f"fall_{model}", f"Fall in annual growth implied by {model}'s trend shocks")
        table.line(label, fall, 3, f"trend_shock.{model}.annual_fall")
    after = growth["UC073"] + 4 * values.loc["drift_change", "UC073"]
    label = Label("before", "Annual growth before the break, UC073")
    table.line(label, growth["UC073"], 2, "break.annual_growth_pre")
    table.line(Label("after", "Annual growth after it"), after, 2, "break.annual_growth_post")
    table.line("The fall in percent", 100 * (1 - after / growth["UC073"]), 1, "break.fall_percent")
    gain = values.loc["loglike", "ARIMA73"] - values.loc["loglike", "UCUR73"]
    table.line("Log-likelihood of ARIMA73 over UCUR73", gain, 3, "break.ARIMA73.loglike_gain")
    for lags, pvalue in ljung_box.items():
        label = Label(f"ljung_box_{lags}", f"Ljung–Box p-value of the model in levels, {lags} lags")
        table.line(label, pvalue, 3, f"level.ljung_box_p{lags}")
    return table.frame()


def pile_up(pile_ups: pd.DataFrame) -> pd.DataFrame:
    table = Table("Share with a unit MA root", "pw05.pileup")

    def add(row: Label, column: Label, piled: pd.Series, id: str | None = None) -> None:
        table.add(row, column, piled.mean(), 3, id, **share_scoring(piled.mean(), piled.count()))

    for column in (Label("no_break", "Without a break"), Label("break", "With a break")):
        converged, nearest, best, checked = (
            pile_ups[f"{column.id} {key}"] for key in ("converged", "nearest", "best", "thorough")
        )
        first = f"First {checked.count():,} samples, best of"
        add(Label("truth", "Started at the truth"), column, nearest[converged == 1], column.id)
        add(Label("best", "Best of 4 starts"), column, best)
        low_sum = Label("low_sum", f"The same, with an AR sum of at most {DATA_AR_SUM}")
        add(low_sum, column, best * (pile_ups[f"{column.id} ar_sum"] <= DATA_AR_SUM))
        add(Label("first", f"{first} 4 starts"), column, best[checked.notna()])
        add(Label("thorough", f"{first} 44 starts"), column, checked)
        failed = Label("failed", "Searches from the truth that did not converge")
        table.add(failed, column, (converged != 1).sum(), 0)
    return table.frame()


def footnote4(pile_ups: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity")
    converged = pile_ups["footnote4 converged"] == 1
    sums = pile_ups.loc[converged, "footnote4 ar_sum"].dropna()
    table.line(Label("share", "Share of estimates with θ = −1"), len(sums) / converged.sum(), 3)
    for id, name, level in (
        ("low", "5th percentile", 0.05),
        ("median", "Median", 0.5),
        ("high", "95th percentile", 0.95),
    ):
        _add_summary(table, Label(id, f"{name} of φ_1 + φ_2 among them"), OURS, sums, level)
    table.line(Label("failed", "Searches that did not converge"), (~converged).sum(), 0)
    return table.frame()


def footnote1(correlations: pd.DataFrame) -> pd.DataFrame:
    table = Table("Design")
    by_design = correlations.groupby(["change", "ar1", "ar2"], sort=False)["correlation"]
    for position, ((change, phi1, phi2), values) in enumerate(by_design, start=1):
        row = Label(str(position), f"d = {change:g}, φ = ({phi1:g}, {phi2:g})".replace("-", "−"))
        shares = {
            Label("minus_one", "−1"): values < -0.9999,
            Label("plus_one", "+1"): values > 0.9999,
            Label("undefined", "Undefined"): values.isna(),
            Label("between", "Between"): values.abs() <= 0.9999,
        }
        table.row(row, {column: own.mean() for column, own in shares.items()}, 3, len(values))
    return table.frame()


def other_samples(other_fits: pd.DataFrame) -> pd.DataFrame:
    table = Table()
    keys = ("drift", "drift_change", "ar_sum", "sigma_trend", "correlation", "ma_sum", "loglike")
    samples = other_fits.groupby("model")["sample"].first()
    for name, values in estimates_of(other_fits).items():
        span, model = str(name).split("|")
        table.panel = Label(samples[name], span)
        table.row(model, {SYMBOLS[key]: values[key] for key in keys}, 3)
        table.add(model, Label("loglike_line", "With σ_η = 0"), values["loglike_line"], 3)
    return table.frame()


def optima(
    peaks: pd.DataFrame, mixture_peaks: pd.DataFrame, fits: pd.DataFrame, mixture_fits: pd.DataFrame
) -> pd.DataFrame:
    table = Table("Model")
    values = estimates_of(pd.concat([fits, mixture_fits]))
    for model, own in pd.concat([peaks, mixture_peaks]).groupby("model", sort=False):
        starts = values.loc["starts", model]
        table.add(model, "Starts", starts, 0)
        table.add(model, "Not converged", starts - values.loc["converged", model], 0)
        others = own.iloc[1:].nlargest(1, "starts")
        for label, chosen in (("Highest", own.iloc[:1]), ("Commonest other", others)):
            table.add(model, f"{label} peak", chosen["loglike"].max())
            table.add(model, f"Share at {label.lower()}", chosen["starts"].max() / starts)
    return table.frame()
