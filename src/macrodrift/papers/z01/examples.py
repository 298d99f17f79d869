"""One draw of each simulated design, for the figures and tables that the lectures leave blank."""

import numpy as np
import pandas as pd

from macrodrift.methods.simulation.streams import normals
from macrodrift.papers.z01.battery import battery, rolling, stacked
from macrodrift.papers.z01.designs import BEFORE_BREAK, DESIGNS, NOBS, WINDOW, regression_sample

AR_COEFFICIENTS = (0.3, 0.8)


def examples(seed: int, replications: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    [draws] = normals(seed, "z01 designs", range(1), 3, NOBS)
    samples = {design: regression_sample(design, draws) for design in DESIGNS}
    values = np.zeros(NOBS + 1)
    for t, shock in enumerate(draws[1]):
        values[t + 1] = AR_COEFFICIENTS[t >= BEFORE_BREAK] * values[t] + shock
    samples["autoregression"] = values[1:], values[:-1]

    tests, paths, time = {}, {}, pd.RangeIndex(1, NOBS + 1)
    for name, (outcome, regressor) in samples.items():
        y = pd.Series(outcome, time)
        X = pd.DataFrame({"slope": regressor}, time)
        tests[name], own = battery(y, X, replications, seed)
        paths[name] = pd.concat([own, X, rolling(y, X, WINDOW, 1, "rolling")], axis=1).assign(
            t=time
        )
    return stacked(tests), stacked(paths)
