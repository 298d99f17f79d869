from functools import partial

import numpy as np
import pytest
from oracles import autoregression

import macrodrift as md

METHODS = {
    "bai_perron": md.bai_perron,
    "its tests": lambda y: md.bai_perron(y, max_breaks=1, replications=100).tests,
    "single_break": md.single_break,
    "sequential_breaks": partial(md.sequential_breaks, breaks=1),
    "stability_tests": partial(md.stability_tests, replications=100),
    "one of them": lambda y: md.stability_tests(y, covariance="hc", replications=100)["QLR"],
    "hansen_tests": md.hansen_tests,
    "chow_tests": partial(md.chow_tests, break_date=100),
    "recursive_least_squares": md.recursive_least_squares,
    "rolling_regression": partial(md.rolling_regression, window=25),
}


@pytest.mark.parametrize("name", METHODS)
def test_a_summary_warns_of_autocorrelation_but_not_of_a_break(rng, name):
    warned = METHODS[name](autoregression(rng, 200, 0.7)).summary()
    assert "autocorrelated" in warned and "md.diagnose" in warned
    broken = rng.standard_normal(200) + 3 * (np.arange(200) >= 100)
    assert "autocorrelated" not in METHODS[name](broken).summary()


def test_a_method_that_allows_for_it_does_not(rng):
    y = autoregression(rng, 200, 0.7)
    for found in (
        md.stability_tests(y, ar=1, replications=100),
        md.stability_tests(y, covariance="hac", replications=100),
        md.bai_perron(y, max_breaks=1, covariance="hac", replications=100).tests,
    ):
        assert "autocorrelated" not in found.summary()
    assert "BIC chose the number" in md.bai_perron(y, covariance="hac").summary()
