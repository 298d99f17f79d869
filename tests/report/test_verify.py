import json
import shutil

import pandas as pd
import pytest

from macrodrift.cli import main
from macrodrift.data.storage import read_json
from macrodrift.locations import REFERENCE
from macrodrift.report.verification import compare, compare_to_date


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Only the scores of a run, so its other files are not looked for."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("macrodrift.cli.verify.damaged_files", lambda _: [])
    return shutil.copytree(REFERENCE, tmp_path / "results" / "paper")


def nudge(run, id, amount):
    card = pd.read_csv(run / "scorecard.csv", index_col="id", dtype={"printed": str})
    card.loc[id, "ours"] += amount
    card.to_csv(run / "scorecard.csv")


def use_other_gdp(run):
    manifest = json.loads((run / "manifest.json").read_text(encoding="utf-8"))
    manifest["inputs"][next(name for name in manifest["inputs"] if "mnz_log_gdp" in name)] = (
        "0" * 64
    )
    (run / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")


def test_rounding_error_is_no_difference(run, capsys):
    nudge(run, "pw05.level.phi1", 1e-6)
    assert main(["verify", "--strict"]) == 0
    assert "0 other result(s), 0 moved" in capsys.readouterr().out


def test_other_data_is_told_from_another_result(run, capsys):
    nudge(run, "pw05.level.phi1", 0.005)
    assert main(["verify"]) == 1
    assert (
        "OTHER RESULT: moved, though the data are the same (1)\n  pw05.level.phi1"
        in capsys.readouterr().out
    )
    use_other_gdp(run)
    assert (main(["verify"]), main(["verify", "--strict"])) == (0, 1)
    assert "OTHER DATA" in capsys.readouterr().out
    nudge(run, "sw98.table3.L.5", 0.05)
    assert main(["verify"]) == 1


@pytest.mark.parametrize(
    ("before", "after", "moved"),
    [
        ("holds", "fails", True),
        ("fails", "cannot-judge", True),
        ("holds", "borderline", False),
        ("borderline", "fails", False),
        # Files without outcomes have only the answer, and leave out what cannot be judged.
        (True, "holds", False),
        (True, "fails", True),
        (False, "borderline", False),
        (True, False, True),
        (None, "cannot-judge", False),
        (None, "holds", True),
    ],
)
def test_claims_are_compared_by_outcome(run, tmp_path, before, after, moved):
    reference = shutil.copytree(run, tmp_path / "reference")
    for folder, state in ((reference, before), (run, after)):
        card = pd.read_csv(folder / "scorecard.csv", dtype=str)
        card.head(1).to_csv(folder / "scorecard.csv", index=False)
        claims = pd.DataFrame({"id": ["sw98.claim.x"], "holds": state in (True, "holds")})
        claims = claims.assign(outcome=state) if isinstance(state, str) else claims
        claims.head(0 if state is None else 1).to_csv(folder / "claims.csv", index=False)
    assert bool(compare(run, reference).other_result) == moved


def test_every_miss_in_the_reference_is_explained():
    card = pd.read_csv(REFERENCE / "scorecard.csv")
    errata = pd.read_csv(REFERENCE / "errata.csv")
    assert (
        card.loc[card["verdict"].isin(["differs", "erratum", "unidentified"]), "note"].notna().all()
    )
    assert errata["confirmed"].all()


def test_the_updated_edition_notices_a_verdict_or_an_estimate_that_moves(tmp_path):
    kept = read_json(REFERENCE / "updated.json")

    def compared():
        (tmp_path / "manifest.json").write_text(json.dumps(kept), encoding="utf-8")
        found = compare_to_date(tmp_path, REFERENCE)
        return len(found.other_result), len(found.other_data)

    assert compared() == (0, 0)
    kept["today"]["pw05"]["findings"][0]["verdict"] = "something else"
    kept["today"]["economy"]["values"]["US trend growth"] += 0.05
    assert compared() == (2, 0)
    kept["today"]["pw05"]["data"] = ["another file"]
    assert compared() == (1, 1)
