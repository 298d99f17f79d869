"""Every sentence of the updated report, on inputs that flip it."""

import pandas as pd
import pytest

from macrodrift.replication.to_date import Finding, by_pvalue, retest
from macrodrift.report.markup import fill, parse, plain
from macrodrift.report.updated import console, wording
from macrodrift.report.updated.build import WORDS
from macrodrift.report.updated.vintages import by_vintage

FINDING = Finding("Drift", "It drifts.", "It drifts at 5%", "p-value")
YEARS = pd.period_range("2000", "2022", freq="Y")
OMIT = ["2020-03", "2020-12"]


def found(failing=(), kept=None, last=None, paper_end="2015", **more):
    """The p-value is .01, or .5 where the sample ends in a `failing` year."""

    def read(end, omit):
        today = end == "2022" and (last if omit else kept)
        return by_pvalue(today or (0.5 if int(end) in failing else 0.01), 0.05)

    return retest(FINDING, read, YEARS, paper_end, OMIT, 0.05, **more).facts


def said(facts):
    return " ".join(say(facts) for say in (wording.in_brief, wording.verdict, wording.cause))


@pytest.mark.parametrize(
    ("facts", "verdict", "phrases"),
    [
        (
            found(),
            "holds",
            [
                "held throughout since 2015",
                "to 2022 it holds (p = 0.01), as it does with all of 2020 kept",
                "have not overturned",
                "New years do not change",
            ],
        ),
        (
            found(range(2018, 2023)),
            "fails",
            [
                "fails since 2018",
                "New years change that",
                "fails at every end from 2018 on",
                "have not overturned",
            ],
        ),
        (found([2022]), "fails", ["fails only at the last of them, 2022"]),
        (
            found(range(2000, 2023)),
            "fails",
            [
                "fails already on data to 2015",
                "revised or different data overturn it",
                "New years do not change",
            ],
        ),
        (
            found(range(2000, 2019)),
            "holds",
            ["fails already on data to 2015; holds since 2019", "holds at every end from 2019 on"],
        ),
        (
            found([2017, 2018]),
            "holds",
            ["first failed in 2017; holds again since 2019", "2 times", "first fails at 2017"],
        ),
        (
            found([2016, 2021, 2022]),
            "fails",
            ["on and off since 2016; fails since 2021", "3 times"],
        ),
        (
            found(kept=0.5),
            "borderline",
            ["holds (p = 0.01), but it fails with all of 2020 kept (p = 0.50)"],
        ),
        (
            found(last=0.045),
            "borderline",
            ["it holds (p = 0.045), but that is close to the 5% level"],
        ),
        (
            found(last=0.06, kept=0.5),
            "borderline",
            ["it fails (p = 0.060), but that is close"],
        ),
        (
            found(others={"with GARCH errors": by_pvalue(0.3, 0.05)}),
            "borderline",
            ["it fails with GARCH errors (p = 0.30)"],
        ),
        (found(paper_end="2022"), "no new data", ["holds on the old data", "The data end in 2022"]),
        (
            found([2022], new_after="2022"),
            "no new data",
            ["fails on the old data", "on them it fails"],
        ),
        (found(paper_end="2030"), "no new data", ["The data end in 2022"]),
        (found() | {"has_paper_years": False}, "holds", ["These data lack the paper's years"]),
    ],
)
def test_each_course_of_a_finding_gets_its_own_words(facts, verdict, phrases):
    assert facts["verdict"] == verdict
    assert [phrase for phrase in phrases if phrase not in said(facts)] == []
    assert ("as it does" in said(facts)) is (verdict in ("holds", "fails"))


def test_an_answer_that_comes_and_goes_gets_the_range_of_its_pvalue():
    by_end = pd.DataFrame(
        {"finding": "Drift", "end": [2016, 2017, 2018], "value": [0.9, 0.06, 0.04]}
    )
    words = "Since 2017 the p-value has ranged from 0.04 to 0.06."
    assert wording.swings(found([2017]), by_end) == words
    assert wording.swings(found([2022]), by_end) == ""
    assert wording.swings(found([2017]) | {"logarithmic": False}, by_end) == ""


def test_the_result_counts_each_verdict():
    findings = [found(), found(), found(kept=0.5), found([2022])]
    assert (
        wording.result(findings) == "Of 4 main findings, 2 still hold, 1 fails and 1 is borderline."
    )


@pytest.mark.parametrize(
    ("then", "now", "words"),
    [
        ("1111", "1111", "all of the 4 vintages from 2010Q1 to 2010Q4. With all"),
        ("1011", "1100", "it holds in 2: it fails in every vintage from 2010Q3 on."),
        ("1111", "0101", "it first fails in the vintage of 2010Q1, but holds in the last."),
        ("1111", "0100", "first in the vintage of 2010Q1, and in every one from 2010Q3 on."),
        ("0000", "0000", "holds in none of the 4 vintages"),
    ],
)
def test_the_vintages_say_when_it_failed(then, now, words):
    flags = {"holds then": list(map(int, then)), "holds now": list(map(int, now))}
    assert words in by_vintage(pd.DataFrame(flags, pd.period_range("2010Q1", "2010Q4", freq="Q")))


def chapter(paper, details, estimates=(), finding=None, **settings):
    own = {"findings": [finding or found()], "estimates": list(estimates)}
    variables = {"own": own, "details": details, "omit": OMIT, "vintages": lambda _: ""}
    text = fill(f"{paper}-updated.md", WORDS | variables | {"settings": {paper: settings}})
    return plain(parse(text))


def estimate(name, value):
    return {"name": name, "date": "2026Q1", "value": value, "error": 0.5}


def test_perron_and_wadas_sentences_follow_the_fits():
    def text(chance, two_hold, gaps, failing=()):
        two = {"dates": ["1969Q1", "2003Q4"], "growth": [4, 3, 2], "holds": two_hold, "text": "s"}
        details = {"chance": chance, "draws": 100, "two_breaks": two}
        estimates = [estimate("Gap, one break", gap) for gap in gaps]
        return chapter("pw05", details, estimates, found(failing), break_date="1973Q1")

    fails, holds = text(0.11, True, [-1, 2], [2022]), text(None, True, [2])
    assert "does not rule it out" in fails and "idea survives" in fails
    assert "1.0% below" in fails and "2.0% above" in fails and "determine" not in fails
    assert "How sure" not in holds and "no shocks either" in holds and "the other model" in holds
    rejected = text(0.01, False, [], [2022])
    assert (
        "speak against" in rejected and "then has shocks" in rejected and "either model" in rejected
    )


def test_the_sentences_on_population_follow_its_steps():
    def text(largest, left):
        readings = {"spread": by_pvalue(0.2, 0.1), "left": by_pvalue(left, 0.1)}
        people = {"smallest": 0.5, "years": 10, "count": len(largest), "largest": largest}
        details = {"population": people | readings, "first": {"date": "1948Q2", "trend": 2.5}}
        return chapter("sw98", details, [estimate("Trend", 1.4)])

    assert "would lower" in text({"2025Q1": 4}, 0.3) and "do not change" in text({"2025Q1": 4}, 0.3)
    assert "would raise" in text({"2008Q1": -1}, 0.01) and "they change" in text(
        {"2008Q1": -1}, 0.01
    )
    assert "finds none" in text({}, 0.3)


def test_the_other_papers_say_only_what_applies():
    assert "is interpolated" in chapter("mc05", {}, interpolate_lags=True)
    assert "is interpolated" not in chapter("mc05", {}, interpolate_lags=False)
    for flag in (True, False):
        details = {"annual": flag, "first": {"date": "1960", "trend": 3.7}}
        assert ("too coarse" in chapter("esw04", details, [estimate("Trend", 0.6)])) is flag
        finding = found(paper_end="2022" if flag else "2015")
        assert (
            "no public continuation" in chapter("z01", {"currency": "Yen"}, [], finding)
        ) is flag


def test_the_closing_output_fits_even_when_everything_has_something_to_say():
    from macrodrift.report.freshness import Fresh
    from macrodrift.report.updated.changes import Changes, Move

    moves = [Move("p", "σ", "1", "2")] * 30
    changes = Changes("2026-01-01", [], moves[:1], moves, [])
    fresh = [Fresh(None, "GDP", "2026Q1", "bundled")] * 6
    for fallbacks in range(7):
        text = console.summary([found()] * 6, fresh, ["F"] * fallbacks, changes, True, ["p.ar"])
        assert len(text.splitlines()) <= console.MOST_LINES
        assert "1 verdict and 30 estimates moved" in text
        assert (text.count("bundled"), text.splitlines().count("F")) == (6, fallbacks)
