import numpy as np
import pandas as pd
import pytest

from macrodrift.papers.sw98.to_date import today


@pytest.mark.parametrize(("fall", "verdict"), [(0, "holds"), (3, "fails")])
def test_the_finding_of_little_drift_fails_when_growth_falls(distributions, fall, verdict):
    dates = pd.period_range("1960Q1", periods=160, freq="Q")
    values = 3 + np.random.default_rng(0).normal(size=160) - fall * (np.arange(160) >= 110)
    now = {"start": None, "end": None, "omit": None, "ar": 1}
    growth = pd.DataFrame({"value": values}, dates)
    found, _ = today(growth, distributions, {"end": "1984Q4"}, now, seed=0, draws=200)
    [finding] = found["findings"]
    assert (finding["then"]["holds"], finding["verdict"]) == (True, verdict)
