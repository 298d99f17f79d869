"""The highest peak of a Gaussian model's likelihood, the edge of the stationary region included.

Where the cycle is weak the likelihood has a narrow peak near that edge for every chance bump or
dip in the periodogram. Random starts hit them by luck, so they are looked for systematically.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from operator import ge

import numpy as np

from macrodrift.errors import InputError
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.least_squares import fit
from macrodrift.methods.numerics.search import Searches, coarsened, maximize
from macrodrift.methods.trend_cycle.likelihood import Likelihood
from macrodrift.methods.trend_cycle.specification import Params, Specification

_MOST_FREQUENCIES, _FREQUENCIES_SEARCHED = 1000, 8
# Random starts for a contained model, unless it is the next smaller one and has many peaks itself.
_FEW_STARTS, _MANY_PEAKS_FROM = 8, 4
_STAGES = 30


@dataclass(frozen=True)
class Surface:
    """The likelihood of one series. Searches see it in standard units, so y's own cannot matter."""

    specification: Specification
    y: Floats

    @cached_property
    def _detrended(self) -> tuple[Floats, Floats, float]:
        """The columns with y less its OLS trend, which keeps GLS well conditioned; that trend; a unit."""
        specification, seen = self.specification, np.flatnonzero(~np.isnan(self.y))
        filled = np.interp(np.arange(len(self.y)), seen, self.y[seen])
        [columns] = specification.columns(filled[None])
        line = fit(columns[:, 0], columns[:, 1:])
        columns[:, 0], unit = line.residuals, np.sqrt(line.ssr / len(columns))
        if unit <= 1e-12 * np.abs(filled).max():
            raise InputError("y lies exactly on its trend line, so there is no cycle to estimate.")
        return columns, line.some_solution, unit

    @cached_property
    def columns(self) -> Floats:
        exact, _, unit = self._detrended
        return np.column_stack([coarsened(exact[:, 0] / unit), exact[:, 1:]])

    @cached_property
    def likelihood(self) -> Likelihood:
        return self.specification.likelihood(self.columns[None])

    @property
    def jacobian(self) -> float:
        """What turns the log-likelihood of `columns` into y's."""
        terms = len(self.columns) - len(self.specification.gaps)
        return float(-terms * np.log(self._detrended[2]))

    def search(self, starts: Floats, free: np.ndarray | bool = True) -> Searches:
        """In standard units. An element that is not `free` stays at zero."""
        bounds = np.where(np.expand_dims(free, -1), (-np.inf, np.inf), 0.0)
        return maximize(
            lambda points, _: self.likelihood(points), starts, bounds, stiffness=len(self.y) / 2
        )

    def settle(self, x: Floats) -> tuple[Params, float, tuple[str, ...]]:
        params, loglike, boundary = self.specification.settle(x, self._detrended[0])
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
        return float(alone.likelihood(self._detrended[0][None])(points).max())


def free_frequencies(specification: Specification) -> int:
    """How many narrow bumps the model can put in an otherwise flat spectrum."""
    orders = {"level": 0, "bn": min(specification.ar, specification.ma)}
    return orders.get(specification.model, specification.ar) // 2


@lru_cache(maxsize=64)
def _narrow_shapes(specification: Specification, count: int) -> Floats:
    """Points with AR roots (1 − damping)·exp(±i·frequency) that bend the spectrum only there.

    They are by shape and frequency, of which there are `count`.
    """
    frequency, damping = np.pi * (np.arange(count) + 0.5) / count, min(2 / count, 0.2)
    modulus, ones = 1 - damping, np.ones(count)
    partial = np.zeros((count, specification.ar))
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
    return np.array(
        [np.column_stack([partial / np.sqrt(1 - partial**2), *extra]) for extra in extras]
    )


@lru_cache(maxsize=64)
def _contained(full: Specification) -> dict[tuple[bool, ...], Specification]:
    """This model, last, and all that it contains, by the elements of its points that they keep."""
    added = len(full.plain) - full.ar
    variants = {added: full}
    if full.model == "bn":
        variants = {q: replace(full, ma=q) for q in range(added + 1)}
    elif full.model == "ucur":
        variants = {1: replace(full, model="uc0"), 2: full}
    return {
        (*(np.arange(full.ar) < p), *(np.arange(added) < kept)): replace(variant, ar=p)
        for kept, variant in variants.items()
        for p in range({"bn": 0, "ucur": 2}.get(variant.model, 1), full.ar + 1)
    }


def _narrow_starts(surface: Surface, model: Specification, placing: Floats) -> Iterator[Floats]:
    """For a sharp and a broader resonance, the best of the peaks over a grid of frequencies."""
    finest = min(2 * model.nobs, _MOST_FREQUENCIES)
    for count in (finest, finest // 4) if free_frequencies(model) else ():
        shapes = _narrow_shapes(model, count) @ placing
        values = surface.likelihood(shapes.reshape(-1, placing.shape[1])).reshape(-1, count)
        best = np.concatenate([[-np.inf], values.max(axis=0), [-np.inf]])
        peaks = np.flatnonzero((best[1:-1] > best[:-2]) & (best[1:-1] >= best[2:]))
        highest = peaks[np.argsort(-best[peaks + 1])[:_FREQUENCIES_SEARCHED]]
        yield from shapes[values.argmax(axis=0)[highest], highest]


def guided_peak(surface: Surface, own: Floats, starts: int, seed: int) -> tuple[Searches, Floats]:
    """The searches from the points `own`, and the highest peak from these and all the guided ones.

    Whenever a model's peak rises, it starts a search in each next larger model. It also starts
    another in its own, since near the edge a search can stop short.
    """
    models, k = _contained(replace(surface.specification, breaks=(), gaps=())), own.shape[1]
    tries, stages = [(whole := (True,) * k, x) for x in own], list[Searches]()
    for kept, model in models.items():
        placing = np.eye(k)[list(kept)]
        count = starts if sum(kept) + 1 == k > _MANY_PEAKS_FROM else min(starts, _FEW_STARTS)
        random = own[:0] if kept == whole else model.starts(count, seed) @ placing
        tries += [(kept, x) for x in (*random, *_narrow_starts(surface, model, placing))]
    peaks = dict.fromkeys(models, (-np.inf, own[0]))
    while tries and len(stages) < _STAGES:
        masks, points = zip(*tries, strict=True)
        stages.append(found := surface.search(np.array(points), np.array(masks, bool)))
        order = np.argsort(found.loglikes, kind="stable").tolist()
        risen = {}
        for kept, at in {masks[at]: at for at in order}.items():
            if found.loglikes[at] > peaks[kept][0] + 1e-6:
                risen[kept], peaks[kept] = found.points[at], (found.loglikes[at], found.points[at])
        tries = [
            (larger, x)
            for (kept, x), larger in product(risen.items(), models)
            if sum(larger) - sum(kept) <= 1 and all(map(ge, larger, kept))
        ]
    return Searches(*(part[: len(own)] for part in stages[0])), peaks[whole][1]
