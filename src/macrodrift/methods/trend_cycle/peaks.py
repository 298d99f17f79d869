"""The highest peak of a Gaussian model's likelihood, the edge of the stationary region included.

Where the cycle is weak the likelihood has a narrow peak near that edge for every chance bump or
dip in the periodogram. Random starts hit them by luck, so they are looked for systematically.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.optima import coarsened
from macrodrift.methods.trend_cycle.specification import Params, Specification

_MOST_FREQUENCIES, _FREQUENCIES_SEARCHED = 1000, 8
# Random starts for a contained model, unless it is the next smaller one and has many peaks itself.
_FEW_STARTS, _MANY_PEAKS_FROM = 8, 4
_RESTARTS = 10


@dataclass(frozen=True)
class Surface:
    """The likelihood of one series. Searches see it in standard units, so y's own cannot matter."""

    specification: Specification
    y: Floats

    @cached_property
    def _detrended(self) -> tuple[Floats, Floats, float]:
        """y less its OLS trend, which keeps the GLS moments well conditioned; that trend; a unit."""
        specification, seen = self.specification, np.flatnonzero(~np.isnan(self.y))
        filled = np.interp(np.arange(len(self.y)), seen, self.y[seen])
        columns = specification.columns(filled[None])[0]
        removed = np.linalg.lstsq(columns[:, len(specification.gaps) : -1], columns[:, -1])[0]
        terms = np.reshape(list(specification.trend_terms.values()), (-1, len(filled)))
        rest = filled - removed @ terms
        unit = float(np.diff(rest).std())
        if unit <= 1e-12 * np.abs(filled).max():
            raise InputError("y lies exactly on its trend line, so there is no cycle to estimate.")
        return rest - rest[0] * bool(specification.differences), removed, unit

    @cached_property
    def columns(self) -> Floats:
        rest, _, unit = self._detrended
        return self.specification.columns(coarsened(rest / unit)[None])[0]

    @cached_property
    def _exact(self) -> Floats:
        return self.specification.columns(self._detrended[0][None])[0]

    @property
    def jacobian(self) -> float:
        """What turns the log-likelihood of `columns` into y's."""
        terms = len(self.columns) - len(self.specification.gaps)
        return float(-terms * np.log(self._detrended[2]))

    def search(self, starts: Floats) -> tuple[Floats, Floats, np.ndarray]:
        """Where each start leads, the log-likelihood there in standard units, and if it converged."""
        points, loglikes, converged = self.specification.search(self.columns[None], starts)
        return points[0], loglikes[0], converged[0]

    def settle(self, x: Floats) -> tuple[Params, float, tuple[str, ...]]:
        params, loglike, boundary = self.specification.settle(x, self._exact)
        for name, value in zip(self.specification.trend_terms, self._detrended[1], strict=True):
            params[name] += value
        return params, loglike, boundary

    def without_cycle(self) -> float:
        """The highest log-likelihood of a stochastic trend alone."""
        if self.specification.model == "random_slope":
            alone = replace(self.specification, ar=0)
            points = np.array([[np.pi / 2, s] for s in (0, *np.geomspace(1e-3, 1e4, 150))])
        else:
            alone, points = replace(self.specification, model="bn", ar=0, ma=0), np.zeros((1, 0))
        return float(alone.loglikes(self._exact, points).max())


def free_frequencies(specification: Specification) -> int:
    """How many narrow bumps the model can put in an otherwise flat spectrum."""
    orders = {"level": 0, "bn": min(specification.ar, specification.ma)}
    return orders.get(specification.model, specification.ar) // 2


def _narrow_shapes(specification: Specification, frequency: Floats, damping: float) -> list[Floats]:
    """Points with AR roots (1 − damping)·exp(±i·frequency) that bend the spectrum only there."""
    modulus, ones = 1 - damping, np.ones(len(frequency))
    partial = np.zeros((len(frequency), specification.ar))
    partial[:, 0], partial[:, 1] = 2 * modulus * np.cos(frequency) / (1 + modulus**2), -(modulus**2)
    if specification.model == "bn":
        # MA roots further inside make a bump, on the circle a notch, and to one side a step.
        roots = [(1 - 3 * damping, 0.0), (1.0, 0.0), (1.0, damping), (1.0, -damping)]
        rest = [0 * ones] * (specification.ma - 2)
        extras = [[-2 * r * np.cos(frequency + side), r**2 * ones, *rest] for r, side in roots]
    else:
        # The cycle's shocks that give Δy about five times the trend's spectrum at this frequency.
        angle = np.arctan2(1.0, 4 * damping * np.cos(frequency / 2))
        last: dict[str, list[list[float]]] = {
            "uc0": [[]],
            "random_slope": [[0.05]],
            "ucur": [[-1.3], [0.0], [1.3]],
        }
        extras = [[angle, *np.outer(values, ones)] for values in last[specification.model]]
        if specification.model == "ucur":
            extras.append([np.arctan2(1.0, 2 * damping * np.cos(frequency / 2)), -1.3 * ones])
    return [np.column_stack([partial / np.sqrt(1 - partial**2), *extra]) for extra in extras]


def _narrow_starts(specification: Specification, columns: Floats) -> list[Floats]:
    """For a sharp and a broader resonance, the best of the peaks over a grid of frequencies."""
    starts: list[Floats] = []
    finest = min(2 * specification.nobs, _MOST_FREQUENCIES)
    for count in (finest, finest // 4) if free_frequencies(specification) else ():
        frequency = np.pi * (np.arange(count) + 0.5) / count
        shapes = np.array(_narrow_shapes(specification, frequency, min(2 / count, 0.2)))
        values = np.array([specification.loglikes(columns, points) for points in shapes])
        best = np.pad(values.max(axis=0), 1, constant_values=-np.inf)
        peaks = np.flatnonzero((best[1:-1] > best[:-2]) & (best[1:-1] >= best[2:]))
        highest = peaks[np.argsort(-best[peaks + 1])[:_FREQUENCIES_SEARCHED]]
        starts += list(shapes[values.argmax(axis=0)[highest], highest])
    return starts


def _contained(specification: Specification) -> list[tuple[Specification, int]]:
    """Each next smaller model, and where a zero in its point makes that a point of this one."""
    model, p, q = specification.model, specification.ar, specification.ma
    smaller = []
    if p > {"bn": 0, "ucur": 2}.get(model, 1):
        smaller.append((replace(specification, ar=p - 1), p - 1))
    if model == "bn" and q:
        smaller.append((replace(specification, ma=q - 1), p + q - 1))
    if model == "ucur":
        smaller.append((replace(specification, model="uc0"), p + 1))
    return smaller


def _climbed(specification: Specification, columns: Floats, starts: Floats) -> tuple[Floats, float]:
    """The best end of these searches, restarted while it still rises, as it does near the edge."""
    x, reached = starts[0], -np.inf
    for _ in range(_RESTARTS):
        [points], [loglikes], _ = specification.search(columns[None], starts)
        if loglikes.max() < reached + 1e-6:
            break
        x, reached = points[loglikes.argmax()], float(loglikes.max())
        starts = x[None]
    return x, reached


def guided_peak(surface: Surface, found: Floats, starts: int, seed: int) -> tuple[Floats, float]:
    """The highest peak from the point `found`, the narrow peaks and the contained models' peaks."""
    columns = surface.columns
    known: dict[tuple[Specification, int], Floats] = {}

    def highest(
        specification: Specification, own: Floats, next_starts: int
    ) -> tuple[Floats, float]:
        points = [*own, *_narrow_starts(specification, columns)]
        for smaller, position in _contained(specification):
            count = next_starts if own.shape[1] > _MANY_PEAKS_FROM else few
            if (smaller, count) not in known:
                known[smaller, count] = highest(smaller, smaller.starts(count, seed), few)[0]
            points.append(np.insert(known[smaller, count], position, 0.0))
        return _climbed(specification, columns, np.array(points))

    few = min(starts, _FEW_STARTS)
    return highest(surface.specification, found[None], starts)
