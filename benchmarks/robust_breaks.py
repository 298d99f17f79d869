"""False alarms, power and coverage of the robust break methods. Rewrites its table in docs/library.md.

python benchmarks/robust_breaks.py
"""

from pathlib import Path

import numpy as np
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.report.docs import markdown_table, with_blocks

DRAWS = 500
# Observations, the errors' AR(1) root, and regressors besides the constant.
DESIGNS = [(200, 0.0, 0), (100, 0.5, 0), (200, 0.5, 0), (400, 0.5, 0), (200, 0.8, 0), (200, 0.5, 2)]
HEADER = [
    "n",
    "Root",
    "Coefficients",
    "False break, ordinary",
    "False break, HAC",
    "False UDmax, HAC",
    "Shift found, HAC",
    "95% interval covers, HAC",
]


def outcomes(rng: np.random.Generator, n: int, root: float, regressors: int) -> list[bool]:
    y = lfilter([1], [1, -root], rng.standard_normal(n + 50))[50:]
    X = rng.standard_normal((n, regressors)) if regressors else None
    # Half a long-run deviation, and so equally hard to find at every root.
    shifted = y + 0.5 / (1 - root) * (np.arange(n) >= n // 2)
    ordinary = md.bai_perron(y, X, 1, select="sequential")
    robust = md.bai_perron(y, X, covariance="hac").tests
    found = md.bai_perron(shifted, X, 1, covariance="hac", select="sequential")
    low, _, high = found.with_breaks(1).intervals(covariance="hac").iloc[0]
    alarms = [robust[name].pvalue < 0.05 for name in ("supF(1|0)", "UDmax")]
    return [bool(ordinary.breaks), *alarms, bool(found.breaks), low <= n // 2 <= high]


def table() -> str:
    rng, rows = np.random.default_rng(0), []
    for n, root, regressors in DESIGNS:
        shares = np.mean([outcomes(rng, n, root, regressors) for _ in range(DRAWS)], axis=0)
        rows.append((n, f"{root:g}", regressors + 1, *(f"{share:.0%}" for share in shares)))
    return markdown_table(HEADER, rows)


if __name__ == "__main__":
    page = Path(__file__).resolve().parents[1] / "docs" / "library.md"
    print(block := table())
    page.write_text(with_blocks(page, {"robust_breaks": block}), encoding="utf-8")
