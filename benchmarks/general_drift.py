"""Measure `median_unbiased` where only some coefficients drift, for docs/library.md."""

import numpy as np
from publish import publish

import macrodrift as md
from macrodrift.report.docs import markdown_table

NOBS, DRAWS = 200, 1000
# The covariance of the steps of the constant and two slopes, up to its size.
SHAPES = {
    "One slope alone": np.diag([0.0, 1, 0]),
    "Two slopes, correlated −.8": np.array([[0, 0, 0], [0, 1, -0.8], [0, -0.8, 1]]),
}


def main() -> None:
    rng, rows = np.random.default_rng(0), []
    X = np.column_stack([np.ones(NOBS), 1 + rng.standard_normal((NOBS, 2)) @ [[1, 0.5], [0, 2]]])
    for words, shape in SHAPES.items():
        scaled = shape * np.linalg.matrix_rank(shape) / np.trace(shape @ X.T @ X / NOBS)
        for lam in (0, 5, 15, 30):
            found = []
            for _ in range(DRAWS):
                steps = lam / NOBS * rng.multivariate_normal(np.zeros(3), scaled, NOBS)
                y = (X * steps.cumsum(axis=0)).sum(axis=1) + rng.standard_normal(NOBS)
                fit = md.median_unbiased(y, X[:, 1:], drift_covariance=shape)
                found.append([fit.lam, fit.lam_interval[0] <= lam <= fit.lam_interval[1]])
            rows.append(
                [
                    words,
                    lam,
                    f"{np.median(found, axis=0)[0]:.1f}",
                    f"{np.mean(found, axis=0)[1]:.0%}",
                ]
            )
    header = ["What drifts", "λ", "Median estimate", "90% interval covers"]
    publish("library.md", "general_drift", markdown_table(header, rows))


if __name__ == "__main__":
    main()
