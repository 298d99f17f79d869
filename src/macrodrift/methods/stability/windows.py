"""Least squares on many overlapping windows, in a time that does not grow with their length.

A row of `rows` is (regressors, outcome), and zero if it is missing. Windows that share a date are
each the rows before it and the rows after it, and either part is condensed to a triangle by Givens
rotations. No row is ever subtracted, so an outlier leaves no trace once it has left the window.
"""

import numpy as np

from macrodrift.methods.inputs.sizes import refuse_above
from macrodrift.methods.numerics.arrays import Floats, Integers
from macrodrift.methods.numerics.compiled import kernel

_VALUES_AT_ONCE = 1_000_000


@kernel
def _rotate_in(triangle: Floats, row: Floats) -> float:
    """Add a row, which is overwritten, and return its recursive residual."""
    for i in range(row.size):
        length = np.hypot(triangle[i, i], row[i])
        if length > 1e-300:
            cosine, sine = triangle[i, i] / length, row[i] / length
            triangle[i, i] = length
            for j in range(i + 1, row.size):
                kept = triangle[i, j]
                triangle[i, j] = cosine * kept + sine * row[j]
                row[j] = cosine * row[j] - sine * kept
    return row[-1]


@kernel
def _triangles(rows: Floats, counts: Integers) -> Floats:
    """Of the first rows, for each of the rising `counts`. Overwrites `rows`."""
    width = rows.shape[1]
    out = np.empty((counts.size, width, width))
    triangle = np.zeros((width, width))
    for c in range(counts.size):
        for t in range(counts[c - 1] if c else 0, counts[c]):
            _rotate_in(triangle, rows[t])
        for i in range(width):
            for j in range(width):
                out[c, i, j] = triangle[i, j]
    return out


@kernel
def block_residuals(rows: Floats, window: int) -> Floats:
    """Recursive residuals that start afresh every `window` rows: independent if the errors are."""
    n, width = rows.shape
    out, triangle = np.empty(n), np.zeros((width, width))
    for t in range(n):
        if t % window == 0:
            triangle.fill(0.0)
        residual = _rotate_in(triangle, rows[t].copy())
        out[t] = residual if residual != 0.0 else np.nan
    return out


def window_fits(rows: Floats, seen: np.ndarray, ends: Integers, window: int) -> Floats:
    """The coefficients and their standard errors, by window. `ends` are evenly spaced."""
    width = rows.shape[1]
    size = max(min(int((ends <= ends[0] + window).sum()), _VALUES_AT_ONCE // width**2), 1)
    work = len(ends) * width**2 * (width + window / size)
    refuse_above(work, 2e10, "operations", "each window is solved. Take a larger step")
    before = np.append(0, seen.cumsum())
    parts = []
    for first in range(0, len(ends), size):
        group = ends[first : first + size]
        shared, starts = group[0], group - window
        earlier = _triangles(rows[starts[0] : shared][::-1].copy(), shared - starts[::-1])[::-1]
        later = _triangles(rows[shared : group[-1]].copy(), group - shared)
        parts.append(_solve(np.hstack([earlier, later]), before[group] - before[starts]))
    return np.concatenate(parts, axis=1)


def _solve(condensed: Floats, counts: Integers) -> Floats:
    """As `least_squares.fit`, for a stack of samples that stand for `counts` observations each."""
    X, y = condensed[..., :-1], condensed[..., -1:]
    lengths = np.linalg.norm(X, axis=1, keepdims=True)
    lengths[lengths == 0] = 1.0
    left, sizes, right = np.linalg.svd(X / lengths, full_matrices=False)
    kept = sizes > 1e-10 * sizes[:, :1]
    effects = left.mT @ y * kept[..., None]
    spread = right.mT / np.where(kept, sizes, np.inf)[:, None] / lengths.mT
    variances = ((y - left @ effects) ** 2).sum(axis=1) / np.maximum(counts - kept.sum(axis=1), 1)[
        :, None
    ]
    known = ((right**2 * kept[..., None]).sum(axis=1) > 1 - 1e-9) & (counts > X.shape[2])[:, None]
    values = (spread @ effects)[..., 0], np.sqrt(variances * (spread**2).sum(axis=2))
    return np.where(known, values, np.nan)
