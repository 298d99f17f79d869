"""Steps that earlier releases called by another name. `macrodrift step` still takes those."""

# Each old module, or old step, and what it is called now.
OLD_NAMES = {
    "papers.counts": "replication.counts",
    "papers.esw04.trend": "papers.esw04.europe",
    "papers.pw05.drift": "papers.pw05.other_methods",
    "papers.pw05.filters": "papers.pw05.other_methods",
    "papers.sw98.statistics": "papers.sw98.estimates",
    "pipeline.snapshot": "pipeline.config",
}


def current_name(step: str) -> str:
    """`step` is MODULE:FUNCTION."""
    module, _, function = step.partition(":")
    return OLD_NAMES.get(step, f"{OLD_NAMES.get(module, module)}:{function}")
