import math

import pytest

from macrodrift.errors import InputError
from macrodrift.locations import REFERENCE
from macrodrift.pipeline.config import counts, load
from macrodrift.pipeline.files import read_table, save
from macrodrift.replication.table import Label, Table
from macrodrift.report import context


@pytest.fixture
def prose(tmp_path, monkeypatch):
    table = Table()
    table.line(Label("memory", "Effective sample size"), 41.26, 1, mark=" (3.2)")
    table.line("gap", math.nan)
    files = {"p.fit": tmp_path / "p.fit.csv"}
    save(table.frame(), files["p.fit"])
    monkeypatch.setattr(context, "origins", lambda *_: {})
    monkeypatch.setattr(context, "fallbacks", lambda *_: [])
    card, claims, errata = (
        read_table(REFERENCE / f"{name}.csv") for name in ("scorecard", "claims", "errata")
    )
    config = load({})
    config["counts"] = counts(config)
    return context.context(files, card.set_index("id"), claims, errata, config)


def test_prose_quotes_a_cell_by_id(prose):
    cell = prose["cell"]
    assert cell("p.fit", "memory") == "41.3"
    assert cell("p.fit", "gap") == cell("p.fit", "other", optional=True) == "(not computed)"
    with pytest.raises(InputError, match=r"p\.fit has no row with the id 'Effective'"):
        cell("p.fit", "Effective")
