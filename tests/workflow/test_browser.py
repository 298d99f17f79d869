"""The report in headless Chromium, and the PDF's log."""

import re
import shutil
import subprocess

import pytest
from browser import needs_chromium, probed
from links import broken_links

from macrodrift.pipeline.tex import tex_is_ready

pytestmark = pytest.mark.xdist_group("built")
# The report is loaded in a frame as wide as a phone, and this page writes down what it finds.
PROBE = """
<iframe src="index.html" width="375"></iframe>
<iframe src="provenance/sw98.table5.html#sw98.table5.MPLE.beta0"></iframe><pre id="found"></pre>
<script>
const frame = document.querySelector("iframe");
window.onload = () => {
  const page = frame.contentDocument;
  const numbers = [...frames[1].document.querySelectorAll(".explained")];
  const visible = (paper, outcome) => {
    page.getElementById("paper").value = paper;
    page.getElementById("outcome").value = outcome;
    page.getElementById("outcome").dispatchEvent(new Event("change", {bubbles: true}));
    return [...page.querySelectorAll("#scorecard tbody tr")].filter((row) => row.offsetHeight).length;
  };
  document.getElementById("found").textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    clippedProse: [...page.querySelectorAll(".prose")].filter((p) => p.scrollWidth > 375).length,
    explained: numbers.filter((part) => part.offsetHeight).map((part) => part.id),
    verdictsEnd: page.getElementById("table-1").getBoundingClientRect().bottom,
    images: page.images.length,
    badImages: [...page.images].filter((i) => !i.naturalWidth || i.alt.length < 20).map((i) => i.src),
    mathHeight: page.querySelector("math[display=block]").getBoundingClientRect().height,
    rows: [visible("", ""), visible("mc05", ""), visible("z01", "misprint")],
  });
};
</script>"""


@needs_chromium
def test_the_page_works_offline_on_a_phone(built, tmp_path):
    report = shutil.copytree(built.results / "report", tmp_path / "report")
    found = probed(report, PROBE)
    assert found["verdictsEnd"] < 2 * 844
    assert (found["overflow"], found["clippedProse"], found["badImages"]) == (0, 0, [])
    assert found["explained"] == ["sw98.table5.MPLE.beta0"]
    assert found["images"] == 1 + 4 + len(list(built.results.glob("figures/*.svg")))
    assert found["mathHeight"] > 10
    errata = (built.results / "scorecard.csv").read_text(encoding="utf-8")
    assert found["rows"] == [
        895,
        18,
        len(re.findall(r"^z01[^,]*(,[^,]*){3},erratum,", errata, re.MULTILINE)),
    ]


def test_every_link_leads_somewhere_inside_the_reports_folder(built, tmp_path):
    report = shutil.copytree(built.results / "report", tmp_path / "report")
    assert "(not computed)" not in (report / "index.html").read_text(encoding="utf-8")
    assert broken_links(report) == []


THERE_AND_BACK = """
<iframe src="index.html"></iframe><pre id="found"></pre>
<script>
const frame = document.querySelector("iframe");
const loaded = () => new Promise((done) => (frame.onload = () => setTimeout(done, 200)));
const state = (page = frame.contentDocument) => ({
  paper: page.getElementById("paper").value,
  rows: [...page.querySelectorAll("#scorecard tbody tr")].filter((row) => !row.hidden).length,
});
window.onload = async () => {
  const box = frame.contentDocument.getElementById("paper");
  box.value = "mc05";
  box.dispatchEvent(new Event("change", {bubbles: true}));
  const before = state();
  await new Promise((done) => setTimeout(done, 1500));
  frame.contentDocument.querySelector("#scorecard tr:not([hidden]) td.number a").click();
  await loaded();
  const account = frame.contentWindow.location.hash;
  frame.contentWindow.history.back();
  await loaded();
  document.getElementById("found").textContent = JSON.stringify([before, account, state()]);
};
</script>"""


@pytest.mark.slow
@needs_chromium
def test_the_filter_agrees_with_its_rows_after_a_visit_to_an_account(built, tmp_path):
    report = shutil.copytree(built.results / "report", tmp_path / "report")
    before, account, after = probed(report, THERE_AND_BACK)
    assert before == after == {"paper": "mc05", "rows": 18}
    assert account.startswith("#mc05.")


@pytest.mark.skipif(not tex_is_ready(), reason="needs TeX")
@pytest.mark.parametrize("document", ["report", "paper"])
def test_the_pdf_has_nothing_overfull_or_undefined(built, document):
    log = (built.results / "report" / "logs" / f"{document}.pdf.log").read_text(encoding="utf-8")
    assert "Output written" in log
    assert re.findall(r".*(?:Overfull|undefined|multiply).*", log) == []


@pytest.mark.skipif(
    not (tex_is_ready() and shutil.which("pdftohtml")), reason="needs TeX and poppler"
)
def test_the_pdf_has_contents_and_bookmarks(built):
    command = [
        "pdftohtml",
        "-xml",
        "-i",
        "-stdout",
        "-l",
        "10",
        built.results / "report/report.pdf",
    ]
    drawn = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    page, _, bookmarks = drawn.partition("<outline>")
    for title in ("How the numbers are scored", "The full scorecard"):
        assert title in page
        assert title in bookmarks
    assert "Errata" in bookmarks
