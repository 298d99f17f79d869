"""What a summary of the drift should add about assumptions that the data contradict."""

from dataclasses import replace

from macrodrift.methods.median_unbiased.profile import NODES, SharedDrift
from macrodrift.methods.results.independence import dependence_caveat

_CHI_SQUARE_1_PERCENT = 6.635
# Longer autoregressions leave too little for drift to absorb, and cost more to fit again.
_LONGEST_EXTENDED = 2
_UNIT_ROOT = (
    "Caution: the fitted errors are close to a unit root, which cannot be told from drift. "
    "Consider differences."
)


def cautions(model: SharedDrift, lam: float) -> tuple[str, ...]:
    points, loglikes = model.profile
    # At about this distance from 1 a unit-root test does not reject.
    rooted = model.ar and points[abs(NODES - lam).argmin(), 1] > max(0.8, 1 - 15 / model.nobs)
    # Fast drift can stand in for a missing lag, so a model with one more lag may choose λ.
    if model.ar <= _LONGEST_EXTENDED:
        longer = replace(model, ar=model.ar + 1).profile.loglikes
        if 2 * (longer.max() - loglikes.max()) > _CHI_SQUARE_1_PERCENT:
            loglikes = longer
    errors = model.filter(points[loglikes.argmax()]).forecast_errors()[0]
    return (*([_UNIT_ROOT] if rooted else []), *dependence_caveat(errors, "a larger ar"))
