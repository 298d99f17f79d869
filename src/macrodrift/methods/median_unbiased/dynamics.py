"""The errors' autoregression, fitted by maximum likelihood with λ held fixed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import leastsq

from macrodrift.methods.median_unbiased.likelihood import NUDGE, drift_root, whiten, whitener
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.projection import orthonormal_basis, residuals_on

_LARGEST_PARTIAL = 0.999
# A search that starts nearer the edge than this cannot feel the slope.
_LARGEST_START = 0.95


@dataclass(frozen=True, eq=False)
class Sample:
    """y's least-squares residuals over their length `scale`, and X = basis′ triangle."""

    y: Floats
    scale: float
    basis: Floats
    triangle: Floats
    ar: int

    @classmethod
    def of(cls, y: Floats, X: Floats, ar: int) -> "Sample":
        basis, triangle = orthonormal_basis(X)
        residuals = residuals_on(basis, y)
        scale = float(np.linalg.norm(residuals))
        return cls(residuals / scale, scale, basis, triangle, ar)

    @property
    def nobs(self) -> int:
        return self.y.size - self.ar

    @property
    def freedom(self) -> int:
        return self.y.size - len(self.basis)

    def loglike(self, squares: float | Floats) -> Floats:
        """Up to a constant."""
        return -self.freedom / 2 * np.log(np.asarray(squares))


class Fit:
    """The model at one λ and one a(L), which is given by its partial autocorrelations."""

    def __init__(self, sample: Sample, lam: float, partials: Floats) -> None:
        self.sample, self.lam, self.partials = sample, lam, partials
        self.ratio = lam / sample.nobs
        parts, out = whitener(sample.basis, partials, self.ratio), np.empty((sample.y.size, 1))
        whiten(sample.basis, parts, sample.y.reshape(-1, 1), out)
        self.residuals, self._factor = out[:, 0], parts[-1]

    @cached_property
    def squares(self) -> float:
        return float(np.nan_to_num(self.residuals @ self.residuals, nan=np.inf))

    @property
    def unit(self) -> Floats:
        """Each coefficient's σ_Δβ over λ."""
        sample = self.sample
        sigma = sample.scale * np.sqrt(self.squares / sample.freedom) / self._factor
        root = np.linalg.solve(sample.triangle, drift_root(sample.basis, self.partials).T)
        return sigma * np.linalg.norm(root, axis=1) / np.sqrt(sample.nobs)

    def unit_error(self) -> Floats:
        """The standard error of log `unit`, were λ known."""
        sample, unit = self.sample, self.unit
        variance = np.full(unit.size, 0.5 / sample.freedom)
        if sample.ar:
            nudged = [Fit(sample, self.lam, self.partials + d) for d in NUDGE * np.eye(sample.ar)]
            slopes = np.array([fit.residuals - self.residuals for fit in nudged])
            effects = np.log([fit.unit / unit for fit in nudged])
            spread = np.linalg.pinv(slopes) @ effects
            variance += self.squares / sample.freedom * (spread**2).sum(axis=0)
        return np.sqrt(variance)


def fitted(sample: Sample, lam: float, start: Floats) -> Fit:
    def at(free: Floats) -> Fit:
        return Fit(sample, lam, _LARGEST_PARTIAL * np.tanh(free - 10))

    if not sample.ar:
        return at(start)
    # MINPACK's steps are relative to the parameter, which the 10 keeps away from zero.
    first = 10 + np.arctanh(np.clip(start, -_LARGEST_START, _LARGEST_START))
    found = leastsq(
        lambda free: at(free).residuals,
        first,
        full_output=True,
        ftol=1e-7,
        maxfev=60 * (sample.ar + 1),
        factor=0.05,
    )
    return at(found[0])


def fitted_along(sample: Sample, lambdas: Floats) -> list[Fit]:
    """The likelihood can have two peaks in a(L), so one is followed from each end of `lambdas`."""

    def followed(order: Floats) -> list[Fit]:
        fits: list[Fit] = []
        for lam in order:
            fits.append(fitted(sample, lam, fits[-1].partials if fits else np.zeros(sample.ar)))
        return fits

    pairs = zip(followed(lambdas), followed(lambdas[::-1])[::-1], strict=True)
    return [min(pair, key=lambda fit: fit.squares) for pair in pairs]
