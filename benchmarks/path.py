"""Measure the band of `diagnose().path` on simulated series, and rewrite its table in docs/diagnosis.md.

The same series go to a clone of release 0.2. With 1,000 draws this takes about half an hour.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from publish import publish
from release import RELEASE, clone, environment
from scipy.signal import lfilter

import macrodrift as md
from macrodrift.report.docs import markdown_table

HEADER = ["Truth", "n", "AR root", "Covers last date", "All dates", "Width", "Error", "In 0.2"]


class Design(NamedTuple):
    """A break's size is in standard deviations of the errors. With a `slope`, that is what drifts."""

    words: str
    n: int
    root: float = 0.35
    lam: float = 0.0
    shift: float = 0.0
    after: float = 0.5
    calming: bool = False
    crash: bool = False
    slope: bool = False

    def draw(self, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray | None, np.ndarray]:
        """y, X and the true path."""
        n, shocks = self.n, rng.standard_normal(100 + self.n)
        shocks[100 + n // 2 :] *= 0.5 if self.calming else 1.0
        errors = lfilter([1], [1, -self.root], shocks)[100:]
        errors[int(0.92 * n) :][:3] += np.array([-3, -13, 10]) * self.crash
        unit = 1.0 if self.slope else 1 / (1 - self.root)
        path = self.lam / n * unit * rng.standard_normal(n).cumsum()
        path += self.shift / np.sqrt(1 - self.root**2) * (np.arange(n) >= self.after * n)
        x = rng.standard_normal(n) if self.slope else None
        return errors + (path if x is None else path * x), x, path


def designs() -> Iterator[Design]:
    for n in (100, 240):
        for lam in (0, 5, 10, 20, 40):
            yield Design(f"Drift, λ = {lam}" if lam else "Stable", n, lam=lam)
        yield Design("Stable", n, 0.8)
        yield Design("Drift, λ = 40", n, 0.8, lam=40)
        for shift in (0.5, 1.0, 1.5):
            yield Design(f"Break of {shift:g} at half", n, shift=shift)
            yield Design(f"Break of {shift:g} at 85%", n, shift=shift, after=0.85)
        yield Design("Break of 1 at 85%", n, 0.8, shift=1.0, after=0.85)
        yield Design("λ = 10, and shocks halve", n, lam=10, calming=True)
        yield Design("λ = 10, and a 2020", n, lam=10, crash=True)
        yield Design("A slope with λ = 20", n, lam=20, slope=True)


def measured(design: Design, draws: int) -> list[float]:
    """The two coverages, the last band's width over a known constant's, and the last date's RMSE."""
    rng, found = np.random.default_rng(zlib.crc32(repr(design).encode())), []
    for _ in range(draws):
        y, x, truth = design.draw(rng)
        mean, low, high = md.diagnose(y, x).path.to_numpy()[:, -3:].T
        covered = (low <= truth) & (truth <= high)
        found.append([covered[-1], covered.mean(), high[-1] - low[-1], (mean[-1] - truth[-1]) ** 2])
    last, every, width, squares = np.mean(found, axis=0)
    return [last, every, width * (1 - design.root) * np.sqrt(design.n) / 3.92, np.sqrt(squares)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=1000)
    parser.add_argument("--raw", action="store_true", help="print the figures as JSON")
    options = parser.parse_args()
    now = [measured(design, options.draws) for design in designs()]
    if options.raw:
        return print(json.dumps(now))
    with tempfile.TemporaryDirectory() as scratch:
        settings = environment(clone(RELEASE, Path(scratch, "release")), "path")
        command = [sys.executable, __file__, "--raw", "--draws", str(options.draws)]
        then = json.loads(subprocess.check_output(command, env=settings))
    rows = [
        [
            design.words,
            str(design.n),
            f"{design.root:g}",
            f"{last:.1%}",
            f"{every:.1%}",
            f"{width:.2f}" if design.words == "Stable" else "",
            f"{error:.2f}",
            f"{old[3]:.2f}",
        ]
        for design, (last, every, width, error), old in zip(designs(), now, then, strict=True)
    ]
    ours, theirs = np.mean(now, axis=0), np.mean(then, axis=0)
    block = (
        f"{markdown_table(HEADER, rows)}\n\nEach row has {options.draws:,} draws. Averaged over the "
        f"rows, the error is {ours[3]:.3f} against the release's {theirs[3]:.3f}, and the last date "
        f"is covered {ours[0]:.0%} of the time against {theirs[0]:.0%}."
    )
    return publish("diagnosis.md", "path", block)


if __name__ == "__main__":
    main()
