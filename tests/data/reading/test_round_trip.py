"""A random series, written in a random shape among decoys, reads back the same."""

import csv
import io
import warnings

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

import macrodrift as md

DAYS = ["%Y-%m-%d", "%Y%m%d", "%d %b %Y", "%B %d, %Y", "%d.%m.%Y", "%m/%d/%Y"]
FORMS = {
    "Y": ["%Y", "FY%Y", "%Y [YR%Y]", "%Y-%m-%d"],
    "Q": ["%YQ%q", "%Y-T%q", "%q. Quartal %Y", "%Y:%q", "%Y.%q", "%Y0%q", "Q%q %Y", *DAYS],
    "M": ["%YM%m", "%Y-%m", "%Y%m", "%Y.%m", "%b %Y", "%Y %B", "%m/%Y", *DAYS],
    "W": DAYS,
    "B": DAYS,
}


def down(dates, own, other, pick):
    header = pick([["Date", "Decoy", "Wanted"]], [["", "Decoy", "Wanted"], ["", "(%)", "(%)"]])
    return header + [list(row) for row in zip(dates, other, own, strict=True)]


def across(dates, own, other, pick):
    return [["Name", "Code", *dates], ["Decoy", "D1", *other], ["Other name", "Wanted", *own]]


def side_by_side(dates, own, other, pick):
    years, gap = [str(1900 + n) for n in range(pick(5, 60))], pick([], [""])
    rows = [["Year", "Decoy", *gap, "Date", "Wanted"]]
    for at in range(max(len(years), len(dates))):
        left = [years[at], other[at % len(other)]] if at < len(years) else ["", ""]
        rows.append([*left, *gap, *([dates[at], own[at]] if at < len(dates) else ["", ""])])
    return rows


def one_below_another(dates, own, other, pick):
    tables = [
        [
            [],
            [f"The {name.lower()} table"],
            ["Date", name],
            *map(list, zip(dates, values, strict=True)),
        ]
        for name, values in (("Decoy", other), ("Wanted", own))[:: pick(1, -1)]
    ]
    return tables[0] + tables[1]


def panel(dates, own, other, pick):
    pairs = zip(dates, other, own, strict=True)
    rows = [row for d, a, b in pairs for row in (["Decoy", d, a], ["Wanted", d, b])]
    rows = [["Unit name", "Date", "Amount"], *pick(rows, rows[::2] + rows[1::2])]
    order = pick((0, 1, 2), (1, 0, 2), (2, 0, 1), (1, 2, 0))
    return [[row[at] for at in order] for row in rows]


@settings(max_examples=80)
@given(st.randoms(use_true_random=True))
def test_a_random_series_in_a_random_shape(tmp_path_factory, random):
    def pick(*choices):
        return random.choice(choices)

    frequency, count = pick(*FORMS), random.randint(14, 40)
    start = pd.Timestamp(random.randint(1900, 2020), random.randint(1, 12), 3)
    if frequency in "WB":
        index = pd.date_range(start, periods=count, freq=frequency).to_period("D")
    else:
        index = pd.period_range(start, periods=count, freq=frequency)
    # Values near 2000 and 200000 look like years and like months.
    centre, scale = pick((0, 3), (2000, 40), (200_006, 5), (30_000, 9000))
    digits = pick(0, 1, 2)
    values, decoys = np.round([[random.gauss(centre, scale) for _ in index] for _ in "ab"], digits)
    values[random.randrange(count)] = np.nan

    delimiter, marks = pick((",", ",."), (";", ".,"), (";", " ,"), ("\t", ",."), ("|", ",."))
    grouping, missing = pick("", ",") * bool(digits), pick("", "NA", "..", ":", "n/a")

    def written(value):
        text = f"{value:{grouping}.{digits}f}".translate(str.maketrans(",.", marks))
        return missing if np.isnan(value) else text + pick(*[""] * 20, "*", " p", "²")

    form = pick(*FORMS[frequency])
    dated = index.asfreq("D", pick("start", "end")) if form in DAYS else index
    dates = list(dated.strftime(form))
    dates[-1] += pick("", "", "*", " (p)")
    step = pick(1, 1, -1)
    cells = (dates[::step], [*map(written, values)][::step], [*map(written, decoys)][::step])
    rows = pick(down, across, side_by_side, one_below_another, panel)(*cells, pick)
    rows = pick([], [["Table 3. Output, 1990 to 2020"], []]) + rows + pick([], [[], ["Source: us"]])
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    path = tmp_path_factory.mktemp("read") / "file.csv"
    path.write_bytes(text.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252")))

    with warnings.catch_warnings(action="ignore"):
        found = md.read_series(path, "Wanted")
    pd.testing.assert_series_equal(found, pd.Series(values, index), check_names=False)
