"""What Perron and Wada say about the look of the Gaussian models' cycles, and of the filters'."""

import pandas as pd

from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.needs import window
from macrodrift.replication.rules import Check, Measured
from macrodrift.replication.wording import fixed, joined, listed, rounded

_EXCEPTIONS = 2
# The paper's sample has only these quarters and two more of the decade's boom.
LATE_NINETIES = ("1997Q1", "1997Q4")


def alike(sentence: str, correlation: float, words: str) -> Check:
    return Measured(sentence, correlation).above(
        0.95, f"our reading of “{words}”", also=(0.90, "a looser reading")
    )


def late_nineties_mean(cycle: pd.Series) -> float:
    window(cycle, *LATE_NINETIES)
    return float(cycle.loc[LATE_NINETIES[0] : "1999Q4"].mean())


@claim("UCUR and Beveridge–Nelson give the same decomposition.", place="Section 2")
def ucur_is_bn(largest_gap: float) -> Evidence:
    yield Measured("Their cycles are at most {} points apart", largest_gap, fixed(3)).below(
        0.01, "our reading of “indistinguishable”"
    )


@claim(
    "The Beveridge–Nelson cycle is small, UC0's is larger, and with the break it is larger still.",
    place="Figures 1 and 2",
)
def cycle_sizes(beveridge_nelson: float, uc0: float, with_break: float) -> Evidence:
    yield Measured("UC0's cycle has a standard deviation of {}", uc0).between(
        (beveridge_nelson, with_break), "those of the other two"
    )


@claim("A random-walk slope leaves the decomposition virtually unchanged.", place="Remark 1")
def random_slope(filtered: float, smoothed: float, with_hindsight: float) -> Evidence:
    """Correlations of its cycle with UC0's, of which the last has its drift from the whole sample."""
    yield alike(
        "When both models learn the growth rate as the data arrive, their filtered cycles have a "
        "correlation of {}",
        filtered,
        "virtually unchanged",
    )
    yield alike("For the smoothed cycles it is {}", smoothed, "virtually unchanged")
    yield f"If UC0 alone knows the whole sample's growth, the first is {rounded(with_hindsight)}."


@claim("With the break, the three cycles are virtually identical.", place="Section 3, Figure 2")
def one_cycle(lowest_correlation: float) -> Evidence:
    yield alike("Their lowest correlation is {}", lowest_correlation, "virtually identical")


@claim(
    "With two exceptions, the cycle crosses zero from above only in NBER recessions.",
    place="Section 3, Figure 2",
)
def nber(filtered: pd.DataFrame, smoothed: pd.DataFrame) -> Evidence:
    """Each has a row for each crossing, with its `height` before and whether it is `in_recession`."""
    outside = filtered.loc[~filtered["in_recession"], "height"]
    dates = f" ({joined(outside.index)})" if len(outside) else ""
    yield (
        f"UC073's filtered cycle does so {len(filtered)} times, {len(outside)} of them outside "
        f"one{dates}; the smoothed cycle has {(~smoothed['in_recession']).sum()} exceptions."
    )
    further = outside.sort_values(ascending=False).iloc[_EXCEPTIONS:]
    yield Measured(
        "Beyond the two clearest, no exception starts more than {} points above trend",
        max(further, default=0.0),
    ).at_most(0.1, "which is too little to see in the figure", also=(0, "if every crossing counts"))


@claim(
    "The late 1990s are above trend with the break, and below it by UC0.",
    place="Sections 2 and 3",
    gaps_in=["with_break", "uc0"],
)
def late_nineties(with_break: pd.Series, uc0: pd.Series) -> Evidence:
    yield Measured(
        "From 1997 the cycle with the break averages {}", late_nineties_mean(with_break)
    ).above(0, "the trend")
    yield Measured("UC0's averages {}", late_nineties_mean(uc0)).below(0, "the trend")


@claim(
    "The HP and band-pass cycles lie between Beveridge–Nelson's and the paper's in size.",
    place="Section 6, Figures 5 and 6",
)
def filters_in_between(sizes: pd.Series, beveridge_nelson: float, with_break: float) -> Evidence:
    yield Measured("Their standard deviations are {}", sizes).between(
        (beveridge_nelson, with_break), "those of the other two"
    )


@claim(
    "The HP and band-pass cycles vary only slightly more than Beveridge–Nelson's.",
    place="Section 6, Figures 5 and 6",
)
def filters_near_bn(sizes: pd.Series, beveridge_nelson: float, with_break: float) -> Evidence:
    yield Measured(
        "Their standard deviations are {} times as large", sizes / beveridge_nelson
    ).below(1.5, "our reading of “slightly more”", also=(2, "a looser reading"))
    yield f"They are {listed(sizes / with_break)} times that of the paper's cycle."


@claim(
    "With a smoothing parameter of 800,000 the HP filter is basically equivalent to the paper's "
    "decomposition with a single shift in slope.",
    place="Section 6, Figure 7",
)
def stiff_hp(with_break: float, with_mixture: float) -> Evidence:
    """Correlations with smoothed cycles, since the HP filter also looks both ways."""
    yield alike(
        "Its cycle's correlation with UC073's smoothed cycle is {}",
        with_break,
        "basically equivalent",
    )
    yield f"With the mixture model's smoothed cycle it is {rounded(with_mixture)}."


@claim(
    "The paper's cycle shows a sustained expansion in the 1960s, where the HP and band-pass cycles "
    "show average activity.",
    place="Section 6",
    gaps_in=["ours", "filters"],
)
def sixties(ours: pd.Series, filters: pd.DataFrame) -> Evidence:
    own, others = (window(each, "1964Q1", "1969Q4").mean() for each in (ours, filters))
    yield Measured("In 1964–69 the paper's cycle averages {} points", own).above(
        2,
        "the height that the paper gives for an expansion",
        also=(1, "anything beyond “very mild”"),
    )
    yield Measured("The other two average {}", others).near(0, 1, "our reading of “very mild”")
