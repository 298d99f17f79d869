import pickle
import shutil
import subprocess
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import macrodrift as md

AWKWARD = r"<b>$x_1$ & 5% \bad{"
DATES = pd.period_range("1990Q1", periods=80, freq="Q")
NOISE = np.random.default_rng(3).standard_normal((80, 2))
X = pd.DataFrame({AWKWARD: NOISE[:, 0]}, DATES)
y = X[AWKWARD] + NOISE[:, 1] + 2 * (np.arange(80) >= 40)
Z = X.assign(other=y)
FITS = {
    "bai_perron": lambda: md.bai_perron(y, X, max_breaks=2),
    "stability_tests": lambda: md.stability_tests(y, X, replications=100),
    "hansen_tests": lambda: md.hansen_tests(y, X),
    "end_of_sample_test": lambda: md.end_of_sample_test(y, X),
    "recursive_least_squares": lambda: md.recursive_least_squares(y, X),
    "rolling_regression": lambda: md.rolling_regression(y, X, window=20),
    "median_unbiased": lambda: md.median_unbiased(y, X, replications=100),
    "local_level": lambda: md.local_level(y),
    "adaptive_least_squares": lambda: md.adaptive_least_squares(y, X),
    "tvp_regression": lambda: md.tvp_regression(y, X),
    "trend_cycle": lambda: md.trend_cycle(y.cumsum(), starts=1),
    "slope_smoother": lambda: md.slope_smoother(y.cumsum(), points=20, starts=1),
    "common_trend": lambda: md.common_trend(Z, lags=0, replications=100),
    "diagnose": lambda: md.diagnose(y, X),
}
UNDRAWN = ("hansen_tests", "end_of_sample_test", "median_unbiased")
pytestmark = pytest.mark.xdist_group("results")


@cache
def fit(name):
    return FITS[name]()


@pytest.mark.parametrize("name", FITS)
def test_a_result_prints_its_summary_and_shows_the_same_as_tables(name):
    found = fit(name)
    assert str(found) == found.summary() == pickle.loads(pickle.dumps(found)).summary()
    assert repr(found).startswith(f"<{type(found).__name__}: ") and len(repr(found)) < 120
    page = ElementTree.fromstring(found._repr_html_())
    assert page.find("table") is not None and page.find(".//b") is None
    assert "".join("".join(page.itertext()).split()) == "".join(str(found).split())


def test_the_latex_of_every_result_compiles(tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    pieces = [fit(name).to_latex() for name in FITS]
    assert all(r"\toprule" in piece and r"\bottomrule" in piece for piece in pieces)
    body = "\n".join(pieces)
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}",
        encoding="utf-8",
    )
    subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("name", [name for name in FITS if name not in UNDRAWN])
def test_a_plot_goes_on_the_users_axes(name):
    own = fit(name).plot()
    lines = [len(panel.lines) for panel in own.axes]
    figure = Figure()
    untouched, *panels = figure.subplots(1, 1 + len(lines))
    assert fit(name).plot(ax=panels) is figure
    assert [len(panel.lines) for panel in panels] == lines and not untouched.lines

    figure = Figure()
    left, right = figure.subplots(1, 2)
    fit(name).plot(right)
    figure.draw_without_rendering()
    assert [len(panel.lines) for panel in figure.axes] == [0, *lines]
    assert all(panel.get_position().x0 > left.get_position().x1 for panel in figure.axes[1:])


@pytest.mark.filterwarnings("ignore:This axis already has a converter")
@pytest.mark.parametrize("pandas_first", [True, False])
@pytest.mark.parametrize("freq", ["Q", "M", "D"])
def test_pandas_and_a_plot_share_their_dates(rng, pandas_first, freq):
    y = pd.Series(rng.standard_normal(40), pd.period_range("1990", periods=40, freq=freq))
    ax = Figure().subplots()
    for draw in [y.plot, md.local_level(y).plot][:: 1 if pandas_first else -1]:
        draw(ax=ax)
    ax.figure.draw_without_rendering()
    first, *others = (drawn.get_xydata()[:, 0] for drawn in ax.lines)
    assert len(others) > 1 and all(x == pytest.approx(first) for x in others)


def test_the_wrong_number_of_axes_is_named():
    with pytest.raises(md.InputError, match=r"has 2 panel.* holds 3"):
        fit("trend_cycle").plot(Figure().subplots(3))


def test_a_notebook_gets_a_picture_without_pyplot():
    assert fit("local_level").plot()._repr_png_().startswith(b"\x89PNG")
