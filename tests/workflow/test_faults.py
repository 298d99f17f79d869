"""Each test has a fresh copy of the project, in a folder whose name has spaces and accents."""

import os
import signal
import time

import pytest

from macrodrift.locations import PROJECT

TARGET = "results/quick/paper/data/us_growth.csv"
STALL = """
import time
_whole = write_whole
def write_whole(path, content):
    if Path("stall").exists() and path.suffix == ".csv" and "data" in path.parts:
        path.write_text("period,value\\n1948Q2,")
        Path("stalled").touch()
        time.sleep(120)
    _whole(path, content)
"""


def wait_for(path):
    for _ in range(1200):
        if path.exists():
            return
        time.sleep(0.1)
    raise AssertionError(f"{path} never appeared")


@pytest.mark.skipif(os.name == "nt", reason="kills a process group")
@pytest.mark.slow
def test_a_second_run_is_refused_and_a_killed_one_resumes(fresh):
    (fresh.folder / "stall").touch()
    with fresh.edited("src/macrodrift/data/storage.py", STALL):
        with fresh.start("replicate", "--quick", TARGET, start_new_session=True) as first:
            try:
                wait_for(fresh.folder / "stalled")
                assert "Another run is at work" in fresh.run(
                    "replicate", "--quick", TARGET, status=1
                )
            finally:
                os.killpg(first.pid, signal.SIGKILL)
        assert (fresh.folder / TARGET).read_text("utf-8").endswith("1948Q2,")
        (fresh.folder / "stall").unlink()
        fresh.run("replicate", "--quick", TARGET)
    assert len((fresh.folder / TARGET).read_text("utf-8").splitlines()) == 228


def test_a_failing_step_shows_its_name_cause_and_log(fresh):
    (fresh.folder / "my $(gdp) {1}.csv").write_text("date,gdp\n1947Q1,1\n1947Q2,oops\n", "utf-8")
    target = "results/paper/data/us_gdp.csv"
    output = fresh.run("replicate", target, "--data", "us_gdp=my $(gdp) {1}.csv", status=1)
    assert "Step data.ingest:ingest failed" in output
    assert "row 3: 'oops' is not a number" in output
    assert "Traceback" not in output
    log = (fresh.folder / output.partition("Its log is ")[2].splitlines()[0]).read_text(
        encoding="utf-8"
    )
    assert log.startswith("macrodrift step data.ingest:ingest")
    assert "your file my $(gdp) {1}.csv" in log


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--", "--config", "sede=1"], "no key 'sede'. Did you mean seed?"),
        (["sw98.tabel4"], "Did you mean sw98.table4"),
        (["--data", "us_gpd=Snakefile"], "Did you mean us_gdp"),
    ],
)
def test_a_misspelling_gets_a_suggestion(fresh, words, message):
    output = fresh.run("replicate", *words, status=1)
    assert message in output
    assert "Traceback" not in output


@pytest.mark.slow
def test_a_refresh_reaches_the_run_and_a_later_run_keeps_its_download(fresh, server, mirror):
    """With the mirror, this run needs nothing but the local server."""
    gdp = (PROJECT / "data" / "bundled" / "us_gdp_2026.csv").read_bytes() + b"2026-04-01,24300.5\n"
    server.replies = [gdp, 403]
    fresh.environment |= {
        "MACRODRIFT_OFFLINE": "0",
        "MACRODRIFT_MIRROR": str(mirror),
        "no_proxy": "127.0.0.1",
    }
    target = "results/updated/data/us_gdp.csv"
    local = ["--", "--config", f"services={{fred: '{server.url}', oecd: '{server.url}'}}"]
    output = fresh.run("replicate", target, "--edition", "updated", "--refresh", *local)
    assert "Downloaded GDPC1, which runs to 2026Q2" in output
    assert "Could not refresh UNRATE" in output
    assert "us_unemployment" not in output
    assert (fresh.folder / target).read_text("utf-8").endswith("2026Q2,24300.5\n")
    assert "Nothing to be done" in fresh.run("replicate", target, "--edition", "updated", *local)
    assert len(server.requests) == 5
