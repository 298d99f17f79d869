"""Measure the false alarms and the power of `monitor`, for docs/monitoring.md."""

import runpy

import numpy as np
from publish import publish
from release import ROOT

import macrodrift as md
from macrodrift.report.docs import markdown_table

DRAWS, HISTORIES, SHIFT, WITHIN = 600, (120,), 1.5, 60
DESIGNS = runpy.run_path(str(ROOT / "tests" / "designs.py"))
ERRORS = {
    "White noise": DESIGNS["STABLE"]["White noise"],
    "AR(1) .4": DESIGNS["arma"],
    "AR(1) .8": lambda rng, n: DESIGNS["arma"](rng, n, [0.8]),
    **{
        name: DESIGNS["STABLE"][name]
        for name in ("GARCH .15, .8", "Crash and rebound", "Shocks double")
    },
}


def alarms(errors: str, history: int, method: str, shift: float, draws: int) -> np.ndarray:
    """Each sample's alarm, counted from the shift, which comes 20 observations into the monitoring."""
    rng, time = np.random.default_rng([history, list(ERRORS).index(errors)]), np.arange(3 * history)
    found = []
    for _ in range(draws):
        y = ERRORS[errors](rng, 3 * history)
        y += shift * y[:history].std() * (time >= history + 20)
        found.append(md.monitor(y, since=history, method=method).alarm or np.inf)
    return np.array(found) - history - 20


def main() -> None:
    rows = []
    for errors in ERRORS:
        for history in (*HISTORIES, 240) if errors == "AR(1) .8" else HISTORIES:
            false = (
                np.isfinite(alarms(errors, history, way, 0, DRAWS))
                for way in ("robust", "ols-cusum")
            )
            delays = alarms(errors, history, "robust", SHIFT, DRAWS // 2)
            delays = delays[delays > 0]
            shares = [*map(np.mean, false), np.mean(delays <= WITHIN)]
            rows.append(
                [errors, history, *(f"{share:.1%}" for share in shares), f"{np.median(delays):.0f}"]
            )
            print(*rows[-1], flush=True)
    header = [
        "Errors",
        "History",
        "False alarms",
        "The same, `ols-cusum`",
        "Shift found",
        "Median delay",
    ]
    publish("monitoring.md", "monitoring", markdown_table(header, rows))


if __name__ == "__main__":
    main()
