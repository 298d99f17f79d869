"""Series to try the methods on. They come with the package, so no file or network is needed."""

import pandas as pd

from macrodrift.data.catalogue import BUNDLED, catalogue
from macrodrift.data.series import natural_rate_inputs, trimmed
from macrodrift.errors import InputError, suggestion

__all__ = ["available", "load"]

LAST_CBO_ESTIMATE = "2025Q4"
# Each name's file and frequency, and the unit that the source list leaves out.
_FILES = {
    "us_gdp": ("us_gdp_2026.csv", "Q", "billions of dollars a year"),
    "us_gdp_2005": ("us_gdp_2005.csv", "Q", "billions of dollars a year"),
    "us_cpi": ("us_cpi_u.csv", "M", "index"),
    "us_unemployment": ("us_unemployment.csv", "M", "percent"),
    "us_population": ("us_population_16plus.csv", "Q", "thousands"),
    "us_fed_funds": ("us_fed_funds.csv", "M", "percent"),
    "us_treasury_bill_3m": ("us_treasury_bill_3m.csv", "M", "percent"),
    "us_core_pce_prices": ("us_core_pce_prices.csv", "M", "index"),
    "us_pce_prices": ("us_pce_prices.csv", "M", "index"),
    "us_gdp_deflator": ("us_gdp_deflator.csv", "Q", "index"),
    "us_productivity": ("us_productivity.csv", "Q", "index"),
    "us_potential_gdp": ("us_potential_gdp.csv", "Q", "billions of dollars a year"),
    "us_noncyclical_unemployment": ("us_noncyclical_unemployment.csv", "Q", "percent"),
    "us_recessions": ("nber_recessions.csv", "M", "months"),
    "europe": ("europe_annual.csv", "Y", "millions of 2017 dollars; millions of people"),
    "forward_rates": ("usd_euro_forward.csv", "M", "dollars"),
}
# Quarterly frames that are made from several of those, and what each is.
_FRAMES = {
    "us_macro": (
        ("us_gdp", "us_cpi", "us_unemployment", "us_population"),
        "US real GDP, CPI-U (not seasonally adjusted), unemployment and population, quarterly",
    ),
    "us_natural_rate": (
        ("us_gdp", "us_core_pce_prices", "us_fed_funds"),
        "The inputs of natural_rate: 100 log GDP, core PCE inflation and the real federal funds rate",
    ),
}


def available() -> pd.DataFrame:
    """List the data sets.

    Returns
    -------
    DataFrame
        A row for each name that `load` takes, with `what` it is, its `unit`, `span`, `publisher`
        and `terms` of use, and the published package that it was `taken_from`.

    Examples
    --------
    >>> md.datasets.available().loc["us_gdp", "publisher"]
    'BEA'
    """
    return pd.DataFrame.from_dict({name: _credit(name) for name in (*_FRAMES, *_FILES)}, "index")


def load(name: str) -> pd.Series | pd.DataFrame:
    """Load a data set, on a PeriodIndex.

    Parameters
    ----------
    name
        One of these.

        - `"us_macro"`: a quarterly frame of `gdp`, `cpi`, `unemployment` and `population`.
          Months are averaged, so 2025Q4, which lacks October, has no `cpi` or `unemployment`.
        - `"us_gdp"`, `"us_gdp_2005"`: quarterly real GDP, as known in 2026 and in 2005.
        - `"us_cpi"`: the monthly CPI-U, not seasonally adjusted.
        - `"us_unemployment"`: the monthly rate, seasonally adjusted.
        - `"us_population"`: quarterly, aged 16 and over.
        - `"us_fed_funds"`, `"us_treasury_bill_3m"`: monthly interest rates.
        - `"us_core_pce_prices"`, `"us_pce_prices"`: monthly price indexes.
        - `"us_gdp_deflator"`, `"us_productivity"`: quarterly indexes.
        - `"us_potential_gdp"`, `"us_noncyclical_unemployment"`: CBO's quarterly estimates, without
          its projections.
        - `"us_natural_rate"`: a quarterly frame of the `level`, `inflation` and `real_rate` that
          `natural_rate` takes.
        - `"us_recessions"`: a row for each recession, with the months of its `peak` and `trough`.
        - `"europe"`: annual `france_gdp` and `france_population`, and the same for Germany and Italy.
        - `"forward_rates"`: monthly `spot` and `forward` dollars per euro.

    Returns
    -------
    Series or DataFrame
        A fresh copy, with NaN for what was never published. Its `attrs` hold its row of
        `available()`. Credit the publisher when you use it.

    Examples
    --------
    >>> rate = md.datasets.load("us_unemployment")
    >>> float(rate["1982-12"]), rate.attrs["publisher"]
    (10.8, 'BLS')
    """
    if name not in (names := (*_FRAMES, *_FILES)):
        raise InputError(f"There is no data set {name!r}. {suggestion(str(name), names)}")
    found = _frame(name) if name in _FRAMES else _read(name)
    found.attrs = _credit(name)
    return found


def _read(name: str) -> pd.Series | pd.DataFrame:
    file, frequency, _ = _FILES[name]
    table = pd.read_csv(BUNDLED / file)
    if "date" not in table:
        return table.apply(lambda dates: pd.PeriodIndex(dates, freq=frequency))
    dates = pd.to_datetime(table.pop("date")).dt.to_period(frequency)
    table = table.set_index(dates).reindex(pd.period_range(dates.min(), dates.max(), name="date"))
    if catalogue()["bundled"][file]["publisher"] == "CBO":
        table = table.loc[:LAST_CBO_ESTIMATE]
    return table["value"].rename(name) if "value" in table else table


def _frame(which: str) -> pd.DataFrame:
    if which == "us_natural_rate":
        return natural_rate_inputs(*map(_read, _FRAMES[which][0]))
    columns = {}
    for name in _FRAMES[which][0]:
        series = _read(name)
        quarters = series.groupby(series.index.asfreq("Q"))
        columns[name.removeprefix("us_")] = quarters.mean().where(
            quarters.count() == quarters.size().max()
        )
    return trimmed(pd.DataFrame(columns).sort_index())


def _credit(name: str) -> dict[str, str]:
    if name in _FILES:
        file, _, unit = _FILES[name]
        entry = catalogue()["bundled"][file]
        span = (
            entry["span"][:7] + LAST_CBO_ESTIMATE if entry["publisher"] == "CBO" else entry["span"]
        )
        return {"what": entry["what"], "unit": unit, **entry, "span": span}
    parts, dates = [_credit(part) for part in _FRAMES[name][0]], _frame(name).index
    return {key: "; ".join(dict.fromkeys(part[key] for part in parts)) for key in parts[0]} | {
        "what": _FRAMES[name][1],
        "span": f"{dates[0]}–{dates[-1]}",
    }
