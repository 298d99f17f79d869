import hashlib
from copy import deepcopy

import pytest

from macrodrift.data import recipes, supplied
from macrodrift.data.catalogue import BUNDLED, catalogue
from macrodrift.data.pinned import PinnedFiles
from macrodrift.data.resolve import Resolver
from macrodrift.data.storage import checksum
from macrodrift.errors import InputError

GOOD = b"1\n2\n3\n"


@pytest.fixture
def pinned(tmp_path, monkeypatch, server):
    (tmp_path / "mirror").mkdir()
    monkeypatch.setenv("MACRODRIFT_MIRROR", str(tmp_path / "mirror"))
    monkeypatch.setenv("MACRODRIFT_CACHE", str(tmp_path / "cache"))
    entry = {"url": f"{server.url}/file", "sha256": hashlib.sha256(GOOD).hexdigest()}
    entries = dict.fromkeys(["a.txt", *catalogue()["pinned"]], entry)

    def make(offline=False, retry=False):
        return PinnedFiles(entries, tmp_path / "failed.json", offline, retry)

    return make


def test_the_mirror_comes_before_the_network(pinned, tmp_path, server):
    (tmp_path / "mirror" / "a.txt").write_bytes(GOOD)
    assert pinned().find("a.txt") == tmp_path / "mirror" / "a.txt"
    assert not server.requests


def test_a_download_is_cached_and_then_serves_offline(pinned, server):
    server.replies = [GOOD]
    assert pinned(offline=True).find("a.txt") is None
    assert pinned().find("a.txt").read_bytes() == GOOD
    assert pinned(offline=True).find("a.txt").read_bytes() == GOOD
    assert len(server.requests) == 1


def test_a_wrong_checksum_is_refused_by_name_wherever_the_file_is(pinned, tmp_path, server):
    for folder in ("mirror", "cache/files"):
        (tmp_path / folder).mkdir(parents=True, exist_ok=True)
        (tmp_path / folder / "a.txt").write_bytes(b"9\n")
    server.replies = [b"8\n"]
    files = pinned()
    assert files.find("a.txt") is None
    for place in ("mirror", "cache", "download"):
        assert any(remark.startswith(f"Refused a.txt from the {place}") for remark in files.remarks)


def test_a_failed_download_is_tried_again_only_on_refresh(pinned, server):
    server.replies = [404, GOOD]
    for _ in range(2):
        files = pinned()
        assert files.find("a.txt") is None
        assert "404" in files.remarks[0]
    assert pinned(retry=True).find("a.txt") is not None
    assert len(server.requests) == 2


def test_a_damaged_failure_log_costs_only_another_try(pinned, tmp_path, server):
    (tmp_path / "failed.json").write_text("[1", "utf-8")
    server.replies = [GOOD]
    assert pinned().find("a.txt").read_bytes() == GOOD


def test_a_password_in_a_files_address_is_sent_but_not_logged(pinned, tmp_path, server):
    files = pinned()
    files.entries["a.txt"]["url"] = server.url.replace("//", "//ann:hunter/2@") + "/file"
    assert files.find("a.txt") is None
    assert server.logins == ["ann:hunter/2"]
    assert "hunter" not in files.remarks[0] + (tmp_path / "failed.json").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "copy", "recipe"),
    [
        ("sw98_gdp_growth.txt", "mirror/sw98_gdp_growth.txt", recipes.stock_watson_growth),
        ("lexrates.csv", "mirror/lexrates.csv", recipes.zivot_rates),
        ("mnz_log_gdp.txt", "reference/mnz_data.csv", recipes.log_gdp_levels),
        ("us_gdp_vintages.xlsx", "reference/ROUTPUTQvQd.xlsx", recipes.gdp_vintages),
    ],
)
def test_a_second_copy_gives_the_same_data(pinned, server, mirror, name, copy, recipe):
    if not (mirror.parent / copy).is_file():
        pytest.skip(f"needs {copy} beside the mirror")
    entry = deepcopy(catalogue()["pinned"][name])
    entry["url"], entry["copies"][0]["url"] = f"{server.url}/first", f"{server.url}/second"
    server.replies = [404, (mirror.parent / copy).read_bytes()]
    for offline in (False, True):
        files = pinned(offline)
        files.entries[name] = entry
        assert recipe(files.find(name)).equals(recipe(mirror / name))
        assert ["second copy" in remark for remark in files.remarks] == [True] * (not offline)
    assert server.requests == ["/first", "/second"]


def test_a_second_copy_must_match_its_own_checksum(pinned, server):
    files = pinned()
    files.entries["a.txt"]["copies"] = [{"url": f"{server.url}/second", "sha256": "0" * 64}]
    server.replies = [404, GOOD]
    assert files.find("a.txt") is None
    assert "404 Not Found; a second copy: its checksum is wrong" in files.remarks[-1]


def test_without_the_authors_file_the_stand_in_is_marked(pinned, tmp_path):
    source = Resolver("paper", {}, pinned(offline=True), {}, tmp_path / "raw").source("us_growth")
    assert source.missing == ("sw98_gdp_growth.txt",)
    assert (source.origin["status"], source.origin["stand_in"]) == ("substitute", True)


def test_a_mirror_that_does_not_exist_is_an_error(pinned, monkeypatch):
    monkeypatch.setenv("MACRODRIFT_MIRROR", "no such folder")
    with pytest.raises(InputError, match="no such folder"):
        pinned()


def test_the_source_list_is_complete():
    assert set(catalogue()["bundled"]) == {path.name for path in BUNDLED.iterdir()}
    for entry in catalogue()["inputs"].values():
        for edition in {"paper", "updated"} & set(entry):
            builds = (
                recipe["build"].rpartition(".") for recipe in entry[edition] + entry.get("user", [])
            )
            assert all(hasattr(supplied if prefix else recipes, name) for prefix, _, name in builds)
            assert set(entry[edition][-1].get("files", [])) <= set(catalogue()["bundled"])


def test_the_pinned_checksums_are_those_of_the_mirror(mirror):
    for name, entry in catalogue()["pinned"].items():
        assert checksum(mirror / name) == entry["sha256"]
