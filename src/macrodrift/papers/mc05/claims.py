"""What McCulloch claims about the test of constant coefficients and about the models' errors.

A `test` is a row of an application's fits. The misprints follow, each with the rule that confirms it.
"""

import numpy as np
import pandas as pd

from macrodrift.methods.numerics.null_distributions import chi_square
from macrodrift.papers.mc05.equation32 import NESTING_RHO
from macrodrift.replication.claims import Evidence, claim, erratum
from macrodrift.replication.needs import require
from macrodrift.replication.rules import Check, Measured
from macrodrift.replication.wording import decimals, listed, percent, probability

LEVEL = (0.05, "the paper's level")
ROUNDING = 1e-5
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


def _same_critical_values(case: str, design: pd.DataFrame, local_level: pd.DataFrame) -> Evidence:
    """Each has the 10% and the 5% `value`, with its simulation `error`."""
    ratios = design["value"] / local_level["value"]
    errors = ratios * np.hypot(*(each["error"] / each["value"] for each in (design, local_level)))
    yield (
        f"The 10% and 5% values are {listed(design['value'])} {case}, and "
        f"{listed(local_level['value'])} for the local level with 1,000 observations."
    )
    yield Measured("Their ratios are {}", ratios, error=errors).near(
        1, 0.1, "a gap that moves a 5% test's size by about half a point"
    )


@claim(
    "In large samples the LR statistic's critical values do not depend on the sample size "
    "(a conjecture).",
    place="Section IV",
)
def critical_values_and_n(shorter: pd.DataFrame, local_level: pd.DataFrame) -> Evidence:
    yield from _same_critical_values("with 225 observations", shorter, local_level)


@claim(
    "In large samples the LR statistic's critical values do not depend on the regressors "
    "(a conjecture).",
    place="Section IV",
)
def critical_values_and_k(ten_regressors: pd.DataFrame, local_level: pd.DataFrame) -> Evidence:
    yield from _same_critical_values("with ten regressors", ten_regressors, local_level)


@claim(
    "Kalman's equations give the paper's filter, and the form that it finds in Ljung (1992) and "
    "Sargent (1999) does not.",
    place="Appendix",
)
def appendix_filter(kalman_gap: float, misdated_gap: float, rho: float) -> Evidence:
    require(rho > 0, "The two forms differ only with drift, and this sample shows none.")
    yield Measured(
        "Equations A.1–A.3 miss unemployment's filtered coefficients by at most {}", kalman_gap
    ).below(ROUNDING, "rounding error")
    yield Measured("The other form misses them by up to {}", misdated_gap).above(
        ROUNDING, "beyond rounding error"
    )
    yield "We have not seen the two books, and take that form from the Appendix."


@erratum(
    place="Section V",
    prints="0.00352 as the standard error of unemployment's ρ",
    should_be="0.000352",
    kind="number",
    rows=["unemployment.rho_se"],
)
def rho_se(ours: float, printed: float) -> Evidence:
    yield Measured(
        f"The Hessian gives {decimals(ours, 6)}, which is {{}} of the printed value",
        ours / printed,
        percent,
    ).near(0.1, 0.002, "a lost zero, within 2%")


@erratum(
    place="Equation 32",
    prints="the effective sample size at t",
    should_be="that at t − 1, as in its derivation",
    kind="notation",
)
def equation32(printed_gap: float, derived_gap: float) -> Evidence:
    yield "With an intercept alone it must give the local-level model's log-likelihood."
    yield Measured(
        f"For unemployment at ρ = {NESTING_RHO} the printed form misses that by {{}}", printed_gap
    ).above(ROUNDING, "beyond rounding error")
    yield Measured("The derivation's form misses it by {}", derived_gap).below(
        ROUNDING, "rounding error"
    )
    yield "Our copy is a scan, which may have lost the subscript."
