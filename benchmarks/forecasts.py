"""Measure how often forecasts' 90% intervals cover, and rewrite the table in docs/library.md."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from publish import publish
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.report.docs import markdown_table

PAST, STEPS, SAMPLES, LEVEL = 200, (1, 4, 12), 400, 0.9
AHEAD = max(STEPS)
Trial = tuple[np.ndarray, pd.DataFrame]


def noise(rng: np.random.Generator, *roots: float) -> np.ndarray:
    """An autoregression with these coefficients, long after its start."""
    shocks = rng.standard_normal(100 + PAST + AHEAD)
    return lfilter([1], [1, *np.negative(roots)], shocks)[100:]


def trend_cycle(rng: np.random.Generator) -> Trial:
    y = np.cumsum(0.8 + 0.6 * noise(rng)) + 0.6 * noise(rng, 1.5, -0.6)
    return y, md.trend_cycle(y[:PAST], starts=5).forecast(AHEAD, level=LEVEL)


def local_level(rng: np.random.Generator) -> Trial:
    y = 0.15 * noise(rng).cumsum() + noise(rng, 0.4)
    return y, md.local_level(y[:PAST], ar=1).forecast(AHEAD, level=LEVEL)


def drifting(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    x = noise(rng)
    return 0.1 * noise(rng).cumsum() + (1 + 0.1 * noise(rng).cumsum()) * x + noise(rng), x


def adaptive_least_squares(rng: np.random.Generator) -> Trial:
    y, x = drifting(rng)
    return y, md.adaptive_least_squares(y[:PAST], x[:PAST]).forecast(AHEAD, x[PAST:], level=LEVEL)


def tvp_regression(rng: np.random.Generator) -> Trial:
    y, x = drifting(rng)
    return y, md.tvp_regression(y[:PAST], x[:PAST]).forecast(AHEAD, x[PAST:], level=LEVEL)


def own_lag(method: Callable[..., Any], rng: np.random.Generator) -> Trial:
    """The intercept of an AR(1) drifts."""
    y = lfilter([1], [1, -0.5], 0.1 * noise(rng).cumsum() + noise(rng))
    return y, method("y ~ lag(y)", data=pd.DataFrame({"y": y[:PAST]})).forecast(AHEAD, level=LEVEL)


def main() -> None:
    rows = []
    plain = (trend_cycle, local_level, adaptive_least_squares, tvp_regression)
    designs = {f"`{trial.__name__}`": trial for trial in plain}
    for method in (md.adaptive_least_squares, md.tvp_regression):
        designs[f"`{method.__name__}`, on its own lag"] = partial(own_lag, method)
    for seed, (words, trial) in enumerate(designs.items()):
        rng = np.random.default_rng(seed)
        trials = (trial(rng) for _ in range(SAMPLES))
        covered = np.mean(
            [(ahead["lower"] < y[PAST:]) & (y[PAST:] < ahead["upper"]) for y, ahead in trials],
            axis=0,
        )
        rows.append([words, *(f"{covered[step - 1]:.0%}" for step in STEPS)])
    block = markdown_table(["Steps ahead", *map(str, STEPS)], rows)
    publish("library.md", "forecasts", block)


if __name__ == "__main__":
    main()
