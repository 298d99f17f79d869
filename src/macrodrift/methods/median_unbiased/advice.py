"""What a summary of the drift should add: assumptions that the data contradict, and a better form."""

from dataclasses import replace

from macrodrift.methods.median_unbiased.dynamics import Fit, Sample, fitted, fitted_along
from macrodrift.methods.median_unbiased.likelihood_ratio import NODES
from macrodrift.methods.median_unbiased.result import MedianUnbiased
from macrodrift.methods.numerics.arrays import Floats
from macrodrift.methods.results.independence import dependence_caveat

_CHI_SQUARE_1_PERCENT = 6.635
# Longer autoregressions leave too little for drift to absorb, and cost more to fit again.
_LONGEST_EXTENDED = 2


def advice(sample: Sample, found: MedianUnbiased) -> tuple[str, ...]:
    fits = fitted_along(sample, NODES)
    nearest = min(fits, key=lambda fit: abs(fit.lam - found.lam))
    notes = {
        'test="LR" fits the model under each lambda, and can often bound it.': (
            found.open_above and found.test != "LR"
        ),
        "Caution: the fitted errors are close to a unit root, which cannot be told from drift. "
        "Consider differences.": _near_unit_root(nearest),
    }
    return (
        *(note for note, applies in notes.items() if applies),
        *dependence_caveat(_one_step_errors(fits), "a larger ar"),
    )


def _near_unit_root(fit: Fit) -> bool:
    """At about the distance from 1 within which a unit-root test does not reject."""
    return bool(fit.sample.ar and fit.partials[0] > max(0.8, 1 - 15 / fit.sample.nobs))


def _one_step_errors(fits: list[Fit]) -> Floats:
    """At the best λ. Fast drift can stand in for a missing lag, so one more lag may choose λ."""
    best = min(fits, key=lambda fit: fit.squares)
    sample = best.sample
    if sample.ar <= _LONGEST_EXTENDED:
        extended = fitted_along(replace(sample, ar=sample.ar + 1), NODES)
        longer = min(extended, key=lambda fit: fit.squares)
        if 2 * sample.loglike(longer.squares / best.squares) > _CHI_SQUARE_1_PERCENT:
            best = fitted(sample, longer.lam, best.partials)
    return best.residuals
