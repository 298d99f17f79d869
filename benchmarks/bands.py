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


def adaptive_least_squares(rng: np.random.Generator, n: int, lam: float) -> Trial:
    """With a regressor of unit variance, both coefficients drift alike, as the method assumes."""
    x, slope = rng.standard_normal(n), 1 + lam / n * rng.standard_normal(n).cumsum()
    y = drifting_mean(rng, n, lam, 0.0)[1] + slope * x
    return slope, md.adaptive_least_squares(y, x).bands(), "x1"


def common_trend(rng: np.random.Generator, n: int, lam: float) -> Trial:
    mean, y = drifting_mean(rng, n, lam, 0.35)
    others = mean + 0.5 * (y - mean) + rng.standard_normal((2, n))
    fit = md.common_trend(np.vstack([y, others]).T, lags=1, distribution="paper", replications=100)
    return mean, fit.bands(), "z1"


def trend_and_cycle(
    rng: np.random.Generator, n: int, ar: tuple[float, float], sigmas: tuple[float, float, float]
) -> tuple[np.ndarray, np.ndarray]:
    """The cycle and the series. `sigmas` are of the shocks to the cycle, the level and the slope."""
    cycle = lfilter([sigmas[0]], [1, -ar[0], -ar[1]], rng.standard_normal(200 + n))[200:]
    level, slope = np.array(sigmas[1:])[:, None] * rng.standard_normal((2, n))
    return cycle, cycle + np.cumsum(0.8 + level + slope.cumsum())


def trend_cycle(rng: np.random.Generator, n: int, model: str, breaks: int) -> Trial:
    """At about the estimates for US GDP: without a break, or around a line that bends once."""
    ar, sigmas = ((1.28, -0.37), (0.94, 0, 0)) if breaks else ((1.5, -0.57), (0.67, 0.61, 0))
    cycle, y = trend_and_cycle(rng, n, ar, sigmas)
    y -= 0.2 * breaks * np.maximum(np.arange(n) - n // 2, 0)
    return cycle, md.trend_cycle(y, model, breaks=breaks, starts=1).bands(), "cycle"


def output_gap(rng: np.random.Generator, n: int) -> Trial:
    """At about the estimates for US GDP."""
    cycle, y = trend_and_cycle(rng, n, (1.55, -0.6), (0.6, 0.55, 0.03))
    return cycle, md.output_gap(y).path, "gap"


# A row of the table: the function that makes a trial, which has its fit's name; words; arguments.
DESIGNS: list[tuple[Callable[..., Trial], str, tuple]] = [
    (local_level, "λ = 5, AR(1) .35, n = 240", (240, 5, 0.35)),
    (local_level, "λ = 20, AR(1) .8, n = 100", (100, 20, 0.8)),
    (tvp_regression, "λ = 7 in the slope alone, n = 120", (120, 0, 7)),
    (tvp_regression, "λ = 30 in level and slope, n = 120", (120, 30, 30)),
    (median_unbiased, "λ = 15, AR(1) .5, gaps, n = 100", (100, 15, 0.5)),
    (adaptive_least_squares, "λ = 7 in level and slope, n = 120", (120, 7)),
    (adaptive_least_squares, "λ = 30 in level and slope, n = 120", (120, 30)),
    (common_trend, "λ = 10 in three series, n = 120", (120, 10)),
    (trend_cycle, "The cycle of UC0, n = 200", (200, "uc0", 0)),
    (trend_cycle, "The cycle around a line with an estimated break, n = 200", (200, "level", 1)),
    (output_gap, "The cycle beside drifting growth, n = 200", (200,)),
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
