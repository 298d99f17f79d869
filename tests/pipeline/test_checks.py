import pytest

from macrodrift.pipeline import checks
from macrodrift.pipeline.checks import faults

NAME = "replication.counts:study"
INPUTS = ["results/paper/data/us_gdp.csv", "results/simulations/dates/1.csv"]


@pytest.fixture
def signature(monkeypatch):
    """As for `def study(us_gdp, dates, seed, lags=4)`, beside `def sample(start)`."""
    study = {"required": ["us_gdp", "dates", "seed"], "optional": ["lags"], "takes_any": False}
    functions = {"study": study, "sample": {"required": ["start"], "optional": []}}
    monkeypatch.setattr(checks, "facts_of", lambda module: {"functions": functions})
    return study


def found(name=NAME, inputs=INPUTS, settings=("seed",)):
    return " ".join(faults(name, inputs, settings, config_keys={"omit"}))


def test_a_step_that_fits_has_no_fault(signature):
    assert found() == found(settings=["seed", "lags"]) == found(inputs=None) == ""


@pytest.mark.parametrize(
    ("wiring", "message"),
    [
        (
            {"name": "replication.count:study"},
            "Did you mean replication.counts",
        ),
        ({"name": "replication.counts:studdy"}, "no function 'studdy'. Did you mean study?"),
        ({"inputs": ["data/us_gpd.csv", INPUTS[1]]}, "data/us_gpd.csv. Did you mean us_gdp?"),
        ({"inputs": INPUTS[:1]}, "needs 'dates'"),
        ({"settings": ["sede"]}, "no argument 'sede' for that setting. Did you mean seed?"),
        ({"settings": []}, "needs 'seed'"),
        ({"settings": ["seed", "dates"]}, "both as an input and as a setting"),
    ],
)
def test_each_kind_of_fault_is_named(signature, wiring, message):
    assert message in found(**wiring)


def test_files_takes_the_inputs_that_have_no_argument(signature):
    signature["required"].append("files")
    assert found(inputs=[*INPUTS, "anything.csv"]) == ""
    assert "needs 'files'" in found()


def test_open_keywords_do_not_hide_a_misspelling(signature):
    signature["takes_any"] = True
    assert found(settings=["seed", "start", "omit"]) == ""
    assert "'strat'" in found(settings=["seed", "strat"])
