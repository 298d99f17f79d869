"""The dates at which the drift changes, by maximum likelihood.

Given the other parameters, a change of drift is a regressor in a GLS regression, so one pass of
the filter scores every date and every pair of dates. The search alternates between the dates and
the other parameters, from several peaks of the latter, and then refits at other dates.
"""

from dataclasses import dataclass, field, replace
from itertools import combinations, product

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.search import SAME_PEAK
from macrodrift.methods.trend_cycle.components import Decomposition
from macrodrift.methods.trend_cycle.peaks import Surface, guided_peak
from macrodrift.methods.trend_cycle.specification import Specification

Dates = tuple[int, ...]
# A longer sample is scanned on a grid of about this many dates, and fully near the present ones.
_MOST_DATES = 400
_STARTS, _PEAKS_FOLLOWED, _ROUNDS = 12, 4, 20
_DATES_ACROSS, _LEADERS = 16, 6


def _best_move(
    moments: Floats, ranks: np.ndarray, kept: list[int], shortest: int, count: int
) -> list[int]:
    """The one or two candidates that, beside those `kept`, most reduce the sum of squares.

    `moments` are the cross products of the candidates and, last, y. `ranks` count the observations
    up to each candidate.
    """
    rest = moments - moments[:, kept] @ np.linalg.solve(moments[np.ix_(kept, kept)], moments[kept])
    free = np.flatnonzero((np.abs(ranks[:, None] - ranks[kept]) >= shortest).all(axis=1))
    sizes = np.sqrt(np.maximum(np.diag(rest)[free], np.finfo(float).tiny))
    scores = rest[-1, free] / sizes
    if count == 1:
        return [free[np.abs(scores).argmax()]]
    first, second = np.nonzero(ranks[free] - ranks[free, None] >= shortest)
    overlap = rest[free[first], free[second]] / sizes[first] / sizes[second]
    added = (scores[second] - overlap * scores[first]) ** 2 / np.maximum(1 - overlap**2, 1e-12)
    best = np.argmax(scores[first] ** 2 + added)
    return [free[first[best]], free[second[best]]]


@dataclass
class _Search:
    """`fits` holds the best log-likelihood and point so far for each set of dates that was tried."""

    y: Floats
    unbroken: Specification
    shortest: int
    fits: dict[Dates, tuple[float, Floats]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.ranks = np.append(0, np.cumsum(~np.isnan(self.y)))

    def surface(self, dates: Dates) -> Surface:
        return Surface(replace(self.unbroken, breaks=dates), self.y)

    def allowed(self, dates: Dates) -> bool:
        inside = 0 < min(dates) <= max(dates) < len(self.y)
        return inside and bool(np.diff(self.ranks[[0, *dates, -1]]).min() >= self.shortest)

    @property
    def best(self) -> Dates:
        return max(self.fits, key=lambda dates: self.fits[dates][0])

    def refit(self, tries: list[tuple[Dates, Floats]]) -> Floats:
        """From each point, at its dates. Any one surface's data serve all: they differ only by
        a straight line and a unit."""
        common = self.surface(())
        terms = [replace(self.unbroken, breaks=dates).columns(self.y[None]) for dates, _ in tries]
        columns = np.concatenate(terms)
        columns[..., 0] = common.columns[:, 0]
        # A point on a boundary is level in that direction, and would stay there unless nudged.
        found = self.unbroken.search(columns, np.array([[x + 0.01] for _, x in tries]))
        for (dates, _), [point], [loglike] in zip(tries, found.points, found.loglikes, strict=True):
            if dates not in self.fits or loglike > self.fits[dates][0]:
                self.fits[dates] = loglike, point
        return found.points[:, 0]

    def peaks(self, dates: Dates, starts: Floats) -> Floats:
        points, loglikes, _ = self.surface(dates).search(starts)
        order = np.argsort(-loglikes)
        distinct = np.diff(loglikes[order], prepend=np.inf) < -10 * SAME_PEAK
        return points[order[distinct][:_PEAKS_FOLLOWED]]

    def dates_given(self, x: Floats, dates: Dates) -> Dates:
        """The best dates at x: exactly for one or two, and for more by moving two at a time."""
        n, surface = len(self.y), self.surface(())
        every, step = np.arange(1, n), -(-n // _MOST_DATES)
        near = np.abs(every[:, None] - dates).min(axis=1) < step
        room = np.minimum(self.ranks[every], self.ranks[-1] - self.ranks[every]) >= self.shortest
        candidates = every[room & (near | (every % step == 0))]
        ramps = np.maximum(np.arange(1.0, n + 1)[:, None] - candidates, 0.0)
        with np.errstate(invalid="ignore"):
            whitened = Decomposition(self.unbroken, surface.settle(x)[0], self.y).whitened(ramps)
        # At a far corner of the stationary region the filter can break down.
        if not np.isfinite(whitened).all():
            return dates
        moments, ranks = whitened.T @ whitened, self.ranks[candidates]
        chosen, moved = np.searchsorted(candidates, dates).tolist(), min(len(dates), 2)
        for _ in range(_ROUNDS if len(dates) > 2 else 1):
            before = chosen
            for places in combinations(range(len(dates)), len(dates) - moved):
                kept = [chosen[place] for place in places]
                chosen = sorted(kept + _best_move(moments, ranks, kept, self.shortest, moved))
            if chosen == before:
                break
        return tuple(candidates[chosen].tolist())

    def alternate(self, x: Floats, dates: Dates) -> None:
        for attempt in range(_ROUNDS):
            before, dates = dates, self.dates_given(x, dates)
            if attempt and dates == before:
                return
            [x] = self.refit([(dates, x)])

    def try_others(self, points: Floats) -> None:
        """Dates and parameters may have to move together, which alternating cannot do.

        So the parameters are refitted with two neighbouring dates shifted a little, from the first
        of the `points`, and with one date moved across the sample, from each of them.
        """
        dates, n = self.best, len(self.y)
        across = np.linspace(0, n, _DATES_ACROSS).astype(int)
        tries = []
        for place in range(len(dates)):
            own, following = np.eye(2, len(dates), place, dtype=int)
            shifts = product(
                (-4, -2, -1, 0, 1, 2, 4), (-2, -1, 0, 1, 2) if following.any() else (0,)
            )
            tries += [(dates + a * own + b * following, points[0]) for a, b in shifts]
            tries += [(np.where(own, date, dates), x) for date, x in product(across, points)]
        ordered = [(tuple(sorted(counts.tolist())), x) for counts, x in tries]
        self.refit([(moved, x) for moved, x in ordered if self.allowed(moved)])
        for leader in sorted(self.fits, key=lambda tried: -self.fits[tried][0])[:_LEADERS]:
            self.alternate(self.fits[leader][1], leader)


def _without_trend_shocks(specification: Specification, cycle: Floats) -> Floats:
    """The point at which this model is the AR `cycle` around a straight line."""
    rest = np.zeros(len(specification.plain) - len(cycle))
    rest[0] = -1.0 if specification.model == "bn" else 0.0
    return np.append(cycle, rest)


def _searched(
    y: Floats, unbroken: Specification, count: int, shortest: int, starts: int, seed: int
) -> _Search:
    search = _Search(y, unbroken, shortest)
    shares = np.arange(1, count + 1) * search.ranks[-1] // (count + 1)
    even = tuple(np.searchsorted(search.ranks, shares).tolist())
    points = unbroken.starts(min(starts, _STARTS), seed)
    for x in (*search.peaks((), points), *search.peaks(even, points), *points[:_PEAKS_FOLLOWED]):
        search.alternate(x, even)
    fixed = [points[0]]
    # Near the right dates, and only there, a trend without shocks is often a peak of its own.
    if 0 < unbroken.ar < points.shape[1]:
        line = _searched(y, replace(unbroken, model="level"), count, shortest, 1, seed)
        fixed.append(_without_trend_shocks(unbroken, line.fits[line.best][1]))
        search.alternate(search.refit([(line.best, fixed[-1])])[0], line.best)
        search.alternate(fixed[-1], line.best)
    for _ in range(_ROUNDS):
        dates = search.best
        peaks = search.peaks(dates, np.vstack([search.fits[dates][1], points]))
        for x in (guided_peak(search.surface(dates), peaks[:1], len(points), seed)[1], *peaks):
            search.alternate(x, dates)
        search.try_others(np.array([search.fits[search.best][1], *fixed]))
        if search.best == dates:
            break
    return search


def estimate_breaks(
    y: Floats, unbroken: Specification, count: int, shortest: int, starts: int, seed: int
) -> Dates:
    """The periods before each of `count` breaks, with at least `shortest` observations between."""
    return _searched(y, unbroken, count, shortest, starts, seed).best
