"""McCulloch (2005) has no tables. These gather the numbers in its text, and ours beyond it."""

import numpy as np
import pandas as pd

from macrodrift.papers.mc05.null_designs import DESIGNS
from macrodrift.replication.counts import lookup
from macrodrift.replication.table import Table


def _estimates(table: Table, fit: pd.Series, digits: int, unit: str) -> None:
    table.line("Signal-to-noise ratio ρ", fit["rho"], digits, "rho")
    table.line("Its standard error", fit["rho_se"], digits, "rho_se")
    table.line("Limiting gain", fit["gain"], 5, "gain")
    table.line(f"Effective sample size, {unit}", fit["effective_size"], 2, "T")
    table.line("Log-likelihood", fit["loglike"], 3, "loglike")
    table.line("LR statistic for ρ = 0", fit["lr"], 3, "LR")


def unemployment(unemployment_fits: pd.DataFrame, unemployment_paths: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity", "mc05.unemployment")
    fits = unemployment_fits.set_index("model")
    _estimates(table, fits.loc["ALS"], 7, "quarters")
    shorter, last = fits.loc["One lag less", "loglike"], unemployment_paths.iloc[-1]
    table.line("Log-likelihood with one lag less", shorter, 3, "ar1_loglike")
    table.line("LR statistic for that lag", 2 * (fits.loc["ALS", "loglike"] - shorter), 3, "ar1_LR")
    table.line(f"Natural rate in {last.name}", last["filtered mean"], 3, "natural_rate")
    table.line("Standard error of the natural rate", last["filtered mean se"], 3, "natural_rate_se")
    return table.frame()


def inflation(inflation_fits: pd.DataFrame, inflation_paths: pd.DataFrame) -> pd.DataFrame:
    table = Table("Quantity", "mc05.inflation")
    last = inflation_paths.iloc[-1]
    _estimates(table, inflation_fits.iloc[0], 7, "months")
    table.line(f"Long-run forecast in {last.name}", last["long run"], 3, "forecast_long_run")
    table.line("One-month forecast, partly adjusted", last["one month"], 3, "forecast_one_month")
    for horizon, value in last.filter(like="horizon").items():
        table.line(f"Forecast for month {str(horizon).split()[1]} ahead, fully adjusted", value, 3)
    return table.frame()


def critical_values(null_ratios: pd.DataFrame) -> pd.DataFrame:
    table = Table("Design", "mc05")
    for name in DESIGNS:
        ratios = lookup(null_ratios, name).distribution
        table.add(name, "Share at zero", ratios.cdf(1e-4)[0])
        for size in (0.10, 0.05, 0.01):
            scored = (name, size) == ("Local level, n = 225", 0.05)
            error = ratios.quantile_error(1 - size)[0]
            table.add(
                name,
                f"{size:.0%}",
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
    rows = {"effective_size": ("Effective sample size", 1), "loglike": ("Log-likelihood", 2)}
    rows |= {"lr": ("LR statistic for ρ = 0", 2), "critical": ("5% critical value", 2)}
    rows |= {"pvalue": ("p-value", 4), "error": ("Monte Carlo error of p", 4)}
    rows |= {
        "alpha": ("GARCH α", 3),
        "beta": ("GARCH β", 3),
        "kurtosis": ("Kurtosis of the errors", 1),
    }
    rows |= {
        "Q pvalue": ("Ljung–Box p, errors", 3),
        "Q2 pvalue": ("Ljung–Box p, squared errors", 3),
    }
    rows["JB pvalue"] = ("Jarque–Bera p", 3)
    panels = {
        "Unemployment": unemployment_fits,
        "Inflation": inflation_fits,
        "GDP growth": growth_fits,
    }
    for table.panel, fits in panels.items():
        fits = fits.dropna(subset="lr")
        fits = fits.assign(
            error=np.sqrt(fits["pvalue"] * (1 - fits["pvalue"]) / fits["replications"])
        )
        for key, (label, digits) in rows.items():
            for model, value in zip(fits["model"], fits[key], strict=True):
                table.add(label, model, value, digits)
    return table.frame()
