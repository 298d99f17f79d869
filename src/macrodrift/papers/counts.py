"""The step that joins the shards of a simulation. Users' scripts call it by this name."""

import pandas as pd


def add_shards(shards: pd.DataFrame) -> pd.DataFrame:
    return shards.groupby(["statistic", "at", "bin"], as_index=False)["count"].sum()
