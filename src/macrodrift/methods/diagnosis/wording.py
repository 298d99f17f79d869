"""A diagnosis in plain sentences: the verdict, its detail, and what was set aside; then the notes."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from macrodrift.methods.diagnosis.seasons import within_months
from macrodrift.methods.results.text import Part, pvalue_phrase

if TYPE_CHECKING:
    from macrodrift.methods.diagnosis.result import Diagnosis

_MOST_LISTED = 6
# The bootstrap's p-value has a standard error of a seventh of the level; this is about three.
_CLOSE = 1.5
_SHORT = 100


def summary_parts(found: "Diagnosis") -> tuple[Part, ...]:
    def wrapped(sentence: str, mark: str = "") -> str:
        return textwrap.fill(sentence, 100, initial_indent=mark, subsequent_indent=" " * len(mark))

    heading = "\nLeast squares, with the change described as breaks:" * (
        found.kind in ("drift", "unclear")
    )
    table = () if found.near_unit_root else (heading, regimes(found))
    return (
        *map(wrapped, opening(found)),
        "",
        *(wrapped(note, "- ") for note in notes(found)),
        *table,
    )


def opening(found: "Diagnosis") -> tuple[str, str, str]:
    return _verdict(found), _detail(found), _set_aside(found)


def regimes(found: "Diagnosis") -> pd.DataFrame:
    """The least-squares coefficients between the breaks, with standard errors."""
    index, steps = found._kept.index, found._steps
    names = found._kept.names if len(found._kept.names) > 1 else ("mean",)
    rows = {
        f"{dated(index[first])} to {dated(index[end - 1])}": np.column_stack(
            [steps.mean[first], np.sqrt(steps.variance[first])]
        ).ravel()
        for first, end in pairwise([0, *found._counts, len(index)])
    }
    columns = [label for name in names for label in (name, f"s.e. of {name}")]
    return pd.DataFrame(list(rows.values()), list(rows), columns)


def dated(label: Any) -> str:
    if isinstance(label, pd.Timestamp) and label == label.normalize():
        return str(label.date())
    return str(int(label) if isinstance(label, float) and label.is_integer() else label)


def joined(words: Sequence[str]) -> str:
    if len(words) > _MOST_LISTED + 1:
        words = [*words[:_MOST_LISTED], f"{len(words) - _MOST_LISTED} more"]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def _dates(found: "Diagnosis", labels: Sequence[Any]) -> str:
    counted = found._cleaned.model.index.equals(pd.RangeIndex(1, len(found._cleaned.kept) + 1))
    return f"observation{'s' * (len(labels) > 1)} " * bool(counted) + joined(
        list(map(dated, labels))
    )


def _number(value: float, scale: float) -> str:
    """To the second digit of `scale`."""
    if not 1e-5 < scale < 1e12:
        return f"{value:.3g}"
    return f"{value:z,.{max(0, 1 - int(np.floor(np.log10(scale))))}f}"


def _subject(found: "Diagnosis") -> str:
    regressors = found._kept.names[1:]
    return f"the relation to {joined(regressors)}" if regressors else "the mean"


def _verdict(found: "Diagnosis") -> str:
    subject, p = _subject(found), pvalue_phrase(found.pvalue)
    if found._trending:
        series = "What the regressors leave unexplained" if found._kept.names[1:] else "The series"
        return f"{series} has a trend, so {subject} is not constant ({p})."
    if found.near_unit_root:
        seems = "seems to have changed" if found.changed else "shows no clear change"
        return f"{subject[0].upper()}{subject[1:]} {seems} ({p}), but the data cannot settle it."
    close = found.level / _CLOSE < found.pvalue < found.level * _CLOSE
    if found.changed:
        return f"{subject[0].upper()}{subject[1:]} changed{', on narrow evidence' * close} ({p})."
    return f"There is no clear change in {subject}{', though it is a close call' * close} ({p})."


def _detail(found: "Diagnosis") -> str:
    if found._trending:
        return (
            "Diagnose its differences or growth rates instead, or put a trend among the regressors."
        )
    if found.near_unit_root:
        short = ", for so short a sample," * (len(found._kept.y) < _SHORT)
        return (
            f"It is so persistent{short} that a changing mean cannot be told from a unit root: "
            "diagnose its differences or growth rates instead."
        )
    if not found.changed:
        if not np.isfinite(found.detectable):
            return (
                "A shift in mid-sample could not have been found: the regressors would absorb it."
            )
        return (
            f"A shift of {_number(found.detectable, found.detectable)} in mid-sample would have been "
            "found four times in five; a smaller one may have been missed."
        )
    if found.kind == "drift":
        return f"Gradual drift describes it better than breaks do{_drift_range(found)}."
    after = f"after {_dates(found, found.breaks)}{_regime_means(found)}"
    if found.kind == "break":
        return f"It shifted abruptly {after}."
    return f"The data cannot tell gradual drift from {'breaks' if found.breaks[1:] else 'a break'} {after}."


def _means(found: "Diagnosis", means: Sequence[float]) -> list[str]:
    return [_number(mean, np.ptp(means)) for mean in means]


def _regime_means(found: "Diagnosis") -> str:
    if found._kept.names[1:]:
        return ""
    first, *later = _means(found, found._steps.mean[[0, *found._counts], 0].tolist())
    return f", from {first} to {', then '.join(later)}"


def _drift_range(found: "Diagnosis") -> str:
    if found._kept.names[1:]:
        return ""
    path = found._path.mean[:, 0]
    low, high, last = _means(found, [path.min(), path.max(), path[-1]])
    return f": it moved between {low} and {high}, and ends at {last}"


def _set_aside(found: "Diagnosis") -> str:
    count, cycle = len(found.outliers), found._cleaned.cycle
    outliers = f"{('No outlier was', 'An outlier was', 'Outliers were')[min(count, 2)]} set aside"
    if count:
        outliers += f" ({_dates(found, found.outliers)})"
    if cycle is None:
        return f"{outliers}, and no seasonal means were removed."
    return f"{outliers}, and seasonal means with a period of {cycle.period} were removed."


def notes(found: "Diagnosis") -> Iterator[str]:
    if found.kind in ("break", "unclear") and not found.near_unit_root:
        spans = [f"{dated(low)} to {dated(high)}" for low, _, high in found.intervals().to_numpy()]
        yield (
            f"{'If these are breaks, their' if spans[1:] else 'If it is a break, its'}"
            if found.kind == "unclear"
            else f"The break{'s’' if spans[1:] else '’s'}"
        ) + f" 95% interval{'s are' if spans[1:] else ' is'} {joined(spans)}."
    yield _volatility(found)
    yield _latest(found)
    errors = f"an autoregression of order {found.ar}" if found.ar else "no clear autocorrelation"
    yield f"The errors show {errors}. The test allows for autocorrelation and changing variance."
    seen = np.flatnonzero(found._cleaned.model.observed)
    kept, missing = len(found._kept.y), int(np.ptp(seen)) + 1 - len(seen)
    if missing:
        yield f"{missing} observation{'s lack' if missing > 1 else ' lacks'} a value; nothing is filled in."
    if within_months(found._cleaned.model.index):
        yield "Seasons within the year are not checked in daily or weekly data, and can pass for change."
    if found.breaks and (fixed := _unvarying(found)):
        yield (
            f"Some regime shows no variation in {joined(fixed)}. Such a coefficient is carried across "
            "the break, and the constant takes the change."
        )
    if kept < _SHORT:
        yield f"With {kept} observations, only a large change can be found or dated."
    yield "A change in the first or last tenth of the sample is easily missed."


def _unvarying(found: "Diagnosis") -> list[str]:
    kept = found._kept
    ranges = np.array([np.ptp(regime, axis=0) for regime in np.split(kept.X, found._counts)])
    return [name for name, least in zip(kept.names, ranges.min(axis=0), strict=True) if not least][
        1:
    ]


def _volatility(found: "Diagnosis") -> str:
    p, volatility = pvalue_phrase(found.variance_pvalue), found._volatility
    if not volatility.counts:
        return f"There is no clear change in volatility ({p})."
    sizes = volatility.sizes[[0, *volatility.counts]]
    moves = [
        f"{'fell' if after < before else 'rose'} by {abs(after / before - 1):.0%} after "
        f"{_dates(found, [label])}"
        for (before, after), label in zip(pairwise(sizes), found.variance_breaks, strict=True)
    ]
    return (
        f"Volatility was not constant ({p}): the typical shock {joined(moves)}. "
        "A long spell of calm or turbulence looks the same, so this need not last."
    )


def _latest(found: "Diagnosis") -> str:
    model = found._cleaned.model
    rows = np.flatnonzero(model.observed)[-4:]
    last = f"last four observations, to {dated(model.index[rows[-1]])},"
    stray = int(found._cleaned.outliers[rows].sum())
    strays = f"Of the {last} {stray} {'is an outlier' if stray == 1 else 'are outliers'}. " * bool(
        stray
    )
    if found.latest is None:
        return f"{strays}These data cannot say whether the latest ones are out of line as a group."
    verdict = "are" if found.latest.pvalue < found.level else "are not clearly"
    return (
        f"{strays}{'Taken together they' if stray else f'Taken together, the {last}'} {verdict} out of "
        f"line with those before (Andrews’ test, {pvalue_phrase(found.latest.pvalue)})."
    )
