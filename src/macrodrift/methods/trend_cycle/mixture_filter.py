"""The collapsing filter of Perron and Wada's mixture model (2005, Section 5 and Appendix C).

    y_t = τ_t + c_t + ω_t                                                       (6)
    τ_t = τ_{t−1} + β_{t−1} + η_t,    β_t = β_{t−1} + v_t                       (4), as in their F
    c_t = φ_1 c_{t−1} + φ_2 c_{t−2} + ε_t                                       (7)

v_t and ε_t each come from one of two normals, (5) and (8). The state is x = (τ_t, c_t, c_{t−1}, β_t)
and H = (1, 1, 0, 0). Appendix C numbers only (A.3), so each step below repeats its equations.

v_t does not reach y_t, so the paper's four collapsed states are two, one for each cycle regime, to
which either slope regime adds its variance a period later. That halves the work and changes no number.
"""

from typing import NamedTuple

import numpy as np

from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.numerics.compiled import kernel

# The order of `theta`. A share is the probability of the first, calm, regime.
NAMES = (
    *("ar1", "ar2", "sigma_trend", "sigma_noise"),
    *("sigma_slope1", "sigma_slope2", "share_slope", "sigma_cycle1", "sigma_cycle2", "share_cycle"),
    "initial_slope",
)
INITIAL_SLOPE_VARIANCE = 1e-5


class State(NamedTuple):
    trend: float
    cycle: float
    lag: float
    slope: float


class Cov(NamedTuple):
    """The upper triangle of a State's covariance, by the initials of its elements."""

    tt: float
    tc: float
    tl: float
    ts: float
    cc: float
    cl: float
    cs: float
    ll: float
    ls: float
    ss: float


class Regime(NamedTuple):
    """Pr(s_t = j | Y_t), x^j_{t|t} and P^j_{t|t}."""

    probability: float
    mean: State
    cov: Cov


class Path(NamedTuple):
    """A pair of regimes (i, j), whose joint density with y_t is height · exp(−distance)."""

    height: float
    distance: float
    mean: State
    cov: Cov


class Shocks(NamedTuple):
    """One of the four regimes: its probability, and the variances of η, v, ε and ω."""

    probability: float
    trend: float
    slope: float
    cycle: float
    noise: float


@kernel
def _plus(x: State, weight: float, v: State) -> State:
    """x + weight · v"""
    return State(
        x.trend + weight * v.trend,
        x.cycle + weight * v.cycle,
        x.lag + weight * v.lag,
        x.slope + weight * v.slope,
    )


@kernel
def _plus_cov(p: Cov, weight: float, q: Cov) -> Cov:
    """P + weight · Q"""
    return Cov(
        p.tt + weight * q.tt,
        p.tc + weight * q.tc,
        p.tl + weight * q.tl,
        p.ts + weight * q.ts,
        p.cc + weight * q.cc,
        p.cl + weight * q.cl,
        p.cs + weight * q.cs,
        p.ll + weight * q.ll,
        p.ls + weight * q.ls,
        p.ss + weight * q.ss,
    )


@kernel
def _outer(v: State) -> Cov:
    """v v′"""
    t, c, g, s = v
    return Cov(t * t, t * c, t * g, t * s, c * c, c * g, c * s, g * g, g * s, s * s)


@kernel
def _predict(
    last: Regime, phi1: float, phi2: float, shocks: Shocks, step: float
) -> tuple[State, Cov]:
    """x^ij_{t|t−1} = F x^i_{t−1|t−1} and P^ij_{t|t−1} = F P^i_{t−1|t−1} F′ + G Q_j G′.

    τ is kept relative to y, which has moved by `step`: small numbers keep the covariances accurate.
    """
    x, p = last.mean, last.cov
    slope_variance = p.ss + shocks.slope
    mean = State(x.trend + x.slope - step, phi1 * x.cycle + phi2 * x.lag, x.cycle, x.slope)
    return mean, Cov(
        tt=p.tt + 2 * p.ts + slope_variance + shocks.trend,
        tc=phi1 * (p.tc + p.cs) + phi2 * (p.tl + p.ls),
        tl=p.tc + p.cs,
        ts=p.ts + slope_variance,
        cc=phi1 * (phi1 * p.cc + phi2 * p.cl) + phi2 * (phi1 * p.cl + phi2 * p.ll) + shocks.cycle,
        cl=phi1 * p.cc + phi2 * p.cl,
        cs=phi1 * p.cs + phi2 * p.ls,
        ll=p.cc,
        ls=p.cs,
        ss=slope_variance,
    )


@kernel
def _path(last: Regime, phi1: float, phi2: float, shocks: Shocks, step: float, seen: bool) -> Path:
    """One Kalman step from regime i through regime j.

    ν = y_t − H x_{t|t−1} ~ N(0, f),    f = H P_{t|t−1} H′ + σ²_ω                   (A.3)
    x_{t|t} = x_{t|t−1} + P H′ ν/f,     P_{t|t} = P − P H′ H P/f
    Pr(s_{t−1} = i, s_t = j | Y_{t−1}) = Pr(s_t = j) Pr(s_{t−1} = i | Y_{t−1})
    """
    x, p = _predict(last, phi1, phi2, shocks, step)
    error = -x.trend - x.cycle
    with_y = State(p.tt + p.tc, p.tc + p.cc, p.tl + p.cl, p.ts + p.cs)
    precision = seen / (with_y.trend + with_y.cycle + shocks.noise)
    prior = last.probability * shocks.probability
    return Path(
        height=prior * np.sqrt(precision / (2 * np.pi) + (not seen)),
        distance=0.5 * error * error * precision,
        mean=_plus(x, error * precision, with_y),
        cov=_plus_cov(p, -precision, _outer(with_y)),
    )


@kernel
def _density(path: Path, nearest: float) -> float:
    """p(y_t, s_{t−1} = i, s_t = j | Y_{t−1}) · exp(nearest), kept above zero."""
    return path.height * np.exp(nearest - path.distance) + 1e-200


@kernel
def _collapse(paths: tuple[Path, ...], nearest: float) -> Regime:
    """Harrison and Stevens' step, with w_i = Pr(s_{t−1} = i | s_t = j, Y_t).

    x^j = Σ w_i x^ij,    P^j = Σ w_i (P^ij + x^ij x^ij′) − x^j x^j′

    The probability is still to be divided by p(y_t | Y_{t−1}) · exp(nearest).
    """
    no_mean, no_cov = State(0.0, 0.0, 0.0, 0.0), _outer(State(0.0, 0.0, 0.0, 0.0))
    mass, first, second = 0.0, no_mean, no_cov
    for path in paths:
        weight = _density(path, nearest)
        mass += weight
        first = _plus(first, weight, path.mean)
        second = _plus_cov(second, weight, _plus_cov(path.cov, 1.0, _outer(path.mean)))
    mean = _plus(no_mean, 1 / mass, first)
    return Regime(mass, mean, _plus_cov(_plus_cov(no_cov, 1 / mass, second), -1.0, _outer(mean)))


@kernel
def _first(
    phi1: float, phi2: float, average: float, shocks: Shocks, share: float, slope: float
) -> Regime:
    """After the first observation, which only fixes the diffuse level (compare Section A-3.1).

    Until then the cycle is stationary, with shocks of the `average` variance.
    """
    stationary = average * (1 - phi2) / ((1 + phi2) * ((1 - phi2) ** 2 - phi1**2))
    own, lagged = stationary - average + shocks.cycle, stationary * phi1 / (1 - phi2)
    cov = Cov(
        tt=own + shocks.noise,
        tc=-own,
        tl=-lagged,
        ts=0.0,
        cc=own,
        cl=lagged,
        cs=0.0,
        ll=stationary,
        ls=0.0,
        ss=INITIAL_SLOPE_VARIANCE,
    )
    return Regime(share, State(0.0, 0.0, 0.0, slope), cov)


@kernel
def collapsing_filter(
    theta: Floats, steps: Floats, seen: np.ndarray, means: Floats, covs: Floats, weights: Floats
) -> float:
    """The log-likelihood, Σ log p(y_t | Y_{t−1}).

    `steps` are y's changes, with any values across gaps. For each date and cycle regime, fills in
    its probability, its State less y_t in the trend, and its Cov without that date's slope shock.
    """
    phi1, phi2, sigma_trend, sigma_noise = theta[:4]
    sigma_slope1, sigma_slope2, share_slope = theta[4:7]
    sigma_cycle1, sigma_cycle2, share_cycle, initial_slope = theta[7:]

    def with_cycle(share: float, sigma: float) -> tuple[Shocks, Shocks]:
        trend, noise = sigma_trend**2, sigma_noise**2
        return (
            Shocks(share * share_slope, trend, sigma_slope1**2, sigma**2, noise),
            Shocks(share * (1 - share_slope), trend, sigma_slope2**2, sigma**2, noise),
        )

    def paths(
        last: tuple[Regime, Regime], shocks: tuple[Shocks, Shocks], t: int
    ) -> tuple[Path, ...]:
        return (
            _path(last[0], phi1, phi2, shocks[0], steps[t - 1], seen[t]),
            _path(last[0], phi1, phi2, shocks[1], steps[t - 1], seen[t]),
            _path(last[1], phi1, phi2, shocks[0], steps[t - 1], seen[t]),
            _path(last[1], phi1, phi2, shocks[1], steps[t - 1], seen[t]),
        )

    calm, volatile = (
        with_cycle(share_cycle, sigma_cycle1),
        with_cycle(1 - share_cycle, sigma_cycle2),
    )
    average = share_cycle * sigma_cycle1**2 + (1 - share_cycle) * sigma_cycle2**2
    regimes = (
        _first(phi1, phi2, average, calm[0], share_cycle, initial_slope),
        _first(phi1, phi2, average, volatile[0], 1 - share_cycle, initial_slope),
    )
    loglike = 0.0
    for t in range(seen.size):
        if t:
            to_calm, to_volatile = paths(regimes, calm, t), paths(regimes, volatile, t)
            # Densities are relative to the likeliest path's, so that an outlier does not underflow.
            nearest = np.inf
            for i in range(4):
                nearest = min(nearest, to_calm[i].distance, to_volatile[i].distance)
            first, second = _collapse(to_calm, nearest), _collapse(to_volatile, nearest)
            density = first.probability + second.probability
            loglike += np.log(density) - nearest
            regimes = (
                Regime(first.probability / density, first.mean, first.cov),
                Regime(second.probability / density, second.mean, second.cov),
            )
        for j, regime in enumerate(regimes):
            weights[t, j] = regime.probability
            for element, value in enumerate(regime.mean):
                means[t, j, element] = value
            for element, value in enumerate(regime.cov):
                covs[t, j, element] = value
    return loglike
