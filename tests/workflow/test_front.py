"""What a reader meets first, and the words in which the report speaks."""

import html
import re

import pandas as pd
import pytest
from links import broken_links

from macrodrift.data.storage import read_json
from macrodrift.pipeline.declarations import papers
from macrodrift.report.explanation import SCORES, explain

pytestmark = pytest.mark.xdist_group("built")


def read(built, name="index.html"):
    return (built.results / "report" / name).read_text(encoding="utf-8")


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", page)).split())


def test_the_report_opens_with_the_console_s_result_and_a_row_for_each_paper(built):
    front = read(built).partition('id="the-question"')[0]
    card = pd.read_csv(built.results / "scorecard.csv")
    count = card["outcome"].str.startswith("matches").sum()
    [headline] = re.findall(
        rf"Of \d+ printed numbers that we can check, {count} are .*?\.", words(front)
    )
    assert headline in words(built.output)
    verdicts = read_json(built.results / "manifest.json")["verdicts"]
    for paper in papers().values():
        assert f"{paper.name} {paper.claim} {verdicts[paper.id]}" in words(front)


def test_the_short_paper_stands_alone_and_numbers_its_own_figures(built):
    short, whole = (read(built, name) for name in ("paper.tex", "report.tex"))
    assert "\\startappendix\n" not in short and "\\startappendix\n" in whole
    labels = set(re.findall(r"exhibitcaption\{(.*?)\}", short))
    assert set(re.findall(r"hyperref\[(.*?)\]", short)) <= labels
    assert "Journal of the American Statistical Association" in short
    assert read(built).count("<strong>Figure 1.") == 1


def test_claims_on_fallback_data_say_so(built):
    claims = pd.read_csv(built.results / "claims.csv", index_col="id")
    assert claims.loc[["sw98.claim.unit_root", "sw98.claim.envelope"], "data"].tolist() == [
        "substitute",
        "none",
    ]
    assert "on other data than the authors'" in words(built.output)


def test_every_table_leads_to_its_account_and_that_to_the_code_and_data(built):
    for table in re.findall(r'<figure id="\w+\.\w+">.*?</figure>', read(built), re.DOTALL):
        assert "<table" not in table or 'href="provenance/' in table.partition("</table>")[0]
    account = (
        read(built, "provenance/sw98.table4.html")
        .partition("</section>")[0]
        .partition("<section")[2]
    )
    for target in (
        "index.html#sw98.table4",
        "csv/tables-sw98.table4.csv",
        "code/",
    ):
        assert f'href="../{target}' in account


@pytest.mark.slow
def test_one_paper_gets_a_page_of_its_own(built):
    page = built.results / "z01" / "report" / "index.html"
    assert str(page) in built.run("replicate", "--quick", "z01")
    text = page.read_text(encoding="utf-8")
    assert 'id="z01.claims"' in text and "Perron and Wada (2005)" not in text
    assert broken_links(page.parent) == []


def test_every_scored_number_leads_to_what_explain_says(built, monkeypatch):
    tables = read(built).partition('<figure id="scorecard">')[0]
    linked = set(re.findall(r'href="provenance/[^"#]*#([^"]*)"', tables))
    scores = (pd.read_csv(built.results / f"{name}.csv") for name in SCORES)
    assert linked == set(pd.concat(scores)["id"])
    monkeypatch.chdir(built.folder)
    said = explain("pw05.level.phi1", built.results.relative_to(built.folder))
    page = words(read(built, "provenance/pw05.table2.html"))
    for part in said.partition("\n")[2].split("\n\n"):
        assert " ".join(part.split()) in page


def test_readers_meet_no_private_words_and_no_long_decimals(built):
    body = read(built).partition("<main>")[2].partition("</main>")[0]
    private = r"(?i)\b(?:rule:|stand-ins?|(?<!standard )deviations?)\b"
    assert re.findall(private, words(body) + built.output) == []
    front = words(
        re.sub("<table.*?</table>", "", body.partition('id="appendix"')[0], flags=re.DOTALL)
    )
    assert re.findall(r"\d\.\d{4}|\d{3}\.\d{2}|\bnan\b", front) == []
