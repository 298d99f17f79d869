import pandas as pd

from macrodrift.report.totals import PAPERS, claim_totals, misses, number_totals, result

FIRST, SECOND = list(PAPERS)[:2]


def rows(paper, **counts):
    outcomes = [key.replace("_", "-") for key, count in counts.items() for _ in range(count)]
    return pd.DataFrame({"id": [f"{paper}.{i}" for i in range(len(outcomes))], "outcome": outcomes})


CARD = pd.concat(
    [rows(FIRST, matches=6, matches_as_coded=2, differs=1), rows(SECOND, consistent=1, no_data=9)]
)
CLAIMS = rows(FIRST, holds=3, borderline=1, fails=1, cannot_judge=4)


def test_every_row_is_counted_once_by_its_outcome():
    totals = number_totals(CARD)
    assert totals.index.tolist() == [PAPERS[FIRST], PAPERS[SECOND], "All"]
    assert totals.loc["All"].tolist() == [19, 6, 2, 1, 0, 9, 1]
    assert claim_totals(CLAIMS).to_numpy().tolist() == [[9, 3, 1, 1, 4]]


def test_a_note_on_several_misses_is_given_once():
    card = rows(FIRST, matches=1, differs=4).assign(note=["Tried.", "Tried.", "Tried.", "", ""])
    assert [row["note"] for row in misses(card)] == ["Tried.", "As above.", "", ""]


def test_the_headline_has_three_counts_of_what_can_be_checked():
    card = pd.concat([CARD, rows(SECOND, misprint=2)])
    assert result(card, CLAIMS).startswith(
        "Of 12 printed numbers that we can check, 8 are reproduced, 1 is too noisy to confirm and 3 "
        "disagree. Of those reproduced, 2 match only if we repeat a slip of the authors. Of those that "
        "disagree, 2 are misprints. Of 5 claims"
    )


def test_a_claim_that_holds_on_other_data_is_counted_as_such():
    claims = CLAIMS.assign(data=["substitute", "near", "none", "substitute", *["none"] * 5])
    assert "3 hold (1 on other data than the authors'), 1 is" in result(CARD, claims)
