import pytest

from macrodrift.cli import main
from macrodrift.locations import PROJECT

ADDRESS = "https://ann:hunter2@127.0.0.1"


@pytest.mark.slow
def test_a_run_sends_its_password_and_leaves_no_trace_of_it(fresh, server, mirror):
    """With the mirror, this run needs nothing but the local server."""
    server.replies = [(PROJECT / "data" / "bundled" / "us_gdp_2026.csv").read_bytes(), 403]
    fresh.environment |= {
        "MACRODRIFT_OFFLINE": "0",
        "MACRODRIFT_MIRROR": str(mirror),
        "no_proxy": "127.0.0.1",
    }
    address = server.url.replace("//", "//ann:hunter2@")
    local = ["--", "--config", f"services={{fred: '{address}', oecd: '{address}'}}"]
    snapshot = "results/updated/config.json"
    output = fresh.run("replicate", snapshot, "--edition", "updated", "--refresh", *local)
    assert server.logins == ["ann:hunter2"] * 5
    assert "Downloaded GDPC1" in output and "hunter2" not in output
    [settled] = fresh.folder.glob(".snakemake/config-*.json")
    assert server.url in settled.read_text(encoding="utf-8")
    files = [path for path in fresh.folder.rglob("*") if path.is_file()]
    assert [path for path in files if b"hunter2" in path.read_bytes()] == []


@pytest.mark.parametrize(
    "setting",
    [f"services={ADDRESS}", f"services={{fred: ['{ADDRESS}']}}", f"services={{fred: '{ADDRESS}'"],
)
def test_an_error_in_the_config_does_not_quote_the_password(setting, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="services") as stopped:
        main(["replicate", "--", "--config", setting])
    assert "hunter2" not in f"{stopped.value}{capsys.readouterr()}"
