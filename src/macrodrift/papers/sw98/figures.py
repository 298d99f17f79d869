"""The figures of Stock and Watson (1998), and ours beside them."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from macrodrift.data.population import without_steps
from macrodrift.data.series import annualized_growth, five_year_average
from macrodrift.methods.drawing.style import ENVELOPE, canvas, data_line, line, zero_line
from macrodrift.papers.sw98.design import FIGURE2_LAMBDA, MLE_GRID, MLE_LAMBDAS, MLES, model_label
from macrodrift.papers.sw98.estimators import Estimators
from macrodrift.papers.sw98.power import envelope, power
from macrodrift.replication.lookups import TESTS
from macrodrift.replication.to_date_figures import vintage_panels


def figure1(distributions: pd.DataFrame) -> Figure:
    curves = power(distributions).value.loc[:30]
    with canvas() as (figure, [panel]):
        panel.plot(envelope(distributions).value.loc[:30], label="Envelope", **ENVELOPE)
        for name, curve in curves.items():
            panel.plot(curve, label=name)
        panel.set(xlabel="λ", ylabel="Rejection probability at the 5% level", ylim=(0, 1))
    return figure


def figure2(distributions: pd.DataFrame) -> Figure:
    estimators = Estimators.of(distributions)
    row = MLE_LAMBDAS.index(FIGURE2_LAMBDA)
    estimates = MLE_GRID[MLE_GRID <= 20]
    with canvas() as (figure, [panel]):
        for name in (*TESTS, *MLES):
            shares = [estimators.cdf(name, estimate)[row] for estimate in estimates]
            dashes = {"MPLE": "-", "MMLE": "--"}.get(name)
            style: dict[str, Any] = (
                {"color": "black", "linestyle": dashes, "linewidth": 1.8} if dashes else {}
            )
            panel.plot(estimates, shares, label=name, **style)
        zero_line(panel, 0.5)
        panel.axvline(FIGURE2_LAMBDA, color="black", linewidth=0.5, linestyle="-")
        panel.set(xlabel="Estimate of λ", ylabel="Cumulative probability", ylim=(0, 1))
    return figure


def _trends(trends: pd.DataFrame, with_data: bool) -> Figure:
    with canvas() as (figure, [panel]):
        if with_data:
            data_line(panel, trends["GY"], "Growth")
        for model in trends.columns[1:]:
            line(panel, trends[model], model_label(model).replace("_Δβ", "(Δβ)"))
        panel.set_ylabel("Percent a year")
    return figure


def figure3(trends: pd.DataFrame) -> Figure:
    return _trends(trends, with_data=True)


def figure4(trends: pd.DataFrame) -> Figure:
    return _trends(trends, with_data=False)


def slowdown(trends: pd.DataFrame) -> Figure:
    """Figure 4 for a newcomer: the two answers that the paper contrasts, over the data."""
    names = {"MPLE": "Trend by maximum likelihood"}
    names |= dict.fromkeys(trends.filter(like="fixed").columns[:1], "Trend by the paper's method")
    with canvas(height=2.8) as (figure, [panel]):
        data_line(panel, five_year_average(trends["GY"]), "Five-year average")
        for model, name in reversed(names.items()):
            line(panel, trends[model], name, linewidth=2.4)
        panel.set(title="US growth per head", ylabel="Percent a year")
    return figure


def efficiency(distributions: pd.DataFrame) -> Figure:
    shares = Estimators.of(distributions).concentration().loc[1:30]
    with canvas() as (figure, [panel]):
        for name in ("MMLE", "MPLE", "L", "QLR", "POI17"):
            panel.plot(shares[name], label=name)
        panel.set(xlabel="True λ", ylabel="Probability of an estimate within 50%")
        panel.set_yticks(np.arange(0, 1.01, 0.2))
    return figure


def population(us_population: pd.DataFrame) -> Figure:
    people = us_population["value"]
    with canvas(height=2.4) as (figure, [panel]):
        data_line(panel, annualized_growth(people), "As published")
        line(panel, annualized_growth(without_steps(people)), "Steps spread")
        panel.set_ylabel("Percent a year")
    return figure


def vintages(by_vintage: pd.DataFrame) -> Figure:
    labels = {
        "sigma": "σ(Δβ) from L,\npercent a year",
        "mean 1990s": "Growth in 1990–95,\npercent a year",
    }
    return vintage_panels(by_vintage, labels)
