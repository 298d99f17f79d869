"""The sentences about a retested finding. Each is chosen by the facts in its paper's today.json."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from macrodrift.replication.wording import joined, probability

Facts = dict[str, Any]
_COUNTED = {
    "holds": ("still holds", "still hold"),
    "fails": ("fails", "fail"),
    "borderline": ("is borderline", "are borderline"),
    "no new data": ("has no new data", "have no new data"),
}


def _answer(reading: Facts) -> str:
    return "holds" if reading["holds"] else "fails"


def result(findings: Sequence[Facts]) -> str:
    counts = {key: sum(own["verdict"] == key for own in findings) for key in _COUNTED}
    parts = [f"{n} {_COUNTED[key][n > 1]}" for key, n in counts.items() if n]
    if not parts:
        return "No paper has a finding to test again."
    return f"Of {len(findings)} main finding{'s' if len(findings) > 1 else ''}, {joined(parts)}."


def in_brief(finding: Facts) -> str:
    """What has changed and when, in a few words."""
    spells, now = finding["spells"], finding["now"]
    if finding["verdict"] == "no new data":
        return f"{_answer(now)} on the old data"
    if not spells[1:]:
        if now["holds"]:
            return f"has held throughout since {finding['paper_end']}"
        return f"fails already on data to {finding['paper_end']}"
    since = spells[-1]["first"]
    if not finding["then"]["holds"]:
        return f"fails already on data to {finding['paper_end']}" + (
            f"; holds since {since}" if now["holds"] else ""
        )
    if now["holds"]:
        return f"first failed in {spells[1]['first']}; holds again since {since}"
    first = f"on and off since {spells[1]['first']}; " if spells[2:] else ""
    return f"{first}fails since {since}"


def verdict(finding: Facts) -> str:
    now, last = finding["now"], finding["last"]
    if finding["verdict"] == "no new data":
        return f"The data end in {last}, and on them it {_answer(now)} ({now['text']})."
    opening = f"On data to {last} it {_answer(now)} ({now['text']})"
    if finding["doubts"]:
        return f"{opening}, but {', and '.join(finding['doubts'])}."
    agreeing = [f"{how} ({other['text']})" for how, other in finding["others"].items()]
    return f"{opening}{f', as it does {joined(agreeing)}' if agreeing else ''}."


def cause(finding: Facts) -> str:
    """Whether revisions or new years changed it."""
    if finding["verdict"] == "no new data":
        return ""
    then, spells = finding["then"], finding["spells"]
    reading = f"it {_answer(then)} ({then['text']}{', a close call' if then['close'] else ''})"
    if not finding["has_paper_years"]:
        opening = f"These data lack the paper's years. On their start, to {finding['paper_end']}"
        opening += f", {reading}."
    else:
        opening = f"On today's data for the paper's own years, to {finding['paper_end']}, {reading}"
        opening += (
            ", so revisions have not overturned it."
            if then["holds"]
            else ", so revised or different data overturn it, without any new years."
        )
    if not spells[1:]:
        return f"{opening} New years do not change that at any end of the sample."
    turn, latest = spells[1], spells[-1]
    onwards = f"{_answer(latest)} at every end from {latest['first']} on"
    if latest["first"] == latest["last"]:
        onwards = f"{_answer(latest)} only at the last of them, {latest['last']}"
    if not spells[2:]:
        return f"{opening} New years change that: of the sample's later ends, it {onwards}."
    return (
        f"{opening} New years reverse the answer {len(spells) - 1} times. Of the sample's later "
        f"ends it first {_answer(turn)} at {turn['first']}, and it {onwards}."
    )


def swings(finding: Facts, by_end: pd.DataFrame) -> str:
    """How far a p-value moves while its answer comes and goes. `by_end` is its paper's."""
    spells = finding["spells"]
    if finding["verdict"] == "no new data" or not (spells[2:] and finding["logarithmic"]):
        return ""
    since = spells[1]["first"]
    own = by_end[(by_end["finding"] == finding["topic"]) & (by_end["end"].astype(str) >= since)]
    least, most = (probability(value) for value in own["value"].agg(["min", "max"]))
    return f"Since {since} the p-value has ranged from {least} to {most}."
