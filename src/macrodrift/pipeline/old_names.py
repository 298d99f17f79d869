"""Steps that earlier releases called by another name. `macrodrift step` still takes those."""

# Each old module, or old step, and what it is called now.
OLD_NAMES = {
    "papers.counts": "replication.counts",
    "papers.esw04.trend": "papers.esw04.europe",
    "papers.pw05.drift": "papers.pw05.other_methods",
    "papers.pw05.filters": "papers.pw05.other_methods",
    "papers.sw98.statistics": "papers.sw98.estimates",
    "pipeline.snapshot": "pipeline.config",
    "replication.retest_figure": "replication.to_date_figures",
    "report.updated.console": "report.updated.changes",
    **{
        f"papers.{paper}.{module}": f"papers.{paper}.to_date"
        for paper in ("sw98", "pw05", "mc05", "esw04", "z01")
        for module in ("today", "updated")
    },
}


def current_name(step: str) -> str:
    """`step` is MODULE:FUNCTION."""
    module, _, function = step.partition(":")
    return OLD_NAMES.get(step, f"{OLD_NAMES.get(module, module)}:{function}")
