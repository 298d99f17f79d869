"""The right steps rerun after a change, and only they."""

import pytest

pytestmark = pytest.mark.xdist_group("built")
REPORT = {
    "report/index.html",
    "report/report.tex",
    "report/paper.tex",
    "manifest.json",
    "summary.txt",
}


def without_report(names):
    assert names >= REPORT
    return names - REPORT - {"report/report.pdf", "report/paper.pdf"}


def test_a_second_run_does_nothing(built):
    assert "Nothing to be done" in built.run("replicate", "--quick")


def test_a_caption_reruns_the_report_alone(built):
    with built.edited("report/chapters/sw98.md", "\nOne more sentence.\n"):
        assert not without_report(built.pending())


def test_a_deleted_figure_reruns_itself_and_the_report(built):
    figure = built.results / "figures" / "sw98.figure4.svg"
    aside = figure.rename(built.folder / "aside.svg")
    try:
        assert without_report(built.pending()) == {
            "figures/sw98.figure4.svg",
            "figures/sw98.figure4.pdf",
        }
    finally:
        aside.rename(figure)


def test_a_method_reruns_the_steps_that_import_it(built):
    with built.edited("src/macrodrift/methods/statespace/local_level.py", "\nEDITED = True\n"):
        pending = built.pending()
    assert {"sw98/fits.csv", "tables/sw98.table5.csv", "scorecard.csv"} <= pending
    assert not {"sw98/shards/1.csv", "tables/sw98.table3.csv", "pw05/fits.csv"} & pending


def test_a_comment_or_docstring_reruns_nothing(built):
    with built.edited("src/macrodrift/methods/numerics/compiled.py", '\n# Why.\n"""And how."""\n'):
        assert not built.pending()


def test_a_config_value_reruns_the_steps_that_take_it(built):
    pending = built.pending(config=["paper={sw98: {windows: [[1950, 1980]]}}"])
    findings = {"sw98/claims.csv", "sw98/errata.csv", "sw98/remarks.csv"}
    scores = {"scorecard.csv", "claims.csv", "errata.csv", "config.json"}
    assert without_report(pending) == {"tables/sw98.table5.csv"} | findings | scores


def test_an_input_file_reruns_what_is_downstream_of_it(built):
    (built.folder / "mine.csv").write_bytes(
        (built.folder / "data/bundled/us_unemployment.csv").read_bytes()
    )
    pending = without_report(built.pending("--data", "us_unemployment=mine.csv"))
    assert {
        "data/us_unemployment.csv",
        "figures/mc05.figure5.svg",
        "tables/z01.us_series.csv",
    } <= pending
    assert not [
        name for name in pending if name.startswith(("sw98/", "pw05/", "esw04/", "mc05/inflation"))
    ]
    assert not {"figures/mc05.figure10.svg", "tables/z01.forward.csv"} & pending


def test_the_updated_edition_reuses_every_simulation(built):
    plan = built.run("replicate", "--quick", "--edition", "updated", "--", "--dry-run")
    assert "output: results/quick/updated/report/index.html" in plan
    assert "output: results/quick/simulations" not in plan


def test_the_figure_style_reruns_figures_but_no_estimate_or_simulation(built):
    with built.edited("src/macrodrift/methods/drawing/style.py", "\nEDITED = True\n"):
        pending = without_report(built.pending())
    assert "figures/z01.cusum.svg" in pending
    assert {name.rpartition(".")[2] for name in pending} == {"svg", "pdf"}
