"""The tables of Stock and Watson (1998), and ours beside them."""

import numpy as np
import pandas as pd

from macrodrift.papers.sw98.design import (
    ERROR_MODELS,
    FIGURE2_LAMBDA,
    MISPRINTED_BOUNDS,
    MLE_GRID,
    MLE_LAMBDAS,
    TABLE2_CAP,
    model_label,
)
from macrodrift.papers.sw98.estimators import Estimators, local_pile_up
from macrodrift.papers.sw98.power import power
from macrodrift.replication.lookups import add_lookups, invert_all, six_lookups
from macrodrift.replication.table import Label, Table, share_scoring, window_label

# Enough for a standard error that only decides whether a claim is borderline.
_ROUGH_ROUNDS = 40


def _by_lambda(
    prefix: str, values: pd.DataFrame, spreads: np.ndarray, digits: int, **scoring: object
) -> pd.DataFrame:
    table = Table("λ", prefix)
    for (row, column), value in np.ndenumerate(values.to_numpy()):
        lam, name = f"{values.index[row]:g}", values.columns[column]
        id = f"{name}.{lam}" if prefix else None
        table.add(lam, name, value, digits, id, "", spread=spreads[row, column], **scoring)
    return table.frame()


def table1(distributions: pd.DataFrame, seed: int, bootstrap: int) -> pd.DataFrame:
    estimators = Estimators.of(distributions)
    spreads = estimators.spread(Estimators.pile_up, seed, bootstrap)
    shares, highest = estimators.pile_up(), Table("λ")
    for name, local in local_pile_up().items():
        highest.add(Label("0_global", "0, global maximum"), name, shares.loc[0, name], 3)
        shares.loc[0, name], spreads[0, shares.columns.get_loc(name)] = local, 0.0
    cells = _by_lambda("sw98.table1", shares, spreads, 3, replications=estimators.replications)
    return pd.concat([cells, highest.frame()], ignore_index=True)


def table2(distributions: pd.DataFrame, seed: int, bootstrap: int) -> pd.DataFrame:
    estimators = Estimators.of(distributions)
    values = estimators.efficiency(TABLE2_CAP)
    spreads = estimators.spread(lambda fresh: fresh.efficiency(TABLE2_CAP), seed, bootstrap)
    cells = _by_lambda("sw98.table2", values, spreads, 2, replications=estimators.replications)
    cells["variant"] = np.where((values < estimators.efficiency()).to_numpy().ravel(), "slip", "")
    return cells


def table2_uncapped(distributions: pd.DataFrame, seed: int, bootstrap: int) -> pd.DataFrame:
    estimators = Estimators.of(distributions)
    spreads = estimators.spread(Estimators.efficiency, seed, min(bootstrap, _ROUGH_ROUNDS))
    return _by_lambda("", estimators.efficiency(), spreads, 2, replications=estimators.replications)


def table2_stated(distributions: pd.DataFrame) -> pd.DataFrame:
    table = Table("λ")
    for lam, row in Estimators.of(distributions).stated_efficiency().iterrows():
        table.row(lam, row.astype(object).where(row.notna(), "none"))
    return table.frame()


def table3(distributions: pd.DataFrame) -> pd.DataFrame:
    lookups = six_lookups(distributions)
    medians = pd.DataFrame({name: table.medians[:31] for name, table in lookups.items()})
    errors = np.column_stack([t.distribution.quantile_error(0.5) for t in lookups.values()])
    count = lookups["L"].distribution.replications
    return _by_lambda("sw98.table3", medians, errors * np.sqrt(count), 3, replications=count)


def table4(
    statistics: pd.DataFrame, distributions: pd.DataFrame, seed: int, bootstrap: int
) -> pd.DataFrame:
    table = Table("Test", "sw98.table4")
    published = statistics.set_index("version").loc["published"]
    add_lookups(table, published, distributions, 3, (seed, bootstrap), variant="slip")
    cells = table.frame()
    # The paper's draws are the same for λ and σ, so they cannot excuse a σ that contradicts its λ.
    misprinted = cells["row_id"].isin(MISPRINTED_BOUNDS) & (cells["column_id"] == "sigma_high")
    cells.loc[misprinted, "spread"] = 0.0
    return cells


def table4_corrected(statistics: pd.DataFrame, distributions: pd.DataFrame) -> pd.DataFrame:
    table = Table("Test")
    add_lookups(table, statistics.set_index("version").loc["corrected"], distributions, 3)
    return table.frame()


def _window_mean(series: pd.Series, first: int, last: int, final_year: int) -> float:
    """From the second quarter of the first year to the first of the last, or the sample's end."""
    return series.loc[f"{first}Q2" : f"{last}Q{4 if last >= final_year else 1}"].mean()


def table5(fits: pd.DataFrame, trends: pd.DataFrame, windows: list[list[int]]) -> pd.DataFrame:
    table = Table("", "sw98.table5")
    table.panel = Label("parameters", "Parameter estimates")
    names = {
        "sigma_drift": ("σ_Δβ", "sigma_dbeta"),
        "sigma_error": ("σ_ε", "sigma_eps"),
        **{key: (f"ρ_{key[2:]}", f"rho{key[2:]}") for key in fits["parameter"] if key[:2] == "ar"},
        "initial_level": ("β_0", "beta0"),
    }
    table.add(Label("sigma_dbeta", "σ_Δβ"), "GY", "")
    for key, (label, name) in names.items():
        for fit in fits[(fits["parameter"] == key) & fits["model"].isin(trends)].itertuples():
            column, cell = Label(fit.model, model_label(fit.model)), f"{fit.model}.{name}"
            table.add(Label(name, label), column, fit.value, 3, cell)
            if key != "sigma_drift":
                row = Label(f"{name}_se", f"s.e. of {label}")
                table.add(row, column, fit.std_error, 3, f"{cell}_se")
    table.panel = Label("means", "Average trend growth")
    for first, last in windows:
        for model, series in trends.items():
            mean = _window_mean(series, first, last, trends.index[-1].year)
            table.add(
                Label(f"{first}_{last}", window_label(first, last, trends.index)),
                Label(model, model_label(model)),
                mean,
                3,
                f"{model}.mean_{first}_{last}",
            )
    return table.frame()


def text_simulated(distributions: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity", "sw98.text")
    estimators = Estimators.of(distributions)
    row = MLE_LAMBDAS.index(FIGURE2_LAMBDA)
    medians = {}
    for name, below in estimators.too_low().items():
        scoring = share_scoring(below, estimators.replications)
        table.line(
            f"Share of the {name} below a true λ of 5", below, 3, f"{name}_mass_below_5", **scoring
        )
        running = estimators.mles[name][row].cumsum()
        medians[name] = MLE_GRID[np.searchsorted(running, running[-1] / 2)]
    table.line("Median of the MPLE at λ = 5", medians["MPLE"], 2, "MPLE_median_at_5")
    table.line("Median bias of the MMLE at λ = 5", medians["MMLE"] - 5, 2, "MMLE_median_bias_at_5")
    mean_power = power(distributions).value.mean(axis=1)
    for lam in (4, 7):
        table.line(
            f"Mean power of the six tests at λ = {lam}", mean_power[lam], 3, f"power_at_{lam}"
        )
    return table.frame()


def text_estimated(fits: pd.DataFrame, trends: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity", "sw98.text")
    lam = fits.set_index(["model", "parameter"]).loc[("MMLE", "lambda"), "value"]
    table.line(Label("lambda", "λ by the MMLE"), lam, 2, "MMLE_lambda")
    for model in trends.columns[1:]:
        fall = _window_mean(trends[model], 1950, 1960, 1995) - _window_mean(
            trends[model], 1990, 1995, 1995
        )
        label = f"Fall in trend growth from the 1950s to 1990–95, {model_label(model)}"
        name = "slowdown" if model == "fixed13" else f"slowdown_{model}"
        table.line(Label(model, label), fall, 2, name)
    return table.frame()


def error_models(
    statistics: pd.DataFrame, fits: pd.DataFrame, distributions: pd.DataFrame
) -> pd.DataFrame:
    table = Table("Errors")
    by_version = statistics.set_index("version")
    lookups = six_lookups(distributions)
    draws = lookups["L"].distribution.replications
    for model, fit in fits[fits["model"].str.startswith("AR")].groupby("model", sort=False):
        values = fit.set_index("parameter")["value"]
        row = Label("arma{}_{}".format(*ERROR_MODELS[model]), model)
        table.add(row, Label("MMLE", "MMLE of σ_Δβ"), values["sigma_drift"], 3)
        table.add(row, Label("loglike", "Log-likelihood"), values["loglike"])
        if len(moving_average := values.filter(regex=r"^ma\d")):
            table.add(row, Label("ma_sum", "MA polynomial at 1"), 1 + moving_average.sum())
        if model in by_version.index:
            own = by_version.loc[model]
            found = invert_all(lookups, own)
            for test in ("L", "QLR"):
                error = lookups[test].estimate_error(own[test]) * own["unit"]
                scoring = {"spread": error * np.sqrt(draws), "replications": draws}
                column = Label(test, f"σ_Δβ from {test}")
                table.add(row, column, found.loc[test, "sigma"], 3, **scoring)
            table.row(row, {Label("pvalue", "Smallest p-value"): found["pvalue"].min()}, 2, draws)
    return table.frame()


def calibration(studies: pd.DataFrame) -> pd.DataFrame:
    table = Table("True λ")
    for row in studies.rename(columns={"lambda": "lam"}).itertuples():
        errors = "AR(1) errors" if row.ar else "white-noise errors"
        heading = f"{row.regressors} regressor{'s' if row.regressors > 1 else ''}, {errors}"
        table.panel = Label(f"k{row.regressors}_ar{row.ar}", heading)
        prefix = "" if row.distribution == "sample" else "T = 500: "
        table.add(row.lam, Label(f"{row.distribution}_below", f"{prefix}below"), row.below)
        table.add(row.lam, Label(f"{row.distribution}_covered", f"{prefix}covered"), row.covered)
        if not prefix:
            table.add(row.lam, Label("open", "open above"), row.open)
    return table.frame()
