"""The six tests of a constant mean whose distributions `lookups` inverts."""

from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.stability.design import design_for


def correct_statistics(y: Floats, ar: int) -> dict[str, float]:
    """The tests by name, and the `unit` that turns λ into σ_Δβ."""
    design = design_for(regression(y), ar, 0.15)
    values = design.statistics(y)
    return values | {"unit": values["scale"] / design.nobs}
