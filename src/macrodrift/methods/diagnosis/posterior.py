"""Draws of the coefficients' path, averaged over drift, breaks and the errors' dynamics.

A model is a filter for the errors, a speed of drift, and a set of steps. Given these, the path is
a Gaussian regression on cosine waves and on the steps. Filters and speeds lie on a grid. Sets of
steps are too many for that, so each point of the grid takes on one step at a time: it weighs every
possible date, and then goes on from one that it draws. This is sequential importance sampling.
"""

from typing import NamedTuple

import numpy as np

from macrodrift.methods.diagnosis.description import Description, Integrated, rotation_of
from macrodrift.methods.diagnosis.evidence import SHORTEST, log_sum, waves
from macrodrift.methods.diagnosis.persistence import slow_errors
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.posterior import drift_prior

# Stock and Watson's λ is held at these values.
_LAMBDAS = np.array([1e-3, 5, 10, 16, 25, 38, 60, 110, 250])
# The prior of errors with a slow part of their own, which is then no part of the path.
_SLOW_ERRORS = 0.1
# The prior falls by this factor with each break. A step's size, in long-run standard deviations
# of the noise, is normal on one of three scales.
_ANOTHER_BREAK, _SIZES, _SIZE_PRIOR = 0.2, np.array([0.6, 3.0, 30.0]), np.array([0.93, 0.06, 0.01])
_PAIRS, _STEP_COLUMNS, _FEWEST_STEPS = 1000, 128, 12
# A regressor that changes value this seldom is a dummy for an event, and its coefficient is fixed.
_EVENTS = 4
# A spell of at most this many observations is an episode, and no regime.
EPISODE = 8


class Draws(NamedTuple):
    """In a draw, column j adds `amounts[draw, j] * shapes[j, date] * directions[j]` to the path.

    The rest serves forecasts. Each draw has its `ar` and the variance of its last shock. Each of
    the `movers`, a direction of the coefficients, has its variance of further `drift` in a period.
    """

    amounts: Floats
    shapes: Floats
    directions: Floats
    ar: Floats
    shock_variance: Floats
    movers: Floats
    drift: Floats

    def of(self, coefficient: int, dates: Integers) -> Floats:
        """A row for each date, and a column for each draw."""
        return self.shapes[:, dates].T * self.directions[:, coefficient] @ self.amounts.T

    def mean(self, dates: Integers) -> Floats:
        """Of the constant, over the draws."""
        return self.amounts.mean(axis=0) * self.directions[:, 0] @ self.shapes[:, dates]


class _Step(NamedTuple):
    """Each model of the grid with one more step. `gains` are the log odds of each size and date.

    The last three fields are of the step that the model goes on with. `row` continues `projected`.
    """

    log_weights: Floats
    gains: Floats
    own: Floats
    cross: Floats
    ssr: Floats
    chosen: Integers
    pivot: Floats
    row: Floats


def posterior_draws(
    description: Description, times: Integers, span: int, generator: np.random.Generator
) -> Draws:
    """`times` places the observations among the `span` dates of the path."""
    X, n, k = description.X, len(times), description.rotation.shape[1]
    moving = np.append(True, np.count_nonzero(np.diff(X[:, 1:], axis=0), axis=0) > _EVENTS)
    movers = rotation_of(X[:, moving]).T @ np.eye(len(moving))[moving]
    q = len(movers)
    count = min(int(np.clip(64 // q, 8, 48)), n // 3)
    stride = -(-n // max(_STEP_COLUMNS // q, _FEWEST_STEPS))
    fitted = [date for dates in description.partitions for date in dates]
    dates = np.union1d(np.arange(n - 1, SHORTEST - 1, -stride), fitted).astype(int)
    shapes = np.vstack([waves(count, span), np.arange(span) > times[dates - 1, None]])
    regressors = movers @ X.T
    moments = description.moments((shapes[:, None, times] * regressors).reshape(-1, n))
    # The information in one observation about each mover, under each filter.
    loadings = regressors @ description.rows[:, :-1] / n
    information = np.vecdot(loadings @ moments[:, :k, :k], loadings) / n

    speeds, log_prior = _speeds(q)
    drifting = speeds[:, None] / (np.pi * np.arange(1, count + 1)[:, None] * np.sqrt(n))
    slow = slow_errors(count, n)[[1, 4, 7], :, None] * np.where(range(q), 1e-6, 1.0)
    deviations = np.vstack([drifting, slow])
    log_prior = np.append(log_prior, np.full(len(slow), np.log(_SLOW_ERRORS / len(slow))))
    precisions = information[:, None, None] / deviations**2
    grid = description.integrated(moments, precisions.reshape(*precisions.shape[:2], -1))
    filters, priors = np.divmod(np.arange(grid.ssr.size), len(deviations))
    grid = Integrated(*(part.reshape(-1, *part.shape[2:]) for part in grid))
    # Least squares understates persistence, and the band with it, so the prior leans the other way.
    leaning = -np.log(1 - description.filters.sum(axis=1)) / 2
    grid = grid._replace(log_evidence=grid.log_evidence + log_prior[priors] + leaning[filters])

    size = grid.root.shape[-1]
    sizes = np.tile(information, len(dates))[filters, None] / _SIZES[:, None] ** 2
    shares = np.repeat(np.gradient(dates) / (n * q), q) * _SIZE_PRIOR[:, None] * _ANOTHER_BREAK
    candidates = _Candidates(moments[:, size:, size:], filters, sizes, shares, np.repeat(dates, q))
    steps = _add_steps(grid, candidates, len(description.partitions) - 1, n - k, generator)
    models, amounts, sigma = _draw(grid, steps, sizes, n - k, generator)

    is_drift = priors[models] < len(speeds)
    slow_part = amounts[:, k:size] * ~is_drift[:, None]
    amounts[:, k:size] -= slow_part
    speed = speeds[np.where(is_drift, priors[models], 0)] * sigma[:, None]
    speed /= np.sqrt(information[filters[models]])
    jumps = (amounts[:, size:] ** 2).reshape(len(models), -1, q).sum(axis=1)
    # The waves that were left out are as their prior has them. One pair stands for them all.
    phase = np.pi * 1.5 * count * np.arange(span) / span
    edges = np.exp(-phase) + np.exp(phase - phase[-1])
    quick = np.sqrt((1 + edges) / (count * n)) / np.pi * [np.cos(phase), np.sin(phase)]
    rest = generator.standard_normal((_PAIRS, 2 * q))
    rest = np.vstack([rest, -rest]) * np.tile(speed, 2)
    amounts[:, :k] += description.constant_fit
    return Draws(
        np.hstack([amounts, rest]),
        np.vstack([np.ones((k, span)), np.vstack([shapes, quick]).repeat(q, axis=0)]),
        np.vstack([description.rotation.T, np.tile(movers, (len(shapes) + 2, 1))]),
        description.filters[filters[models]],
        (sigma / description.weights[-1]) ** 2,
        movers,
        (speed**2 / n + jumps) / span,
    )


def _speeds(movers: int) -> tuple[Floats, Floats]:
    """A row of λs for each model, and its log prior. All coefficients drift alike, or one alone."""
    masses = drift_prior(_LAMBDAS)
    alike = np.outer(_LAMBDAS, np.ones(movers))
    if movers == 1:
        return alike, np.log(masses)
    # With many coefficients only the constant may drift alone, or the grid would grow too large.
    alone = np.eye(movers)[: movers if movers <= 4 else 1]
    single = np.kron(_LAMBDAS[2::2, None], alone) + _LAMBDAS[0]
    shares = np.repeat(masses[1::2] + masses[2::2], len(alone)) / len(alone)
    return np.vstack([alike, single]), np.log(np.append(masses, shares) / (1 + shares.sum()))


class _Candidates(NamedTuple):
    """The steps' moments under each filter, each model's filter, and the steps' priors and dates."""

    moments: Floats
    filters: Integers
    precisions: Floats
    shares: Floats
    dates: Integers


def _add_steps(
    grid: Integrated, steps: _Candidates, most: int, freedom: int, generator: np.random.Generator
) -> list[_Step]:
    """Each round is one more row of a Cholesky factorisation."""
    models, rows = np.arange(len(grid.ssr)), grid.projected
    own = np.diagonal(steps.moments, axis1=1, axis2=2)[steps.filters] - np.vecdot(rows.mT, rows.mT)
    cross = steps.moments[steps.filters, -1] - (rows[:, None, :, -1] @ rows)[:, 0]
    own, cross, ssr, log_evidence = own[:, :-1], cross[:, :-1], grid.ssr, grid.log_evidence
    barred = np.zeros(own.shape)
    found: list[_Step] = []
    for _ in range(most):
        pivots = own.clip(0)[:, None] + steps.precisions
        left = np.maximum(1 - (cross**2 / ssr[:, None])[:, None] / pivots, 1e-12)
        gains = (np.log(steps.shares**2 * steps.precisions / pivots) - freedom * np.log(left)) / 2
        gains = (gains + barred[:, None]).reshape(len(models), -1)
        total = log_sum(gains)
        log_evidence, gains = log_evidence + total, gains - total[:, None]
        size, chosen = np.divmod(_pick(gains, generator), own.shape[1])
        pivot = pivots[models, size, chosen]
        row = steps.moments[steps.filters, chosen] - (rows[models, None, :, chosen] @ rows)[:, 0]
        row -= sum(step.row * step.row[models, chosen, None] for step in found)
        row /= np.sqrt(pivot)[:, None]
        found.append(_Step(log_evidence, gains, own.clip(0), cross, ssr, chosen, pivot, row))
        own, cross = own - row[:, :-1] ** 2, cross - row[:, :-1] * row[:, -1:]
        ssr = ssr * left[models, size, chosen]
        near = abs(steps.dates - steps.dates[chosen, None]) <= EPISODE
        # Different coefficients may step at one date.
        near &= steps.dates != steps.dates[chosen, None]
        near[models, chosen] = True
        barred = barred - 1e6 * near
    return found


def _pick(log_odds: Floats, generator: np.random.Generator) -> Integers:
    """One column of each row, whose odds sum to one."""
    return (np.exp(log_odds).cumsum(axis=1)[:, :-1] < generator.random((len(log_odds), 1))).sum(1)


def _draw(
    grid: Integrated,
    steps: list[_Step],
    precisions: Floats,
    freedom: int,
    generator: np.random.Generator,
) -> tuple[Integers, Floats, Floats]:
    """Each draw's model, its coefficients, and its shocks' size. The draws come in mirrored pairs."""
    logs = np.array([grid.log_evidence, *(step.log_weights for step in steps)]).T.ravel()
    shares = np.exp(logs - log_sum(logs)).cumsum()
    picked = np.searchsorted(shares[:-1], (np.arange(_PAIRS) + 0.5) / _PAIRS)
    models, numbers = np.divmod(picked, len(steps) + 1)
    sigma = np.sqrt(grid.ssr[models] / generator.chisquare(freedom, _PAIRS))
    signs = np.array([[1.0], [-1.0]])
    # The steps' sizes and, last, −1 for y: a row of the factorisation times this is a residual.
    sizes = np.zeros((2, _PAIRS, grid.projected.shape[-1]))
    sizes[..., -1] = -1
    for number, step in reversed(list(enumerate(steps, start=1))):
        [last], [earlier] = np.nonzero(numbers == number), np.nonzero(numbers > number)
        at = models[last]
        scale, date = np.divmod(_pick(step.gains[at], generator), step.own.shape[1])
        pivot, cross = step.own[at, date] + precisions[at, scale, date], step.cross[at, date]
        left = np.maximum(step.ssr[at] - cross**2 / pivot, 1e-12 * step.ssr[at])
        sigma[last] *= np.sqrt(left / grid.ssr[at])
        noise = signs * sigma * generator.standard_normal(_PAIRS)
        sizes[:, last, date] = cross / pivot + noise[:, last] / np.sqrt(pivot)
        at = models[earlier]
        residual = noise[:, earlier] - np.vecdot(sizes[:, earlier], step.row[at])
        sizes[:, earlier, step.chosen[at]] += residual / np.sqrt(step.pivot[at])
    first = generator.standard_normal((_PAIRS, grid.root.shape[-1])) * (signs * sigma)[..., None]
    for model in np.unique(models):
        own = slice(*np.searchsorted(models, [model, model + 1]))
        first[:, own] = (first[:, own] - sizes[:, own] @ grid.projected[model].T) @ grid.root[model]
    amounts = np.concatenate([first, sizes[..., :-1]], axis=2).reshape(2 * _PAIRS, -1)
    return np.tile(models, 2), amounts, np.tile(sigma, 2)
