"""A table as the HTML and LaTeX writers need it, whatever it came from."""

from dataclasses import dataclass, field, replace

import pandas as pd

from macrodrift.replication.table import OURS
from macrodrift.report.terms import DATA, OUTCOMES

# A table with a longer cell than this is prose, which a narrow screen shows row by row.
_PROSE = 60


@dataclass(frozen=True)
class Cell:
    """`text`, and under it the printed number with the mark of its outcome, if the paper has one."""

    text: str = ""
    printed: str = ""
    outcome: str = ""
    title: str = ""
    code: bool = False
    strong: bool = False
    link: str = ""

    @property
    def beneath(self) -> str:
        return f"{self.printed} {OUTCOMES[self.outcome].mark}" if self.printed else ""


@dataclass(frozen=True)
class Grid:
    """A row that is a string heads a panel. `right` says which columns hold numbers."""

    header: list[str]
    right: list[bool]
    rows: list[list[Cell] | str] = field(default_factory=list)

    @property
    def cells(self) -> list[Cell]:
        return [cell for row in self.rows if not isinstance(row, str) for cell in row]

    @property
    def is_prose(self) -> bool:
        return any(len(cell.text) > _PROSE for cell in self.cells)

    @property
    def legend(self) -> str:
        """What the marks and outcomes in this table mean."""
        used = {cell.outcome for cell in self.cells}
        if any(cell.printed for cell in self.cells):
            keys = (f"{o.mark}\u00a0{o.meaning}" for key, o in OUTCOMES.items() if key in used)
            return f"The paper's number stands under ours: {'; '.join(keys)}."
        return " ".join(
            f"{outcome.name.capitalize()}: {outcome.meaning}."
            for key, outcome in OUTCOMES.items()
            if key in used - {"matches", "differs"}
        )


def shown(value: float, printed: str) -> str:
    """Ours with one digit more than the paper prints."""
    return "" if pd.isna(value) else f"{value:z.{len(printed.partition('.')[2]) + 1}f}"


def explanation_page(name: str, id: str = "") -> str:
    """Where the report keeps what `explain` says of an exhibit, and of each number in it."""
    return f"provenance/{name}.html{f'#{id}' if id else ''}"


def _outcome(row: pd.Series) -> Cell:
    return Cell(OUTCOMES[row["outcome"]].name, outcome=row["outcome"], title=row["note"])


def _ours(text: str, row: pd.Series) -> Cell:
    return Cell(text, title=str(row.name), link=explanation_page(row["exhibit"], str(row.name)))


def exhibit_grid(name: str, table: pd.DataFrame, card: pd.DataFrame) -> Grid:
    """`card` holds the printed numbers by id. Those that it scores are set beside ours."""
    quoted, card = card["printed"], card[card["exhibit"] == name]
    columns = list(table["column"].unique())
    listing = columns == [OURS.text] and table["id"].isin(card.index).any()
    header = [table["stub"].iloc[0], *(["Ours", "Printed", "Outcome"] if listing else columns)]
    grid = Grid(header, [False, *([True, True, False] if listing else [True] * len(columns))])
    for panel, cells in table.groupby("panel", sort=False):
        grid.rows.extend([panel] if panel else [])
        rows: dict[str, dict[str, Cell]] = {}
        for cell in cells.itertuples():
            row = rows.setdefault(cell.row, {})
            scored = card.loc[cell.id] if cell.id in card.index else None
            if cell.quotes and scored is None:
                row[cell.column] = Cell(quoted[cell.quotes])
            elif scored is None:
                row[cell.column] = Cell(cell.text, link=explanation_page(name))
            elif listing:
                row |= {
                    "Ours": _ours(cell.text, scored),
                    "Printed": Cell(scored["printed"]),
                    "Outcome": _outcome(scored),
                }
            else:
                row[cell.column] = replace(
                    _ours(cell.text, scored), printed=scored["printed"], outcome=scored["outcome"]
                )
        for label, row in rows.items():
            grid.rows.append([Cell(label), *(row.get(column, Cell()) for column in header[1:])])
    return grid


def scorecard_grid(card: pd.DataFrame) -> Grid:
    header = ["Number", "Printed", "Ours", "Tolerance", "Outcome", "Data"]
    rows: list[list[Cell] | str] = [
        [
            Cell(str(id), code=True, link=f"#{row['exhibit']}"),
            Cell(row["printed"]),
            _ours(shown(row["ours"], row["printed"]), row),
            Cell(shown(row["tolerance"], row["printed"])),
            _outcome(row),
            Cell(DATA[row["data"]]),
        ]
        for id, row in card.iterrows()
    ]
    return Grid(header, [False, True, True, True, False, False], rows)
