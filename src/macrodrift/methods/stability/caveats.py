"""Whether a test of constancy was right to take its errors as independent."""

from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import (
    fit,
    orthonormal_basis,
    residuals_on,
    split_regressors,
)
from macrodrift.methods.results.independence import dependence_caveat
from macrodrift.methods.stability.scan import best_break, shortest_regime


def caveat_beside_break(
    basis: Floats, residuals: Floats, breaking: int, trim: float, remedy: str
) -> tuple[str, ...]:
    """The best single break is fitted first, or the change being tested would pass for dependence."""
    shortest = max(shortest_regime(len(residuals), trim), 1)
    broken = split_regressors(basis.T, breaking, [best_break(basis, residuals, breaking, shortest)])
    return dependence_caveat(fit(residuals, broken).residuals, remedy)


def regression_caveat(model: Regression) -> tuple[str, ...]:
    basis = orthonormal_basis(model.X)[0]
    residuals = residuals_on(basis, model.y)
    # The scan keeps a matrix for each date, so in a large problem only the first coefficient breaks.
    breaking = len(basis) if basis.size * len(basis) <= 1e7 else 1
    return caveat_beside_break(basis, residuals, breaking, 0.05, "lags of y in X")
