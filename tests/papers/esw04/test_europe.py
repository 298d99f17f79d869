import pandas as pd
import pytest

from macrodrift.papers.esw04 import europe
from macrodrift.papers.esw04.design import COUNTRIES


def test_each_alternative_makes_the_choice_that_its_label_names(rng):
    dates = pd.period_range("1970Q1", "1989Q4", freq="Q")
    old, new = (pd.DataFrame(rng.normal(2, 3, (80, 3)), dates, list(COUNTRIES)) for _ in range(2))
    rows = europe.alternatives(old, new, 4, start=None, end=None, omit=None).set_index("choice")
    for label, arguments in {
        "Main": (old, 4),
        "VAR(2)": (old, 2),
        "VAR(8)": (old, 8),
        "Bartlett kernel, 8 lags": (old, 8, "kernel"),
        "2024 vintage": (new, 4),
    }.items():
        expected = europe.statistics_of(*arguments)
        assert rows.loc[label, list(expected)].to_dict() == pytest.approx(expected)
