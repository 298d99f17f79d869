from itertools import product

import pandas as pd
import pytest

from macrodrift.papers.z01.designs import MEANS
from macrodrift.papers.z01.frequencies import expected_range
from macrodrift.papers.z01.tables import number_of_breaks


@pytest.mark.parametrize("draws", [1, 2, 4])
def test_the_expected_range_equals_a_sum_over_all_samples(draws):
    shares = pd.Series({-3: 0.1, 0: 0.6, 1: 0.25, 7: 0.05})
    total = sum(
        (max(errors) - min(errors)) * shares.loc[list(errors)].prod()
        for errors in product(shares.index, repeat=draws)
    )
    assert expected_range(shares, draws) == pytest.approx(total, abs=1e-12)


def test_the_shares_of_each_number_of_breaks_add_up():
    counts = {0: 10, 4: 20, 5: 30, 7: 40}
    rows = [
        (design, method, "number", *pair)
        for design, method, pair in product(
            MEANS, ("sequential", "two-step", "BIC"), counts.items()
        )
    ]
    dates = pd.DataFrame(rows, columns=["design", "method", "quantity", "value", "count"])
    values = number_of_breaks(dates)["value"].to_numpy().reshape(-1, 6)
    for row in values:
        assert row == pytest.approx([0.1, 0, 0, 0, 0.2, 0.7])
