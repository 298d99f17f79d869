"""How the paper's words are turned into rules, where several claims share a word."""

from dataclasses import replace

from macrodrift.replication.rules import Check, Measured


def alike(sentence: str, correlation: float, words: str) -> Check:
    return Measured(sentence, correlation).above(
        0.95, f"our reading of “{words}”", also=(0.90, "a looser reading")
    )


def beside(check: Check, other_reading: str, other_passes: bool) -> Check:
    """With a second fair reading of the sentence, which makes the check borderline if it disagrees."""
    disagrees = check.passes != other_passes
    return replace(
        check,
        sentence=f"{check.sentence} {other_reading}",
        borderline=check.borderline or disagrees,
    )
