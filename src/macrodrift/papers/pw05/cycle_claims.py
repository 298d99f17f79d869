"""What Perron and Wada say about the look of the cycles."""

import numpy as np
import pandas as pd

from macrodrift.replication.findings import Findings


def _in_recession(index: pd.PeriodIndex, recessions: pd.DataFrame) -> np.ndarray:
    """Quarters from the one that holds a peak to the one that holds its trough."""
    years = (index.year + (index.quarter - 1) / 4).to_numpy()[:, None]
    return (
        (years + 0.25 > recessions["peak"].to_numpy()) & (years <= recessions["trough"].to_numpy())
    ).any(axis=1)


def gaussian(found: Findings, components: pd.DataFrame, recessions: pd.DataFrame) -> None:
    cycle = components.filter(regex=r"(?<!smoothed) cycle$").rename(columns=lambda name: name[:-6])
    apart = (cycle["UCUR"] - cycle["ARIMA"]).abs().max()
    found.claim(
        "ucur_is_bn",
        "UCUR and Beveridge–Nelson give the same decomposition.",
        f"Their cycles are at most {apart:.4f} apart (rule: .01).",
        apart < 0.01,
    )
    sizes = cycle.std()
    found.claim(
        "cycle_sizes",
        "The Beveridge–Nelson cycle is small, UC0's is larger, and with the break it is larger still.",
        f"Their standard deviations are {sizes['ARIMA']:.2f}, {sizes['UC0']:.2f} and {sizes['UC073']:.2f}.",
        sizes["ARIMA"] < sizes["UC0"] < sizes["UC073"],
    )
    alike = cycle["UC0"].corr(cycle["Random slope"])
    smoothed = components["UC0 smoothed cycle"].corr(components["Random slope smoothed cycle"])
    found.claim(
        "random_slope",
        "A random-walk slope leaves the decomposition virtually unchanged (Remark 1).",
        f"The filtered cycle's correlation with UC0's is {alike:.2f} (rule: .90), and the smoothed "
        f"one's {smoothed:.2f}.",
        alike > 0.9,
    )
    alike = cycle[["UC073", "UCUR73", "ARIMA73"]].corr().min().min()
    found.claim(
        "one_cycle",
        "With the break, the three cycles are virtually identical.",
        f"Their lowest correlation is {alike:.3f} (rule: .95).",
        alike > 0.95,
    )
    broken = cycle["UC073"].iloc[1:]
    down = ((broken < 0) & (broken.shift() > 0)).to_numpy()
    outside = broken.index[down & ~_in_recession(broken.index, recessions)]
    crossings = ", ".join(f"{date} from {broken[date - 1]:.2f}" for date in outside)
    found.claim(
        "nber",
        "With two exceptions, the cycle crosses zero from above only in NBER recessions.",
        f"UC073's does so {down.sum()} times, {len(outside)} of them outside one: "
        f"{crossings or 'none'}.",
        len(outside) <= 2,
    )
    late = cycle.loc["1997Q1":"1999Q4"]
    found.claim(
        "late_nineties",
        "The late 1990s are above trend with the break, and below it by UC0.",
        f"From 1997Q1 to {late.index.max()} the cycles average {late['UC073'].mean():.2f} and "
        f"{late['UC0'].mean():.2f}.",
        late["UC073"].mean() > 0 > late["UC0"].mean(),
    )


def mixture(
    found: Findings, mixed: pd.DataFrame, components: pd.DataFrame, slopes: pd.DataFrame
) -> None:
    cycle, broken = mixed["Mixture smoothed cycle"], components["UC073 cycle"]
    found.claim(
        "mixture_like_break",
        "The mixture model's smoothed cycle resembles the one with a fixed break.",
        f"Their correlation is {cycle.corr(broken):.2f} (rule: .80).",
        cycle.corr(broken) > 0.8,
    )
    found.claim(
        "sharpest_recession",
        "The deepest recession is 1982's in the mixture model, and 1958's with a fixed break.",
        f"The lowest points are {cycle.idxmin()} and {broken.idxmin()}.",
        cycle.idxmin().year in (1982, 1983) and broken.idxmin().year == 1958,
    )
    found.claim(
        "asymmetry",
        "Recessions go further below trend than expansions rise above it.",
        f"The smoothed cycle runs from {cycle.min():.1f} to {cycle.max():.1f}.",
        -cycle.min() > cycle.max(),
    )
    medians = slopes[["As in Section 5", "Rare jumps"]]
    falls = medians.iloc[0] - medians.loc[:"1998Q2"].iloc[-1]
    steps = -medians.diff().loc["1973Q1":"1974Q4"].sum()
    found.claim(
        "step_in_slope",
        "Most of the fall in the slope comes in 1973–74 (Figure 4).",
        f"If Section 5's restrictions carry over, {steps.iloc[0]:.2f} of a fall of "
        f"{falls.iloc[0]:.2f} comes in those two years; with rare jumps only, "
        f"{steps.iloc[1]:.2f} of {falls.iloc[1]:.2f}.",
        steps.iloc[0] > falls.iloc[0] / 2,
    )


def filters(found: Findings, cycles: pd.DataFrame, components: pd.DataFrame) -> None:
    low = components["ARIMA cycle"].std()
    high = components["UC073 cycle"].std()
    sizes = cycles[["HP 1,600", "Baxter–King"]].std()
    found.claim(
        "filters_in_between",
        "The HP and band-pass cycles lie between Beveridge–Nelson's and the paper's in size.",
        f"Their standard deviations are {sizes.iloc[0]:.2f} and {sizes.iloc[1]:.2f}, against "
        f"{low:.2f} and {high:.2f}.",
        sizes.between(low, high).all(),
    )
    alike = cycles["HP 800,000"].corr(components["UC073 smoothed cycle"])
    found.claim(
        "stiff_hp",
        "With a smoothing parameter of 800,000 the HP filter is basically equivalent to the "
        "paper's decomposition.",
        f"The cycles' correlation is {alike:.3f} (rule: .95).",
        alike > 0.95,
    )
