"""A regression set up for the stability statistics, and their simulated distributions."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.inputs.options import between, require_observations, whole_number
from macrodrift.methods.inputs.regression import Regression
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.projection import (
    first_dependent_column,
    orthonormal_basis,
    residuals_on,
)
from macrodrift.methods.simulation.histogram import Histogram, total_counts
from macrodrift.methods.simulation.streams import normal_blocks
from macrodrift.methods.stability.statistics import (
    GENERAL_TESTS,
    POI_ALTERNATIVES,
    gls_statistics,
    simulate_statistics,
)


def shortest_regime(n: int, trim: float) -> int:
    """⌊trim · n⌋, safe from a product such as 0.29 × 100 falling just short of 29."""
    return int(between("trim", trim, 0.0, 0.5) * n + 1e-9)


@dataclass(frozen=True)
class Design:
    """All that the statistics' distributions depend on. Equal designs share one simulation."""

    basis: Floats = field(compare=False)
    ar: int
    shortest: int
    poi: bool
    _span: bytes

    @classmethod
    def of(cls, X: Floats, ar: int = 0, trim: float = 0.15) -> "Design":
        n, k = X.shape
        ar = whole_number("ar", ar)
        shortest = shortest_regime(n - ar, trim)
        need = max(int(np.ceil((k + 1) / trim - 1e-9)) + ar, 3 * ar + k + 2)
        require_observations(n, need, f"{k} coefficient(s), ar={ar} and trim={trim:g}")
        basis = orthonormal_basis(X)[0]
        return cls(basis, ar, shortest, bool(k == 1 and np.ptp(X) == 0), basis.tobytes())

    @property
    def nobs(self) -> int:
        """N, the observations left after the AR filter."""
        return self.basis.shape[1] - self.ar

    @property
    def columns(self) -> tuple[str, ...]:
        return (*GENERAL_TESTS, "scale", *(POI_ALTERNATIVES if self.poi else ()))

    @property
    def tests(self) -> tuple[str, ...]:
        return tuple(name for name in self.columns if name != "scale")

    @property
    def poi_ratios(self) -> Floats:
        return (np.array(list(POI_ALTERNATIVES.values()) if self.poi else []) / self.nobs) ** 2

    def statistics(self, y: Floats) -> dict[str, float]:
        values = gls_statistics(self.basis, y, self.ar, self.shortest, self.poi_ratios)
        return dict(zip(self.columns, values.tolist(), strict=True))

    def simulate(self, draws: Floats, lambdas: Floats) -> Floats:
        return simulate_statistics(
            self.basis, draws, lambdas, self.ar, self.shortest, self.poi_ratios
        )


def design_for(model: Regression, ar: int, trim: float) -> Design:
    design = Design.of(model.X, ar, trim)
    residuals = residuals_on(design.basis, model.y)
    lags = np.lib.stride_tricks.sliding_window_view(residuals, design.ar + 1)
    if first_dependent_column(lags) is not None:
        raise InputError(f"An AR({ar}) fits the residuals exactly, so the error variance is zero.")
    return design


@lru_cache(maxsize=8)
def distributions(
    design: Design, lambdas: tuple[float, ...], replications: int, seed: int
) -> dict[str, Histogram]:
    """Each statistic's distribution at each λ, with Gaussian white-noise errors.

    Every replication estimates its own variance and AR filter, as the data's statistic did.
    """
    k, n = design.basis.shape
    paths = 1 + k if any(lambdas) else 1
    draws = range(whole_number("replications", replications, least=100))
    blocks = normal_blocks(whole_number("seed", seed), "stability", draws, paths, n)
    counts = total_counts(design.simulate(block, np.array(lambdas)) for block in blocks)
    return {name: Histogram(rows) for name, rows in zip(design.columns, counts, strict=True)}
