"""The tables of Perron and Wada (2005), built from the description in its text."""

import numpy as np
import pandas as pd

from macrodrift.papers.pw05.designs import BASE_CHANGE, SECTION4_NOBS
from macrodrift.papers.pw05.results import estimates_of
from macrodrift.replication.lookups import add_lookups, invert_all, six_lookups
from macrodrift.replication.table import Table, number, share_scoring

SYMBOLS = {
    **{"level": "Level a", "drift": "Drift μ", "drift_change": "Change in drift d"},
    **{"ar1": "φ_1", "ar2": "φ_2", "ma1": "θ_1", "ma2": "θ_2", "sigma": "σ_e"},
    **{"sigma_trend": "σ_η", "sigma_cycle": "σ_ε", "correlation": "Correlation"},
    **{"sigma_slope": "σ_ω of the slope", "sigma_noise": "σ_ω of the noise"},
    **{"sigma_slope1": "σ_γ1", "sigma_slope2": "σ_γ2", "share_slope": "α_1"},
    **{"sigma_cycle1": "σ_ξ1", "sigma_cycle2": "σ_ξ2", "share_cycle": "α_2"},
    **{"ar_sum": "φ_1 + φ_2", "ma_sum": "θ_1 + θ_2", "loglike": "Log-likelihood"},
}
_NAMES = {"uc0": "UC0", "ucur": "UCUR", "bn": "ARIMA"}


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
            error = number(detail["std_error"], 3)
            bracket = "edge" if detail["boundary"] else error
            mark = f" ({bracket})" if bracket else ""
            digits = 4 if key.startswith("sigma_slope") else 3
            table.add(
                SYMBOLS[key], heading, values.loc[key, model], digits, ids.get((model, key)), mark
            )
    return table.frame()


def no_break(fits: pd.DataFrame) -> pd.DataFrame:
    names = {"ar1": "phi1", "ar2": "phi2", "ma1": "theta1", "ma2": "theta2"}
    names |= {"sigma": "sigma", "drift": "mu"}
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
    names = {"level": "a", "drift": "mu", "drift_change": "d"}
    names |= {"ar1": "phi1", "ar2": "phi2", "sigma": "sigma"}
    ids = {("Level", key): f"level.{name}" for key, name in names.items()}
    ids["ARIMA211", "ma1"] = "break.ARIMA211.theta"
    cells = _estimates(fits, {"ARIMA211": "ARIMA(2,1,1)", "Level": "AR(2) in levels"}, ids)
    return cells[cells["row"] != SYMBOLS["ma_sum"]]


def _simulated(estimates: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """For each model, the draws of the parameters that it has."""
    by_model = {name: estimates[estimates["model"] == model] for model, name in _NAMES.items()}
    return {name: draws.dropna(axis=1, how="all") for name, draws in by_model.items()}


def table3(estimates: pd.DataFrame, fits: pd.DataFrame) -> pd.DataFrame:
    table, sample = Table(), estimates_of(fits)
    for table.panel, draws in _simulated(estimates[estimates["change"] == BASE_CHANGE]).items():
        for key in (key for key in SYMBOLS if key in draws):
            table.add(SYMBOLS[key], "On the data", sample.loc[key, table.panel], 3)
            for column, statistic in (("Median", "median"), ("Mean", "mean"), ("Std. dev.", "std")):
                table.add(SYMBOLS[key], column, draws[key].agg(statistic), 3)
    return table.frame()


def table4(estimates: pd.DataFrame) -> pd.DataFrame:
    table = Table()
    for table.panel, draws in _simulated(estimates).items():
        for key in (key for key in SYMBOLS if key in draws):
            for change, median in draws.groupby("change", sort=False)[key].median().items():
                table.add(SYMBOLS[key], f"d = {change:g}", median, 3)
    table.panel = "Draws"
    for change, draws in estimates.groupby("change", sort=False)["draw"]:
        table.add("Converged", f"d = {change:g}", draws.nunique(), 0)
        table.add("Did not converge", f"d = {change:g}", draws.max() + 1 - draws.nunique(), 0)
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
    sides = {"pre": "before", "post": "after"}
    for (model, side), mean in _sample_shocks(fits, components, break_date).unstack().items():
        table.add("On the data", f"{model} {sides[side]}", mean, 4, f"{model}.{side}")
    shocks = shocks.assign(side=shocks["t"] > SECTION4_NOBS // 2).query("t >= 3")
    for (change, model, side), medians in shocks.groupby(["change", "model", "side"], sort=False):
        column = f"{_NAMES[model]} {'after' if side else 'before'}"
        table.add(f"Simulated, d = {change:g}", column, medians["median"].mean(), 4)
    return table.frame()


def table6(mixture_fits: pd.DataFrame, mixture_fits_2004: pd.DataFrame) -> pd.DataFrame:
    names = {"loglike": "loglike", "sigma_trend": "sigma_eta", "ar_sum": "phi_sum"}
    names |= {
        "sigma_slope1": "sigma_gamma1",
        "sigma_slope2": "sigma_gamma2",
        "share_slope": "alpha1",
    }
    names |= {"sigma_cycle1": "sigma_xi1", "sigma_cycle2": "sigma_xi2", "share_cycle": "alpha2"}
    both = pd.concat([mixture_fits, mixture_fits_2004.assign(model="2004")])
    ids = {("Mixture", key): f"mixture.{name}" for key, name in names.items()}
    return _estimates(both, {"Mixture": "Main sample", "2004": "To 2004Q2"}, ids)


def table7(slope_fits: pd.DataFrame, slopes: pd.DataFrame) -> pd.DataFrame:
    table = Table("", "pw05.slope")
    dates = {"start": slopes.index[0], "after_1974": pd.Period("1974Q4"), "end": slopes.index[-1]}
    for position, fit in enumerate(slope_fits.to_dict("records")):
        for key in ("sigma_noise", "sigma_slope1", "sigma_slope2", "share_slope", "loglike"):
            table.add(SYMBOLS[key], fit["model"], fit[key], 4)
        for name, date in dates.items():
            median = slopes[fit["model"]].get(date, np.nan)
            table.add(f"Slope in {date}", fit["model"], median, 3, None if position else name)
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
        for test, lam in found["lam"].items():
            table.add(ar, test, lam)
        table.add(ar, "Smallest p-value", found["pvalue"].min())
    return table.frame()


def text(
    fits: pd.DataFrame, components: pd.DataFrame, ljung_box: dict[str, float], break_date: str
) -> pd.DataFrame:
    table, values = Table("Quantity", "pw05"), estimates_of(fits)
    growth = 4 * values.loc["drift"]
    shocks = _sample_shocks(fits, components, break_date)
    table.line("Annual growth by UC0", growth["UC0"], 3, "mnz.annual_growth")
    for model, fall in (4 * (shocks.loc["pre"] - shocks.loc["post"])).items():
        label = f"Fall in annual growth implied by {model}'s trend shocks"
        table.line(label, fall, 3, f"trend_shock.{model}.annual_fall")
    after = growth["UC073"] + 4 * values.loc["drift_change", "UC073"]
    table.line(
        "Annual growth before the break, UC073", growth["UC073"], 3, "break.annual_growth_pre"
    )
    table.line("Annual growth after it", after, 3, "break.annual_growth_post")
    table.line("The fall in percent", 100 * (1 - after / growth["UC073"]), 1, "break.fall_percent")
    gain = values.loc["loglike", "ARIMA73"] - values.loc["loglike", "UCUR73"]
    table.line("Log-likelihood of ARIMA73 over UCUR73", gain, 3, "break.ARIMA73.loglike_gain")
    for lags, pvalue in ljung_box.items():
        label = f"Ljung–Box p-value of the model in levels, {lags} lags"
        table.line(label, pvalue, 3, f"level.ljung_box_p{lags}")
    return table.frame()


def pile_up(pile_ups: pd.DataFrame) -> pd.DataFrame:
    table = Table("Share with a unit MA root", "pw05.pileup")
    for name, column in (("no_break", "Without a break"), ("break", "With a break")):
        converged = pile_ups[f"{name} converged"] == 1
        nearest, checked = pile_ups.loc[converged, f"{name} nearest"], pile_ups[f"{name} thorough"]
        scoring = share_scoring(nearest.mean(), len(nearest))
        table.add("Started at the truth", column, nearest.mean(), 4, name, **scoring)
        table.add("Best of 4 starts", column, pile_ups[f"{name} best"].mean(), 4)
        first = f"First {checked.count():,} samples, best of"
        table.add(
            f"{first} 4 starts", column, pile_ups.loc[checked.notna(), f"{name} best"].mean(), 4
        )
        table.add(f"{first} 44 starts", column, checked.mean(), 4)
        table.add("Searches from the truth that did not converge", column, (~converged).sum(), 0)
    return table.frame()


def footnote4(pile_ups: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity")
    converged = pile_ups["footnote4 converged"] == 1
    sums = pile_ups.loc[converged, "footnote4 ar_sum"].dropna()
    table.line("Share of estimates with θ = −1", len(sums) / converged.sum(), 3)
    for label, level in (("5th percentile", 0.05), ("Median", 0.5), ("95th percentile", 0.95)):
        table.line(f"{label} of φ_1 + φ_2 among them", sums.quantile(level), 3)
    table.line("Searches that did not converge", (~converged).sum(), 0)
    return table.frame()


def footnote1(correlations: pd.DataFrame) -> pd.DataFrame:
    table = Table("Design")
    for (change, phi1, phi2), draws in correlations.groupby(["change", "ar1", "ar2"], sort=False):
        row, values = f"d = {change:g}, φ = ({phi1:g}, {phi2:g})", draws["correlation"]
        shares = {"−1": values < -0.9999, "+1": values > 0.9999, "Undefined": values.isna()}
        for column, chosen in (shares | {"Between": values.abs() <= 0.9999}).items():
            table.add(row, column, chosen.mean())
    return table.frame()


def other_samples(other_fits: pd.DataFrame) -> pd.DataFrame:
    table = Table()
    for name, values in estimates_of(other_fits).items():
        table.panel, model = str(name).split("|")
        for key in (
            "drift",
            "drift_change",
            "ar_sum",
            "sigma_trend",
            "correlation",
            "ma_sum",
            "loglike",
        ):
            table.add(model, SYMBOLS[key], values[key], 3)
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
