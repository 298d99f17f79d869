import pytest

from macrodrift.papers.z01.misprints import misprints


def test_each_corrected_formula_meets_its_target_and_the_printed_one_does_not():
    for name, found in misprints(0, 4000).items():
        # Some targets are limits: at n = 40 the χ² test's exact size is .063.
        target = pytest.approx(found["target"], rel=0.08, abs=0.02)
        assert found["corrected"] == target, name
        assert found["as printed"] != target, name
