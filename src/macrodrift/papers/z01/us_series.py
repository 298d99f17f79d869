"""Section 4.4 cites a survey of instability. Here is the battery on the project's own US series."""

from pathlib import Path
from typing import Any

import pandas as pd

from macrodrift.data.series import annualized_growth, filled, lags_of, quarterly_means, sample
from macrodrift.methods.breaks.bai_perron import bai_perron
from macrodrift.papers.z01.battery import battery, stacked
from macrodrift.pipeline.files import read_table


def _quarterly(monthly: pd.DataFrame, **span: Any) -> pd.Series:
    return quarterly_means(filled(sample(monthly["value"], **span)))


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
    """`files` holds GDP. Gaps are bridged, because the tests need an unbroken sample."""
    series = {
        "GDP growth": filled(sample(annualized_growth(read_table(files[0])["value"]), **span)),
        "Per capita growth": filled(sample(us_growth["value"], **span)),
        "Unemployment": _quarterly(us_unemployment, **span),
        "CPI inflation": annualized_growth(_quarterly(us_cpi, **span)),
    }
    results = {}
    for name, values in series.items():
        y, X = values.iloc[ar:], lags_of(values, ar).iloc[ar:]
        results[name] = battery(y, X, replications, seed)[0].assign(
            breaks=len(bai_perron(y, X).breaks)
        )
    return stacked(results)
