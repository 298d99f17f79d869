import numpy as np

import macrodrift as md
from macrodrift.papers.z01.dating import TRIM, MeanSplitter, simultaneous
from macrodrift.papers.z01.designs import NOBS
from macrodrift.papers.z01.simulations import statistics


def test_a_stack_gives_each_sample_the_statistics_of_the_public_tests():
    ys, xs = np.random.default_rng(0).standard_normal((2, 3, NOBS))
    for found, y, x in zip(statistics(ys, xs), ys, xs, strict=True):
        nyblom = md.stability_tests(y, x, replications=200)["L"].statistic
        hansen = [test.statistic for test in md.hansen_tests(y, x).values()]
        np.testing.assert_allclose(found, [nyblom, *hansen], rtol=1e-9)


def test_the_quick_dates_of_shifts_in_a_mean_are_the_librarys():
    samples = np.random.default_rng(1).normal(size=(12, 160)) + np.repeat([1, 2, 1, 0], 40)
    for y, dates, number in zip(samples, *simultaneous(samples), strict=True):
        fit = md.bai_perron(y, max_breaks=6, trim=TRIM)
        assert (dates, number) == (fit.partitions[3], len(fit.breaks))
        one_by_one = md.sequential_breaks(y, breaks=3, trim=TRIM, repartition=False)
        assert list(MeanSplitter(y, TRIM).greedy(3)) == one_by_one.breaks
