"""The words in which readers meet the codes of the scorecard, the claims and the errata."""

from typing import NamedTuple


class Outcome(NamedTuple):
    """`mark` tells it apart in a table without colour. `counted` follows one, or several, in prose."""

    name: str
    meaning: str
    counted: tuple[str, str]
    mark: str = ""
    # Its class in the headline.
    plain: str = ""


OUTCOMES = {
    "matches": Outcome(
        "matches",
        "agrees with ours, by the method that the paper states or by a convention that we inferred",
        ("matches", "match"),
        "✓",
        "reproduced",
    ),
    "matches-as-coded": Outcome(
        "matches as coded",
        "agrees only if we repeat a slip of the authors",
        (
            "matches only with a slip of the authors repeated",
            "match only with a slip of the authors repeated",
        ),
        "†",
        "reproduced, with a slip",
    ),
    "consistent": Outcome(
        "consistent",
        "passes a check that is too weak to confirm it",
        ("is too noisy to confirm", "are too noisy to confirm"),
        "≈",
        "too noisy",
    ),
    "misprint": Outcome(
        "misprint",
        "disagrees because of a mistake in the paper, which the errata show",
        ("is a misprint", "are misprints"),
        "!",
        "misprint",
    ),
    "no-data": Outcome(
        "no data",
        "cannot be judged, because the run lacks the authors' data",
        ("needs data that we lack", "need data that we lack"),
        "?",
        "on other data",
    ),
    "differs": Outcome(
        "differs", "disagrees, and we cannot show why", ("differs", "differ"), "≠", "disagrees"
    ),
}
CLAIM_OUTCOMES = {
    "holds": Outcome("holds", "passes its rule clearly", ("holds", "hold")),
    "borderline": Outcome(
        "borderline",
        "simulation error, or another fair rule or reading, could reverse the answer",
        ("is borderline", "are borderline"),
    ),
    "fails": Outcome("fails", "fails its rule clearly", ("fails", "fail")),
    "cannot-judge": Outcome(
        "cannot judge",
        "the run lacks the data, or the claim is about the authors' own program",
        ("cannot be judged", "cannot be judged"),
    ),
}
# How ours compares with the printed number, by the scorecard's `verdict`.
VERDICTS = {
    "exact": "within one unit of the last printed digit",
    "noise": "within the tolerance for simulation error or for a rounded statement",
    "close": "within 2%, on data that are not the authors' own",
    "unidentified": "the log-likelihood at the printed value is within 0.01 of our maximum",
    "erratum": "outside the tolerance, and the run finds the paper's mistake",
    "other-data": "outside the tolerance, on other data than the authors'",
    "differs": "outside the tolerance",
}
# What sets a number's tolerance, by its `kind`.
KINDS = {
    "estimate": "one unit of the last printed digit",
    "simulated": "for the simulation error of the paper and of this run",
    "lookup": "for the error of the simulated table from which it is read",
    "draw": "to the edge of the central 99% of our draws, as the paper prints a single one",
    "approx": "as the paper gives it only roughly",
}
# By a source's `status`.
DATA = {
    "none": "none needed",
    "authors": "the authors' own",
    "near": "same official series",
    "substitute": "other data",
}
ERRATUM_KINDS = {"number": "Mistakes that change a number", "notation": "Mistakes of notation"}
