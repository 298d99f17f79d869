"""Check a run's files, compare it with the reference, and tell other data from another result."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrodrift import __version__
from macrodrift.data.storage import read_json
from macrodrift.errors import InputError
from macrodrift.pipeline.files import read_table
from macrodrift.pipeline.integrity import Fault, Inspector, recorded, sound_record
from macrodrift.pipeline.provenance import Record, record_path
from macrodrift.replication.findings import with_outcomes
from macrodrift.report.manifest import FORMAT

# Processors round differently, so a number has moved only beyond this share of its tolerance.
_MOVED = 0.1
_SAME_ESTIMATE: dict[str, Any] = {"rtol": 0.01, "atol": 0.005}


@dataclass
class Differences:
    other_result: list[str] = field(default_factory=list)
    other_data: list[str] = field(default_factory=list)
    other_setup: list[str] = field(default_factory=list)
    compared: int = 0


def _manifest(folder: Path) -> dict[str, Any]:
    if not (folder / "manifest.json").is_file():
        raise InputError(f"{folder} holds no finished run. Run `macrodrift replicate` first.")
    manifest = read_json(folder / "manifest.json")
    if manifest["format"] > FORMAT:
        raise InputError(f"{folder} was written by a newer macrodrift.")
    return manifest


def other_release(run: Path) -> str:
    """A sentence if another release made the run, since that alone can explain any difference."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        if (release := read_json(run / "manifest.json")["macrodrift"]) != __version__:
            return (
                f"This run was made by macrodrift {release}, and this is {__version__}. Results can "
                "differ between releases. `macrodrift replicate` brings the run up to date."
            )
    return ""


def damaged_files(run: Path) -> list[Fault]:
    """The files of a run that are not what its steps wrote, or not what its report was made from."""
    inspector = Inspector()
    manifest = run / "manifest.json"
    if not manifest.is_file() and not record_path(manifest).is_file():
        raise InputError(f"{run} holds no finished run. Run `macrodrift replicate` first.")
    if manifest.is_file() and sound_record(manifest) is None:
        # Refuses a newer format. A manifest that cannot be read at all is named with the other faults.
        with suppress(OSError, json.JSONDecodeError, UnicodeError, LookupError, TypeError):
            _manifest(run)
    listed = _listed(manifest)
    ends = [manifest, run / "report" / "index.html", *recorded(run / "report")]
    ends += map(Path, (sound_record(manifest) or {}).get("outputs", ()))
    made = [Path(name) for name in listed if "/raw/" not in name]
    faults = inspector.faults_behind(*ends, *made)
    named = {fault.path for fault in faults}
    for fault in inspector.against(listed):
        if fault.path not in named:
            again = sound_record(fault.path) is not None
            faults.append(Fault(fault.path, "was made again after the report") if again else fault)
    return sorted(faults, key=str)


def _listed(manifest: Path) -> dict[str, str]:
    try:
        content = read_json(manifest)
        made = {name: d for step in content["steps"] for name, d in step["outputs"].items()}
        return made | {name: d for name, d in content["inputs"].items() if "results/raw/" in name}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def raw_checksums(manifest: dict[str, Any]) -> dict[str, frozenset[str]]:
    """For each result file, the raw data behind it. A step comes after those that it reads."""
    behind = {
        name: frozenset([digest]) for name, digest in manifest["inputs"].items() if "/raw/" in name
    }
    for step in manifest["steps"]:
        used = frozenset().union(*(behind.get(name, ()) for name in step["inputs"]))
        behind |= dict.fromkeys(step["outputs"], used)
    return behind


def _moved(row: pd.Series, reference: pd.Series) -> bool:
    verdicts = {row["verdict"], reference["verdict"]}
    if "differs" in verdicts and len(verdicts) > 1:
        return True
    if verdicts == {"unidentified"}:
        return False
    limit = _MOVED * reference["tolerance"]
    return not np.isclose(row["ours"], reference["ours"], rtol=0, atol=limit, equal_nan=True)


def _scores(folder: Path, name: str) -> pd.DataFrame:
    rows = read_table(folder / f"{name}.csv").set_index("id")
    return rows if name == "scorecard" else with_outcomes(rows)


def _unpaired(new: pd.DataFrame, old: pd.DataFrame) -> list[str]:
    """To leave a claim out, as older runs did, says the same as `cannot-judge`."""
    lone = pd.concat([new, old]).loc[new.index.symmetric_difference(old.index)]
    return [str(id) for id, row in lone.iterrows() if row.get("outcome") != "cannot-judge"]


def compare(run: Path, reference: Path) -> Differences:
    manifests = [_manifest(folder) for folder in (run, reference)]
    ours, theirs = map(raw_checksums, manifests)
    found = Differences(other_setup=_setup(*manifests))
    for name in ("scorecard", "claims", "errata"):
        new, old = (_scores(folder, name) for folder in (run, reference))
        found.other_result += [f"{id}: in only one of the two runs" for id in _unpaired(new, old)]
        for id in old.index.intersection(new.index):
            row, before = new.loc[id], old.loc[id]
            found.compared += 1
            if name == "scorecard":
                moved = _moved(row, before)
                file = f"tables/{before['exhibit']}.csv"
                change = (
                    f"{before['ours']:.6g} → {row['ours']:.6g} ({before['verdict']} → "
                    f"{row['verdict']})"
                )
            else:
                outcomes = {row["outcome"], before["outcome"]}
                moved = len(outcomes) > 1 and "borderline" not in outcomes
                file = f"{id.partition('.')[0]}/{name}.csv"
                change = f"{before['outcome']} → {row['outcome']}"
            if moved:
                same_data = ours.get(f"results/paper/{file}") == theirs.get(f"results/paper/{file}")
                (found.other_result if same_data else found.other_data).append(f"{id}: {change}")
    return found


def _setup(new: dict[str, Any], old: dict[str, Any]) -> list[str]:
    def steps(manifest: dict[str, Any]) -> dict[str, Record]:
        return {name: step for step in manifest["steps"] for name in step["outputs"]}

    lines = [
        f"config: {key} is not the reference's"
        for key in old["config"]
        if new["config"].get(key) != old["config"][key]
    ]
    for name, origin in old["data"].items():
        if new["data"].get(name) != origin:
            lines.append(f"data: {name} is {new['data'].get(name, {}).get('about', 'not used')}")
    return lines + [
        f"steps: only one run makes {name}"
        for name in sorted(steps(new).keys() ^ steps(old).keys())
    ]


def answers_to_date(answers: list[Path], manifest: dict[str, Any]) -> dict[str, Any]:
    """What the updated edition's manifest, and its reference, keep of each today.json."""
    behind, kept = raw_checksums(manifest), {}
    for path in answers:
        own = read_json(path)
        kept[path.parent.name] = {
            "data": sorted(behind[path.as_posix()]),
            "findings": [
                {key: found[key] for key in ("topic", "verdict", "doubts", "last", "story")}
                for found in own["findings"]
            ],
            "values": {found["topic"]: found["now"]["value"] for found in own["findings"]}
            | {found["name"]: found["value"] for found in own["estimates"]},
        }
    return kept


def compare_to_date(run: Path, reference: Path) -> Differences:
    new, old = _manifest(run), read_json(reference / "updated.json")
    if "today" not in new:
        raise InputError("This run predates the reference. Run the updated edition again.")
    other = [key for key, value in old["config"].items() if new["config"].get(key) != value]
    found = Differences(other_setup=[f"config: {key} is not the reference's" for key in other])
    for paper, before in old["today"].items():
        now = new["today"].get(paper, {"data": [], "findings": [], "values": {}})
        verdicts = {own["topic"]: own["verdict"] for own in now["findings"]}
        moves = [
            f"{own['topic']}: {own['verdict']} → {verdicts.get(own['topic'], 'not judged')}"
            for own in before["findings"]
            if verdicts.get(own["topic"]) != own["verdict"]
        ]
        moves += [
            f"{name}: {value:.4g} → {now['values'].get(name, np.nan):.4g}"
            for name, value in before["values"].items()
            if not np.isclose(now["values"].get(name, np.nan), value, **_SAME_ESTIMATE)
        ]
        found.compared += len(before["findings"]) + len(before["values"])
        (found.other_result if now["data"] == before["data"] else found.other_data).extend(moves)
    return found
