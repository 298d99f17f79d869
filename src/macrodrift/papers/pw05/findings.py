"""The step that hands each claim of Perron and Wada its data, and remarks on the numbers."""

from contextlib import suppress

import numpy as np
import pandas as pd

from macrodrift.methods.trend_cycle.mixture_components import MixtureDecomposition
from macrodrift.methods.trend_cycle.mixture_filter import NAMES
from macrodrift.papers.pw05 import claims, cycle_claims, mixture_claims, simulation_claims
from macrodrift.papers.pw05.chronology import (
    Recessions,
    crossings,
    episodes,
    in_recession,
    quarters,
)
from macrodrift.papers.pw05.designs import BASE_CHANGE, HELD_SHARE, UNIT_ROOT
from macrodrift.papers.pw05.results import estimates_of
from macrodrift.replication.cells import Cells
from macrodrift.replication.findings import Findings, Frames, printed_values
from macrodrift.replication.needs import CannotJudge
from macrodrift.replication.wording import decimals, joined, listed, percent

_WITH_BREAK = ["UC073", "UCUR73", "ARIMA73"]
_RIDGE = {"sigma_slope1": "sigma_gamma1", "sigma_slope2": "sigma_gamma2", "share_slope": "alpha1"}


def findings(
    printed: pd.DataFrame,
    recessions: pd.DataFrame,
    fits: pd.DataFrame,
    components: pd.DataFrame,
    peaks: pd.DataFrame,
    mixture_fits: pd.DataFrame,
    mixture_components: pd.DataFrame,
    other_fits: pd.DataFrame,
    cycles: pd.DataFrame,
    slopes: pd.DataFrame,
    slopes_2004: pd.DataFrame,
    profile: pd.DataFrame,
    text: pd.DataFrame,
    table3: pd.DataFrame,
    table4: pd.DataFrame,
    table5: pd.DataFrame,
    table7: pd.DataFrame,
    tableA1: pd.DataFrame,
    ar_orders: pd.DataFrame,
    pile_up: pd.DataFrame,
    footnote1: pd.DataFrame,
    footnote4: pd.DataFrame,
) -> Frames:
    found, paper, dates = Findings("pw05"), printed_values(printed), quarters(recessions)
    values = estimates_of(pd.concat([fits, mixture_fits]))
    _estimates(found, values, Cells(text), profile["UC0"])
    _gaussian_cycles(found, components, dates)
    _robustness(found, Cells(tableA1), Cells(ar_orders), other_fits)
    _footnotes(found, Cells(pile_up), Cells(footnote1), Cells(footnote4), values)
    _neglected_break(found, Cells(table3), Cells(table4), Cells(table5))
    _mixture(found, values, mixture_components, components["UC073 cycle"], dates)
    found.add(
        mixture_claims.step_in_slope(slopes["collapsed"], slopes["exact"]),
        mixture_claims.mixture_to_2004(slopes_2004["collapsed"]),
        on="us_gdp",
    )
    _filters(found, cycles, components, mixture_components["Mixture smoothed cycle"])
    _starts(found, values.loc["starts"], peaks)
    _against_print(found, paper, values, mixture_components["y"])
    _slope_remark(found, Cells(table7))
    return found.frames()


def _estimates(found: Findings, values: pd.DataFrame, text: Cells, profile: pd.Series) -> None:
    growth = 4 * values.loc[["drift", "drift_change"], _WITH_BREAK].cumsum().T
    found.add(
        claims.forty_percent(text.value("fall_UCUR") / text.value("growth")),
        claims.models_agree(growth),
        claims.deterministic_trend(
            values.loc["sigma_trend", "UC073"], values.loc["ma_sum", "ARIMA73"]
        ),
        claims.break_date(profile),
        on="us_gdp",
    )


def _gaussian_cycles(found: Findings, components: pd.DataFrame, dates: Recessions) -> None:
    def correlation(first: str, second: str) -> float:
        return float(components[f"{first} cycle"].corr(components[f"{second} cycle"]))

    uc0, ucur, arima, broken, smoothed = (
        components[f"{name} cycle"] for name in ("UC0", "UCUR", "ARIMA", "UC073", "UC073 smoothed")
    )
    found.add(
        cycle_claims.ucur_is_bn((ucur - arima).abs().max()),
        cycle_claims.cycle_sizes(arima.std(), uc0.std(), broken.std()),
        cycle_claims.random_slope(
            correlation("Random slope", "UC0 real-time"),
            correlation("Random slope smoothed", "UC0 smoothed"),
            correlation("Random slope", "UC0"),
        ),
        cycle_claims.one_cycle(min(correlation(a, b) for a in _WITH_BREAK for b in _WITH_BREAK)),
        cycle_claims.nber(crossings(broken, dates), crossings(smoothed, dates)),
        cycle_claims.late_nineties(broken, uc0),
        on="us_gdp",
    )


def _robustness(found: Findings, tests: Cells, orders: Cells, other_fits: pd.DataFrame) -> None:
    samples = {id: estimates_of(own) for id, own in other_fits.groupby("sample")}

    def of(parameter: str, model: str, *ids: str) -> pd.Series:
        """By the span of each sample."""
        spans = pd.concat(samples[id].loc[parameter].filter(regex=rf"\|{model}$") for id in ids)
        return spans.rename(lambda name: name.partition("|")[0])

    sides = ("after_korea", "after")
    found.add(
        claims.median_unbiased_zero(tests.column("pvalue"), tests.column("pvalue", "error")),
        claims.ar_order(
            orders.column("pvalue").drop("1"),
            orders.column("pvalue", "error").drop("1"),
            orders.row(1).drop("pvalue").max(),
        ),
        claims.to_2004(
            of("sigma_trend", "UC0", "to_2004").item(), of("ma_sum", "ARIMA", "to_2004").item()
        ),
        claims.split_samples(
            of("sigma_trend", "UC0", *sides),
            of("ma_sum", "ARIMA", *sides),
            of("loglike", "UC0", *sides) - of("loglike_line", "UC0", *sides).fillna(-np.inf),
        ),
        on="us_gdp",
    )


def _footnotes(
    found: Findings, pile_up: Cells, correlations: Cells, sums: Cells, values: pd.DataFrame
) -> None:
    best = pile_up.row("best")
    found.add(
        simulation_claims.pile_up_is_rare(
            pile_up.row("truth"), best, pile_up.row("best", "error"), pile_up.row("low_sum")
        ),
        simulation_claims.perfect_correlation(
            correlations.column("between").max(),
            correlations.column("between", "replications").min(),
        ),
        simulation_claims.ar_sum_near_one(
            sums.value("median"),
            sums.value("low"),
            sums.value("low", of="error"),
            values.loc["ar_sum", "ARIMA211"],
        ),
    )
    found.remark(
        "The rate depends on where the search starts, which the paper does not say. Ours starts at "
        f"the true parameters; the best of four starts gives {listed(best, percent)}.",
        "pileup.*",
    )


def _neglected_break(found: Findings, table3: Cells, table4: Cells, table5: Cells) -> None:
    models = ("UC0", "UCUR")
    cells, errors = (
        pd.concat({model: table3.panel(model).grid(of) for model in (*models, "ARIMA")})
        for of in ("value", "error")
    )
    distances = (cells["data"] - cells["median"]).abs() / cells["std"]
    distance_errors = np.hypot(errors["median"], distances * errors["std"]) / cells["std"]

    def medians(of: str) -> pd.DataFrame:
        sigmas = {model: table4.panel(model).row("sigma_trend", of) for model in models}
        return pd.DataFrame(sigmas | {"correlation": table4.panel("UCUR").row("correlation", of)})

    def shocks(side: str, of: str = "value") -> pd.DataFrame:
        return pd.DataFrame({model: table5.column(f"{model}.{side}", of) for model in models})

    parts = [shocks(side, of) for of in ("value", "error") for side in ("pre", "post")]
    spreads, spread_errors, base = parts[0] - parts[1], parts[2] + parts[3], str(BASE_CHANGE)
    found.add(
        simulation_claims.encompassing(distances, distance_errors),
        simulation_claims.spurious_trend(medians("value"), medians("error")),
        simulation_claims.trend_shock_signs(*(part.drop("data") for part in parts)),
        simulation_claims.trend_shock_sizes(
            spreads.loc[base], spread_errors.loc[base], spreads.loc["data"]
        ),
    )


def _mixture(
    found: Findings, values: pd.DataFrame, parts: pd.DataFrame, broken: pd.Series, dates: Recessions
) -> None:
    fit, cycle = values["Mixture"], parts["Mixture smoothed cycle"]
    shocks = cycle - fit["ar1"] * cycle.shift() - fit["ar2"] * cycle.shift(2)
    falling, swings = (
        in_recession(cycle.index, dates),
        episodes(cycle.where(parts["y"].notna()), dates),
    )

    def by_phase(series: pd.Series) -> tuple[pd.Series, pd.Series]:
        seen = series.where(parts["y"].notna())
        return seen[falling].dropna(), seen[~falling].dropna()

    # The random slope's likelihood has one term fewer than these, and the model in levels one more.
    rivals = values.loc["loglike"].drop(["Mixture", "Random slope", "Level"])
    found.add(
        mixture_claims.mixture_fits_best(fit["loglike"] - rivals.max()),
        mixture_claims.mixture_like_break(cycle.corr(broken)),
        mixture_claims.volatile_recessions(*by_phase(shocks)),
        mixture_claims.small_noise(fit["sigma_noise"], parts["y"].diff().var()),
        mixture_claims.mixture_nber(swings["fall"]),
        mixture_claims.mixture_late_nineties(cycle),
        mixture_claims.sharp_drops(*by_phase(cycle.diff())),
        mixture_claims.sharpest_recession(cycle.dropna(), broken.dropna()),
        mixture_claims.asymmetry(-swings["low"], swings["high"].dropna()),
        mixture_claims.new_economy(parts["Mixture slope"], parts["Mixture smoothed slope"]),
        mixture_claims.recession_of_1991(parts["Mixture cycle"], cycle),
        on="us_gdp",
    )


def _filters(
    found: Findings, cycles: pd.DataFrame, components: pd.DataFrame, mixture: pd.Series
) -> None:
    sizes = cycles[["HP 1,600", "Baxter–King"]].std()
    others = components["ARIMA cycle"].std(), components["UC073 cycle"].std()
    stiff = cycles["HP 800,000"]
    found.add(
        cycle_claims.filters_in_between(sizes, *others),
        cycle_claims.filters_near_bn(sizes, *others),
        cycle_claims.stiff_hp(stiff.corr(components["UC073 smoothed cycle"]), stiff.corr(mixture)),
        cycle_claims.sixties(mixture, cycles[sizes.index]),
        on="us_gdp",
    )


def _starts(found: Findings, starts: pd.Series, peaks: pd.DataFrame) -> None:
    shares = peaks["starts"] / peaks["model"].map(starts)
    best = shares.groupby(peaks["model"]).first()
    unit = ((peaks["ma1"] + peaks["ma2"] + 1).abs() < UNIT_ROOT) & (peaks["model"] == "ARIMA73")
    found.add(
        claims.starts_UC073(best.get("UC073")),
        claims.starts_UCUR73(best.get("UCUR73")),
        claims.starts_ARIMA73(shares[unit].sum()),
        on="us_gdp",
    )


def _against_print(found: Findings, paper: pd.Series, values: pd.DataFrame, y: pd.Series) -> None:
    ours = values["Mixture"]

    def loglike(**changes: float) -> float:
        return MixtureDecomposition(ours[list(NAMES)].to_dict() | changes, y.to_numpy()).loglike()

    swapped = {
        f"sigma_{a}{j}": ours[f"sigma_{b}{j}"]
        for a, b in (("slope", "cycle"), ("cycle", "slope"))
        for j in (1, 2)
    }
    found.add(
        claims.variance(values.loc["sigma", "Level"], paper["pw05.level.sigma"]),
        claims.mixture_order(loglike(), loglike(**swapped), paper["pw05.mixture.loglike"]),
    )
    gap = loglike() - loglike(**{key: paper[f"pw05.mixture.{id}"] for key, id in _RIDGE.items()})
    found.remark(
        f"With the three printed parameters of the slope the log-likelihood is {decimals(gap, 4)} "
        "below ours.",
        *(f"mixture.{id}" for id in _RIDGE.values()),
        loglike_gap=gap,
    )


def _slope_remark(found: Findings, table7: Cells) -> None:
    def three(route: str) -> str:
        return joined(decimals(table7.value(id, route), 3) for id in ("start", "after_1974", "end"))

    with suppress(CannotJudge):
        found.remark(
            "The paper does not say how it estimates this step. We take Appendix C's filter, the "
            f"reading that fits: its slopes at the start, in 1974Q4 and at the end are "
            f"{three('collapsed')}. With α_1 held at {HELD_SHARE} they are {three('held')}, and by "
            f"the exact likelihood {three('exact')}.",
            "slope.*",
        )
