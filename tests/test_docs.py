import re

import pytest

import macrodrift as md
from macrodrift.locations import PROJECT
from macrodrift.report.docs import PAGES, generated_blocks, with_blocks

ALL_PAGES = [
    PROJECT / "README.md",
    PROJECT / "CONTRIBUTING.md",
    *sorted(PROJECT.glob("docs/**/*.md")),
]

LIBRARY = ("library", "diagnosis", "output-gap", "monitoring", "many-series", "natural-rate")


@pytest.mark.parametrize("name", ["README.md", *(f"docs/{name}.md" for name in LIBRARY)])
def test_the_examples_run_in_any_folder(name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(
        r"```python\n(.*?)```", (PROJECT / name).read_text(encoding="utf-8"), re.DOTALL
    )
    assert blocks
    exec("\n".join(blocks), {})


def test_every_public_function_is_in_the_manual_and_every_name_has_a_docstring():
    manual = "".join(page.read_text(encoding="utf-8") for page in ALL_PAGES)
    assert [name for name in md.__all__ if name.islower() and name not in manual] == []
    assert all(getattr(md, name).__doc__ for name in md.__all__)


def test_the_generated_tables_are_those_of_the_reference():
    blocks = generated_blocks()
    for page in PAGES:
        assert with_blocks(page, blocks) == page.read_text(encoding="utf-8"), (
            "Run `macrodrift reference`."
        )


def test_links_lead_to_files():
    for page in ALL_PAGES:
        for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), (page.name, link)
