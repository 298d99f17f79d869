"""Methods for slow change in macroeconomic time series. Only the names below are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from macrodrift import datasets
    from macrodrift.data.reading.series import read_series
    from macrodrift.data.reading.table import read_table
    from macrodrift.errors import InputError, InputWarning
    from macrodrift.methods.adaptive.estimator import adaptive_least_squares
    from macrodrift.methods.adaptive.result import AdaptiveLeastSquares
    from macrodrift.methods.breaks.bai_perron import BaiPerron, bai_perron
    from macrodrift.methods.breaks.dated import Breaks
    from macrodrift.methods.breaks.one_at_a_time import sequential_breaks, single_break
    from macrodrift.methods.comparison.compare import ForecastComparison, compare_forecasts
    from macrodrift.methods.diagnosis.diagnose import diagnose
    from macrodrift.methods.diagnosis.monitor import Monitor, monitor
    from macrodrift.methods.diagnosis.result import Diagnosis
    from macrodrift.methods.diagnosis.survey import Survey, survey
    from macrodrift.methods.gap.output_gap import OutputGap, output_gap
    from macrodrift.methods.median_unbiased.estimator import median_unbiased
    from macrodrift.methods.median_unbiased.result import MedianUnbiased
    from macrodrift.methods.natural_rate.estimator import NaturalRate, natural_rate
    from macrodrift.methods.reduced_rank.directed import CommonTrend, common_trend
    from macrodrift.methods.reduced_rank.invariant import reduced_rank_test
    from macrodrift.methods.results.base import Result
    from macrodrift.methods.results.hypothesis import HypothesisTest, HypothesisTests
    from macrodrift.methods.stability.battery import StabilityTests, stability_tests
    from macrodrift.methods.stability.chow import chow_tests
    from macrodrift.methods.stability.end_of_sample import end_of_sample_test
    from macrodrift.methods.stability.hansen import hansen_tests
    from macrodrift.methods.stability.recursive import (
        RecursiveLeastSquares,
        recursive_least_squares,
    )
    from macrodrift.methods.stability.rolling import RollingRegression, rolling_regression
    from macrodrift.methods.statespace.local_level import LocalLevel, local_level
    from macrodrift.methods.statespace.tvp import TvpRegression, tvp_regression
    from macrodrift.methods.trend_cycle.decompose import trend_cycle
    from macrodrift.methods.trend_cycle.grid_smoother import SmoothedSlope, slope_smoother
    from macrodrift.methods.trend_cycle.result import TrendCycle

__version__ = "0.3.0"
__all__ = [
    "AdaptiveLeastSquares",
    "BaiPerron",
    "Breaks",
    "CommonTrend",
    "Diagnosis",
    "ForecastComparison",
    "HypothesisTest",
    "HypothesisTests",
    "InputError",
    "InputWarning",
    "LocalLevel",
    "MedianUnbiased",
    "Monitor",
    "NaturalRate",
    "OutputGap",
    "RecursiveLeastSquares",
    "Result",
    "RollingRegression",
    "SmoothedSlope",
    "StabilityTests",
    "Survey",
    "TrendCycle",
    "TvpRegression",
    "adaptive_least_squares",
    "bai_perron",
    "chow_tests",
    "common_trend",
    "compare_forecasts",
    "datasets",
    "diagnose",
    "end_of_sample_test",
    "hansen_tests",
    "local_level",
    "median_unbiased",
    "monitor",
    "natural_rate",
    "output_gap",
    "read_series",
    "read_table",
    "recursive_least_squares",
    "reduced_rank_test",
    "rolling_regression",
    "sequential_breaks",
    "single_break",
    "slope_smoother",
    "stability_tests",
    "survey",
    "trend_cycle",
    "tvp_regression",
]

# Loaded on first use, so that the command line and each workflow step start quickly.
_HOMES = {
    "AdaptiveLeastSquares": "methods.adaptive.result",
    "BaiPerron": "methods.breaks.bai_perron",
    "Breaks": "methods.breaks.dated",
    "CommonTrend": "methods.reduced_rank.directed",
    "Diagnosis": "methods.diagnosis.result",
    "ForecastComparison": "methods.comparison.compare",
    "HypothesisTest": "methods.results.hypothesis",
    "HypothesisTests": "methods.results.hypothesis",
    "InputError": "errors",
    "InputWarning": "errors",
    "LocalLevel": "methods.statespace.local_level",
    "MedianUnbiased": "methods.median_unbiased.result",
    "Monitor": "methods.diagnosis.monitor",
    "NaturalRate": "methods.natural_rate.estimator",
    "OutputGap": "methods.gap.output_gap",
    "RecursiveLeastSquares": "methods.stability.recursive",
    "Result": "methods.results.base",
    "RollingRegression": "methods.stability.rolling",
    "SmoothedSlope": "methods.trend_cycle.grid_smoother",
    "StabilityTests": "methods.stability.battery",
    "Survey": "methods.diagnosis.survey",
    "TrendCycle": "methods.trend_cycle.result",
    "TvpRegression": "methods.statespace.tvp",
    "adaptive_least_squares": "methods.adaptive.estimator",
    "bai_perron": "methods.breaks.bai_perron",
    "chow_tests": "methods.stability.chow",
    "common_trend": "methods.reduced_rank.directed",
    "compare_forecasts": "methods.comparison.compare",
    "diagnose": "methods.diagnosis.diagnose",
    "end_of_sample_test": "methods.stability.end_of_sample",
    "hansen_tests": "methods.stability.hansen",
    "local_level": "methods.statespace.local_level",
    "median_unbiased": "methods.median_unbiased.estimator",
    "monitor": "methods.diagnosis.monitor",
    "natural_rate": "methods.natural_rate.estimator",
    "output_gap": "methods.gap.output_gap",
    "read_series": "data.reading.series",
    "read_table": "data.reading.table",
    "recursive_least_squares": "methods.stability.recursive",
    "reduced_rank_test": "methods.reduced_rank.invariant",
    "rolling_regression": "methods.stability.rolling",
    "sequential_breaks": "methods.breaks.one_at_a_time",
    "single_break": "methods.breaks.one_at_a_time",
    "slope_smoother": "methods.trend_cycle.grid_smoother",
    "stability_tests": "methods.stability.battery",
    "survey": "methods.diagnosis.survey",
    "trend_cycle": "methods.trend_cycle.decompose",
    "tvp_regression": "methods.statespace.tvp",
}


def __getattr__(name: str) -> Any:
    if name == "datasets":
        return import_module("macrodrift.datasets")
    if name not in _HOMES:
        raise AttributeError(f"module 'macrodrift' has no attribute {name!r}")
    return getattr(import_module(f"macrodrift.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
