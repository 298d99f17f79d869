"""Measure `median_unbiased` on simulated series, and rewrite its table in docs/library.md.

python benchmarks/drift_intervals.py     about seven minutes
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.methods.simulation.streams import stream
from macrodrift.report.docs import with_blocks

BURN_IN = 200
REPLICATIONS = 2000


@dataclass(frozen=True)
class Case:
    name: str
    ar: tuple[float, ...]
    lambdas: tuple[int, ...] = (0, 20)
    samples: int = 200
    n: int = 200
    fat_tails: bool = False
    regressor: bool = False


CASES = (
    Case("AR(1) .5", (0.5,), (0, 5, 10, 20, 30), samples=700),
    Case("AR(1) .8", (0.8,)),
    Case("AR(1) .95", (0.95,)),
    Case("AR(1) −.5", (-0.5,)),
    Case("AR(2) 1.2, −.5", (1.2, -0.5)),
    Case("AR(1) .5, n = 100", (0.5,), n=100),
    Case("AR(1) .5, t(3) shocks", (0.5,), fat_tails=True),
    Case("AR(1) .5, a regressor", (0.5,), regressor=True),
)


def regressors(case: Case) -> np.ndarray:
    """The same in every sample, so that QLR is simulated once."""
    x = lfilter([1], [1, -0.7], stream(0, "regressor").standard_normal(case.n))
    return np.column_stack([np.ones(case.n), x][: 1 + case.regressor])


def draw(case: Case, X: np.ndarray, lam: float, sample: int) -> tuple[np.ndarray, float]:
    """A series, and the true sigma of its intercept."""
    rng, size = stream(0, f"{case.name} {lam}", sample), case.n + BURN_IN
    shocks = rng.standard_t(3, size) / np.sqrt(3) if case.fat_tails else rng.standard_normal(size)
    polynomial = np.append(1, np.negative(case.ar))
    filtered = lfilter(polynomial, [1], X, axis=0)[len(case.ar) :]
    root = lam * np.linalg.cholesky(np.linalg.inv(filtered.T @ filtered) / len(filtered))
    coefficients = rng.standard_normal(X.shape).cumsum(axis=0) @ root.T
    return (X * coefficients).sum(axis=1) + lfilter([1], polynomial, shocks)[BURN_IN:], root[0, 0]


def row(case: Case, lam: int) -> str:
    X, scores = regressors(case), {"LR": [], "QLR": []}
    for sample in range(case.samples):
        y, sigma = draw(case, X, lam, sample)
        for test, kept in scores.items():
            # LR's few draws get a new seed each time, so that their error averages out.
            options = {"replications": REPLICATIONS, "seed": sample} if test == "LR" else {}
            found = md.median_unbiased(y, X, len(case.ar), test, constant=False, **options)
            low, high = found.lam_interval
            least, most = (np.ravel(bound)[0] for bound in found.sigma_interval)
            kept.append((found.lam, found.open_above, low <= lam <= high, least <= sigma <= most))
    cells = [case.name, str(lam)]
    for test, kept in scores.items():
        estimates, *events = np.transpose(kept)
        shares = [f"{event.mean():.0%}" for event in events[: 3 if test == "LR" else 2]]
        cells += [f"{np.median(estimates):.1f}", *shares]
    line = f"| {' | '.join(cells)} |"
    print(line, flush=True)
    return line


def table() -> str:
    head = (
        "| Errors | λ | LR: median | open | covers λ | covers σ | QLR: median | open | covers λ |"
    )
    rows = [row(case, lam) for case in CASES for lam in case.lambdas]
    return "\n".join([head, "| --- " + "| ---: " * 8 + "|", *rows])


if __name__ == "__main__":
    page, block = Path(__file__).resolve().parents[1] / "docs" / "library.md", table()
    page.write_text(with_blocks(page, {"drift_intervals": block}), encoding="utf-8")
