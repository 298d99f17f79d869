"""The recipes that the source list names: raw files in, one clean dated table out."""

from pathlib import Path

import numpy as np
import pandas as pd

from macrodrift import datasets
from macrodrift.data.population import COUNTRIES, growth_per_head, per_capita_growth
from macrodrift.data.reading.table import read_table, transformed
from macrodrift.data.series import annualized_growth, growth_across_gaps, trimmed


def _bundled(path: Path, frequency: str) -> pd.DataFrame:
    table = pd.read_csv(path, index_col="date", parse_dates=True).to_period(frequency)
    return table.reindex(pd.period_range(table.index[0], table.index[-1]))


def _undated(path: Path, first: str) -> pd.Series:
    values = np.loadtxt(path)
    return pd.Series(values, pd.period_range(first, periods=len(values), freq="Q"), name="value")


def stock_watson_growth(path: Path) -> pd.Series:
    return _undated(path, "1947Q2")


def bundled_per_capita_growth(gdp: Path, population: Path) -> pd.DataFrame:
    return trimmed(annualized_growth(_bundled(gdp, "Q") / _bundled(population, "Q")))


def per_capita_us_growth(gdp: Path, population: Path) -> pd.Series:
    """From two inputs that are already clean."""
    return growth_per_head(_clean(gdp), _clean(population))


def total_growth(gdp: Path) -> pd.Series:
    return growth_across_gaps(_clean(gdp))


def _clean(path: Path) -> pd.Series:
    values = pd.read_csv(path, index_col="period")["value"]
    return values.set_axis(pd.PeriodIndex(values.index, freq="Q"))


def bundled_vintages(early: Path, late: Path) -> pd.DataFrame:
    """Each is named after the quarter that follows its last."""
    series = (_bundled(path, "Q")["value"] for path in (early, late))
    return pd.DataFrame({str(values.index[-1] + 1): values for values in series})


def bundled_quarterly(path: Path) -> pd.DataFrame:
    return _bundled(path, "Q")


def log_gdp_levels(path: Path) -> pd.Series:
    return np.exp(_undated(path, "1947Q1"))


def gdp_vintages(path: Path) -> pd.DataFrame:
    """One column for each vintage, named after its quarter."""
    table = pd.read_excel(path, engine="calamine", index_col="DATE")
    table.index = pd.PeriodIndex(table.index.str.replace(":", ""), freq="Q")
    first = pd.Period(f"19{table.columns[0][-4:]}")
    return table.set_axis(pd.period_range(first, periods=table.shape[1]).astype(str), axis=1)


def gdp_vintage_2004(path: Path) -> pd.Series:
    return gdp_vintages(path)["2004Q3"].dropna().rename("value")


def recessions(path: Path) -> pd.DataFrame:
    """Peaks and troughs in years with fractions."""
    table = pd.read_csv(path, parse_dates=["peak", "trough"])
    return table.apply(lambda dates: dates.dt.year + (dates.dt.month - 1) / 12)


def bundled_monthly(path: Path) -> pd.DataFrame:
    return _bundled(path, "M")


def unemployment_2004(vintage: Path, current: Path) -> pd.Series:
    """The 2004 vintage ends in March. The rest of that year comes from the current one."""
    year, month, _, rate = (
        np.array(vintage.read_text(encoding="ascii").split(), float).reshape(-1, 4).T
    )
    dates = pd.PeriodIndex.from_fields(year=year.astype(int), month=month.astype(int), freq="M")
    return pd.Series(rate, dates, name="value").combine_first(
        _bundled(current, "M")["value"][:"2004-12"]
    )


def spliced_cpi(published: pd.Series, x1: Path | None) -> pd.DataFrame:
    """`value` takes CPI-U-X1's monthly changes wherever both series have them."""
    if x1 is None:
        return pd.DataFrame({"published": published, "value": published})
    by_year = pd.read_csv(x1, index_col="Year").iloc[:, :12]
    dates = pd.period_range(f"{by_year.index[0]}-01", periods=by_year.size, freq="M")
    excess = np.log(pd.Series(by_year.to_numpy().ravel(), dates) / published).diff()
    adjustment = np.exp(excess.reindex(published.index).fillna(0).cumsum())
    return pd.DataFrame({"published": published, "value": published * adjustment})


def bundled_cpi(cpi: Path, x1: Path | None = None) -> pd.DataFrame:
    return spliced_cpi(_bundled(cpi, "M")["value"], x1)


def europe_2015(gdp: Path, population: Path) -> pd.DataFrame:
    rows = pd.read_csv(gdp, encoding="utf-8-sig")
    return per_capita_growth(
        rows.pivot(index="TIME", columns="LOCATION", values="Value"), population
    )


def europe_2024(gdp: Path, population: Path) -> pd.DataFrame:
    rows = pd.read_csv(gdp)
    return per_capita_growth(
        rows.pivot(index="quarter", columns="country", values="gdp"), population
    )


def europe_annual(path: Path) -> pd.DataFrame:
    table = _bundled(path, "Y")
    levels = {
        name: table[f"{name.lower()}_gdp"] / table[f"{name.lower()}_population"]
        for name in COUNTRIES.values()
    }
    return annualized_growth(pd.DataFrame(levels))


def zivot_rates(path: Path) -> pd.DataFrame:
    """Log dollars per unit of each currency, as "NAME spot" and "NAME forward"."""
    names = {
        "CN": "Canadian dollar",
        "DM": "Mark",
        "FR": "Franc",
        "IL": "Lira",
        "JY": "Yen",
        "UK": "Pound",
    }
    table = pd.read_csv(path, sep=";", index_col=0)
    table.index = pd.to_datetime(table.index, format="%m/%d/%Y").to_period("M")
    return table.rename(
        columns=lambda code: f"{names[code[2:4]]} {'spot' if code[4] == 'S' else 'forward'}"
    )


def bundled_rates(path: Path) -> pd.DataFrame:
    return np.log(_bundled(path, "M")).add_prefix("Mark ")


def cbo_estimates(potential: Path, natural_rate: Path) -> pd.DataFrame:
    columns = {"potential": potential, "natural_rate": natural_rate}
    table = pd.DataFrame({name: _bundled(path, "Q")["value"] for name, path in columns.items()})
    return table.loc[: datasets.LAST_CBO_ESTIMATE]


def prices_and_rates(prices: Path, funds_rate: Path) -> pd.DataFrame:
    columns = {"prices": prices, "funds_rate": funds_rate}
    return trimmed(
        pd.DataFrame({name: _bundled(path, "M")["value"] for name, path in columns.items()})
    )


def fred_qd(path: Path) -> pd.DataFrame:
    return read_table(path, transform=True)


# The bundled series in the source list's order, with their names and codes in FRED-QD.
_IN_FRED_QD = {
    "GDPC1": "5",
    "OPHNFB": "5",
    "UNRATE": "2",
    "PCEPILFE": "6",
    "FEDFUNDS": "2",
    "TB3MS": "2",
    "PCECTPI": "6",
    "GDPDEF": "6",
}


def _quarterly_levels(files: tuple[Path, ...]) -> pd.DataFrame:
    """Of FRED-QD's one file, or of the bundled ones."""
    if len(files) == 1:
        return read_table(files[0])
    series = (
        _bundled(path, "M")["value"].groupby(lambda month: month.asfreq("Q")).mean()
        for path in files
    )
    return pd.DataFrame(dict(zip(_IN_FRED_QD, series, strict=True))).loc["1959":"2025"]


def bundled_panel(*files: Path) -> pd.DataFrame:
    return _quarterly_levels(files).apply(
        lambda series: transformed(series, _IN_FRED_QD[series.name])
    )


def main_series(*files: Path) -> pd.DataFrame:
    levels = _quarterly_levels(files)
    growth = {"GDPC1": "GDP growth", "OPHNFB": "Productivity growth", "PCEPILFE": "Core inflation"}
    rates = {"UNRATE": "Unemployment", "FEDFUNDS": "Federal funds rate"}
    table = annualized_growth(levels[list(growth)]).join(levels[list(rates)])
    return table.rename(columns=growth | rates)
