"""The tables on the economy today."""

import pandas as pd

from macrodrift.replication.table import Label, Table

# Each method, and its correlation in Orphanides and van Norden (2002). Harvey and Clark's model is
# the one of theirs that is most like ours.
_METHODS = {
    Label("ours", "Our gap, beside their Harvey–Clark model"): 0.77,
    Label("hp", "Hodrick–Prescott"): 0.49,
    Label("linear", "Linear trend"): 0.89,
    Label("quadratic", "Quadratic trend"): 0.58,
}
_MODELS = {
    "no_change": "No change",
    "rolling": "Last ten years",
    "adaptive": "Adaptive",
    "drifting_mean": "Drifting mean",
}
_FEWEST_VINTAGES = 5


def revisions(gaps: pd.DataFrame) -> pd.DataFrame:
    table, theirs = Table("Method"), gaps.loc["1966Q1":"1997Q4"]
    for method, published in _METHODS.items():
        then = gaps[f"then {method.id}"]
        final = theirs.reindex(columns=[f"their {method.id}"]).iloc[:, 0]
        table.add(method, Label("published", "1966–97, as they publish"), published)
        table.add(
            method, Label("same", "1966–97, ours"), then.corr(final, min_periods=_FEWEST_VINTAGES)
        )
        now = gaps[f"now {method.id}"]
        table.add(
            method, Label("all", "All vintages"), then.corr(now, min_periods=_FEWEST_VINTAGES)
        )
    return table.frame()


def changed(survey: pd.DataFrame) -> pd.DataFrame:
    table, tested = Table("Series"), survey[survey["problem"].isna()]
    counts = {
        Label("tested", "Tested"): len(tested),
        Label("mean", "With a change in mean"): tested["changed"].sum(),
        Label("unadjusted", "The same, with no allowance for many tests"): (
            tested["pvalue"] < 0.05
        ).sum(),
        Label("volatility", "With a change in volatility"): tested["variance_breaks"].count(),
        Label("changes", "Near a unit root, and so tested in changes"): (
            tested["tested"] == "changes"
        ).sum(),
    }
    for row, count in counts.items():
        table.add(row, Label("count", "Count"), count, 0)
        table.add(row, Label("percent", "Percent"), 100 * count / len(tested), 0)
    return table.frame()


def forecasts(comparisons: pd.DataFrame) -> pd.DataFrame:
    table = Table(f"Forecasts for {comparisons['span'].iloc[0]}")
    for row in comparisons.sort_values("position", kind="stable").itertuples():
        if row.model in _MODELS:
            series = Label(row.series.replace(" ", "_"), row.series)
            mark = "*" if row.pvalue < 0.05 else ""
            table.add(series, Label(row.model, _MODELS[row.model]), row.relative, mark=mark)
    return table.frame()
