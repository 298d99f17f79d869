"""`bai_perron`: several breaks at once, by the partition with the least sum of squares."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from macrodrift.errors import InputError
from macrodrift.methods.breaks.dated import Breaks, Problem
from macrodrift.methods.breaks.partitions import (
    Partition,
    information_criteria,
    partial_partitions,
    pure_partitions,
)
from macrodrift.methods.breaks.sup_f import all_tests, sequential_tests
from macrodrift.methods.inputs.formula import variables
from macrodrift.methods.inputs.options import one_of, refuse_above, whole_number
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.results.hypothesis import HypothesisTests, with_caveats
from macrodrift.methods.results.text import Part

# Observations in the shortest regime, for each breaking coefficient, that a robust test needs.
_AMPLE = 50


@dataclass(frozen=True, repr=False)
class BaiPerron(Breaks):
    """The chosen breaks, and the best partition for every other number.

    Attributes
    ----------
    partitions
        The break dates, by their number.
    ssr
        The sum of squared residuals, by the number of breaks.
    criteria
        BIC and LWZ, by the number of breaks.
    exact
        False only if the search under partial change ran out of time before it had proven every
        partition to be the best.
    """

    partitions: dict[int, list[Any]]
    ssr: pd.Series
    criteria: pd.DataFrame
    exact: bool
    _partitions: list[Partition]
    _draws: tuple[int, int]
    _select: str

    @cached_property
    def tests(self) -> HypothesisTests:
        """supF(m), UDmax, WDmax and supF(m+1|m), by the fit's `covariance`."""
        tests = all_tests(self._problem, self._partitions, self.ssr.to_numpy(), *self._draws)
        return HypothesisTests(with_caveats(tests, tuple, self._caveats + self._short_regimes))

    @property
    def _short_regimes(self) -> tuple[str, ...]:
        problem = self._problem
        if problem.covariance == "ordinary" or problem.shortest >= _AMPLE * problem.breaking:
            return ()
        return (
            f"Caution: robust tests reject too often when a regime may have as few as "
            f"{problem.shortest} observations.\nTry a larger trim, or md.diagnose.",
        )

    def with_breaks(self, number: int) -> Breaks:
        """The estimates and intervals for another number of breaks.

        Parameters
        ----------
        number
            A key of `partitions`.

        Returns
        -------
        Breaks
            The best partition with that many.
        """
        one_of("number", number, tuple(self.partitions))
        return Breaks(self.partitions[number], self._partitions[number], self._problem)

    def _parts(self) -> tuple[Part, ...]:
        dates = {m: ", ".join(map(str, breaks)) for m, breaks in self.partitions.items()}
        table = pd.concat([self.ssr, self.criteria, pd.Series(dates, name="dates")], axis=1)
        caveat = [] if self.exact else ["The search stopped early: a better partition may exist."]
        return (
            "Best partitions by number of breaks:",
            table,
            *caveat,
            *super()._parts(),
            *self._doubts_on_the_number(),
        )

    def _doubts_on_the_number(self) -> tuple[str, ...]:
        if self._select != "sequential":
            if self._problem.covariance == "ordinary":
                return ()
            return (
                f"{self._select} chose the number of breaks, and takes the errors to be independent "
                'with one variance.\nselect="sequential" follows the robust tests instead.',
            )
        if self.breaks:
            return self._short_regimes
        if self.criteria["BIC"].argmin() < 2 or self.tests["UDmax"].pvalue >= 0.05:
            return ()
        return (
            "Caution: the test of one break does not reject, but UDmax does. A change that is "
            "later reversed\ncan do that: see with_breaks(2).",
        )


def bai_perron(
    y: Data,
    X: Data = None,
    max_breaks: int = 5,
    trim: float = 0.15,
    *,
    breaking: Sequence[str] | None = None,
    select: str = "BIC",
    covariance: str = "ordinary",
    prewhiten: bool = True,
    constant: bool = True,
    replications: int = 5000,
    seed: int = 0,
    data: pd.DataFrame | None = None,
) -> BaiPerron:
    """Find the best partition for each number of breaks, and choose one.

    In regime j, y_t = x_t′β_j + u_t. The dates minimise the sum of squared residuals, exactly.

    Parameters
    ----------
    y
        The series, or a formula such as `"y ~ x + C(quarter)"`.
    X
        Regressors, with a row for each observation. By default only the mean is modelled.
    max_breaks
        The most to try, or as many as fit.
    trim
        The shortest regime, as a share of the sample.
    breaking
        The names of the coefficients that may change, if not all.
    select
        How the number is chosen: "BIC", "LWZ", or "sequential" tests of one more break at 5%.
    covariance
        Of the tests, the sequential choice and `std_errors`. "ordinary" is for independent errors
        with one variance, "hc" is White's, and "hac" is Andrews' quadratic spectral kernel in each
        regime. Neither the partitions nor BIC and LWZ depend on it.
    prewhiten
        Whether "hac" first filters the scores by a VAR(1).
    constant
        Whether to add a constant, named `const`.
    replications
        Draws for the p-values of the tests.
    seed
        Of the simulation.
    data
        The variables of a formula.

    Returns
    -------
    BaiPerron
        The chosen `breaks`, every partition, and the `tests`.

    Notes
    -----
    With the defaults, autocorrelation passes for breaks: ask `diagnose` first. The tests assume
    regressors without a trend or a step.

    References
    ----------
    Bai and Perron (1998), Econometrica 66, Sections 2 and 4; (2003), Journal of Applied
    Econometrics 18, Sections 3 to 5.

    Examples
    --------
    >>> growth = 400 * np.log(md.datasets.load("us_gdp_2005")).diff().dropna()
    >>> md.bai_perron((growth - growth.mean()).abs())
    <BaiPerron: breaks=[1984Q2]>
    """
    y, X, constant, _ = variables(y, X, data, constant)
    one_of("select", select, ("BIC", "LWZ", "sequential"))
    one_of("covariance", covariance, ("ordinary", "hc", "hac"))
    one_of("prewhiten", prewhiten, (True, False))
    problem = Problem.of(y, X, constant, breaking, trim)
    problem = replace(problem, covariance=covariance, prewhiten=bool(prewhiten))
    (n, k), q, shortest = problem.model.X.shape, problem.breaking, problem.shortest
    refuse_above(
        n * (k + 1), 500_000, "observations times (coefficients + 1)", "time grows with its square"
    )
    most = min(
        whole_number("max_breaks", max_breaks, least=1), n // shortest - 1, (n - k - 1) // (q + 1)
    )
    if most < 1:
        raise InputError(f"Too few observations: no break fits into {n}.")
    draws = whole_number("replications", replications, least=100), whole_number("seed", seed)
    if q == k:
        partitions, ssr = pure_partitions(problem.rows, shortest, most)
        exact = True
    else:
        partitions, ssr, exact = partial_partitions(problem.rows, q, shortest, most)

    criteria = information_criteria(ssr, n, k, q)
    if select == "sequential":
        tests = sequential_tests(problem, partitions, ssr, *draws).values()
        chosen = next((m for m, test in enumerate(tests) if test.pvalue >= 0.05), most)
    else:
        chosen = int(criteria[select].argmin())
    return BaiPerron(
        breaks=problem.labels(partitions[chosen]),
        _counts=partitions[chosen],
        _problem=problem,
        partitions=dict(enumerate(map(problem.labels, partitions))),
        ssr=pd.Series(ssr, name="SSR"),
        criteria=pd.DataFrame(criteria),
        exact=exact,
        _partitions=partitions,
        _draws=draws,
        _select=select,
    )
