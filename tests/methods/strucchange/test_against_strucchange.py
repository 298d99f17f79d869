"""Against the stored output of R's strucchange, which the scripts in this folder made."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import macrodrift as md

FOLDER = Path(__file__).parent
PROBLEMS = dict(list(pd.read_csv(FOLDER / "problems.csv").groupby("problem")))
REFERENCE = pd.read_csv(
    FOLDER / "reference.csv", index_col=["problem", "name"], dtype={"values": str}
)
pytestmark = pytest.mark.parametrize("problem", PROBLEMS)


def load(problem):
    rows = PROBLEMS[problem].dropna(axis=1)
    X = rows.filter(like="x").to_numpy()

    def expected(name):
        return np.array(
            REFERENCE.loc[(problem, name), "values"].replace("NA", "nan").split(), float
        )

    return rows["y"].to_numpy(), X if X.size else None, rows["trim"].iloc[0], expected


def test_wald_statistics(problem):
    y, X, trim, expected = load(problem)
    forms = {
        "wald": {},
        "wald hc": {"covariance": "hc"},
        "wald hac": {"covariance": "hac", "lags": 3},
    }
    for name, options in forms.items():
        tests = md.stability_tests(y, X, trim=trim, replications=100, **options)
        ours = [tests[key].statistic for key in ("MW", "EW", "QLR")]
        assert ours == pytest.approx(expected(name), rel=1e-8)
        assert tests.path.max() == pytest.approx(ours[-1], rel=1e-10)


def test_chow_cusum_and_hansen(problem):
    y, X, _, expected = load(problem)
    chow = md.chow_tests(y, X, break_date=31)["breakpoint"]
    recursive = md.recursive_least_squares(y, X)
    assert [chow.statistic, chow.pvalue] == pytest.approx(expected("chow"), rel=1e-8, abs=1e-14)
    assert recursive.residuals.iloc[-5:].tolist() == pytest.approx(
        expected("recursive residuals"), rel=1e-8
    )
    assert recursive["CUSUM"].statistic == pytest.approx(expected("cusum"), rel=1e-8)
    ols = recursive["OLS-CUSUM"]
    assert [ols.statistic, ols.pvalue] == pytest.approx(expected("ols cusum"), rel=1e-8, abs=1e-14)
    joint = md.hansen_tests(y, X)["joint"].statistic
    assert [joint] == pytest.approx(expected("hansen"), rel=1e-8)


def test_partitions_and_intervals(problem):
    y, X, trim, expected = load(problem)
    found = md.bai_perron(y, X, 3, trim)
    assert found.ssr.tolist() == pytest.approx(expected("ssr"), rel=1e-8)
    assert found.criteria["BIC"].tolist() == pytest.approx(expected("bic"), rel=1e-8)
    for m in (1, 2, 3):
        assert found.partitions[m] == expected(f"partition {m}").tolist()
    assert md.single_break(y, X, trim).breaks == found.partitions[1]
    cases = {
        "intervals 1": (1, "ordinary", None),
        "intervals 2": (2, "ordinary", None),
        "intervals hac": (1, "hac", 3),
    }
    for name, (m, covariance, lags) in cases.items():
        ours = found.with_breaks(m).intervals(0.95, covariance, lags).to_numpy().ravel()
        # strucchange lets an interval leave the sample, and gives none when it is very skewed.
        theirs = np.clip(expected(name), 1, len(y) - 1)
        assert ours[~np.isnan(theirs)].tolist() == theirs[~np.isnan(theirs)].tolist()
