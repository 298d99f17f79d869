"""The wording and layout that every `summary()` shares."""

import pandas as pd


def pvalue_text(pvalue: float) -> str:
    """Most p-values are simulated, and say nothing beyond the third place."""
    return "< 0.001" if pvalue < 0.001 else f"{pvalue:.3f}"


def pvalue_phrase(pvalue: float) -> str:
    return f"p {'' if pvalue < 0.001 else '= '}{pvalue_text(pvalue)}"


def summary_text(*parts: str | pd.DataFrame) -> str:
    """Lines and tables in the one layout that every `summary()` uses."""
    return "\n".join(
        part
        if isinstance(part, str)
        else part.to_string(
            formatters={"pvalue": pvalue_text}, float_format="{:.5g}".format, na_rep=""
        )
        for part in parts
    )
