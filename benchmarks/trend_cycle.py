"""How often `trend_cycle` finds a cycle in a random walk, and how often it misses the best dates."""

from itertools import combinations

import numpy as np
from scipy.signal import lfilter

import macrodrift as md


def false_cycles(model: str, n: int, draws: int) -> float:
    walks = np.random.default_rng(n).normal(0.8, 1.0, (draws, n)).cumsum(axis=1)
    return float(np.mean([md.trend_cycle(y, model, starts=8).identified for y in walks]))


def shortfalls(n: int, breaks: int, draws: int) -> np.ndarray:
    """The log-likelihood at the best of all dates, less that at the estimated ones."""
    rng, time, shortest = np.random.default_rng(n), np.arange(n), int(0.15 * n)
    every = [
        dates
        for dates in combinations(range(1, n), breaks)
        if np.diff([0, *dates, n]).min() >= shortest
    ]
    gaps = []
    for draw in range(draws):
        drift = 0.8 - 0.5 * (time > 0.35 * n) + 0.4 * (time > 0.7 * n) * (breaks > 1)
        trend = np.cumsum(drift + (0.0, 0.4, 1.0)[draw % 3] * rng.standard_normal(n))
        y = trend + lfilter([0.7], [1, -1.2, 0.45], rng.standard_normal(n))
        best = max(md.trend_cycle(y, "uc0", dates, starts=6).loglike for dates in every)
        gaps.append(best - md.trend_cycle(y, breaks=breaks).loglike)
    return np.array(gaps)


if __name__ == "__main__":
    for model in ("uc0", "ucur", "bn"):
        print(f"{model}: a cycle identified in {false_cycles(model, 200, 200):.1%} of random walks")
    for n, breaks, draws in ((80, 1, 30), (40, 2, 12)):
        gaps = shortfalls(n, breaks, draws)
        print(
            f"{breaks} break(s): missed in {(gaps > 0.01).sum()} of {draws}, by up to {gaps.max():.2f}"
        )
