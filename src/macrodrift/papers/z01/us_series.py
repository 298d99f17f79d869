"""Section 4.4 cites a survey of instability. Here is the battery on the project's own US series."""

from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.data.series import (
    annualized_growth,
    bridged,
    filled,
    filled_in_logs,
    growth_across_gaps,
    lags_of,
    quarterly_means,
    sample,
)
from macrodrift.methods.breaks.bai_perron import bai_perron
from macrodrift.papers.z01.battery import battery, stacked
from macrodrift.pipeline.files import read_table


def unbroken_series(
    gdp: pd.Series, growth: pd.Series, unemployment: pd.Series, cpi: pd.Series, **span: Any
) -> dict[str, pd.Series]:
    """Gaps are bridged in the level, because the tests need an unbroken sample."""
    return {
        "GDP growth": bridged(growth_across_gaps(gdp), **span),
        "Per capita growth": bridged(growth, **span),
        "Unemployment": quarterly_means(filled(sample(unemployment, **span))),
        "CPI inflation": annualized_growth(quarterly_means(filled_in_logs(sample(cpi, **span)))),
    }


def autoregressions(
    us_growth: pd.DataFrame,
    us_unemployment: pd.DataFrame,
    us_cpi: pd.DataFrame,
    files: list[Path],
    ar: int,
    replications: int,
    seed: int,
    **span: Any,
) -> pd.DataFrame:
    """`files` holds GDP."""
    tables = read_table(files[0]), us_growth, us_unemployment, us_cpi
    series = unbroken_series(*(table["value"] for table in tables), **span)
    results = {}
    for name, values in series.items():
        y, X = values.iloc[ar:], lags_of(values, ar).iloc[ar:]
        results[name] = battery(y, X, replications, seed, ["hc"])[0].assign(
            breaks=len(bai_perron(y, X).breaks)
        )
    return stacked(results)
