"""A diagnosis in plain sentences: the verdict, where the path stands now, and then the notes."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from macrodrift.methods.diagnosis.findings import Findings
from macrodrift.methods.diagnosis.seasons import within_months
from macrodrift.methods.results.text import Part, dated, joined, number, pvalue_phrase

# The bootstrap's p-value has a standard error of a seventh of the level; this is about three.
_CLOSE = 1.5
_SHORT = 100
# In standard deviations of the series. A shift of this size leaves the data no variation of their own.
_IMPLAUSIBLE = 2.0


def summary_parts(found: Findings) -> tuple[Part, ...]:
    heading = (
        "" if found.kind == "break" else "\nLeast squares, with the change described as breaks:"
    )
    described = found.changed and not (found.near_unit_root or found._from_turbulence)
    return (
        *(textwrap.fill(sentence, 100) for sentence in opening(found)),
        "",
        *(textwrap.fill(f"- {note}", 100, subsequent_indent="  ") for note in notes(found)),
        *((heading, regimes(found)) if described else ()),
    )


def opening(found: Findings) -> list[str]:
    return [*_verdict(found), *(() if found._trending else _standing(found)), _set_aside(found)]


def regimes(found: Findings) -> pd.DataFrame:
    """The least-squares coefficients between the breaks, with robust standard errors."""
    params, errors = found._regimes.params, found._regimes.std_errors
    names = params.columns if _regressors(found) else ["mean"]
    columns = [label for name in names for label in (name, f"s.e. of {name}")]
    return pd.DataFrame(np.dstack([params, errors]).reshape(len(params), -1), params.index, columns)


def _regressors(found: Findings) -> tuple[str, ...]:
    return found._cleaned.model.names[1:]


def _dates(found: Findings, labels: Sequence[Any]) -> str:
    counted = found._cleaned.model.index.equals(pd.RangeIndex(1, len(found._cleaned.kept) + 1))
    noun = "observations " if labels[1:] else "observation "
    return (noun if counted else "") + joined(list(map(dated, labels)))


def _verdict(found: Findings) -> tuple[str, str]:
    subject = f"the relation to {joined(_regressors(found))}" if _regressors(found) else "the mean"
    p, close = (
        pvalue_phrase(found.pvalue, found.level),
        1 / _CLOSE < found.pvalue / found.level < _CLOSE,
    )
    if found._trending:
        series = "What the regressors leave unexplained" if _regressors(found) else "The series"
        return (
            f"{series} has a trend, so {subject} is not constant ({p}).",
            "Diagnose its differences or growth rates instead, or put a trend among the regressors.",
        )
    unsettled = f"The data cannot tell whether {subject} has changed"
    if found.near_unit_root:
        short = ", for so short a sample," if found._cleaned.kept.sum() < _SHORT else ""
        test = "though the test finds a change" if found.changed else "and the test finds nothing"
        return (
            f"{unsettled}, {test} ({p}).",
            f"It is so persistent{short} that change cannot be told from a unit root. "
            "Its differences or growth rates may give an answer. The estimate below only describes "
            "the data, and may follow long cycles.",
        )
    if found.changed:
        verb = "seems to have changed" if found._could_be_errors else "changed"
        return f"T{subject[1:]} {verb}{', on narrow evidence' if close else ''} ({p}).", _how(found)
    size, spread = found.detectable, found._description.residuals(()).std()
    shift = f"shift of {number(size, size)}{' in the constant' if _regressors(found) else ''}"
    if not size < _IMPLAUSIBLE * spread:
        reach = f"Only a {shift} would have been found four times in five"
        return (
            f"{unsettled}: the test finds nothing ({p}), but it could have found no plausible shift.",
            f"{reach}, and the errors' standard deviation is {number(spread, spread)}."
            if np.isfinite(size)
            else "The regressors or the errors' persistence would absorb any shift in mid-sample.",
        )
    return (
        f"There is no clear change in {subject}{', though it is a close call' if close else ''} ({p}).",
        f"A {shift} in mid-sample would have been found four times in five; "
        "a smaller one may have been missed.",
    )


def _how(found: Findings) -> str:
    if found._from_turbulence:
        return (
            "A turbulent spell made the difference. No break or drift fits better than a constant."
        )
    if found.kind == "drift":
        return "Gradual drift describes it better than breaks do."
    description, labels = found._description, found._regimes._problem.labels
    spells = found._path.episodes(found._counts)
    lasting = [count for count in found._counts if not any(count in spell for spell in spells)]
    spans = [" to ".join(map(dated, labels([first + 1, end]))) for first, end in spells]
    episodes = (
        f"{'Short episodes' if spans[1:] else 'A short episode'}, {joined(spans)}," if spans else ""
    )
    if not lasting:
        return f"{episodes} made the difference. That is temporary, and no new regime."
    after = f"after {_dates(found, labels(lasting))}"
    if not _regressors(found):
        ordinary = description.y.copy()
        for first, end in spells:
            ordinary[first:end] = np.nan
        means = np.array([np.nanmean(regime) for regime in np.split(ordinary, lasting)])
        start, *later = (number(mean, np.ptp(means)) for mean in means)
        after += f", from {start} to {', then '.join(later)}"
    rival = f"The data cannot tell gradual drift from {'breaks' if lasting[1:] else 'a break'}"
    also = f" {episodes} also stood out, but did not last." if spans else ""
    return f"{'It shifted abruptly' if found.kind == 'break' else rival} {after}.{also}"


def _standing(found: Findings) -> Iterator[str]:
    first, last = found.path.index[found._path.seen[[0, -1]]]
    ends, moves = found.path.loc[last].to_numpy().reshape(-1, 3), found.change().to_numpy()
    names = ["the constant", *(f"the coefficient on {name}" for name in _regressors(found))]
    for name, now, moved in zip(names if names[1:] else ["the mean"], ends, moves, strict=True):
        value, low, high, *change = (number(x, (now[2] - now[1]) / 2) for x in (*now, *moved))
        since = f"Since {_dates(found, [first])} it has moved by {change[0]} ({change[1]} to {change[2]})."
        yield (
            f"At {_dates(found, [last])}, {name} stands at {value}, with a 95% band from {low} to "
            f"{high}. {since if moved.any() else 'It is taken to be constant.'}"
        )
    if found._cleaned.outliers[found._path.seen[-1]]:
        yield (
            "But the last observation is far out of line, and was set aside. If that marks a lasting "
            "shift, this estimate is out of date. Only later data can tell."
        )


def _set_aside(found: Findings) -> str:
    count, cycle = len(found.outliers), found._cleaned.cycle
    outliers = f"{('no outlier', 'an outlier', 'outliers')[min(count, 2)]}"
    outliers += f" ({_dates(found, found.outliers)})" if count else ""
    seasons = (
        "no seasonal means" if cycle is None else f"seasonal means with a period of {cycle.period}"
    )
    return f"The test set aside {outliers}, and removed {seasons}."


def notes(found: Findings) -> Iterator[str]:
    cleaned, seen = found._cleaned, found._path.seen
    if found._could_be_errors:
        yield (
            "Caution: a constant mean with errors that have a small, very persistent part, as ARMA "
            "errors can, would look much the same. The data cannot tell the two apart."
        )
    if found.kind in ("break", "unclear") and not (found.near_unit_root or found._from_turbulence):
        spans = [f"{dated(low)} to {dated(high)}" for low, _, high in found.intervals().to_numpy()]
        dates = "dates have the 95% intervals" if spans[1:] else "date has the 95% interval"
        whose = "The" if found.kind == "break" else "If the change was abrupt, its"
        yield f"{whose} {dates} {joined(spans)}."
    if not found._trending and (drag := found._path.crises.sum()):
        yield (
            "Outliers and short episodes count towards the mean, since what they take or add is part of "
            f"the average. Spread over all dates they move it by {number(drag, abs(drag))}."
        )
    yield _volatility(found)
    yield _latest(found)
    errors = f"an autoregression of order {found.ar}" if found.ar else "no clear autocorrelation"
    yield f"The errors show {errors}. The test allows for autocorrelation and changing variance."
    if missing := int(np.ptp(seen)) + 1 - len(seen):
        yield (
            f"{missing} observation{'s lack' if missing > 1 else ' lacks'} a value. This test "
            "and the path use the others alone."
        )
    if within_months(cleaned.model.index):
        yield "Seasons within the year are not checked in daily or weekly data, and can pass for change."
    if found.breaks and (unknown := found._regimes.params.isna().any()).any():
        yield f"Some regime has too little variation to determine {joined(list(unknown[unknown].index))}."
    if cleaned.kept.sum() < _SHORT:
        yield f"With {cleaned.kept.sum()} observations, only a large change can be found or dated."
    yield "The test easily misses a change in the first or last tenth of the sample."


def _volatility(found: Findings) -> str:
    p, sizes = pvalue_phrase(found.variance_pvalue), found._volatility.sizes
    moves = [
        f"{'fell' if after < before else 'rose'} by {abs(after / before - 1):.0%} after "
        f"{_dates(found, [label])}"
        for (before, after), label in zip(pairwise(sizes), found.variance_breaks, strict=True)
    ]
    return (
        f"Volatility was not constant ({p}): the typical shock {joined(moves)}. "
        "A long spell of calm or turbulence looks the same, so this need not last."
        if moves
        else f"There is no clear change in volatility ({p})."
    )


def _latest(found: Findings) -> str:
    rows = found._path.seen[-4:]
    last = f"last four observations, to {dated(found._cleaned.model.index[rows[-1]])},"
    stray = int(found._cleaned.outliers[rows].sum())
    strays = (
        f"Of the {last} {stray} {'is an outlier' if stray == 1 else 'are outliers'}. "
        if stray
        else ""
    )
    if found.latest is None:
        return f"{strays}These data cannot say whether the latest ones are out of line as a group."
    verdict = "are" if found.latest.pvalue < found.level else "are not clearly"
    return (
        f"{strays}{'Taken together they' if stray else f'Taken together, the {last}'} {verdict} out of "
        f"line with those before (Andrews’ test, {pvalue_phrase(found.latest.pvalue)})."
    )
