import json
import os
from pathlib import Path

import pytest

from macrodrift.cli import main
from macrodrift.data.storage import checksum, to_json, write_whole
from macrodrift.errors import InputError
from macrodrift.pipeline import integrity
from macrodrift.pipeline.integrity import Inspector, keep_aside
from macrodrift.pipeline.provenance import record_path

SHARD = Path("results/simulations/toy/1.csv")
TABLE = Path("results/quick/paper/tables/toy.table1.csv")
PAGE = Path("results/quick/paper/report/index.html")
MANIFEST = Path("results/quick/paper/manifest.json")


def make(output, content, *inputs):
    write_whole(output, content)
    record = {"format": 1, "function": "macrodrift.toy:f", "line": 1, "settings": {}, "seconds": 0}
    record["command"] = f"make {output.name}"
    record["inputs"] = {path.as_posix(): checksum(path) for path in inputs}
    record["outputs"] = {output.as_posix(): checksum(output)}
    write_whole(record_path(output), to_json(record))
    return record


@pytest.fixture(autouse=True)
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = [make(SHARD, "n\n1\n"), make(TABLE, "value\n2\n", SHARD)]
    make(PAGE, "<p>2</p>", TABLE)
    make(MANIFEST, to_json({"format": 1, "steps": steps, "inputs": {}}), TABLE)


def verify(capsys):
    status = main(["verify", "--quick"])
    return status, [line.strip() for line in capsys.readouterr().out.splitlines() if "  " in line]


def test_a_sound_run_passes(capsys):
    assert verify(capsys) == (0, [])
    assert main(["explain", "toy.table1", "--quick"]) == 0
    assert "DO NOT RELY" not in capsys.readouterr().out


@pytest.mark.parametrize("path", [SHARD, TABLE, PAGE, MANIFEST])
def test_verify_names_an_edit_that_keeps_size_and_time_and_a_deletion(path, capsys):
    before = path.stat()
    path.write_bytes(path.read_bytes()[::-1])
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert verify(capsys) == (1, [f"{path.as_posix()} {integrity.CHANGED}"])
    path.unlink()
    assert verify(capsys) == (1, [f"{path.as_posix()} {integrity.MISSING}"])


@pytest.mark.parametrize(
    "junk", [b"", b"\xff", b"[]", b"null", b"{}", {"outputs": {}}, {"inputs": 3}, {"format": 99}]
)
def test_a_damaged_record_vouches_for_nothing(junk, capsys):
    record = record_path(SHARD)
    if isinstance(junk, dict):
        junk = json.dumps(json.loads(record.read_text("utf-8")) | junk).encode()
    record.write_bytes(junk)
    assert verify(capsys) == (1, [f"{SHARD.as_posix()} {integrity.BAD_RECORD}"])


def test_a_file_made_again_no_longer_backs_the_report(capsys):
    make(SHARD, "n\n7\n")
    assert verify(capsys)[1] == [
        f"{TABLE.as_posix()} was made from another version of {SHARD.as_posix()}",
        f"{SHARD.as_posix()} was made again after the report",
    ]


def test_explain_does_not_vouch_for_what_rests_on_an_edit(capsys):
    SHARD.write_text("n\n", encoding="utf-8")
    assert main(["explain", "toy.table1", "--quick"]) == 1
    assert capsys.readouterr().out.splitlines()[1].strip() == str(Inspector().faults(SHARD)[0])
    record_path(TABLE).write_text("{", "utf-8")
    with pytest.raises(SystemExit, match=integrity.BAD_RECORD):
        main(["explain", "toy.table1", "--quick"])


def test_no_copy_is_replaced_or_repeated():
    kept = []
    for text in ("first", "second", "first"):
        TABLE.write_text(text, encoding="utf-8")
        kept.append(keep_aside(TABLE))
    assert [(copy.name, copy.read_text("utf-8"), new) for copy, new in kept] == [
        ("toy.table1.1.csv", "first", True),
        ("toy.table1.2.csv", "second", True),
        ("toy.table1.1.csv", "first", False),
    ]


def test_a_copy_that_cannot_be_kept_stops_the_run():
    integrity.EDITED.write_text("in the way", "utf-8")
    with pytest.raises(InputError, match="no copy of it can be kept"):
        keep_aside(TABLE)


def test_an_edited_raw_file_is_found():
    raw = Path("results/raw", checksum(SHARD)[:12], "gdp.csv")
    write_whole(raw, SHARD.read_bytes())
    assert not list(integrity.edited_raw_files())
    raw.write_text("other", encoding="utf-8")
    assert list(integrity.edited_raw_files()) == [raw]
