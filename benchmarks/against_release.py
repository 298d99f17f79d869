"""A newcomer's first calls, in clones of this commit and of release 0.2, with every cache empty."""

import ast
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

from release import HEADER, RELEASE, clone, environment, ratio_row
from timing import duration

from macrodrift.report.docs import markdown_table

_DATA = """
import numpy as np, macrodrift as md
level = 100 * np.log(md.read_series("data/bundled/us_gdp_2005.csv"))
y = 4 * level.diff().dropna()
"""
_EVERY_KERNEL = """
from numba.core import event
x = np.random.default_rng(0).normal(size=len(y))
with event.install_timer("numba:compile", print):
    md.diagnose(y, x).summary(), md.bai_perron(y, x, breaking="x1", replications=100).tests
    md.stability_tests(y, x, 1, covariance="hac", replications=100), md.rolling_regression(y, x, window=40)
    for test in ("QLR", "LR"):
        md.median_unbiased(y, test=test, replications=100).summary()
    md.adaptive_least_squares(y, x).summary(), md.tvp_regression(y, x), md.local_level(y)
    for model in ("uc0", "random_slope", "mixture"):
        md.trend_cycle(level, model, starts=1).smoothed
    md.reduced_rank_test(np.column_stack([y, x, x**2]), replications=100)
"""
# A quarter of the replication's counts, after a first call that compiles.
_SEARCHES = """
import time
from macrodrift.papers.pw05 import simulations as steps
for pile_ups, neglected, correlations in ((100, 2, 2), (2500, 50, 50)):
    started = time.perf_counter()
    steps.pile_up(1998, pile_ups, 1, 1)
    steps.neglected_break(1998, neglected, 5)
    steps.perfect_correlation(1998, correlations)
print(time.perf_counter() - started)
"""
_ANALYZE = ("-m", "macrodrift", "analyze", "data/bundled/us_gdp_2026.csv", "--transform", "growth")
# The functions that release 0.2 had no part of.
_NEW = (
    "gap/*",
    "natural_rate/*",
    "comparison/*",
    "*/bands.py",
    "*/posterior.py",
    "results/iterated.py",
)
_NEW += tuple(f"diagnosis/{name}.py" for name in ("path", "weights", "monitor", "survey"))
_EMPTY = (f"empty {number}" for number in count())


def _run(folder: Path, *words: str, cache: str = "") -> tuple[float, str]:
    settings, started = environment(folder, cache or next(_EMPTY)), time.perf_counter()
    printed = subprocess.check_output([sys.executable, *words], cwd=folder, env=settings, text=True)
    return time.perf_counter() - started, printed


def _first(call: str, folder: Path) -> float:
    return _run(folder, "-c", f"{_DATA}print(md.{call})")[0]


def _analyze(folder: Path) -> float:
    return _run(folder, *_ANALYZE, cache="analyze")[0]


def _printed(program: str, cache: str, folder: Path) -> float:
    return float(_run(folder, "-c", program, cache=cache)[1])


def _statements(folder: Path) -> float:
    methods = folder / "src" / "macrodrift" / "methods"
    old = set(methods.rglob("*.py")).difference(*map(methods.glob, _NEW))
    nodes = (node for file in old for node in ast.walk(ast.parse(file.read_bytes())))
    return sum(isinstance(node, ast.stmt) for node in nodes)


# The words, the measure, how often it is taken, and the target.
_ROWS: list[tuple[str, Callable[[Path], float], int, float]] = [
    ("First `print(diagnose(y))`", partial(_first, "diagnose(y)"), 3, 0.25),
    ("First `analyze` of 316 quarters", _analyze, 1, 0.3),
    ("Later `analyze`", _analyze, 7, 0.7),
    ("First `bai_perron`, printed", partial(_first, "bai_perron(y)"), 5, 0.5),
    ("First `trend_cycle`, printed", partial(_first, "trend_cycle(level)"), 5, 0.5),
    (
        "First `adaptive_least_squares`, printed",
        partial(_first, "adaptive_least_squares(y)"),
        5,
        0.5,
    ),
    ("Compiling every kernel", partial(_printed, _DATA + _EVERY_KERNEL, "all"), 1, 0.3),
    (
        "Perron and Wada's searches on simulated series",
        partial(_printed, _SEARCHES, "all"),
        1,
        0.35,
    ),
    ("Statements in `methods/`, new files aside", _statements, 1, 0.8),
]


def table() -> str:
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        both = clone("HEAD", Path(scratch, "now")), clone(RELEASE, Path(scratch, "then"))
        # An installed package has its byte code.
        subprocess.run(
            [sys.executable, "-m", "compileall", "-q", *(f / "src" for f in both)], check=True
        )
        for words, measure, repeats, target in _ROWS:
            taken = [[measure(folder) for folder in both] for _ in range(repeats)]
            now, then = map(statistics.median, zip(*taken, strict=True))
            shown = "{:,}".format if measure is _statements else duration
            rows.append(ratio_row(words, now, then, target, shown))
    return markdown_table(HEADER, rows)
