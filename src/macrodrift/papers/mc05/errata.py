"""McCulloch's misprints, each with the rule that confirms it."""

from macrodrift.papers.mc05.claims import ROUNDING
from macrodrift.papers.mc05.equation32 import NESTING_RHO
from macrodrift.replication.claims import Evidence, erratum
from macrodrift.replication.rules import Measured
from macrodrift.replication.wording import decimals, percent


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
