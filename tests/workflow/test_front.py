"""What a reader meets first, and the words in which the report speaks."""

import html
import re

import pandas as pd
import pytest

from macrodrift.data.storage import read_json
from macrodrift.pipeline.declarations import papers
from macrodrift.report.explanation import explain

pytestmark = pytest.mark.xdist_group("built")


def read(built, name="index.html"):
    return (built.results / "report" / name).read_text(encoding="utf-8")


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", page)).split())


def test_the_report_opens_with_the_console_s_result_and_a_card_for_each_paper(built):
    front = read(built).partition('id="what-we-found-beyond-the-papers"')[0]
    result = words(re.search(r'<div class="result">(.*?)</div>', front, re.DOTALL)[1])
    assert result in words(built.output)
    card = pd.read_csv(built.results / "scorecard.csv")
    assert f"we match {(card['outcome'] == 'matches').sum()} of" in result
    verdicts = read_json(built.results / "manifest.json")["verdicts"]
    cards = re.findall(r'<section class="card">(.*?)</section>', front, re.DOTALL)
    for paper, text in zip(papers().values(), cards, strict=True):
        assert f"{paper.name} {paper.question} {verdicts[paper.id]} Of " in words(text)
        assert f"figures/{paper.picture}.svg" in text
    assert "fallback data" in cards[0]


def test_findings_are_ranked_across_papers(built):
    findings = read_json(built.results / "manifest.json")["findings"]
    about = [re.search(r"`(\w+)\.", finding)[1] for finding in findings]
    assert set(about) == set(papers())
    assert about.index("pw05") < about.index("sw98")


def test_every_scored_number_leads_to_what_explain_says(built, monkeypatch):
    tables = read(built).partition('<figure id="scorecard">')[0]
    linked = set(re.findall(r'href="provenance/[^"#]*#([^"]*)"', tables))
    assert linked == set(pd.read_csv(built.results / "scorecard.csv")["id"])
    monkeypatch.chdir(built.folder)
    said = explain("pw05.level.phi1", built.results.relative_to(built.folder))
    page = words(read(built, "provenance/pw05.table2.html"))
    for part in said.split("\n\n"):
        assert " ".join(part.split()) in page


def test_readers_meet_no_private_words_and_no_long_decimals(built):
    body = read(built).partition("<main>")[2].partition("</main>")[0]
    private = r"(?i)\b(?:slips?|substitutes?|stand-ins?|(?<!standard )deviations?)\b"
    assert re.findall(private, words(body) + built.output) == []
    front = words(body.partition('id="the-score"')[0])
    assert re.findall(r"\d\.\d{4}|\d{3}\.\d{2}|\bnan\b", front) == []
