import numpy as np

import macrodrift as md
from macrodrift.papers.z01.designs import NOBS
from macrodrift.papers.z01.simulations import statistics


def test_a_stack_gives_each_sample_the_statistics_of_the_public_tests():
    ys, xs = np.random.default_rng(0).standard_normal((2, 3, NOBS))
    for found, y, x in zip(statistics(ys, xs), ys, xs, strict=True):
        nyblom = md.stability_tests(y, x, replications=200)["L"].statistic
        hansen = [test.statistic for test in md.hansen_tests(y, x).values()]
        np.testing.assert_allclose(found, [nyblom, *hansen], rtol=1e-9)
