"""The exact likelihood of the Gaussian trend–cycle models, at many points side by side.

Once differenced, each is a stationary w_t with φ(L)w_t a sum of moving averages. Regression effects
and the scale are concentrated out, so a search sees only

    x = (p numbers for the AR partial autocorrelations, then what the model adds):
    uc0            a            σ_η = sin a, σ_ε = cos a
    ucur           a, b         the same, with correlation sin b
    random_slope   a, s         as uc0, with slope shocks of deviation s·SLOPE_UNIT
    bn             θ_1 … θ_q    unrestricted: inverting a root leaves the likelihood as it is
    level          nothing

Every boundary of the natural parameters is thus an interior point that a search can reach.

Searches need millions of values, so these models have a filter of their own. The Chandrasekhar
recursions of Morf, Sidhu and Kailath (1974) replace the Kalman filter's covariance matrix by one
vector L. T has φ as its first column and ones above its diagonal, and K is the gain times the
variance F of the innovation v. At first L = K.

    v_t = w_t − s_t[0]         s_{t+1} = T s_t + K v_t/F
    ρ = L[0]/F                 F ← F − ρ L[0]             (K, L) ← (K − ρ T L,  T L − ρ K)
"""

import math

import numpy as np

from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.compiled import kernel

MODELS = ("uc0", "ucur", "random_slope", "bn", "level")
_UCUR, _SLOPE, _BN = 1, 2, 3
SLOPE_UNIT = 0.05
# Beyond this variance of the AR part, rounding error swamps a cancelling MA root.
_LARGEST_VARIANCE = 1e9
# Each point has a lane. The rows are ΠF, Σ log F and F, then φ, K and L for each lag in turn.
_LANES, _DATES = 64, 4
# With two lags each row is at a fixed place. The states of three columns follow, a lag at a time.
_PRODUCT, _LOGS, _F, _AR1, _K1, _L1, _AR2, _K2, _L2, _A1, _B1, _C1, _A2, _B2, _C2 = range(
    0, 15 * _LANES, _LANES
)


def _aligned(*shape: int) -> Floats:
    """Zeros that start on a cache line, which nearly halves the filter's time."""
    room = np.zeros(math.prod(shape) + 8)
    return room[-room.ctypes.data % 64 // 8 :][: room.size - 8].reshape(shape)


class Likelihood:
    """`columns[sample]` has the outcome and then its regressors. All samples share the `dummies`,
    whose coefficients are integrated out. A point has `p` elements for the AR part and `added` more.
    """

    def __init__(self, model: str, p: int, added: int, columns: Floats, dummies: Floats) -> None:
        code, (n, own) = MODELS.index(model), columns.shape[1:]
        q = added if code >= _BN else max(p, 1) + (code == _SLOPE)
        r, c = max(p, q, 2), own + dummies.shape[1]
        self._rows, self._data = (
            _aligned(3 * r + 9, _LANES),
            _aligned(n + _DATES, max(own, 3), _LANES),
        )
        # Of the columns' innovations. After a call, lane 0's lower triangle solves its GLS.
        self.gram = _aligned(max(c, 3), max(c, 3), _LANES)
        self._small_gram = _aligned(3, 3, _LANES) if c > 3 else self.gram
        scratch, held = np.empty((6, r + q + 1)), np.full(_LANES, -1)
        columns = np.require(columns, float, ("C", "W"))
        self._start = code, p, q, columns, held, self._data, self._rows, scratch
        self._finish = self._rows, self.gram, own, c, n - dummies.shape[1]
        # The quick filter serves until the first dummy starts, and the general one from there.
        first = int(np.append(dummies.any(axis=1), True).argmax())
        self._quick = 0 if r > 2 or own > 3 else first - first % _DATES * (first < n)
        self._general = dummies, _aligned(c + 1, r + 1, _LANES), _aligned(c + 2, _LANES)

    def __call__(self, points: Floats, samples: Integers | None = None) -> Floats:
        """−∞ where it breaks down. Neighbours follow each other down a lane, which keeps its data."""
        values, blocks = np.empty(len(points)), -(-len(points) // _LANES)
        samples = np.zeros(len(points), np.int64) if samples is None else samples
        quick = self._quick, self._data.ravel(), self._rows.ravel(), self._small_gram.ravel()
        for block in range(blocks):
            lanes = _start(points, samples, block, blocks, *self._start)
            self._small_gram.fill(0.0)
            if self._quick:
                _two_lags(lanes, *quick)
            if self._quick < len(self._general[0]):
                self._go_on(lanes)
            _finish(values, block, blocks, *self._finish)
        return values

    def _go_on(self, lanes: int) -> None:
        states, own = self._general[1], self._finish[2]
        so_far = self._small_gram.copy()
        self.gram[:], states[:] = 0.0, 0.0
        self.gram[:3, :3], states[-1, :-1] = so_far, self._rows[5:-6:3]
        if self._quick:
            states[:own, :2] = self._rows[9:].reshape(2, 3, _LANES).swapaxes(0, 1)[:own]
        _any_order(lanes, self._quick, self._data, self._rows, self.gram, *self._general)


@kernel
def _start(
    points: Floats,
    samples: Integers,
    block: int,
    blocks: int,
    model: int,
    p: int,
    q: int,
    columns: Floats,
    held: Integers,
    data: Floats,
    rows: Floats,
    s: Floats,
) -> int:
    """Give each lane its sample and its first F, K and L, and count the lanes.

    The rows of `s` are φ(L), its autocovariances, w's, and φ(L)w as a polynomial in three shocks.
    """
    r, b = s.shape[1] - q - 1, 0
    for at in range(block, len(points), blocks):
        if held[b] != samples[at]:
            held[b] = samples[at]
            for t in range(columns.shape[1]):
                for j in range(columns.shape[2]):
                    data[t, j, b] = columns[held[b], t, j]
        for k in range(r + q + 1):
            s[0, k] = s[1, k] = s[3, k] = 1.0 if k == 0 else 0.0
            s[2, k] = s[4, k] = s[5, k] = 0.0
        variance = 1.0
        for k in range(1, r + q + 1):
            if k <= p:
                inflation = 1.0 + points[at, k - 1] ** 2
                partial, variance = points[at, k - 1] / np.sqrt(inflation), variance * inflation
                for j in range(k // 2 + 1):
                    low, high = s[0, j], s[0, k - j]
                    s[0, j], s[0, k - j] = low - partial * high, high - partial * low
            for j in range(1, min(k, p) + 1):
                s[1, k] -= s[0, j] * s[1, k - j]
        if model >= _BN:
            for j in range(q):
                s[3, j + 1] = points[at, p + j]
        else:
            trend, cycle = np.sin(points[at, p]), np.cos(points[at, p])
            shared = np.sin(points[at, p + 1]) if model == _UCUR else 0.0
            for j in range(q + 1):
                step = cycle * ((j == 0) - (j == 1))
                s[3, j], s[4, j] = trend * s[0, j] + shared * step, np.sqrt(1 - shared**2) * step
            for j in range(q if model == _SLOPE else -1, -1, -1):
                s[5, j] = SLOPE_UNIT * points[at, p + 1] * s[0, j]
                s[3, j], s[4, j] = s[3, j] - s[3, j - 1], s[4, j] - s[4, j - 1]
        for i in range(q + 1):
            for j in range(q + 1):
                weight = variance * (s[3, i] * s[3, j] + s[4, i] * s[4, j] + s[5, i] * s[5, j])
                for lag in range(r + 1):
                    s[2, lag] += weight * s[1, abs(lag + i - j)]
        rows[0, b], rows[2, b] = 1.0, s[2, 0]
        rows[1, b] = 0.0 if variance < _LARGEST_VARIANCE else np.inf
        for lag in range(1, r + 1):
            gain = 0.0
            for j in range(lag):
                gain += s[0, j] * s[2, lag - j]
            rows[3 * lag, b], rows[3 * lag + 1, b], rows[3 * lag + 2, b] = -s[0, lag], gain, gain
        b += 1
    return b


@kernel
def _any_order(
    lanes: int,
    first: int,
    data: Floats,
    rows: Floats,
    gram: Floats,
    dummies: Floats,
    s: Floats,
    v: Floats,
) -> None:
    """Add Σ v_t v_t′/F_t to the lower triangle of `gram`, from date `first` on.

    s[j] is column j's state, and the last is L. v[j] is its innovation, and the last two L[0] and 1/F.
    """
    c, r = len(s) - 1, s.shape[1] - 1
    started = own = c - dummies.shape[1]
    for t in range(first, len(dummies)):
        # A dummy adds nothing until it has started, and they start in their order.
        while started < c and dummies[t, started - own] != 0.0:
            started += 1
        for b in range(lanes):
            v[c, b], v[c + 1, b] = s[c, 0, b], 1.0 / rows[2, b]
            rows[0, b] *= rows[2, b]
            rows[2, b] -= v[c, b] ** 2 * v[c + 1, b]
        for j in range(started):
            for b in range(lanes):
                v[j, b] = (data[t, j, b] if j < own else dummies[t, j - own]) - s[j, 0, b]
                s[j, r, b] = s[j, 0, b]
            for i in range(r):
                for b in range(lanes):
                    moved = rows[3 * i + 3, b] * s[j, r, b] + (s[j, i + 1, b] if i + 1 < r else 0.0)
                    s[j, i, b] = moved + rows[3 * i + 4, b] * v[j, b] * v[c + 1, b]
            for i in range(j + 1):
                for b in range(lanes):
                    gram[j, i, b] += v[i, b] * v[j, b] * v[c + 1, b]
        for i in range(r):
            for b in range(lanes):
                ratio, gain = v[c, b] * v[c + 1, b], rows[3 * i + 4, b]
                moved = s[c, i + 1, b] + rows[3 * i + 3, b] * v[c, b]
                rows[3 * i + 4, b], s[c, i, b] = gain - ratio * moved, moved - ratio * gain
        for b in range(lanes if t % 16 == 0 else 0):
            if not 1e-100 < rows[0, b] < 1e100:
                rows[1, b], rows[0, b] = rows[1, b] + np.log(rows[0, b]), 1.0


@kernel
def _two_lags(lanes: int, n: int, data: Floats, w: Floats, gram: Floats) -> None:
    """`_any_order` written out for two lags and three columns, a, b and c.

    Several dates pass while a lane is in the processor's registers. That is five times as fast.
    """
    for place in range(_A1, _C2 + _LANES):
        w[place] = 0.0
    for group in range((n + _DATES - 1) // _DATES):
        for i in range(min(lanes + 7 & -8, _LANES)):
            product, variance, ar1, ar2 = w[_PRODUCT + i], w[_F + i], w[_AR1 + i], w[_AR2 + i]
            k1, k2, l1, l2 = w[_K1 + i], w[_K2 + i], w[_L1 + i], w[_L2 + i]
            a1, a2, b1, b2, c1, c2 = (
                w[_A1 + i],
                w[_A2 + i],
                w[_B1 + i],
                w[_B2 + i],
                w[_C1 + i],
                w[_C2 + i],
            )
            aa = ba = bb = ca = cb = cc = 0.0
            for step in range(_DATES):
                t = _DATES * group + step
                at = 3 * _LANES * t + i
                precision, product = (t < n) / variance, product * (variance if t < n else 1.0)
                a, b, c = data[at] - a1, data[at + _LANES] - b1, data[at + 2 * _LANES] - c1
                wa, wb, wc = a * precision, b * precision, c * precision
                aa, ba, bb, ca, cb, cc = (
                    aa + wa * a,
                    ba + wb * a,
                    bb + wb * b,
                    ca + wc * a,
                    cb + wc * b,
                    cc + wc * c,
                )
                a1, a2 = a2 + ar1 * a1 + k1 * wa, ar2 * a1 + k2 * wa
                b1, b2 = b2 + ar1 * b1 + k1 * wb, ar2 * b1 + k2 * wb
                c1, c2 = c2 + ar1 * c1 + k1 * wc, ar2 * c1 + k2 * wc
                ratio, variance, l1, l2 = (
                    l1 * precision,
                    variance - l1 * l1 * precision,
                    l2 + ar1 * l1,
                    ar2 * l1,
                )
                k1, l1, k2, l2 = k1 - ratio * l1, l1 - ratio * k1, k2 - ratio * l2, l2 - ratio * k2
            w[_PRODUCT + i], w[_F + i], w[_K1 + i], w[_K2 + i], w[_L1 + i], w[_L2 + i] = (
                product,
                variance,
                k1,
                k2,
                l1,
                l2,
            )
            w[_A1 + i], w[_A2 + i], w[_B1 + i], w[_B2 + i], w[_C1 + i], w[_C2 + i] = (
                a1,
                a2,
                b1,
                b2,
                c1,
                c2,
            )
            gram[i] += aa
            gram[3 * _LANES + i] += ba
            gram[4 * _LANES + i] += bb
            gram[6 * _LANES + i] += ca
            gram[7 * _LANES + i] += cb
            gram[8 * _LANES + i] += cc
        for i in range(lanes if group % 4 == 0 else 0):
            if not 1e-100 < w[_PRODUCT + i] < 1e100:
                w[_LOGS + i], w[_PRODUCT + i] = w[_LOGS + i] + np.log(w[_PRODUCT + i]), 1.0


@kernel
def _finish(
    values: Floats,
    block: int,
    blocks: int,
    rows: Floats,
    gram: Floats,
    own: int,
    c: int,
    terms: int,
) -> None:
    """Eliminate the dummies and then the regressors, which leaves the sum of squares in gram[0, 0]."""
    lanes = len(range(block, len(values), blocks))
    for j in range(c - 1, 0, -1):
        for i in range(j):
            for k in range(i + 1):
                for b in range(lanes):
                    gram[i, k, b] -= gram[j, i, b] * gram[j, k, b] / gram[j, j, b]
    for b in range(lanes):
        log_det = rows[1, b] + np.log(rows[0, b])
        for j in range(own, c):
            log_det += np.log(gram[j, j, b])
        value = -0.5 * (log_det + terms * np.log(gram[0, 0, b] * 2 * np.pi * np.e / terms))
        values[block + b * blocks] = value if abs(value) < np.inf else -np.inf
