"""A table as the HTML and LaTeX writers need it, whatever it came from."""

from dataclasses import dataclass, field

import pandas as pd

from macrodrift.replication.table import OURS
from macrodrift.report.verdicts import VERDICTS

SLIP_MARK = "†"


@dataclass(frozen=True)
class Cell:
    """`text`, and under it the printed number with its verdict, if the paper has one."""

    text: str = ""
    printed: str = ""
    verdict: str = ""
    slip: bool = False
    title: str = ""
    code: bool = False
    link: str = ""

    @property
    def beneath(self) -> str:
        if not self.printed:
            return ""
        return f"{self.printed} {VERDICTS[self.verdict][0]}{SLIP_MARK * self.slip}"


@dataclass(frozen=True)
class Grid:
    """A row that is a string heads a panel. `right` says which columns hold numbers."""

    header: list[str]
    right: list[bool]
    rows: list[list[Cell] | str] = field(default_factory=list)


def shown(value: float, printed: str) -> str:
    """Ours with one digit more than the paper prints."""
    return "" if pd.isna(value) else f"{value:z.{len(printed.partition('.')[2]) + 1}f}"


def _verdict(row: pd.Series) -> str:
    return f"{VERDICTS[row['verdict']][0]} {row['verdict']}{SLIP_MARK * (row['variant'] == 'slip')}"


def exhibit_grid(table: pd.DataFrame, card: pd.DataFrame) -> Grid:
    """`card` is the scorecard, indexed by id."""
    columns = list(table["column"].unique())
    listing = columns == [OURS.text] and table["id"].isin(card.index).any()
    header = [table["stub"].iloc[0], *(["Ours", "Printed", "Verdict"] if listing else columns)]
    grid = Grid(header, [False, *([True, True, False] if listing else [True] * len(columns))])
    for panel, cells in table.groupby("panel", sort=False):
        grid.rows.extend([panel] if panel else [])
        rows: dict[str, dict[str, Cell]] = {}
        for cell in cells.itertuples():
            row = rows.setdefault(cell.row, {})
            scored = card.loc[cell.id] if cell.id in card.index else None
            if scored is None:
                row[cell.column] = Cell(
                    card.loc[cell.quotes, "printed"] if cell.quotes else cell.text
                )
            elif listing:
                row["Ours"] = Cell(cell.text, title=cell.id)
                row["Printed"] = Cell(scored["printed"])
                row["Verdict"] = Cell(_verdict(scored), verdict=scored["verdict"])
            else:
                slip, title = scored["variant"] == "slip", f"{cell.id}: {scored['verdict']}"
                row[cell.column] = Cell(
                    cell.text, scored["printed"], scored["verdict"], slip, title
                )
        for label, row in rows.items():
            grid.rows.append([Cell(label), *(row.get(name, Cell()) for name in header[1:])])
    return grid


def scorecard_grid(card: pd.DataFrame) -> Grid:
    header = ["Number", "Printed", "Ours", "Tolerance", "Verdict", "Data"]
    grid = Grid(header, [False, True, True, True, False, False])
    for id, row in card.iterrows():
        grid.rows.append(
            [
                Cell(str(id), code=True, link=f"#{row['exhibit']}"),
                Cell(row["printed"]),
                Cell(shown(row["ours"], row["printed"])),
                Cell(shown(row["tolerance"], row["printed"])),
                Cell(_verdict(row), verdict=row["verdict"], title=row["note"]),
                Cell(row["data"]),
            ]
        )
    return grid
