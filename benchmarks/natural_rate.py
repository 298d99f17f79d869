"""Measure the bands of `natural_rate` in samples from its fitted model, for docs/natural-rate.md."""

import numpy as np
import pandas as pd
from publish import publish

import macrodrift as md
from macrodrift.report.docs import markdown_table

DRAWS, LAGS = 150, 4


def sample(
    rng: np.random.Generator, data: pd.DataFrame, fit: md.NaturalRate
) -> tuple[dict, np.ndarray]:
    """The three inputs, and the true r*. The real rate and the first year are as in the data."""
    p, first, n = fit.params, fit.smoothed.iloc[0], len(data)
    shocks, rate = (
        rng.standard_normal((5, n)) * (np.arange(n) >= LAGS),
        data["real_rate"].to_numpy(),
    )
    growth = first["g"] / 4 + p["sigma_g"] * shocks[0].cumsum()
    rstar = 4 * growth + first["z"] + p["sigma_z"] * shocks[1].cumsum()
    steps = np.append(0, growth[:-1]) + p["sigma_potential"] * shocks[2]
    gap, inflation = np.full(n, first["gap"]), data["inflation"].to_numpy(copy=True)
    for t in range(LAGS, n):
        tightness = (rate - rstar)[t - 2 : t].mean()
        gap[t] = p["a1"] * gap[t - 1] + p["a2"] * gap[t - 2] + p["ar"] * tightness
        gap[t] += p["sigma_gap"] * shocks[3, t]
        expected = p["b_pi"] * inflation[t - 1] + (1 - p["b_pi"]) * inflation[t - 4 : t - 1].mean()
        inflation[t] = expected + p["by"] * gap[t - 1] + p["sigma_inflation"] * shocks[4, t]
    level = data["level"].iloc[0] + steps.cumsum() + gap
    return {"level": level, "inflation": inflation, "real_rate": rate}, rstar[LAGS:]


def main() -> None:
    data = md.datasets.load("us_natural_rate").loc[:"2019"].dropna()
    fit, rng = md.natural_rate(**data), np.random.default_rng(0)
    found: dict[str, list] = {"`bands()`": [], "`smoothed` ± 1.96 `smoothed_se`": []}
    refused = 0
    for _ in range(DRAWS):
        inputs, truth = sample(rng, data, fit)
        try:
            again = md.natural_rate(**inputs)
        except md.InputError:
            refused += 1
            continue
        centre, reach = again.smoothed["rstar"], 1.96 * again.smoothed_se["rstar"]
        ends = (
            again.bands()[["rstar low", "rstar high"]].to_numpy().T,
            (centre - reach, centre + reach),
        )
        for kept, (low, high) in zip(found.values(), map(np.array, ends), strict=True):
            inside = (low <= truth) & (truth <= high)
            kept.append([inside[-1], inside.mean(), high[-1] - low[-1]])
    rows = []
    for name, kept in found.items():
        last, every, _ = np.mean(kept, axis=0)
        rows.append([name, f"{last:.0%}", f"{every:.0%}", f"{np.median(kept, axis=0)[2]:.1f}"])
    table = markdown_table(
        ["Band", "Covers last date", "All dates", "Median width at the last date"], rows
    )
    publish(
        "natural-rate.md",
        "coverage",
        f"{table}\n\nOf {DRAWS} samples, {refused} were refused as implausible.",
    )


if __name__ == "__main__":
    main()
