"""The verdict's picture in characters, for a console."""

import numpy as np

from macrodrift.methods.diagnosis.result import Diagnosis

_ROWS, _COLUMNS, _MARGIN = 9, 84, 10


def sketch(found: Diagnosis, with_mean: bool) -> str:
    data = found.cleaned
    width, low, high = min(_COLUMNS, len(data)), data.min(), data.max()
    columns = np.arange(len(data)) * width // len(data)
    cells = np.full((_ROWS, width), " ")

    def draw(values: np.ndarray, mark: str) -> None:
        known = ~np.isnan(values)
        depths = np.clip((high - values[known]) / (high - low), 0, 1)
        cells[np.rint(depths * (_ROWS - 1)).astype(int), columns[known]] = mark

    draw(data.to_numpy(), ".")
    if with_mean:
        draw(found.path["const"].to_numpy(), "=")
    marks = np.full(width, "-")
    breaks = found.breaks if found.kind == "break" else []
    events = {"v": found.variance_breaks, "x": found.outliers, "B": breaks}
    for mark, dates in events.items():
        marks[columns[data.index.isin(dates)]] = mark
    names = {"v": "volatility changes", "x": "set aside", "B": "break"}
    key = [
        ". data",
        *(["= mean"] if with_mean else []),
        *(f"{m} {names[m]}" for m in events if events[m]),
    ]
    scale = [f"{high:.4g}", *[""] * (_ROWS - 2), f"{low:.4g}"]
    lines = [f"{value:>{_MARGIN}} |{''.join(row)}" for value, row in zip(scale, cells, strict=True)]
    first, last, indent = str(data.index[0]), str(data.index[-1]), " " * (_MARGIN + 2)
    lines += [
        f"{indent[1:]}+{''.join(marks)}",
        f"{indent}{first} {last:>{max(width - len(first) - 1, 0)}}",
    ]
    return "\n".join(line.rstrip() for line in [*lines, indent + "   ".join(key)])
