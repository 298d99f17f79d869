"""McCulloch (2005) has no tables. These gather the numbers in its text, and ours beyond it."""

import numpy as np
import pandas as pd

from macrodrift.papers.mc05.simulations import DESIGNS
from macrodrift.replication.counts import lookup
from macrodrift.replication.table import Label, Table

_MODELS = {"ALS": "als", "Constant gain": "constant_gain", "GARCH-ALS": "garch"}


def _line(table: Table, id: str, text: str, value: float, digits: int = 3) -> None:
    """A row with the id of the printed number that it holds."""
    table.line(Label(id, text), value, digits, id)


def _estimates(table: Table, fit: pd.Series, unit: str) -> None:
    _line(table, "rho", "Signal-to-noise ratio ρ", fit["rho"], 7)
    _line(table, "rho_se", "Its standard error", fit["rho_se"], 7)
    _line(table, "gain", "Limiting gain", fit["gain"], 5)
    _line(table, "T", f"Effective sample size, {unit}", fit["effective_size"], 2)
    _line(table, "loglike", "Log-likelihood", fit["loglike"])
    _line(table, "LR", "LR statistic for ρ = 0", fit["lr"])


def unemployment(unemployment_fits: pd.DataFrame, unemployment_paths: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity", "mc05.unemployment")
    fits = unemployment_fits.set_index("model")
    _estimates(table, fits.loc["ALS"], "quarters")
    shorter, last = fits.loc["One lag less", "loglike"], unemployment_paths.iloc[-1]
    _line(table, "ar1_loglike", "Log-likelihood with one lag less", shorter)
    _line(table, "ar1_LR", "LR statistic for that lag", 2 * (fits.loc["ALS", "loglike"] - shorter))
    _line(table, "natural_rate", f"Natural rate in {last.name}", last["filtered mean"])
    _line(table, "natural_rate_se", "Standard error of the natural rate", last["filtered mean se"])
    reversion = (1 - last["filtered sum"]) / last["filtered sum se"]
    _line(table, "reversion", "t-ratio of one less the sum of the lags", reversion, 2)
    return table.frame()


def inflation(inflation_fits: pd.DataFrame, inflation_paths: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity", "mc05.inflation")
    last = inflation_paths.iloc[-1]
    _estimates(table, inflation_fits.iloc[0], "months")
    _line(table, "forecast_long_run", f"Long-run forecast in {last.name}", last["long run"])
    _line(table, "forecast_one_month", "One-month forecast, partly adjusted", last["as described"])
    _line(table, "next_month", "The same for the month after", last["one month"])
    for horizon, value in last.filter(like="horizon").items():
        table.line(f"Forecast for month {str(horizon).split()[1]} ahead, fully adjusted", value, 3)
    return table.frame()


def critical_values(null_ratios: pd.DataFrame) -> pd.DataFrame:
    table = Table("Design", "mc05")
    for id, design in DESIGNS.items():
        row, ratios = Label(id, design.name), lookup(null_ratios, design.name).distribution
        table.add(row, Label("zero", "Share at zero"), ratios.cdf(1e-4)[0])
        for size in (0.10, 0.05, 0.01):
            scored = (id, size) == ("level_225", 0.05)
            error = ratios.quantile_error(1 - size)[0]
            table.add(
                row,
                Label(f"{100 * size:.0f}", f"{size:.0%}"),
                ratios.quantile(1 - size)[0],
                id="LR_critical_5" if scored else None,
                mark=f" ({error:.2f})",
                spread=error * np.sqrt(ratios.replications),
                replications=ratios.replications,
            )
    return table.frame()


def variants(
    unemployment_fits: pd.DataFrame, inflation_fits: pd.DataFrame, growth_fits: pd.DataFrame
) -> pd.DataFrame:
    table = Table()
    rows = {
        "effective_size": ("Effective sample size", 1),
        "loglike": ("Log-likelihood", 2),
        "lr": ("LR statistic for ρ = 0", 2),
        "critical": ("5% critical value", 2),
        "pvalue": ("p-value", 3),
        "error": ("Monte Carlo error of p", 3),
        "alpha": ("GARCH α", 3),
        "beta": ("GARCH β", 3),
        "kurtosis": ("Kurtosis of the errors", 1),
        "Q pvalue": ("Ljung–Box p, errors", 3),
        "Q2 pvalue": ("Ljung–Box p, squared errors", 3),
        "JB pvalue": ("Jarque–Bera p", 3),
    }
    panels = {
        Label("unemployment", "Unemployment"): unemployment_fits,
        Label("inflation", "Inflation"): inflation_fits,
        Label("growth", "GDP growth"): growth_fits,
    }
    for table.panel, fits in panels.items():
        fits = fits.dropna(subset="lr").set_index("model")
        fits["error"] = np.sqrt(fits["pvalue"] * (1 - fits["pvalue"]) / fits["replications"])
        for key, (label, digits) in rows.items():
            by_model = {Label(_MODELS[model], model): value for model, value in fits[key].items()}
            table.row(Label(key.replace(" ", "_"), label), by_model, digits)
    return table.frame()
