"""A long table's rows, sorted into the series that are stacked in it."""

import numpy as np
import pandas as pd

from macrodrift.data.reading import headings, keys
from macrodrift.data.reading.cells import each, spread, text_of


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
        needed = keys.distinguishing(candidates, when)
        self.keys, groups = [], np.zeros(len(when), int)
        for column, own in candidates.items():
            # Countries whose spans happen not to overlap are still not one series.
            if column in needed or headings.is_key_heading(names[column]):
                finer = keys.refined(groups, own)
                if keys.count(groups) < keys.count(finer) <= len(when) / 2:
                    self.keys.append(column)
                    groups = finer
        self.stacks = keys.members(groups)
        # A list of series or of events, such as a workbook's index, has too few dates to go round.
        self.is_list = keys.count(keys.refined(groups, when)) <= max(
            len(when) / 2, len(self.stacks)
        )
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
    repeated = keys.count(when) <= 0.7 * len(when)
    codes = [
        column
        for column in numeric
        if (repeated or headings.is_key_heading(names[column]))
        and not headings.is_value_heading(names[column])
        and all(text_of(cell).isdecimal() for cell in spread(cells[column]))
    ]
    words = [column for column in worded if not headings.is_remark_heading(names[column])]
    order = words + codes[: len(numeric) - 1]
    columns = {c: keys.unmerged(cells[c]) if repeated else cells[c] for c in order}
    return {c: own for c, own in columns.items() if 1 < len(pd.unique(own)) <= len(when) / 2}
