from macrodrift.data.storage import checksum
from macrodrift.pipeline.integrity import Inspector
from macrodrift.report.explanation import _step


def test_a_file_is_called_changed_only_if_it_is(tmp_path, monkeypatch):
    monkeypatch.setattr("macrodrift.report.explanation.current_line", lambda _: 1)
    kept, edited, gone = (tmp_path / name for name in ("kept", "edited", "gone"))
    for path in (kept, edited):
        path.write_text("1", "utf-8")
    files = dict.fromkeys(map(str, (kept, edited, gone)), checksum(kept))
    edited.write_text("2", "utf-8")
    record = {"function": "a:b", "seconds": 1, "settings": {}, "outputs": {}, "command": ""}
    lines = _step(1, record | {"inputs": files}, Inspector()).splitlines()
    assert ["CHANGED OR GONE" in line for line in lines if "reads" in line] == [False, True, True]
