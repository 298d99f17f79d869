"""Measure how often 95% bands cover the true path, and rewrite the table in docs/library.md.

Give the names of some fits to measure only those. The table keeps its other rows.
"""

import argparse
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.report.docs import markdown_table, with_blocks

PAGE = Path(__file__).resolve().parents[1] / "docs" / "library.md"
HEADER = ["Fit", "Truth", "Draws", "Last date", "All dates"]
# The true path, the fit's bands, and the path's name in them.
Trial = tuple[np.ndarray, pd.DataFrame, str]


def drifting_mean(
    rng: np.random.Generator, n: int, lam: float, root: float
) -> tuple[np.ndarray, np.ndarray]:
    """The mean, and the series, whose errors are an AR(1)."""
    mean = lam / n / (1 - root) * rng.standard_normal(n).cumsum()
    return mean, mean + lfilter([1], [1, -root], rng.standard_normal(100 + n))[100:]


def local_level(rng: np.random.Generator, n: int, lam: float, root: float) -> Trial:
    mean, y = drifting_mean(rng, n, lam, root)
    return mean, md.local_level(y, ar=1).bands(), "trend"


def tvp_regression(rng: np.random.Generator, n: int, level_lam: float, slope_lam: float) -> Trial:
    x, slope = rng.standard_normal(n), 1 + slope_lam / n * rng.standard_normal(n).cumsum()
    y = drifting_mean(rng, n, level_lam, 0.0)[1] + slope * x
    return slope, md.tvp_regression(y, x).bands(), "x1"


def median_unbiased(rng: np.random.Generator, n: int, lam: float, root: float) -> Trial:
    """A tenth of the series is missing. The bands do not depend on the simulated test."""
    mean, y = drifting_mean(rng, n, lam, root)
    y[rng.choice(n, n // 10, replace=False)] = np.nan
    return mean, md.median_unbiased(y, ar=1, replications=100).bands(), "const"


# A row of the table: the function that makes a trial, which has its fit's name; words; arguments.
DESIGNS: list[tuple[Callable[..., Trial], str, tuple]] = [
    (local_level, "No drift, AR(1) .35, n = 240", (240, 0, 0.35)),
    (local_level, "λ = 5, AR(1) .35, n = 240", (240, 5, 0.35)),
    (local_level, "λ = 10, AR(1) .35, n = 240", (240, 10, 0.35)),
    (local_level, "λ = 40, AR(1) .35, n = 240", (240, 40, 0.35)),
    (local_level, "λ = 20, AR(1) .8, n = 100", (100, 20, 0.8)),
    (tvp_regression, "No drift, n = 120", (120, 0, 0)),
    (tvp_regression, "λ = 7 in the slope alone, n = 120", (120, 0, 7)),
    (tvp_regression, "λ = 30 in level and slope, n = 120", (120, 30, 30)),
    (median_unbiased, "No drift, AR(1) .5, gaps, n = 100", (100, 0, 0.5)),
    (median_unbiased, "λ = 15, AR(1) .5, gaps, n = 100", (100, 15, 0.5)),
]


def coverage(trial: Callable[..., Trial], arguments: tuple, draws: int) -> list[str]:
    rng, covered = np.random.default_rng(0), []
    for _ in range(draws):
        truth, bands, name = trial(rng, *arguments)
        covered.append((bands[f"{name} low"] <= truth) & (truth <= bands[f"{name} high"]))
    return [f"{draws:,}", f"{np.mean(covered, axis=0)[-1]:.0%}", f"{np.mean(covered):.0%}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fits", nargs="*")
    parser.add_argument("--draws", type=int, default=1000)
    options = parser.parse_args()
    measured = {}
    for trial, words, arguments in DESIGNS:
        if trial.__name__ in options.fits or not options.fits:
            label = (f"`{trial.__name__}`", words)
            measured[label] = coverage(trial, arguments, options.draws)
            print(*label, *measured[label], sep="  ", flush=True)
    lines = re.findall(r"^\| (`.*) \|$", PAGE.read_text(encoding="utf-8"), re.MULTILINE)
    kept = {tuple(cells[:2]): cells[2:] for cells in (line.split(" | ") for line in lines)}
    known = kept | measured
    labels = [(f"`{trial.__name__}`", words) for trial, words, _ in DESIGNS]
    table = markdown_table(HEADER, [[*label, *known[label]] for label in labels if label in known])
    PAGE.write_text(with_blocks(PAGE, {"bands": table}), encoding="utf-8")


if __name__ == "__main__":
    main()
