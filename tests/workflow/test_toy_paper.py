"""A new paper in four steps. The real ones lose their declarations, so that only the toy runs."""

import pandas as pd
import pytest
import yaml

FILES = {
    "src/macrodrift/papers/toy/__init__.py": "",
    "src/macrodrift/papers/toy/paper.yaml": """
name: Toy (2020)
order: 6
question: How long is a line?
picture: toy.line
""",
    "src/macrodrift/papers/toy/tables.py": """
from macrodrift.replication.table import Table

def table1(length):
    table = Table(prefix="toy.table1")
    table.line("Twice", 2 * length, id="twice")
    return table.frame()
""",
    "src/macrodrift/papers/toy/figures.py": """
from matplotlib.figure import Figure

def line():
    return Figure()
""",
    "src/macrodrift/papers/toy/findings.py": """
from macrodrift.replication.claims import claim
from macrodrift.replication.findings import Findings
from macrodrift.replication.rules import Measured

@claim("Twice the line is long.", place="Section 1")
def long(twice):
    yield Measured("It is {}", twice).above(1, "as the paper states")

def findings(table1):
    found = Findings("toy")
    found.add(long(table1["value"][0]))
    return found.frames()
""",
    "workflow/rules/toy.smk": """
RUN.table("toy.table1", **RUN.settings("toy", "length"))
RUN.figure("toy.line")

rule toy_findings:
    input: RUN.tables("toy", "table1")
    output: RUN.findings("toy")
    params: **step("papers.toy.findings:findings")
    shell: STEP
""",
    "report/chapters/toy.md": """
# A chapter on the toy

::: toy.table1 Table 1
Twice the length is {{ ours("toy.table1.twice") }}.
:::

::: toy.line Figure 1
A line.
:::
""",
}


@pytest.fixture
def toy(fresh):
    for declaration in fresh.folder.glob("src/macrodrift/papers/*/paper.yaml"):
        declaration.unlink()
    for name, text in FILES.items():
        (fresh.folder / name).parent.mkdir(exist_ok=True)
        (fresh.folder / name).write_text(text)
    config = fresh.folder / "workflow" / "config.yaml"
    defaults = yaml.safe_load(config.read_text(encoding="utf-8"))
    defaults["paper"]["toy"] = {"length": 0.75}
    config.write_text(yaml.safe_dump(defaults))
    with (fresh.folder / "data" / "printed.csv").open("a") as printed:
        printed.write("toy.table1.twice,1.50,estimate,,,twice the length\n")
    return fresh


def test_a_toy_paper_gets_its_chapter_and_score(toy):
    output = toy.run("replicate", "--quick", "toy", "results/quick/paper/report/index.html")
    assert "Toy (2020)" in output
    card = pd.read_csv(toy.results / "scorecard.csv")
    assert card[["id", "verdict"]].to_numpy().tolist() == [["toy.table1.twice", "exact"]]
    page = (toy.results / "report" / "index.html").read_text(encoding="utf-8")
    for part in ("A chapter on the toy", "Twice the length is 1.50", "Twice the line is long."):
        assert part in page
    assert "Stock and Watson (1998)" not in page


def test_a_misspelt_step_fails_a_dry_run(toy):
    rules = toy.folder / "workflow" / "rules" / "toy.smk"
    rules.write_text(rules.read_text().replace(":findings", ":finding").replace(".line", ".lime"))
    output = toy.run("replicate", "--", "--dry-run", status=1)
    assert "Rule toy_findings: papers.toy.findings defines no function 'finding'" in output
    assert "no function 'lime'. Did you mean line?" in output
    assert "its picture 'toy.line' is no figure" in output
    assert "Traceback" not in output


def test_commands_that_build_no_report_end_cleanly(toy):
    assert toy.run("replicate", "--", "--unlock").endswith("Unlocked working directory.\n")
    output = toy.run("replicate", "--", "--until", "config_snapshot")
    assert output.endswith("Ran the 1 step(s) that were asked for.\n")
