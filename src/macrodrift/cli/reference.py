"""`macrodrift reference`: the one way to write results/reference."""

from argparse import Namespace
from pathlib import Path

from macrodrift.cli.replicate import snakemake
from macrodrift.data.storage import read_json, to_json, write_whole
from macrodrift.errors import InputError
from macrodrift.locations import PROJECT, REFERENCE
from macrodrift.pipeline.config import edition_folder, load
from macrodrift.report.docs import PAGES, generated_blocks, with_blocks

FILES = ("scorecard.csv", "claims.csv", "errata.csv", "manifest.json")
PICTURE = PROJECT / "docs" / "today.svg"


def run(options: Namespace) -> int:
    if Path.cwd().resolve() != PROJECT:
        raise InputError("Run this at the top of a checkout of macrodrift.")
    # The paper edition quotes the updated edition's reference, which therefore comes first.
    updated, config = load({"edition": "updated", "downloads": "none"}), load()
    if status := snakemake(updated, options.cores, [])[0]:
        return status
    record = read_json(Path(edition_folder(updated), "manifest.json"))
    kept = {key: record[key] for key in ("format", "macrodrift", "config", "today")}
    write_whole(REFERENCE / "updated.json", to_json(kept))
    write_whole(
        PICTURE, Path(edition_folder(updated), "figures", "economy.standing.svg").read_bytes()
    )
    if status := snakemake(config, options.cores, [])[0]:
        return status
    folder = Path(edition_folder(config))
    data = read_json(folder / "manifest.json")["data"]
    if stand_ins := [name for name, origin in data.items() if origin["stand_in"]]:
        raise InputError(
            f"The reference needs the real files; {', '.join(stand_ins)} fell back on other data."
        )
    for name in FILES:
        write_whole(REFERENCE / name, (folder / name).read_bytes())
    write_whole(PICTURE.with_name("workflow.svg"), (folder / "workflow.svg").read_bytes())
    blocks = generated_blocks()
    for page in PAGES:
        write_whole(page, with_blocks(page, blocks))
    print("Wrote results/reference, and the generated parts of the README and the docs.")
    return 0
