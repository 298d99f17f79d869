import math

import pandas as pd
import pytest

from macrodrift.replication.claims import claim, erratum
from macrodrift.replication.findings import Findings
from macrodrift.replication.needs import window
from macrodrift.replication.rules import Check, Measured
from macrodrift.replication.wording import count_of, percent, probability, rounded

GAPS = pd.Series(0.5, pd.period_range("1970Q1", "1989Q4", freq="Q"))


@claim("The gap is small in the 1980s.", place="Section 2", gaps_in=["gaps"])
def small_gap(gaps, error=0.0):
    yield Measured("It reaches {}", window(gaps, "1980", "1989").max(), error=error).below(
        1, "ours"
    )


@erratum(place="Table 1", prints=".13", should_be=".013", kind="number", rows=["table1.*"])
def lost_zero(ours):
    yield Measured("We find {}", ours).near(0.013, 0.001, "one printed digit")


def judged(*parts, **options):
    def rule():
        yield from (part() if callable(part) else part for part in parts)

    return claim("A sentence.", place="Section 1", **options)(rule)()


def test_the_sentence_and_the_verdict_come_from_one_threshold():
    found = small_gap(GAPS)
    assert (found.outcome, found.holds) == ("holds", True)
    assert (found.evidence, found.rule) == ("It reaches 0.500.", "Below 1, ours.")
    assert (small_gap(3 * GAPS).outcome, small_gap(3 * GAPS).holds) == ("fails", False)


@pytest.mark.parametrize(
    "gaps",
    [
        GAPS.iloc[:0],
        GAPS * math.nan,
        GAPS.loc[:"1979"],
        GAPS.loc[:"1989Q3"],
        GAPS.loc["1980Q2":],
        None,
    ],
)
def test_without_its_data_a_claim_is_not_judged(gaps):
    found = small_gap(gaps)
    assert (found.outcome, found.holds) == ("cannot-judge", False)
    assert "nan" not in found.evidence.lower()


def test_a_window_that_the_sample_omits_is_not_judged():
    longer = GAPS.reindex(pd.period_range("1970Q1", "1995Q4", freq="Q"), fill_value=0.5)
    longer.loc["1980":"1989"] = math.nan
    assert "omits" in small_gap(longer).evidence


@pytest.mark.parametrize(
    "data", [math.nan, pd.NaT, [], {"a": math.nan}, pd.Series([0.013, None]), pd.DataFrame()]
)
def test_an_argument_with_a_gap_stops_the_rule_unless_it_may_have_one(data):
    assert lost_zero(data).outcome == "cannot-judge"


@pytest.mark.parametrize(
    "part",
    [
        lambda: count_of([], "quarters"),
        lambda: rounded(math.nan),
        lambda: Measured("{}", []).below(1, "ours"),
        lambda: Measured("{}", 0).below(math.nan, "another estimate"),
        lambda: Measured("{}", 0, error=math.nan).below(1, "ours"),
    ],
)
def test_a_hole_that_opens_inside_the_rule_is_not_judged_either(part):
    assert judged(Check("Fine.", True), part).outcome == "cannot-judge"


def test_a_statement_about_the_authors_program_only_informs():
    found = judged("Ours gives 25%.", untestable="It describes their optimiser.")
    assert found.outcome == "cannot-judge"
    assert found.evidence == "It describes their optimiser. Ours gives 25%."


def test_mistakes_in_a_declaration_are_errors():
    with pytest.raises(TypeError, match="checks nothing"):
        judged("Only words.")
    with pytest.raises(TypeError, match="does not take"):
        judged(gaps_in=["paths"])
    with pytest.raises(KeyError):
        judged(lambda: {}["misspelt"])


@pytest.mark.parametrize(
    ("level", "outcome", "holds"),
    [
        (0.64, "holds", True),
        (0.66, "borderline", True),
        (1.34, "borderline", False),
        (1.36, "fails", False),
    ],
)
def test_within_simulation_error_of_the_threshold_is_borderline(level, outcome, holds):
    found = small_gap(GAPS * 0 + level, error=0.1)
    assert (found.outcome, found.holds) == (outcome, holds)


def test_a_second_fair_threshold_matters_only_between_the_two():
    checks = [
        Measured("It is {}", x).above(0.9, "ours", also=(0.8, "theirs")) for x in (0.95, 0.85, 0.75)
    ]
    assert [judged(check).outcome for check in checks] == ["holds", "borderline", "fails"]
    assert checks[1].rule.endswith("It would pass another fair rule: above 0.8, theirs.")


def test_one_clear_failure_outweighs_a_near_thing():
    assert not Measured("{}", [1.01, 5], error=0.1).below(1, "ours").borderline
    assert Measured("{}", [0.99, 0], error=0.1).below(1, "ours").borderline
    assert judged(Check("Near.", True, True), Check("Far.", False)).outcome == "fails"


def test_only_the_strict_comparisons_exclude_the_limit():
    one = Measured("{}", 1.0)
    strict = one.below(1, ""), one.above(1, "")
    loose = one.at_most(1, ""), one.at_least(1, ""), one.between((1, 2), ""), one.near(0.7, 0.3, "")
    assert [check.passes for check in (*strict, *loose)] == [False] * 2 + [True] * 4
    assert Measured("{}", math.inf).above(1, "").passes


def test_rounding_never_hides_the_side_of_the_threshold():
    check = Measured("It is {}", 0.0496, probability).below(0.05, "usual")
    assert (check.sentence, check.rule) == ("It is 0.0496.", "Below 0.05, usual.")
    check = Measured("It is {}", 0.52, percent).near(0.5, 0.075, "ours")
    assert (check.sentence, check.rule) == ("It is 52%.", "42.5% to 57.5%, ours.")


@pytest.mark.parametrize(("ours", "rows"), [(0.013, ["p.table1.*"]), (0.13, []), (math.nan, [])])
def test_only_a_confirmed_erratum_accounts_for_its_rows(ours, rows):
    found = Findings("p")
    found.add(small_gap(GAPS), lost_zero(ours))
    claims, errata, remarks = found.frames()
    assert list(claims)[:6] == ["id", "claim", "evidence", "holds", "outcome", "place"]
    assert errata[["id", "mistake", "confirmed", "kind"]].to_numpy().tolist() == [
        ["p.erratum.lost_zero", "Table 1 prints .13; it should be .013.", bool(rows), "number"]
    ]
    assert list(remarks["rows"]) == rows
