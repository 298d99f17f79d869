from itertools import product

import pandas as pd
import pytest

from macrodrift.papers.z01.frequencies import expected_range


@pytest.mark.parametrize("draws", [1, 2, 4])
def test_the_expected_range_equals_a_sum_over_all_samples(draws):
    shares = pd.Series({-3: 0.1, 0: 0.6, 1: 0.25, 7: 0.05})
    total = sum(
        (max(errors) - min(errors)) * shares.loc[list(errors)].prod()
        for errors in product(shares.index, repeat=draws)
    )
    assert expected_range(shares, draws) == pytest.approx(total, abs=1e-12)
