import numpy as np
import pandas as pd
import pytest

import macrodrift as md


@pytest.fixture(scope="module")
def published(reference):
    data = pd.read_csv(reference / "hlw_us_inputs.csv", index_col=0, parse_dates=True).loc["1960":]
    return md.natural_rate(100 * data["gdp.log"], data["inflation"], data["real.rate"])


@pytest.fixture(scope="module")
def today():
    return md.datasets.load("us_natural_rate")


def test_the_published_method_gives_the_authors_lambdas_and_paths(published, reference):
    assert [published.lambda_g, published.lambda_z] == pytest.approx(
        [0.05356007, 0.03541491], abs=1e-4
    )
    for ours, name in ((published.filtered, "one"), (published.smoothed, "two")):
        theirs = pd.read_csv(reference / f"hlw_us_stage3_{name}_sided.csv")
        assert ours.to_numpy() == pytest.approx(theirs.to_numpy(), abs=0.005)


def test_the_corrected_method_gives_buncics(published, reference):
    corrected = md.NaturalRate("corrected", published._stages, published._index)
    theirs = pd.read_csv(reference / "hlw_us_buncic_paths.csv")
    assert corrected.lambda_z == pytest.approx(0.013230, abs=1e-4)
    assert corrected.smoothed.to_numpy() == pytest.approx(
        theirs.filter(like="two").to_numpy(), abs=0.005
    )


def test_the_band_holds_both_methods_and_is_wider_than_with_known_lambdas(published):
    _, low, high = published.bands().iloc[-1, :3]
    assert low < 0.48 < 1.47 < high
    assert high - low > 2 * 1.96 * published.smoothed_se["rstar"].iloc[-1]


def test_2020_is_named_and_can_be_left_out(today):
    assert "2020Q2" in " ".join(md.natural_rate(**today)._cautions())
    data = today.copy()
    data.loc["2020", ["level", "inflation"]] = np.nan
    fit = md.natural_rate(data["level"], data["inflation"], data["real_rate"])
    assert fit.smoothed[["rstar", "g", "z"]].notna().all(axis=None)
    assert fit.smoothed["rstar"].to_numpy() == pytest.approx(fit.smoothed["g"] + fit.smoothed["z"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d.assign(level=d["level"] / 100), "100 times the log"),
        (lambda d: d.assign(level=np.exp(d["level"] / 100)), "100 times the log"),
        (lambda d: d.assign(inflation=d["inflation"] / 100), "inflation must be a rate in percent"),
        (lambda d: d.groupby(d.index.asfreq("Y")).mean(), "quarterly"),
        (lambda d: d[:30], "at least"),
    ],
)
def test_wrong_units_or_frequency_are_named(today, change, message):
    with pytest.raises(md.InputError, match=message):
        md.natural_rate(**change(today))


def test_an_unlogged_index_and_a_quarterly_rate_are_warned_of():
    level, inflation, rate = (
        own for _, own in md.datasets.load("us_natural_rate")[:"2019"].items()
    )
    with pytest.warns(md.InputWarning, match="an index"):
        md.natural_rate(100 * np.exp((level - level.iloc[-20]) / 100), inflation, rate)
    with pytest.warns(md.InputWarning, match="percent a year"):
        md.natural_rate(level, inflation, rate / 4)
