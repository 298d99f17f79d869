"""`bai_perron`: several breaks at once, by the partition with the least sum of squares."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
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
from macrodrift.methods.inputs.options import one_of, whole_number
from macrodrift.methods.inputs.sizes import refuse_above
from macrodrift.methods.numerics.arrays import Data
from macrodrift.methods.results.hypothesis import HypothesisTests, with_caveats
from macrodrift.methods.results.text import summary_text

# Observations in the shortest regime, for each breaking coefficient, that a robust test needs.
_AMPLE = 50


@dataclass(frozen=True)
class BaiPerron(Breaks):
    """`partitions`, `ssr` and `criteria` are indexed by the number of breaks.

    `exact` is false only if the search under partial change ran out of time before it had proven
    every partition to be the best. `tests` is simulated on first use.
    """

    partitions: dict[int, list[Any]]
    ssr: pd.Series
    criteria: pd.DataFrame
    exact: bool
    _partitions: list[Partition] = field(repr=False)
    _draws: tuple[int, int] = field(repr=False)
    _select: str = field(repr=False)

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
        """The estimates and intervals for another number of breaks."""
        one_of("number", number, tuple(self.partitions))
        return Breaks(self.partitions[number], self._partitions[number], self._problem)

    def summary(self) -> str:
        dates = {m: ", ".join(map(str, breaks)) for m, breaks in self.partitions.items()}
        table = pd.concat([self.ssr, self.criteria, pd.Series(dates, name="dates")], axis=1)
        caveat = [] if self.exact else ["The search stopped early: a better partition may exist."]
        return summary_text(
            "Best partitions by number of breaks:",
            table,
            *caveat,
            super().summary(),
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
) -> BaiPerron:
    """Find the best partition for each number of breaks, and choose one (Bai and Perron 1998, 2003).

    max_breaks: the most to try, or as many as fit.
    trim: the shortest regime, as a share of the sample.
    breaking: the names of the coefficients that change, if not all.
    select: "BIC", "LWZ", or "sequential" tests of one more break at 5%.
    covariance: of the tests, the sequential choice and `std_errors`. "ordinary" is for independent
        errors with one variance, "hc" is White's, and "hac" is Bai and Perron's (2003): Andrews'
        quadratic spectral kernel in each regime. Neither the partitions nor BIC and LWZ depend on it.
    prewhiten: whether "hac" first filters the scores by a VAR(1).
    """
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
