"""What Perron and Wada say about the mixture model and its slope, in Sections 5.1 and 5.2."""

import pandas as pd

from macrodrift.papers.pw05.chronology import share_of_fall, whole_fall
from macrodrift.papers.pw05.cycle_claims import late_nineties_mean
from macrodrift.papers.pw05.designs import PAPER_END
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.needs import window
from macrodrift.replication.rules import Check, Measured, beside
from macrodrift.replication.wording import count_of, decimals, percent, rounded

_DEPTHS, _HEIGHTS = (6, 8), (2, 4)
_MOST = (0.5, "our reading of “the main change”")
_A_REAL_FALL = (0.1, "our reading of “an important change”")


@claim("The mixture model's likelihood is well above the others'.", place="Section 5.1")
def mixture_fits_best(lead: float) -> Evidence:
    yield Measured("Its log is {} above the best of them", lead).above(
        3, "Akaike's price for the parameters that it adds to ARIMA73"
    )


@claim(
    "The mixture model's smoothed cycle resembles the one with a fixed break.",
    place="Section 5.1, Figure 3",
)
def mixture_like_break(correlation: float) -> Evidence:
    yield Measured("Their correlation is {}", correlation).above(
        0.8, "our reading of “qualitatively similar”", also=(0.9, "a stricter reading")
    )


@claim("The cycle's shocks vary much more in recessions than in expansions.", place="Section 5.1")
def volatile_recessions(in_recessions: pd.Series, in_expansions: pd.Series) -> Evidence:
    """The shocks of the smoothed cycle. Their mean in the model is zero."""
    yield Measured(
        "In NBER recessions their mean square is {} times that in expansions",
        (in_recessions**2).mean() / (in_expansions**2).mean(),
    ).above(2, "our reading of “much larger”", also=(1.5, "a looser reading"))


@claim("Measurement error accounts for little of GDP's movement.", place="Section 5.1")
def small_noise(sigma_noise: float, growth_variance: float) -> Evidence:
    yield Measured(
        "It makes up {} of the variance of quarterly growth",
        2 * sigma_noise**2 / growth_variance,
        percent,
    ).below(0.2, "our reading of “not much”", also=(1 / 3, "a looser reading"))


@claim("The smoothed cycle agrees well with the NBER's dates.", place="Section 5.1, Figure 3")
def mixture_nber(falls: pd.Series) -> Evidence:
    yield f"From peak to trough it falls in {count_of(falls > 0, 'recessions')}."
    yield Measured("The smallest fall is {} points", falls.min()).above(0, "as any fall is")


@claim("The mixture model puts the late 1990s above trend.", place="Section 5.1, Figure 3")
def mixture_late_nineties(cycle: pd.Series) -> Evidence:
    yield Measured("From 1997 its smoothed cycle averages {}", late_nineties_mean(cycle)).above(
        0, "the trend"
    )


@claim("Recessions are sharp drops, and expansions gradual rises.", place="Section 5.1, Figure 3")
def sharp_drops(in_recessions: pd.Series, in_expansions: pd.Series) -> Evidence:
    """The smoothed cycle's changes."""
    rise = in_expansions.mean()
    yield Measured(
        "In NBER recessions the smoothed cycle falls by {} points a quarter",
        -in_recessions.mean(),
    ).above(2 * abs(rise), "twice its pace in expansions, our reading of “sharp”")


@claim(
    "The deepest recession is 1982's in the mixture model, and 1958's with a fixed break.",
    place="Section 5.1",
)
def sharpest_recession(mixture: pd.Series, with_break: pd.Series) -> Evidence:
    window(mixture, "1957Q3", "1983Q4")
    first, second = mixture.idxmin(), with_break.idxmin()
    yield Check(f"The mixture's smoothed cycle is lowest in {first}.", first.year in (1982, 1983))
    yield Check(f"UC073's is lowest in {second}.", second.year == 1958)


@claim(
    "Recessions go further below trend than expansions rise above it: often "
    f"{_DEPTHS[0]} to {_DEPTHS[1]} points, against {_HEIGHTS[0]} to {_HEIGHTS[1]}.",
    place="Section 5.1, Figure 3",
)
def asymmetry(depths: pd.Series, heights: pd.Series) -> Evidence:
    """The smoothed cycle's furthest point from trend in each recession and each expansion."""
    yield Measured("The average recession reaches {} points below trend", depths.mean()).above(
        heights.mean(), "the average expansion's height"
    )
    deep = depths.round().between(*_DEPTHS)
    yield Measured(
        f"The stated depth is reached in {count_of(deep, 'recessions')}, or {{}}",
        deep.mean(),
        percent,
    ).at_least(0.3, "our reading of “often”")
    yield Measured("The median expansion reaches {} points above trend", heights.median()).between(
        _HEIGHTS, "as the paper states"
    )


@claim(
    "In the late 1990s the slope seemed at the time to be rising, but hindsight does not confirm it.",
    place="Section 5.1",
)
def new_economy(filtered: pd.Series, smoothed: pd.Series) -> Evidence:
    seen, later = (window(slope, "1995Q4", PAPER_END) for slope in (filtered, smoothed))
    rise = seen.iloc[-1] - seen.iloc[0]
    yield Measured(f"From 1995Q4 to {PAPER_END} the filtered slope rises by {{}}", rise).above(
        0, "as any rise is"
    )
    yield Measured("The smoothed slope rises by {}", later.iloc[-1] - later.iloc[0]).below(
        rise / 2, "half as much, our reading of “not to have materialized”"
    )


@claim("The 1991 recession was sharper in hindsight than it seemed then.", place="Section 5.1")
def recession_of_1991(filtered: pd.Series, smoothed: pd.Series) -> Evidence:
    def low(cycle: pd.Series) -> float:
        return float(window(cycle, "1990Q3", "1992Q1").min())

    def fall(cycle: pd.Series) -> float:
        return float(window(cycle, "1989Q1", "1990Q3").max()) - low(cycle)

    check = Measured("From its high the smoothed cycle falls by {} points", fall(smoothed)).above(
        fall(filtered), "the filtered cycle's fall"
    )
    yield beside(
        check,
        f"If sharper means deeper, its low of {rounded(low(smoothed))} stands against the filtered "
        f"cycle's {rounded(low(filtered))}.",
        low(smoothed) < low(filtered),
    )


def _falls(slope: pd.Series, fall: float) -> Check:
    window(slope, "1966Q4", "1977Q4")
    start = decimals(slope.iloc[0], 2)
    return Measured(f"From {start}% a quarter the smoothed slope falls by {{}}", fall).above(
        *_A_REAL_FALL
    )


@claim(
    "The slope is steady until the late 1960s and after 1977, and most of its fall comes in 1973–74.",
    place="Section 5.2, Figure 4",
)
def step_in_slope(slope: pd.Series, exact: pd.Series) -> Evidence:
    """Smoothed at the estimates of the collapsing filter, and at those of the exact likelihood."""
    yield (falls := _falls(slope, whole_fall(slope)))
    if falls.passes:
        most = Measured("Of that, {} comes in 1973–74", share_of_fall(slope), percent).above(*_MOST)
        if 0 <= (other := share_of_fall(exact)) <= 1:
            by_exact = f"By the exact likelihood of the same model it is {percent(other)}."
            most = beside(most, by_exact, other > _MOST[0])
        yield most
        yield Measured(
            "The years 1967–77 hold {}", share_of_fall(slope, "1966Q4", "1977Q4"), percent
        ).above(0.8, "our reading of “remains” before and after", also=(0.9, "a stricter reading"))


@claim("Data to 2004Q2 show the same fall in the slope around 1973.", place="Section 5.2")
def mixture_to_2004(slope: pd.Series) -> Evidence:
    fall = slope.iloc[0] - slope.iloc[-1]
    yield (falls := _falls(slope, fall))
    if falls.passes:
        half = (slope < slope.iloc[0] - fall / 2).idxmax()
        share = share_of_fall(slope)
        yield beside(
            Check(
                f"Half of the fall is over in {half}.",
                abs(half.year - 1973) <= 2,
                rule="Within two years of 1973, our reading of “around”.",
            ),
            f"The years 1973–74 hold {percent(share)} of the fall to {PAPER_END}; a stricter reading "
            "asks for more than half.",
            share > _MOST[0],
        )
