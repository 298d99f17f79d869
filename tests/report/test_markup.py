import html as entities
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from macrodrift.pipeline.tex import compile_pdf, tex_is_ready
from macrodrift.report import latex
from macrodrift.report.html import HtmlWriter
from macrodrift.report.markup import Block, as_text, parse

AWKWARD = r"<b>50%_a & #1 {x} $y$ ~^ \input{z} [w] *v* | `u` -- é λ 数"


@given(st.text(st.characters(min_codepoint=33, max_codepoint=126), min_size=1, max_size=20))
def test_inserted_text_stays_text_in_a_paragraph_and_in_a_table(text):
    written = HtmlWriter({}).write(parse(f"{as_text(text)}\n\n| a |\n|---|\n| {as_text(text)} |\n"))
    written = written.replace("<time>", "").replace("</time>", "")
    assert f"<p>{entities.escape(text)}</p>" in written
    assert f"<td>{entities.escape(text)}</td>" in written


@pytest.mark.skipif(
    not (tex_is_ready() and shutil.which("pdftotext")), reason="needs TeX and pdftotext"
)
def test_inserted_text_comes_out_of_latex_as_it_went_in(tmp_path):
    tree = parse(f"{as_text(AWKWARD)}\n\n| a |\n|---|\n| {as_text(AWKWARD)} |\n")
    (tmp_path / "a.tex").write_text(latex.document(tree, {}, "Title", ""), encoding="utf-8")
    pdf = compile_pdf([tmp_path / "a.tex"])
    text = subprocess.run(
        ["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout.decode()
    assert "".join(text.split()).count("".join(AWKWARD.replace("数", "[U+6570]").split())) == 2


def test_a_month_is_kept_on_one_line():
    words = HtmlWriter({}).words
    assert words("to 2026-08, not 1947-1995") == "to <time>2026-08</time>, not 1947-1995"


def test_a_label_that_asks_gets_no_full_stop_and_its_heading_stays_with_it():
    tree, blocks = parse("## Gaps\n\n::: a Is it?\nYes.\n:::\n"), {"a": Block(image="a")}
    assert "<strong>Is it?</strong>" in HtmlWriter(blocks).write(tree)
    written = latex.LatexWriter(blocks).write(tree)
    assert "{Is it?}" in written and "\\needlines{35}\\subheading{Gaps}" in written
