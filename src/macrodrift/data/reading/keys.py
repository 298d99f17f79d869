"""The columns that tell apart the series stacked in one table."""

import numpy as np
import pandas as pd

from macrodrift.data.reading.cells import filled_forward


def refined(groups: np.ndarray, cells: np.ndarray) -> np.ndarray:
    """Groups numbered from 0 in order of appearance, split further by `cells`."""
    codes, distinct = pd.factorize(cells)
    return pd.factorize(groups * len(distinct) + codes)[0]


def count(groups: np.ndarray) -> int:
    return int(groups.max(initial=-1)) + 1


def grouped(columns: list[np.ndarray], start: np.ndarray) -> np.ndarray:
    for cells in columns:
        start = refined(start, cells)
    return start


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
