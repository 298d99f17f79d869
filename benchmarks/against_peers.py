"""Us and each installed peer on the same inputs. A peer whose answer differs stops the run."""

import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm
from plain_mixture import plain_loglike
from scipy.linalg import solve_discrete_lyapunov
from timing import duration, timed

import macrodrift as md
from macrodrift.data import recipes
from macrodrift.data.catalogue import BUNDLED
from macrodrift.methods.trend_cycle.components import state_space
from macrodrift.methods.trend_cycle.mixture_components import Likelihood
from macrodrift.methods.trend_cycle.mixture_filter import INITIAL_SLOPE_VARIANCE
from macrodrift.methods.trend_cycle.peaks import Surface
from macrodrift.methods.trend_cycle.specification import Specification
from macrodrift.papers.mc05 import regressions
from macrodrift.report.docs import markdown_table

Timing = tuple[float, float]
Row = tuple[str, ...]
GDP = 100 * np.log(recipes.bundled_quarterly(BUNDLED / "us_gdp_2005.csv")["value"].to_numpy()[:206])


def in_r(task: str, **columns: np.ndarray) -> Timing | None:
    if not shutil.which("Rscript"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        pd.DataFrame(columns).to_csv(Path(folder, "data.csv"))
        done = subprocess.run(
            ["Rscript", str(Path(__file__).with_name("peers.R")), folder, task], capture_output=True
        )
    if b"no package called" in done.stderr:
        return None
    seconds, answer = map(float, done.stdout.split())
    return seconds, answer


def beside(
    work: str,
    ours: Timing,
    name: str,
    peer: Timing | None,
    target: int | None,
    at_least: bool = False,
) -> Row:
    """With `at_least` the answer is a maximum, and ours may be higher."""
    if peer is None:
        return work, duration(ours[0]), f"{name}, not installed", "", "", "", ""
    gap, ratio = ours[1] - peer[1], peer[0] / ours[0]
    if not (gap > -1e-4 if at_least else abs(gap) < 1e-7 * abs(peer[1])):
        raise SystemExit(f"{work}: we get {ours[1]!r} and {name} gets {peer[1]!r}.")
    verdict = f"{target}×, {'met' if ratio >= target else 'MISSED'}" if target else ""
    return (
        work,
        duration(ours[0]),
        name,
        duration(peer[0]),
        f"{ratio:,.1f}×",
        verdict,
        f"{gap:+.0e}",
    )


def alone(work: str, seconds: float) -> Row:
    return work, duration(seconds), "none", "", "", "", ""


def likelihoods() -> Iterator[Row]:
    growth, work = np.diff(GDP), "ARMA(2,2), n = 205, one start"
    ours = timed(lambda: md.trend_cycle(GDP, "bn", starts=1).loglike)
    yield beside(work, ours, "R arima", in_r("arma", y=growth), None, at_least=True)
    peer = timed(lambda: sm.tsa.ARIMA(growth, order=(2, 0, 2)).fit().llf)
    yield beside(work, ours, "statsmodels", peer, None, at_least=True)

    def unobserved() -> float:
        time = np.arange(206.0)
        model = sm.tsa.UnobservedComponents(
            GDP, "rwalk", autoregressive=2, exog=time, use_exact_diffuse=True
        )
        return model.fit(disp=False).llf + 0.5 * np.log(2 * np.pi)

    ours = timed(lambda: md.trend_cycle(GDP, "uc0", starts=1).loglike)
    peer = timed(unobserved)
    yield beside("UC0, n = 206, one start", ours, "statsmodels", peer, None, at_least=True)
    # The machine's speed wanders, so the two take turns.
    turns = [
        (timed(lambda: md.trend_cycle(GDP).loglike, 0.1), timed(unobserved, 0.1)) for _ in range(15)
    ]
    ours, peer = sorted(turns, key=lambda pair: pair[1][0] / pair[0][0])[7]
    work = "UC0, our default 100 starts against its one"
    yield beside(work, ours, "statsmodels", peer, 15, at_least=True)


def own_filter() -> Iterator[Row]:
    specification = Specification("uc0", len(GDP))
    surface, points = Surface(specification, GDP), specification.starts(256, 0)
    estimates = pd.DataFrame([surface.settle(point)[0] for point in points])
    # Settling can move a point to a boundary.
    points = np.array([specification.point_of(dict(row))[0] for _, row in estimates.iterrows()])
    params = {name: values.to_numpy() for name, values in estimates.items()}

    def general() -> float:
        rest = GDP - np.outer(params["drift"], np.arange(1, len(GDP) + 1))
        return state_space(specification, params)[0].filter(rest).loglike()[0]

    ours = timed(lambda: surface.likelihood(points)[0] + surface.jacobian)
    yield beside("256 likelihoods of UC0", ours, "our general filter", timed(general), None)


def breaks() -> Iterator[Row]:
    x, noise = np.random.default_rng(0).standard_normal((2, 2000))
    y = noise + np.repeat([0, 0.5, 0, 1, 0.3], 400) + x * np.repeat([1, 1.4], 1000)
    ours = timed(lambda: md.bai_perron(y, x).ssr[5])
    work = "Bai–Perron, n = 2,000, k = 2, 5 breaks"
    peer = None
    if find_spec("tsecon"):
        import tsecon

        peer = timed(lambda: tsecon.bai_perron(y, sm.add_constant(x), 5, 0.15)["ssr_path"][5])
    yield beside(work, ours, "tsecon", peer, 25)
    yield beside(work, ours, "strucchange", in_r("partition", y=y, x=x), None)
    long_x, long_noise = np.random.default_rng(1).standard_normal((2, 20_000))
    seconds, _ = timed(
        lambda: md.bai_perron(long_noise + long_x * np.linspace(1, 2, 20_000), long_x)
    )
    yield alone("Bai–Perron, n = 20,000, k = 2, 5 breaks", seconds)
    ours = timed(lambda: md.stability_tests(y, x)["QLR"].statistic)
    yield beside("QLR scan, n = 2,000, k = 2", ours, "strucchange", in_r("scan", y=y, x=x), 100)


def adaptive() -> Iterator[Row]:
    prices = recipes.bundled_cpi(BUNDLED / "us_cpi_u.csv")["value"]
    y, X = regressions.inflation(
        *regressions.growth_and_its_past(prices, True, start=None, end="2004-08")
    )
    seconds, _ = timed(lambda: md.adaptive_least_squares(y, X, constant=False).smoothed)
    yield alone("ALS inflation model with smoother", seconds)


def mixture() -> Iterator[Row]:
    theta = np.array([1.38, -0.47, 0.1, 0.25, 0.005, 0.06, 0.9, 0.26, 1.28, 0.58, 0.95])
    ours = Likelihood(GDP)
    F = np.array([[1, 0, 0, 1], [0, theta[0], theta[1], 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    Q = np.array(
        [np.diag([theta[2], cycle, 0, slope]) ** 2 for slope in theta[4:6] for cycle in theta[7:9]]
    )
    chances = np.outer([theta[6], 1 - theta[6]], [theta[9], 1 - theta[9]]).ravel()
    cov = np.diag([1e8, 0, 0, INITIAL_SLOPE_VARIANCE * ours.spread**2])
    cov[1:3, 1:3] = solve_discrete_lyapunov(F[1:3, 1:3], np.tensordot(chances, Q, 1)[1:3, 1:3])
    start = np.array([GDP[0] - theta[10], 0, 0, theta[10]])
    scaled = theta / ours.units
    peer = timed(lambda: plain_loglike(GDP, F, Q, chances, theta[3] ** 2, start, cov))
    yield beside(
        "Mixture likelihood, n = 206", timed(lambda: ours(scaled)), "a plain numba loop", peer, 4
    )


def table() -> str:
    with warnings.catch_warnings(action="ignore"):
        rows = [
            row for group in (likelihoods, own_filter, breaks, adaptive, mixture) for row in group()
        ]
    return markdown_table(
        ["Work", "Ours", "Peer", "Its time", "Ratio", "Target", "Our answer minus the peer's"], rows
    )
