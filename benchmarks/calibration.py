"""Measure `diagnose` on simulated series, and rewrite the tables in docs/diagnosis.md.

python benchmarks/calibration.py [false_alarms] [power] [other_findings] [peers] [speed]

All five by default, which takes about an hour on one core. `peers` needs R with strucchange, and
`pip install ruptures`. The designs are in tests/designs.py.
"""

import io
import subprocess
import sys
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from publish import hardware
from timing import duration, timed

import macrodrift as md
from macrodrift.report.docs import with_blocks

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "tests"))
import designs  # noqa: E402

DRAWS, FEWER_DRAWS, PEER_DRAWS = 1000, 400, 100
LENGTHS = (100, 200, 400)
Draw = Callable[[np.random.Generator, int], tuple[Any, Any]]
_STRUCCHANGE = """suppressMessages(library(strucchange))
for (y in asplit(as.matrix(read.table(file("stdin"))), 1)) {
  y <- as.vector(na.omit(y))
  cat(+(sctest(Fstats(y ~ 1))$p.value < 0.05), +!is.na(breakpoints(y ~ 1)$breakpoints[1]), "\n")
}"""


def samples(draw: Draw, name: str, n: int, count: int) -> Iterator[tuple[Any, Any]]:
    rng = np.random.default_rng([zlib.crc32(name.encode()), n])
    return (draw(rng, n) for _ in range(count))


def diagnoses(draw: Draw, name: str, n: int, count: int) -> Iterator[Any]:
    dates = designs.quarterly(np.zeros(n)).index
    return (md.diagnose(pd.Series(y, dates), x) for y, x in samples(draw, name, n, count))


def stable(errors: str, regressor: str = "Mean only") -> Draw:
    return lambda rng, n: designs.stable(rng, n, errors, regressor)


def percent(events: Any, least: float = 0.0, most: float = 1.0) -> str:
    """In bold if it misses its target."""
    share = np.mean(list(events))
    return f"{100 * share:.1f}" if least <= share <= most else f"**{100 * share:.1f}**"


def table(head: list[str], rows: Iterator[list[str]]) -> str:
    lines = [f"| {' | '.join(head)} |", "| --- |" + " ---: |" * (len(head) - 1)]
    for row in rows:
        lines.append(f"| {' | '.join(row)} |")
        print(lines[-1], flush=True)
    return "\n".join(lines)


def false_alarms() -> str:
    def cell(errors: str, regressor: str) -> str:
        target = 0.075 if regressor == "Mean only" else 0.08
        if errors in designs.HARD and regressor != "Mean only":
            return ""
        draw, name = stable(errors, regressor), errors + regressor
        return ", ".join(
            percent((found.changed for found in diagnoses(draw, name, n, FEWER_DRAWS)), most=target)
            for n in (LENGTHS if regressor == "Mean only" else (200,))
        )

    rows = (
        [errors, *(cell(errors, regressor) for regressor in designs.REGRESSORS)]
        for errors in designs.STABLE | designs.HARD
    )
    return table(["Errors", *designs.REGRESSORS], rows)


def power() -> str:
    def row(name: str, draw: Draw, kind: str, date: float | None) -> list[str]:
        changed, kinds, covered, doubted = [], [], [], []
        for found in diagnoses(draw, name, 200, DRAWS):
            changed.append(found.changed)
            kinds.append(found.kind)
            doubted.append(found._could_be_errors)
            if date and found.changed:
                truth, spans = found.cleaned.index[int(200 * date) - 1], found.intervals()
                covered.append(((spans["low"] <= truth) & (truth <= spans["high"])).any())
        return [
            name,
            percent(changed, least=0.85),
            percent(doubted),
            percent(found == kind for found in kinds),
            percent((found in {"break", "drift"} - {kind} for found in kinds), most=0.05),
            percent(covered) if covered else "",
        ]

    head = [
        "Truth",
        "`changed`",
        "Doubted",
        "Right `kind`",
        "Wrong `kind`",
        "Date in its 95% interval",
    ]
    return table(head, (row(name, *design) for name, design in designs.CHANGING.items()))


def other_findings() -> str:
    def row(errors: str) -> list[str]:
        fields = [
            (
                bool(found.variance_breaks),
                found.latest.pvalue < 0.05,
                bool(found.outliers),
                found.seasonal,
                found.near_unit_root,
            )
            for found in diagnoses(stable(errors), errors, 200, FEWER_DRAWS)
        ]
        volatility, *others = zip(*fields, strict=True)
        moves = errors.startswith("Shocks")
        target = (0.9, 1.0) if moves else (0.0, 1.0 if errors.startswith("GARCH") else 0.075)
        return [errors, percent(volatility, *target), *map(percent, others)]

    def found_at_detectable(errors: str) -> str:
        shift = np.median(
            [found.detectable for found in diagnoses(stable(errors), errors, 200, 40)]
        )

        def shifted(rng: np.random.Generator, n: int) -> tuple[Any, None]:
            return stable(errors)(rng, n)[0] + shift * (designs.share(n) > 0.5), None

        events = (found.changed for found in diagnoses(shifted, errors, 200, 400))
        return f"{percent(events)}% under {errors}"

    head = [
        "Errors",
        "`variance_breaks`",
        "`latest`",
        "`outliers`",
        "`seasonal`",
        "`near_unit_root`",
    ]
    checks = map(found_at_detectable, ("White noise", "AR(1) .6", "AR(1) .9"))
    return (
        table(head, map(row, [*designs.STABLE, "Random walk"]))
        + f"\n\nA shift of the median `detectable` is found in {', '.join(checks)} (400 draws)."
    )


def peers() -> str:
    import ruptures

    def row(name: str, draw: Draw) -> list[str]:
        series = np.array([y for y, _ in samples(draw, name, 200, PEER_DRAWS)])
        text = io.StringIO()
        np.savetxt(text, series)
        answers = subprocess.check_output(
            ["Rscript", "-e", _STRUCCHANGE], input=text.getvalue().replace("nan", "NA"), text=True
        )
        whole = [y[~np.isnan(y)] for y in series]
        columns = [
            [md.diagnose(designs.quarterly(y)).changed for y in series],
            *np.loadtxt(io.StringIO(answers)).T,
            [len(ruptures.Pelt().fit_predict(y, 2 * y.var() * np.log(len(y)))) > 1 for y in whole],
        ]
        return [name, *(f"{100 * np.mean(column):.0f}" for column in columns)]

    shown = ("White noise", "AR(1) .6", "AR(1) .9", "AR(2) 1.3, −.45", "Shocks halve")
    cases = {f"Stable: {name}": stable(name) for name in (*shown, "Crash and rebound")}
    cases |= {name: design[0] for name, design in designs.CHANGING.items() if "Slope" not in name}
    head = [
        "Truth",
        "`diagnose`",
        "strucchange: supF",
        "strucchange: `breakpoints`",
        "ruptures: Pelt",
    ]
    return table(head, (row(*case) for case in cases.items()))


def speed() -> str:
    def row(name: str, draw: Draw) -> list[str]:
        y, x = map(designs.quarterly, next(samples(draw, name, 300, 1)))
        works = (
            lambda: md.diagnose(y, x),
            lambda: md.diagnose(y, x).path,
            lambda: md.diagnose(y, x).summary(),
        )
        return [name, *(duration(timed(work)[0]) for work in works)]

    cases = {"Stable": stable("AR(1) .6"), "Shocks halve": stable("Shocks halve")}
    cases |= {name: designs.CHANGING[name][0] for name in ("Shift of 1", "Slope moves by 1")}
    rows = (row(*case) for case in cases.items())
    return (
        f"{table(['Truth', 'The call', 'With its path', 'With its summary'], rows)}\n\n{hardware()}"
    )


def main() -> None:
    parts = {part.__name__: part for part in (false_alarms, power, other_findings, peers, speed)}
    if unknown := set(sys.argv[1:]) - set(parts):
        sys.exit(f"There is no part {unknown.pop()!r}.\n{__doc__}")
    page = ROOT / "docs" / "diagnosis.md"
    for name in sys.argv[1:] or parts:
        block = parts[name]()
        page.write_text(with_blocks(page, {name: block}), encoding="utf-8")


if __name__ == "__main__":
    main()
