"""Which way time runs in a sheet, and so which series it holds.

Of several columns of dates, some are the axes of tables that stand side by side, and others only
echo one.
"""

import numpy as np

from macrodrift.data.reading import headings
from macrodrift.data.reading.across import Banner, entries_across, first_banner
from macrodrift.data.reading.axes import Axis, candidate_axes
from macrodrift.data.reading.blocks import blocks_of
from macrodrift.data.reading.cells import Sheet, is_number, spread
from macrodrift.data.reading.dates import Stamp, parse_date
from macrodrift.data.reading.down import entries_down
from macrodrift.data.reading.entry import Entry


def entries_of(sheet: Sheet) -> list[Entry]:
    if not sheet.cells.size:
        return []
    banner, axes = first_banner(sheet), _axes_of(sheet)
    if banner and not any(_prevails(axis, banner) for axis in axes):
        return entries_across(sheet, banner)
    return [
        entry
        for axis in axes
        for block in blocks_of(sheet, axis)
        for entry in entries_down(sheet, axis, block)
    ]


def _prevails(axis: Axis, banner: Banner) -> bool:
    """With dates both ways, those down the side are the observations' and the others the vintages'."""
    if headings.is_other_date(axis.heading) or axis.distinct < 2:
        return False
    if headings.is_time_heading(axis.heading):
        return True
    below = axis.dated[banner.last + 1 :].sum()
    if axis.column == banner.columns[0]:
        # The supposed banner may be a row of data, or a title that gives the table's span.
        likely = axis.written or axis.column == 0 or len(banner.columns) < 3
        return likely and below >= max(len(banner.columns), 2 if axis.written else 3)
    if 2 * below < len(axis.dated) - banner.last:
        return False  # A few labels happen to look like dates.
    longer = axis.written and axis.distinct > len(banner.columns)
    return longer or (axis.column < banner.columns[0] and axis.distinct >= below)


def _axes_of(sheet: Sheet) -> list[Axis]:
    candidates, width = candidate_axes(sheet), sheet.cells.shape[1]
    if not candidates:
        return []
    times = {c for axis in candidates if _is_plain(axis) for c in (axis.column, *axis.parts)}

    def last_value(axis: Axis, start: int, stop: int) -> int | None:
        rows = spread(np.flatnonzero(axis.dated), 30)
        columns = (c for c in range(stop - 1, start - 1, -1) if c not in times)
        return next((c for c in columns if any(map(is_number, sheet.cells[rows, c]))), None)

    groups, edges = [[candidates[0]]], [0]
    values_first = last_value(candidates[0], 0, candidates[0].column) is not None
    for axis in candidates[1:]:
        before = _best(groups[-1])
        between = last_value(before, before.column + 1, axis.column)
        if between is None or not _keeps_own_time(axis, before):
            groups[-1].append(axis)
        elif last_value(axis, axis.column + 1, width) is not None:
            groups.append([axis])
            edges.append(between + 1)
            if not axis.written and not headings.is_time_heading(axis.heading):
                axis.notices.append(
                    f"The numbers in column {axis.column + 1} are read as its dates."
                )
        elif values_first and axis.heading == before.heading:
            # Each table has its dates on the right.
            groups.append([axis])
            edges = [0, *(_best(group).column + 1 for group in groups[:-1])]
        else:
            groups[-1].append(axis)
    axes = [_best(group) for group in groups]
    for axis, group, start, stop in zip(axes, groups, edges, [*edges[1:], width], strict=True):
        axis.span = range(start, stop)
        others = [other for other in group if other is not axis and _agree(axis, other)]
        axis.echoes = [column for other in others for column in (other.column, *other.parts)]
    return axes


def _is_plain(axis: Axis) -> bool:
    """Whether it is surely a column of observations' dates."""
    if headings.is_other_date(axis.heading) and axis.column > 0:
        return False
    if axis.written or headings.is_time_heading(axis.heading):
        return True
    # "Hours per year" may drift through the 1800s too, but not by just one a year.
    hinted = headings.mentions_time(axis.heading) or not axis.heading
    return hinted and (axis.column == 0 or _usual_step(axis) <= 1)


def _keeps_own_time(axis: Axis, before: Axis) -> bool:
    if _agree(axis, before) or any(
        a.column and headings.is_other_date(a.heading) for a in (axis, before)
    ):
        return False
    if _is_plain(axis):
        return True
    # Numbers under any other name are dates only if they tick just as the first table's do.
    return not before.written and _usual_step(axis) == _usual_step(before)


def _usual_step(axis: Axis) -> float:
    times = [stamp.time for cell in axis.dates[axis.dated][:50] if (stamp := parse_date(cell))]
    steps = np.abs(np.diff(times))
    usual = float(np.median(steps)) if steps.size else np.nan
    even = np.sum(np.abs(steps - usual) <= 0.15 * usual) > 0.7 * steps.size
    return round(usual, 2) if even else np.nan


def _best(axes: list[Axis]) -> Axis:
    def merit(axis: Axis) -> tuple[bool, bool, bool, int, int]:
        rank = headings.time_rank(axis.heading)
        # Beside a column of years, one of months is the finer axis whatever it is called.
        finer = any(axis.distinct > other.distinct and _agree(other, axis) for other in axes)
        return _is_plain(axis), axis.distinct > 1, rank > 0 or finer, axis.distinct, rank

    # Only those that are plainly dates compete with the first, and only so many.
    axes = axes[:1] + [axis for axis in axes[1:] if _is_plain(axis)][:8]
    return max(axes, key=merit) if len(axes) > 1 else axes[0]


def _agree(first: Axis, second: Axis) -> bool:
    """Whether they give the same date in every row, as far as the coarser of them goes."""
    rows = np.flatnonzero(first.dated & second.dated)
    if not rows.size or len(rows) < max(first.dated.sum(), second.dated.sum()):
        return False
    pairs = zip(first.dates[rows], second.dates[rows], strict=True)
    return all(_same(parse_date(a), parse_date(b)) for a, b in set(pairs))


def _same(a: Stamp | None, b: Stamp | None) -> bool:
    if not a or not b:
        return False
    kinds = {a.kind, b.kind}
    if len(kinds) == 1 and kinds != {"decimal"}:
        return a == b
    if "year" in kinds or "decimal" in kinds:
        return (a.year - b.year) % 100 == 0
    months = 3 if "quarter" in kinds else 1
    return (a.year - b.year) % 100 == 0 and any(
        (x - 1) // months == (y - 1) // months for x in _months(a) for y in _months(b)
    )


def _months(stamp: Stamp) -> tuple[int, ...]:
    """Those that it may mean."""
    other = {"either": stamp.day, "colon": 3 * stamp.month - 2}
    return stamp.month, other.get(stamp.kind, stamp.month)
