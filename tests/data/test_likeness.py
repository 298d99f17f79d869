import numpy as np
import pytest

import macrodrift as md
from macrodrift.data.series import quarterly_means
from macrodrift.data.supplied import likeness
from macrodrift.pipeline.provenance import data_status

GDP, RATE = md.datasets.load("us_gdp"), md.datasets.load("us_unemployment")
PRICES = quarterly_means(md.datasets.load("us_cpi")).reindex(GDP.index)


@pytest.mark.parametrize(
    ("name", "series", "caution", "foreign"),
    [
        ("us_gdp", md.datasets.load("us_gdp_2005"), "", False),
        ("us_gdp", np.log(GDP), "logarithm", False),
        ("us_gdp", GDP * PRICES, "nominal", False),
        ("us_gdp", GDP.shift(9), "not the US series", True),
        ("us_growth", GDP.pct_change(), "fraction", False),
        ("us_unemployment", RATE + 0.5 * np.cos(RATE.index.month * np.pi / 3), "unadjusted", False),
    ],
)
def test_a_likely_mistake_is_named(name, series, caution, foreign):
    found = likeness(name, series.dropna())
    assert caution in found.caution
    assert (bool(found.caution), found.foreign) == (bool(caution), foreign)


@pytest.mark.parametrize(
    ("statuses", "expected"),
    [
        ([], "none"),
        (["authors", "near"], "near"),
        (["substitute", "near", "authors"], "substitute"),
    ],
)
def test_a_result_is_only_as_good_as_its_worst_source(statuses, expected):
    for order in (statuses, statuses[::-1]):
        assert data_status({str(n): {"status": own} for n, own in enumerate(order)}) == expected
