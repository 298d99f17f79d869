"""`reduced_rank_test`: is there drift in some few directions, whichever they are?"""

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import whole_number
from macrodrift.methods.inputs.regression import regression
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.numerics.projection import orthonormal_basis
from macrodrift.methods.reduced_rank.distributions import invariant_null, scores
from macrodrift.methods.reduced_rank.series import checked_series, setting_for
from macrodrift.methods.reduced_rank.statistics import (
    PAPER_ALTERNATIVE,
    TESTS,
    invariant_statistics,
)
from macrodrift.methods.results.hypothesis import HypothesisTests


def reduced_rank_test(
    Z: Data,
    rank: int = 1,
    lags: int = 4,
    *,
    X: Data = None,
    constant: bool = True,
    covariance: str = "var",
    alternative: float = PAPER_ALTERNATIVE,
    distribution: str = "sample",
    replications: int = 10_000,
    seed: int = 0,
) -> HypothesisTests:
    """Test that the means of Z's columns are constant, against `rank` common random walks.

    The result holds the point-optimal "B", as its logarithm, "sup" and "trace" (Eliasz, Stock and
    Watson 2004).

    lags, covariance: the long-run covariance comes from a "var" or a Bartlett "kernel" of this order.
    X: test the coefficients of a regression of the one series Z on X (Theorem 3).
    alternative: the tests are tuned to drift of γ = alternative/T.
    distribution: "sample" simulates p-values at this sample's size, estimating the covariance in
        each draw. "paper" uses the limit, as its Table 1 does.
    """
    basis = None
    if X is None:
        series = checked_series(Z).to_numpy()
    else:
        model = regression(Z, X, constant)
        basis = orthonormal_basis(model.X)[0]
        series = scores(basis, model.y)
    setting = setting_for(
        series, lags, covariance, alternative, distribution, replications, seed, basis
    )
    if whole_number("rank", rank, least=1) > setting.k:
        raise InputError(f"rank is {rank}, but there are only {setting.k} series or coefficients.")
    [values] = invariant_statistics(setting.evidence(series[None])[0], rank)
    null = f"the {'means' if X is None else 'coefficients'} are constant"
    triples = zip(TESTS, values, invariant_null(setting, rank), strict=True)
    return HypothesisTests({name: law.test(name, value, null) for name, value, law in triples})
