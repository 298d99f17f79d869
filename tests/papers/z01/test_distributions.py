"""The distributions against which the lectures' statements are judged."""

import numpy as np
import pandas as pd
import pytest

from macrodrift.methods.numerics.null_distributions import chi_square, cramer_von_mises
from macrodrift.methods.stability.recursive import recursive_least_squares
from macrodrift.papers.z01.battery import battery
from macrodrift.papers.z01.frequencies import expected_range, range_spread
from macrodrift.papers.z01.power import cusum_statistics
from macrodrift.papers.z01.qlr_limit import qlr_limit


def test_many_cusums_at_once_are_the_librarys(rng):
    y, x = rng.standard_normal((2, 3, 40))
    for row, found in enumerate(np.column_stack(cusum_statistics(y, x))):
        tests = recursive_least_squares(y[row], x[row])
        assert found == pytest.approx([tests[name].statistic for name in ("CUSUM", "CUSUMSQ")])


@pytest.mark.parametrize("k", [1, 10])
def test_the_limit_of_qlr_is_chi_square_at_one_date_and_has_delongs_tail(k):
    assert qlr_limit(k, 0.5).sf(7.0) == pytest.approx(chi_square(k).sf(7.0))
    c = qlr_limit(k, 0.15).isf(0.002)
    density = (chi_square(k).sf(c - 1e-4) - chi_square(k).sf(c + 1e-4)) / 2e-4
    tail = density * ((c - k) * 2 * np.log(0.85 / 0.15) + 4)
    assert tail == pytest.approx(0.002, rel=0.1)


def test_the_error_of_the_expected_range_is_that_of_repeated_simulations(rng):
    shares = pd.Series({-3: 0.1, 0: 0.6, 1: 0.25, 7: 0.05})
    samples = rng.multinomial(5000, shares, size=800) / 5000
    ranges = [expected_range(pd.Series(sample, shares.index), 10) for sample in samples]
    assert range_spread(shares, 10) / np.sqrt(5000) == pytest.approx(np.std(ranges), rel=0.1)


def test_nybloms_pvalue_comes_from_the_limit(rng):
    y, x = rng.standard_normal((2, 40))
    tests = battery(pd.Series(y), pd.DataFrame({"slope": x}), 100, 0)[0].set_index("test")
    statistic, pvalue = tests.loc["L", ["statistic", "pvalue"]]
    assert pvalue == cramer_von_mises(2).sf(statistic)
    assert tests.loc["L simulated", "statistic"] == statistic
