"""What McCulloch claims about the test of constant coefficients and about the models' errors.

A `test` or `fit` is a row of an application's fits.
"""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.laws import chi_square
from macrodrift.replication.claims import Evidence, claim
from macrodrift.replication.rules import STANDARD_ERRORS, Check, Measured
from macrodrift.replication.wording import decimals, listed, probability, rounded

LEVEL = (0.05, "the paper's level")
# The same level for a t-ratio.
SIGNIFICANT = (1.96, "a two-sided test at 5%")


def _rejects(test: pd.Series) -> Check:
    pvalue = test["pvalue"]
    error = np.sqrt(pvalue * (1 - pvalue) / test["replications"])
    sentence = f"The LR statistic is {decimals(test['lr'], 2)}, and its p-value is {{}}"
    return Measured(sentence, pvalue, probability, error).below(*LEVEL)


@claim("Unemployment's coefficients drift, at the 5% level.", place="Section V")
def unemployment_drifts(test: pd.Series) -> Evidence:
    yield _rejects(test)


@claim("Inflation's coefficients drift.", place="Section VI")
def inflation_drifts(test: pd.Series) -> Evidence:
    yield _rejects(test)


@claim(
    "Constancy of inflation's coefficients will still be rejected once GARCH is allowed.",
    place="Section VI",
)
def inflation_drifts_with_garch(test: pd.Series) -> Evidence:
    yield _rejects(test)


@claim("Both models' errors show volatility clustering.", place="Figures 6 and 19")
def volatility_clusters(garch_ratios: list[float], squares_pvalues: list[float]) -> Evidence:
    yield Measured(
        "The LR statistics for GARCH are {} for unemployment and inflation", garch_ratios
    ).above(chi_square(2).isf(LEVEL[0]), "the 5% value of χ² for two parameters")
    yield (
        "Ljung–Box tests on the squared errors, which one outlier can swamp, have p-values of "
        f"{listed(squares_pvalues, probability)}."
    )


@claim(
    "Unemployment's errors keep some kurtosis after the clustering is removed.", place="Figure 6"
)
def kurtosis_remains(kurtosis: float, normality_pvalue: float) -> Evidence:
    yield Measured("With GARCH their kurtosis is {}", kurtosis).above(3, "that of normal errors")
    yield Measured("The Jarque–Bera p-value is {}", normality_pvalue, probability).below(*LEVEL)


def _same_critical_value(case: str, design: pd.Series, local_level: pd.Series) -> Check:
    distance = abs(design["value"] - local_level["value"])
    return Measured(
        f"The 5% value is {rounded(design['value'])} {case} and {rounded(local_level['value'])} "
        "for the local level with 1,000 observations, {} standard errors apart",
        distance / np.hypot(design["error"], local_level["error"]),
    ).below(STANDARD_ERRORS, "the reach of simulation error")


@claim(
    "In large samples the LR statistic's critical values do not depend on the sample size "
    "(a conjecture).",
    place="Section IV",
)
def critical_values_and_n(shorter: pd.Series, local_level: pd.Series) -> Evidence:
    yield _same_critical_value("with 225 observations", shorter, local_level)


@claim(
    "In large samples the LR statistic's critical values do not depend on the regressors "
    "(a conjecture).",
    place="Section IV",
)
def critical_values_and_k(ten_regressors: pd.Series, local_level: pd.Series) -> Evidence:
    yield _same_critical_value("with ten regressors", ten_regressors, local_level)
