import pandas as pd

from macrodrift.report.totals import PAPERS, claim_totals, misses, number_totals, result, tally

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


def test_the_result_counts_only_what_can_be_checked_and_only_plain_matches():
    assert result(CARD, CLAIMS) == (
        "Most of what the two papers report replicates: we match 6 of the 10 printed numbers that "
        "we can check (2 more as the authors coded them), and confirm 3 of the 5 claims that we "
        "can judge."
    )


def test_the_result_does_not_say_most_without_a_majority():
    assert "unconfirmed" in result(rows(FIRST, matches=2, consistent=2), CLAIMS)
    assert "unconfirmed" in result(CARD, rows(FIRST, holds=1, borderline=2))


def test_a_tally_names_the_outcomes_that_occur():
    assert tally(rows(FIRST, matches=2, differs=1), rows(FIRST)) == (
        "Of 3 printed numbers, 2 match and 1 differs."
    )


def test_a_note_on_several_misses_is_given_once():
    card = rows(FIRST, matches=1, differs=4).assign(note=["Tried.", "Tried.", "Tried.", "", ""])
    assert [row["note"] for row in misses(card)] == ["Tried.", "As above.", "", ""]
