from datetime import date
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from local_server import Reply

from macrodrift.data import current, supplied
from macrodrift.data.catalogue import BUNDLED, catalogue
from macrodrift.data.current import Downloads
from macrodrift.data.download import Downloader
from macrodrift.data.storage import checksum, to_json
from macrodrift.errors import InputError

GDP = (BUNDLED / "us_gdp_2026.csv").read_bytes().replace(b"date,value", b"observation_date,GDPC1")
NEWER = GDP + b"2026-04-01,24300.5\n"


@pytest.fixture
def refresh(tmp_path, server, monkeypatch):
    def run(*replies, name="GDPC1", address=server.url):
        listed = {"current": {name: catalogue()["current"][name]}}
        monkeypatch.setattr(current, "catalogue", lambda: listed)
        server.replies, downloads = list(replies), Downloads(tmp_path)
        downloads.refresh(
            {"fred": address, "oecd": address}, Downloader(read_seconds=0.3, pause_seconds=0.01)
        )
        return downloads

    return run


def test_a_download_is_kept_with_its_date_and_checksum(refresh, server):
    downloads = refresh(429, "drop", NEWER)
    kept = downloads.kept("latest")["GDPC1"]
    assert (kept.read_bytes(), server.requests) == (NEWER, ["/graph/fredgraph.csv?id=GDPC1"] * 3)
    assert downloads.remarks == ["Downloaded GDPC1, which runs to 2026Q2."]
    assert downloads.kept("none") == downloads.kept("2001-01-01") == {}
    kept.write_bytes(GDP)
    assert downloads.kept("latest") == {}
    assert "checksum" in downloads.remarks[-1]


ROWS = NEWER.splitlines(keepends=True)
YEAR = date.today().year
TO_NEXT_YEAR = b"".join(
    f"{day:%Y-%m-%d},24400.5\n".encode()
    for day in pd.date_range("2026-07-01", f"{YEAR + 1}-10-01", freq="QS")
)
UNSOUND = {
    "cut number": (NEWER[:-5], "cut off inside its last row, at '2026-04-01,243'"),
    "cut decimals": (GDP[:-2], "cut off inside its last row"),
    "wild number": (NEWER[:-5] + b"\n", "from 24,180.419 to 243 in 2026Q2"),
    "hollow": (b"".join(ROWS[:50] + ROWS[251:]), "lacks 201 periods between 1959Q2 and 2009Q2"),
    "one gap": (b"".join(ROWS[:50] + ROWS[51:]), "lacks 1959Q2"),
    "late start": (b"".join(ROWS[:1] + ROWS[5:]), "covers 1948Q1 to 2026Q2"),
    "other name": (NEWER.replace(b"GDPC1", b"GDPC1_PC1"), "holds 'GDPC1_PC1', not GDPC1"),
    "future": (NEWER + TO_NEXT_YEAR, f"{YEAR + 1}Q4, which had not ended"),
    "annual": (b"".join(ROWS[:1] + ROWS[1::4]), "not of the same length"),
    "recipe": (NEWER.replace(b"24300.5", b"-1.5"), "look like growth rates"),
}
FAILURES = {
    "403": (403, "403", 1),
    "429": (429, "429", 3),
    "cut": ("cut", "cut off", 3),
    "page": (b"<html><body>Access denied</body></html>", "web page", 1),
    "half": (GDP[: GDP.index(b"2001-01-01")], "covers 1947Q1 to 2000Q4", 1),
    "older": (GDP, "lacks 2026Q2, which", 1),
} | {key: (Reply(body, length=False), cause, 1) for key, (body, cause) in UNSOUND.items()}


@pytest.mark.parametrize(("reply", "cause", "requests"), FAILURES.values(), ids=FAILURES)
def test_a_failed_refresh_says_why_and_leaves_the_last_good_copy(
    refresh, server, tmp_path, reply, cause, requests
):
    refresh(NEWER)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    downloads = refresh(reply)
    assert cause in downloads.remarks[0]
    assert "Using the last good download." in downloads.remarks[0]
    assert len(server.requests) == 1 + requests
    assert {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()} == before
    if "--data" in downloads.remarks[0]:
        [kept] = tmp_path.glob("refused/*")
        assert f"--data us_gdp={kept}" in downloads.remarks[0]


def keep_as_format_1(folder, day, body):
    path = folder / f"GDPC1_{day}_120000.csv"
    path.write_bytes(body)
    record = {"format": 1, "url": "", "retrieved": f"{day}T12:00:00+00:00"}
    path.with_suffix(".json").write_text(
        to_json(record | {"sha256": checksum(path), "last": "2099Q4"}), "utf-8"
    )
    return path


@pytest.mark.parametrize("fault", ["cut number", "hollow", "other name", "future"])
def test_a_bad_download_of_format_1_is_passed_over_and_blocks_nothing(refresh, tmp_path, fault):
    body, cause = UNSOUND[fault]
    good = keep_as_format_1(tmp_path, "2026-07-01", GDP)
    bad = keep_as_format_1(tmp_path, "2026-07-02", body)
    downloads = refresh(404)
    assert downloads.kept("latest") == downloads.kept("2026-07-02") == {"GDPC1": good}
    assert downloads.remarks[0].startswith(f"Refused {bad}") and cause in downloads.remarks[0]
    assert refresh(NEWER).kept("latest")["GDPC1"].read_bytes() == NEWER
    assert (good.read_bytes(), bad.read_bytes()) == (GDP, body)


def test_no_download_is_overwritten_or_kept_twice(refresh, tmp_path):
    for body in (GDP[:-1], NEWER, NEWER):
        assert refresh(body).kept("latest")["GDPC1"].read_bytes() == body
    assert [path.read_bytes() for path in sorted(tmp_path.glob("*.csv"))] == [GDP[:-1], NEWER]


@pytest.mark.parametrize(
    ("name", "file"), [("UNRATE", "us_unemployment.csv"), ("CPIAUCNS", "us_cpi_u.csv")]
)
def test_the_months_on_record_are_sound_with_2020_and_without_october_2025(refresh, name, file):
    body = (BUNDLED / file).read_bytes().replace(b"date,value", f"DATE,{name}".encode())
    for october in (b"2025-10-01,\n", b"2025-10-01,.\n", b""):
        reply = body.replace(b"2025-10-01,\n", october)
        assert refresh(reply, name=name).remarks[0].startswith("Downloaded")


def test_the_oecds_reply_needs_every_country_and_the_right_measure(refresh, mirror):
    rows = ["REF_AREA,PRICE_BASE,TIME_PERIOD,OBS_VALUE"] + [
        f"{row.country},LR,{row.quarter},{row.gdp}"
        for row in pd.read_csv(mirror / "oecd_gdp_2024.csv").itertuples()
        if row.country in ("FRA", "DEU", "ITA")
    ]

    def remark(rows):
        return refresh("\n".join([*rows, ""]).encode(), name="OECD_GDP").remarks[0]

    assert "PRICE_BASE is 'V', not LR" in remark([row.replace(",LR,", ",V,") for row in rows])
    assert "no series 'ITA'" in remark([row for row in rows if "ITA" not in row])
    assert "lacks 4 periods" in remark([row for row in rows if "DEU,LR,1990" not in row])
    assert remark(rows) == "Downloaded OECD_GDP, which runs to 2024Q4."


@pytest.mark.parametrize("password", ["hunter2", "hunter@2/#?", "hunter€", "hunter%402"])
def test_a_password_reaches_the_service_and_nothing_else(refresh, server, tmp_path, password):
    address = server.url.replace("//", f"//ann:{password}@")
    remarks = [refresh(reply, address=address).remarks[0] for reply in (403, NEWER)]
    assert server.logins == [f"ann:{unquote(password)}"] * 2
    assert remarks[1].startswith("Downloaded")
    assert "hunter" not in str([remarks, *(path.read_text("utf-8") for path in tmp_path.iterdir())])


def write(folder, values, frequency):
    dates = pd.period_range("1960", periods=len(values), freq=frequency)
    pd.Series(values, dates, name="X").to_csv(folder / "x.csv", index_label="date")
    return folder / "x.csv"


@pytest.mark.parametrize(
    ("recipe", "values", "frequency", "cause"),
    [
        (supplied.gdp, [3.1, -0.4, 2.2, 1.0], "Q", "look like growth rates"),
        (supplied.cpi, [3.1, 0.4, 2.2, 1.0], "M", "look like growth rates"),
        (supplied.cpi, [5.1, 5.0, 5.2, 5.1, 5.2], "M", "too much for a price index"),
        (supplied.growth, [100, 101, 102, 103], "Q", "look like levels"),
        (supplied.gdp, [100, 101, 102, 103], "M", "monthly, and this input must be quarterly"),
        (supplied.unemployment, [0.04, 0.05, 0.04, 0.05], "M", "no unemployment rate in percent"),
        (supplied.exchange_rates, [1, 1, 1, 1], "M", '"spot" and "forward"'),
    ],
)
def test_a_supplied_series_of_the_wrong_kind_is_refused(tmp_path, recipe, values, frequency, cause):
    with pytest.raises(InputError, match=f"x.csv.*{cause}"):
        recipe(write(tmp_path, values, frequency), column=None)


def test_a_missing_first_month_does_not_shift_the_quarters(tmp_path):
    quarters = supplied.population(
        write(tmp_path, [300, 301, 302, np.nan, 304, 305, 306], "M"), None
    )
    assert quarters.rename(index=str).to_dict() == pytest.approx(
        {"1960Q1": 301, "1960Q2": ((302 * 304) ** 0.5 + 304 + 305) / 3}
    )


def test_the_oecds_reply_becomes_growth_per_capita_in_every_quarter(tmp_path):
    quarters = pd.period_range("1960Q1", "1995Q4", freq="Q")
    rows = [
        f"{code},{q.year}-Q{q.quarter},{np.exp(0.01 * t)}"
        for t, q in enumerate(quarters)
        for code in ("ITA", "FRA", "DEU")
    ]
    (tmp_path / "gdp.csv").write_text(
        "\n".join(["REF_AREA,TIME_PERIOD,OBS_VALUE", *rows[::-1]]), "utf-8"
    )
    people = [
        f"{code},{year},{np.exp(0.01 * year)}"
        for year in range(1961, 1990)
        for code in ("ITA", "FRA", "DEU")
    ]
    (tmp_path / "people.csv").write_text("\n".join(["Country Code,Year,Value", *people]), "utf-8")
    growth = supplied.europe(tmp_path / "gdp.csv", tmp_path / "people.csv", None)
    assert growth.to_numpy() == pytest.approx(np.full((len(quarters) - 1, 3), 3.0))
    assert list(growth) == ["France", "Germany", "Italy"]
