"""The columns that tell apart the series stacked in one table, and its rows sorted by them."""

from functools import reduce

import numpy as np
import pandas as pd

from macrodrift.data.reading import headings
from macrodrift.data.reading.cells import each, filled_forward, spread, text_of


def refined(groups: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Groups numbered from 0 in order of appearance, split further by `cells`."""
    codes, distinct = pd.factorize(cells)
    return pd.factorize(groups * len(distinct) + codes)[0]


def count(groups: np.ndarray) -> int:
    return int(groups.max(initial=-1)) + 1


def grouped(columns: list[np.ndarray], start: np.ndarray) -> np.ndarray:
    return reduce(refined, columns, start)


def unmerged(cells: np.ndarray) -> np.ndarray:
    """A label that is written once, over blanks, holds for them too."""
    blank = cells == ""
    once = blank.any() and not blank[0] and not (~blank[1:] & (cells[1:] == cells[:-1])).any()
    return filled_forward(cells) if once else cells


def distinguishing(columns: dict[int, np.ndarray], start: np.ndarray) -> list[int]:
    """Those of `columns`, taken in order, that it needs to give each row a group of its own."""
    chosen, groups = [], start
    for key, cells in columns.items():
        if count(groups) == len(groups):
            break
        finer = refined(groups, cells)
        if count(finer) > count(groups):
            chosen.append(key)
            groups = finer
    for key in chosen[:-1]:
        rest = [other for other in chosen if other != key]
        if count(grouped([columns[other] for other in rest], start)) == count(groups):
            chosen = rest
    return chosen


def members(groups: np.ndarray) -> list[np.ndarray]:
    """The positions in each group."""
    return np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])


class Panel:
    """`keys` are the columns that part the rows, and `stacks` the positions in each part.

    `shared` has, for each column and part, the cell that all the part's rows have, or "".
    """

    def __init__(
        self,
        cells: dict[int, np.ndarray],
        names: np.ndarray,
        dates: np.ndarray,
        worded: list[int],
        numeric: list[int],
    ) -> None:
        when = pd.factorize(dates)[0]
        candidates = _candidates(cells, names, when, worded, numeric)
        needed = distinguishing(candidates, when)
        self.keys, groups = [], np.zeros(len(when), int)
        for column, own in candidates.items():
            # Countries whose spans happen not to overlap are still not one series.
            if column in needed or headings.is_key_heading(names[column]):
                finer = refined(groups, own)
                if count(groups) < count(finer) <= len(when) / 2:
                    self.keys.append(column)
                    groups = finer
        self.stacks = members(groups)
        # A list of series or of events, such as a workbook's index, has too few dates to go round.
        self.is_list = count(refined(groups, when)) <= max(len(when) / 2, len(self.stacks))
        firsts = np.array([stack[0] for stack in self.stacks])
        self.shared = {}
        for column, own in (cells | {key: candidates[key] for key in self.keys}).items():
            varies = np.bincount(groups, own != own[firsts][groups]) > 0
            self.shared[column] = each(text_of, np.where(varies, "", own[firsts]))

    def is_steady(self, column: int) -> bool:
        return bool((self.shared[column] != "").all())


def _candidates(
    cells: dict[int, np.ndarray],
    names: np.ndarray,
    when: np.ndarray,
    worded: list[int],
    numeric: list[int],
) -> dict[int, np.ndarray]:
    """Words first. Whole numbers may be keys too, but only where most dates come several times."""
    repeated = count(when) <= 0.7 * len(when)
    codes = [
        column
        for column in numeric
        if (repeated or headings.is_key_heading(names[column]))
        and not headings.is_value_heading(names[column])
        and all(text_of(cell).isdecimal() for cell in spread(cells[column]))
    ]
    words = [column for column in worded if not headings.is_remark_heading(names[column])]
    order = words + codes[: len(numeric) - 1]
    columns = {c: unmerged(cells[c]) if repeated else cells[c] for c in order}
    return {c: own for c, own in columns.items() if 1 < len(pd.unique(own)) <= len(when) / 2}
