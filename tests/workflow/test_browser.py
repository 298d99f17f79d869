"""The report in headless Chromium, and the PDF's log."""

import html
import json
import os
import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest

from macrodrift.pipeline.declarations import papers
from macrodrift.pipeline.tex import tex_is_ready

pytestmark = pytest.mark.xdist_group("built")
CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)
# The report is loaded in a frame as wide as a phone, and this page writes down what it finds.
PROBE = """<!doctype html><link rel="icon" href="data:,">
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
    clippedProse: [...page.querySelectorAll(".prose, .card")].filter((p) => p.scrollWidth > 375).length,
    explained: numbers.filter((part) => part.offsetHeight).map((part) => part.id),
    images: page.images.length,
    badImages: [...page.images].filter((i) => !i.naturalWidth || i.alt.length < 20).map((i) => i.src),
    mathHeight: page.querySelector("math[display=block]").getBoundingClientRect().height,
    rows: [visible("", ""), visible("mc05", ""), visible("z01", "misprint")],
  });
};
</script>"""


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_page_works_offline_on_a_phone(built, tmp_path):
    report = shutil.copytree(built.results / "report", tmp_path / "report")
    (report / "probe.html").write_text(PROBE, encoding="utf-8")
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    )
    flags += "--disable-component-update --disable-sync --allow-file-access-from-files "
    flags += "--enable-logging=stderr --dump-dom"
    command = [
        CHROMIUM,
        *flags.split(),
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    command += [f"--log-net-log={tmp_path / 'network.json'}"] + ["--no-sandbox"] * (
        hasattr(os, "geteuid") and os.geteuid() == 0
    )
    shown = subprocess.run(
        [*command, (report / "probe.html").as_uri()], capture_output=True, text=True, timeout=120
    )
    found = json.loads(html.unescape(re.search(r'<pre id="found">(.*?)</pre>', shown.stdout)[1]))

    assert [line for line in shown.stderr.splitlines() if "CONSOLE" in line] == []
    # The browser's own requests have no page behind them.
    assert not re.search(
        r'"initiator": ?"(file|null)', (tmp_path / "network.json").read_text(encoding="utf-8")
    )
    assert (found["overflow"], found["clippedProse"], found["badImages"]) == (0, 0, [])
    assert found["explained"] == ["sw98.table5.MPLE.beta0"]
    assert found["images"] == 1 + len(papers()) + len(list(built.results.glob("figures/*.svg")))
    assert found["mathHeight"] > 10
    errata = (built.results / "scorecard.csv").read_text(encoding="utf-8")
    assert found["rows"] == [
        895,
        18,
        len(re.findall(r"^z01[^,]*(,[^,]*){3},erratum,", errata, re.MULTILINE)),
    ]


def test_every_link_leads_somewhere_inside_the_reports_folder(built):
    report = built.results / "report"
    pages = {path: path.read_text(encoding="utf-8") for path in report.rglob("*.html")}
    assert "(not computed)" not in pages[report / "index.html"]
    for path, text in pages.items():
        for link in set(re.findall(r'<[^<>]* (?:href|src)="([^"]*)"', text)) - {"data:,"}:
            name, _, anchor = unquote(link).partition("#")
            target = (path.parent / name).resolve() if name else path
            assert target.is_file(), link
            assert target.is_relative_to(report), link
            assert not anchor or f'id="{anchor}"' in pages[target], link


@pytest.mark.skipif(not tex_is_ready(), reason="needs TeX")
def test_the_pdf_has_nothing_overfull_or_undefined(built):
    log = (built.results / "report" / "logs" / "report.pdf.log").read_text(encoding="utf-8")
    assert "Output written" in log
    assert re.findall(r".*(?:Overfull|undefined|multiply).*", log) == []


@pytest.mark.skipif(
    not (tex_is_ready() and shutil.which("pdftohtml")), reason="needs TeX and poppler"
)
def test_the_pdf_has_contents_and_bookmarks(built):
    command = ["pdftohtml", "-xml", "-i", "-stdout", "-l", "1", built.results / "report/report.pdf"]
    drawn = subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout
    page, _, bookmarks = drawn.partition("<outline>")
    for title in ("Errata", "The full scorecard"):
        assert title in page
        assert title in bookmarks
    assert "Mistakes of notation" in bookmarks
