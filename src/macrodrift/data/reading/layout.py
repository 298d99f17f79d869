"""Which way time runs in a sheet, and so which series it holds."""

from macrodrift.data.reading import headings
from macrodrift.data.reading.across import entries_across
from macrodrift.data.reading.axes import Axis
from macrodrift.data.reading.banners import Banner, first_banner
from macrodrift.data.reading.blocks import blocks_of
from macrodrift.data.reading.cells import Sheet
from macrodrift.data.reading.down import entries_down
from macrodrift.data.reading.entry import Entry
from macrodrift.data.reading.side_by_side import axes_of


def entries_of(sheet: Sheet) -> list[Entry]:
    if not sheet.cells.size:
        return []
    banner, axes = first_banner(sheet), axes_of(sheet)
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
