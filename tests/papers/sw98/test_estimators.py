import numpy as np
import pandas as pd
import pytest

from macrodrift.methods.simulation.histogram import total_counts
from macrodrift.methods.simulation.streams import normals
from macrodrift.papers.sw98.design import LAMBDAS, MLE_LAMBDAS, NOBS
from macrodrift.papers.sw98.estimators import Estimators, local_pile_up
from macrodrift.papers.sw98.power import power
from macrodrift.replication.counts import counts_frame
from macrodrift.replication.lookups import TESTS

pytestmark = pytest.mark.xdist_group("sw98")


def test_the_limits_of_a_local_maximum_at_zero_match_the_slopes_of_the_likelihoods():
    y = normals(2, "test", range(4000), NOBS)
    y -= y.mean(axis=1, keepdims=True)
    # As the drift's variance leaves zero, the fit gains this and the determinant loses a trace.
    gain = (y.cumsum(axis=1) ** 2).sum(axis=1) / y.var(axis=1)
    walk = np.minimum.outer(*[np.arange(1, NOBS + 1)] * 2)
    traces = {"MPLE": np.trace(walk), "MMLE": np.trace(walk) - walk.sum() / NOBS}
    simulated = {name: (gain < trace).mean() for name, trace in traces.items()}
    assert local_pile_up() == pytest.approx(simulated, abs=0.02)


def test_both_layouts_of_efficiency_on_curves_with_a_known_ratio(monkeypatch):
    lambdas = np.array(MLE_LAMBDAS)
    shares = pd.DataFrame({"MMLE": lambdas / 40, "half": lambdas / 80}, lambdas)
    monkeypatch.setattr(Estimators, "concentration", lambda self: shares.copy())
    estimators = Estimators({}, {})
    assert estimators.efficiency()["half"].to_numpy() == pytest.approx(0.5)
    assert estimators.efficiency(8).loc[[16, 20], "half"].tolist() == pytest.approx([0.5, 0.4])
    stated = estimators.stated_efficiency()["half"]
    assert stated.loc[:20].to_numpy() == pytest.approx(0.5)
    assert stated.loc[25:].isna().all()


def test_half_of_each_median_unbiased_estimate_is_below_every_true_value(distributions):
    estimators = Estimators.of(distributions)
    assert set(MLE_LAMBDAS) <= set(LAMBDAS)
    assert estimators.cdf("L", np.array(MLE_LAMBDAS, dtype=float)) == pytest.approx(0.5, abs=0.01)


def test_the_error_of_power_is_its_spread_over_repeated_simulations(rng):
    def repeat():
        counts = total_counts([np.exp(rng.normal([0, 1.5], size=(2000, 2)))])
        return power(counts_frame(dict.fromkeys(TESTS, counts), [0, 1])).at(1, "L")

    values, errors = np.transpose([repeat() for _ in range(40)])
    assert errors.mean() == pytest.approx(values.std(), rel=0.3)
