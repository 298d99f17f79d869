"""Measure `survey`, `compare_forecasts` and estimated loadings, for docs/many-series.md.

python benchmarks/many_series.py [discoveries] [loadings] [times]     all by default

The times need the FRED-MD file in MACRODRIFT_MIRROR.
"""

import os
import sys
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from publish import hardware, publish
from scipy.signal import lfilter
from timing import duration

import macrodrift as md
from macrodrift.report.docs import markdown_table

NOBS, SERIES, PANELS = 200, 100, 40


def _persistent(rng: np.random.Generator, *shape: int) -> np.ndarray:
    return lfilter([1], [1, -0.4], rng.standard_normal((100 + shape[0], *shape[1:])), axis=0)[100:]


def discoveries() -> str:
    rng, found, changed = np.random.default_rng(0), [], np.arange(SERIES) < SERIES / 10
    for _ in range(PANELS):
        panel = _persistent(rng, NOBS, 1) * rng.uniform(0.3, 1.2, SERIES) + _persistent(
            rng, NOBS, SERIES
        )
        later = np.arange(NOBS)[:, None] > rng.integers(NOBS // 4, 3 * NOBS // 4, SERIES)
        panel += 1.5 * panel.std(axis=0) * later * changed
        said = md.survey(pd.DataFrame(panel)).table["changed"].to_numpy()
        found.append([(said & ~changed).sum() / max(said.sum(), 1), said[changed].mean()])
    (false, power), error = np.mean(found, axis=0), np.std(found, axis=0)[0] / np.sqrt(PANELS)
    return (
        f"Over {PANELS} panels, {false:.1%} of the discoveries were false on average (standard error "
        f"{error:.1%}), and {power:.0%} of the changed series were found."
    )


def loadings() -> str:
    rng, truth, rows = np.random.default_rng(0), np.array([1.5, 1.0, 0.5, -0.5, 1.1]), []
    truth /= np.sqrt(np.mean(truth**2))
    for lam in (0, 10, 30):
        found = []
        for _ in range(300):
            Z = np.outer(
                lam / NOBS * rng.standard_normal(NOBS).cumsum(), truth / np.sqrt(len(truth))
            )
            fit = md.common_trend(Z + rng.standard_normal(Z.shape), lags=1, replications=1000)
            own = fit.loadings.to_numpy().T
            signed = truth * np.sign(own[0] @ truth)
            inside = ((own[1] <= signed) & (signed <= own[2])).mean()
            covered = fit.lam_interval[0] <= lam <= fit.lam_interval[1]
            found.append([fit.pvalue < 0.05, covered, inside, "poorly known" in str(fit)])
        shares = [f"{share:.0%}" for share in np.mean(found, axis=0)]
        rows.append([lam, *shares[:2], shares[2] if lam else "", shares[3]])
    header = [
        "λ",
        "Rejects at 5%",
        "Interval covers λ",
        "Intervals cover loadings",
        "Called poorly known",
    ]
    return markdown_table(header, rows)


def times() -> str:
    def seconds(work: object, *arguments: object, **options: object) -> str:
        started = time.perf_counter()
        work(*arguments, **options)
        return duration(time.perf_counter() - started)

    with warnings.catch_warnings(action="ignore"):
        fred = md.read_table(
            Path(os.environ["MACRODRIFT_MIRROR"], "fred_md_2026_06.csv"), transform=True
        )
    growth = 400 * np.log(md.datasets.load("us_gdp")).diff().dropna()[:"2019"]
    md.diagnose(growth).summary()
    rows = [
        [f"`survey` of FRED-MD's {fred.shape[1]} series", seconds(md.survey, fred)],
        [
            "The same ten times over",
            seconds(md.survey, pd.concat([fred] * 10, axis=1, ignore_index=True)),
        ],
        [
            "`compare_forecasts` of GDP growth, 1990–2019",
            seconds(md.compare_forecasts, growth, start="1990"),
        ],
    ]
    return f"{markdown_table(['Call', 'Time'], rows)}\n\n{hardware()}"


if __name__ == "__main__":
    parts = {part.__name__: part for part in (discoveries, loadings, times)}
    for name in sys.argv[1:] or parts:
        publish("many-series.md", name, parts[name]())
